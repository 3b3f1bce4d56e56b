"""The working behind a route's cost and its timetable, which `--explain` prints."""

import math

from sdvrp.formats.plans.json_writer import day_kinds
from sdvrp.formats.plans.labels import rounded_down, time_of_day
from sdvrp.model.problem import Problem, has_costs
from sdvrp.model.result import PricedRoute, Result, Timetable
from sdvrp.report.facts import Grid, span_of_levels
from sdvrp.report.returns import has_returns, returns_after, timed_stops
from sdvrp.report.wording import figure, node_name, stop_name, window

_MOST_KINDS_LISTED = 10
_PLANNED = "(planned)"
_TRIP_KEY = "\nEach trip leaves the depot full, so its Mean and its failures count from there."
_TIMETABLE_KEY = """

Times are expected minutes. A route starts so as not to wait at its first stop,
or later where that keeps its shift or, with --leave late, saves waiting.
Arrive = the row above's Arrive + Wait + Serve + Reload, and this row's Drive.
Reload: the time that every failure adds.
On time: the chance of arriving before the window closes, or of ending in time."""


def working_key(result: Result) -> str:
    """How to read the working under the problem's rule."""
    rule = result.problem.rules.recourse
    measure = "expected number of failures"
    type2 = "demand equals what is left, so it reloads on its way to a next customer"
    if rule == "first-failure":
        measure = "chance of the route's first failure"
    if rule == "classical":
        type2 = "none, as an empty vehicle drives on"
    return (
        (
            f"Recourse under the {rule} rule. Mean: the route's mean demand so far.\n"
            f"Types I and II: the {measure} at that stop.\n"
            "Type I: demand exceeds what is left, so the vehicle reloads and comes back.\n"
            f"Type II: {type2}.\n"
            "Each stop adds Drive + Type I * Cost I + Type II * Cost II to the total."
        )
        + _TRIP_KEY * has_returns(result)
        + _kinds_key(result.problem)
        + _TIMETABLE_KEY * bool(result.problem.day)
    )


def _kinds_key(problem: Problem) -> str:
    if len(kinds := day_kinds(problem)) == 1:
        return ""
    key = f"\n\nEvery figure is the mean over {len(kinds):,} kinds of day, weighted by chance"
    if len(kinds) > _MOST_KINDS_LISTED:
        return f"{key}.\nTheir levels run {span_of_levels(problem)}."
    return f"{key}:" + "".join(f"\n  level {level:.3f}, chance {q:.4f}" for q, level in kinds)


def working_grid(problem: Problem, route: PricedRoute) -> Grid:
    """The price of one route, visit by visit, so that it can be checked by hand."""
    rows, total, way_home = [], 0.0, 0.0
    depot, ends = node_name(problem, route.depot), returns_after(route)
    for stop, visit in enumerate(route.visits):
        total += visit.distance - way_home + visit.recourse
        rows.append(
            [
                stop_name(problem, visit),
                figure(visit.distance - way_home),
                figure(visit.cumulative_mean * problem.unit),
                f"{visit.type1:z.6f}",
                figure(visit.type1_cost),
                f"{visit.type2:z.6f}",
                figure(visit.type2_cost),
                figure(total),
            ]
        )
        total += (way_home := problem.distances[visit.customer, route.depot] * (stop in ends))
        if stop in ends:
            rows.append([f"{depot} {_PLANNED}", figure(way_home), *[""] * 5, figure(total)])
    way_home = problem.distances[route.visits[-1].customer, route.depot]
    distance = route.length + route.recourse
    rows.append([depot, figure(way_home), *[""] * 5, figure(distance)])
    headings = ["Stop", "Drive", "Mean", "Type I", "Cost I", "Type II", "Cost II", "Total"]
    footnote = f"Length {figure(route.length, 4)} + recourse {figure(route.recourse, 6)}"
    if has_costs(problem):
        footnote += f"\nCost {figure(route.cost)} = fixed {route.fixed_cost:,.10g} "
        footnote += f"+ rate {route.rate:,.10g} * {figure(distance, 6)}"
    return Grid(headings, rows, 0, footnote)


def timetable_grid(problem: Problem, route: PricedRoute, times: Timetable) -> Grid:
    """The clock of one route, visit by visit."""
    assert problem.day is not None
    depot = node_name(problem, route.depot)
    rows = [[depot, "", figure(times.start), time_of_day(times.start), *[""] * 4]]
    for visit, timed, home in timed_stops(problem, route, times):
        stop = _with_limit(stop_name(problem, visit), window(problem, visit.customer))
        spent = map(figure, (timed.waiting, timed.service, timed.reloading))
        rows.append([stop, *_arrival(timed.driving, timed.arrival, timed.on_time), *spent])
        if home:
            back = _arrival(home.driving, home.arrival, 1)[:-1]
            rows.append([f"{depot} {_PLANNED}", *back, *[""] * 3, figure(home.reloading)])
    due = f"by {time_of_day(times.deadline)}" if times.deadline < math.inf else ""
    way_home = problem.day.durations[route.visits[-1].customer, route.depot]
    end = _arrival(way_home, times.start + times.duration, times.on_time)
    rows.append([_with_limit(depot, due), *end, *[""] * 3])
    headings = ["Stop", "Drive", "Arrive", "Clock", "On time", "Wait", "Serve", "Reload"]
    parts = {"drive": times.driving, "wait": times.waiting}
    parts |= {"serve": times.service, "reload": times.reloading}
    added = " + ".join(f"{name} {figure(minutes)}" for name, minutes in parts.items())
    return Grid(headings, rows, 0, f"Duration {figure(times.duration)} = {added}")


def _with_limit(name: str, limit: str) -> str:
    return f"{name} [{limit}]" if limit else name


def _arrival(driving: float, arrival: float, on_time: float) -> list[str]:
    chance = f"{rounded_down(on_time, 6):.6f}"
    return [figure(driving), figure(arrival), time_of_day(arrival), chance]

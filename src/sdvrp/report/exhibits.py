"""The tables of a plan: its routes, and where there are any, times, limits, depots and fleet."""

import math
from collections import defaultdict

from sdvrp.formats.plans.labels import time_of_day
from sdvrp.formats.plans.vehicles import has_types
from sdvrp.model.problem import depot_of
from sdvrp.model.result import PricedRoute, Result
from sdvrp.report.facts import Exhibit, Grid, at_worst_stop, first_few, route_grid, route_key
from sdvrp.report.limits import limit_exhibit
from sdvrp.report.returns import has_returns, planned_loading
from sdvrp.report.wording import chance, count, figure, hours, node_name, plain, quantity

_TIMES_KEY = (
    "Times are those of a mean day, as are the arrivals in brackets above.\n"
    "On time: the chance of being back in time. At stops: that of the worst stop."
)
_BETWEEN_KEY = "\nTurn: loading at the depot between trips."
_MOST_IDLE_TYPES = 6


def exhibits(result: Result) -> list[Exhibit]:
    if not result.routes:
        return []
    listed = [Exhibit(route_grid(result), route_key(result))]
    if any(route.timetable for route in result.routes):
        listed.append(Exhibit(_time_grid(result), _TIMES_KEY + _BETWEEN_KEY * has_returns(result)))
    if limits := limit_exhibit(result):
        listed.append(limits)
    if len(result.problem.depots) > 1:
        listed.append(Exhibit(depot_grid(result)))
    if has_types(result.problem):
        listed.append(Exhibit(fleet_grid(result)))
    return listed


def _time_grid(result: Result) -> Grid:
    rows, turns = [], has_returns(result)
    for number, route in enumerate(result.routes, 1):
        if times := route.timetable:
            planned = planned_loading(result.problem, route)
            spent = [times.driving, times.waiting, times.service, *[planned] * turns]
            rows.append(
                [
                    str(number),
                    *map(time_of_day, (times.start, times.start + times.duration)),
                    *map(hours, (*spent, times.reloading - planned, times.duration)),
                    *map(chance, (times.on_time, at_worst_stop(times))),
                ]
            )
    rows, footnote = first_few(rows, "route", "A saved plan")
    headings = ["Route", "Start", "Back", "Drive", "Wait", "Serve", *["Turn"] * turns, "Reload"]
    return Grid([*headings, "Duration", "On time", "At stops"], rows, None, footnote)


def depot_grid(result: Result) -> Grid:
    """What leaves each depot."""
    problem, rows, turns = result.problem, [], has_returns(result)
    for node in problem.depots:
        routes = [route for route in result.routes if route.depot == node]
        counts = [each.count for each in problem.vehicles if depot_of(problem, each) == node]
        rows.append(
            [
                node_name(problem, node),
                f"{len(routes)} of {'any' if None in counts else sum(filter(None, counts))}",
                *[str(sum(len(route.by_trip) for route in routes))] * turns,
                f"{sum(len(route.visits) for route in routes):,}",
                quantity(problem, math.fsum(route.load for route in routes)),
                figure(math.fsum(route.cost for route in routes)),
            ]
        )
    return Grid(["Depot", "Vehicles", *["Trips"] * turns, "Stops", "Load", "Cost"], rows, 0)


def fleet_grid(result: Result) -> Grid:
    """The vehicles used of each type, at each depot, and what they cost."""
    problem, driven = result.problem, defaultdict[tuple[str, int, int], list[PricedRoute]](list)
    for route in result.routes:
        driven[route.vehicle, route.capacity, route.depot].append(route)
    counts = {(x.name, x.capacity, depot_of(problem, x)): x.count for x in problem.vehicles}
    counts |= dict.fromkeys(driven.keys() - counts.keys(), 0)  # a capacity that the fleet lacks
    idle = counts.keys() - driven.keys()
    hidden = idle if len(idle) > _MOST_IDLE_TYPES else set()
    rows = []
    for kind, available in counts.items():
        if kind not in hidden:
            (name, capacity, depot), routes = kind, driven[kind]
            name += f" at {problem.ids[depot]}" * (len(problem.depots) > 1)
            used = f"{len(routes)} of {'any' if available is None else available}"
            rows.append([plain(name), quantity(problem, capacity), used, *_costs(routes)])
    headings = ["Vehicle", "Capacity", "Used", "Fixed", "Driving", "Reloads", "Cost"]
    return Grid(headings, rows, 0, f"{count(len(idle), 'more type')} are not used." * bool(hidden))


def cost_parts(route: PricedRoute) -> tuple[float, float, float]:
    """Fixed, driving and reloads."""
    return route.fixed_cost, route.rate * route.length, route.rate * route.recourse


def _costs(routes: list[PricedRoute]) -> list[str]:
    parts = [(*cost_parts(route), route.cost) for route in routes]
    return [figure(math.fsum(each[column] for each in parts)) for column in range(4)]

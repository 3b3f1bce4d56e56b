"""What a planner reads first: the figures of the whole plan and of each route, with their units."""

import math
from collections import Counter

from sdvrp.formats.options.times import MINUTES_IN
from sdvrp.model.plan import nodes_of
from sdvrp.model.problem import Problem, has_costs
from sdvrp.model.result import PricedRoute, Result, as_planned
from sdvrp.report import facts
from sdvrp.report.facts import Fact
from sdvrp.report.wording import count, figure, hours, quantity, vehicle_name

_MOST_TYPES = 3


def opening(result: Result, *, with_imbalance: bool) -> list[Fact]:
    totals = facts.totals(result)
    if not result.routes or math.isinf(result.travel):
        return totals
    problem, routes = result.problem, result.routes
    load = quantity(problem, math.fsum(route.load for route in routes))
    reloads = math.fsum(each for route in routes for each in route.reloads)
    return [
        _vehicles(result),
        _distance(result),
        *_hours(result),
        Fact("Delivered", f"{load} units", f"of the orders, with {reloads:.1f} reloads a day"),
        _cost(result),
        *(x for x in totals if x.label == "On time"),
        *(x for x in totals if x.label == "Imbalance" and with_imbalance),
    ]


def length(problem: Problem, value: float) -> str:
    """In the unit of the matrix. One that holds times is shown in hours."""
    unit = problem.distance_unit or ""
    if unit in MINUTES_IN and math.isfinite(value):
        return hours(value * MINUTES_IN[unit])
    return f"{figure(value, 0 if value >= 10_000 else 1)} {unit}".strip()


def length_heading(problem: Problem) -> str:
    return "Driving" if problem.distance_unit in MINUTES_IN else "Distance"


def _vehicles(result: Result) -> Fact:
    problem, routes = result.problem, result.routes
    used = Counter(
        vehicle_name(problem, route) or f"of capacity {quantity(problem, route.capacity)}"
        for route in routes
    )
    note = ", ".join(f"{number} {name}" for name, number in used.most_common())
    if not 1 < len(used) <= _MOST_TYPES:
        note = next(iter(used)) if len(used) == 1 else f"of {count(len(used), 'type')}"
    trips = sum(len(route.by_trip) for route in routes)
    return Fact(
        "Vehicles", f"{len(routes):,}", note + f", on {trips} trips" * (trips > len(routes))
    )


def _distance(result: Result) -> Fact:
    problem = result.problem
    if problem.minimise == "time" and (problem.roads or problem.geographic):
        driven = math.fsum(_on_the_odometer(problem, route) for route in result.routes)
        return Fact("Distance", f"{figure(driven, 1)} km", "as planned, with no reload")
    extra = math.fsum(route.all_failures_recourse for route in result.routes)
    unit = "" if problem.distance_unit else ", in the unit of the distances"
    note = f"as planned{unit}; reloads add {length(problem, extra)}"
    return Fact(length_heading(problem), length(problem, result.travel), note)


def _on_the_odometer(problem: Problem, route: PricedRoute) -> float:
    nodes = nodes_of(as_planned(problem, route), route.depot)
    return float(problem.odometer[nodes[:-1], nodes[1:]].sum())


def _hours(result: Result) -> list[Fact]:
    if not (spent := [route.timetable.duration for route in result.routes if route.timetable]):
        return []
    note = f"of all drivers; each has {hours(min(spent))} to {hours(max(spent))}"
    return [Fact("Hours", hours(math.fsum(spent)), note if len(spent) > 1 else "of the driver")]


def _cost(result: Result) -> Fact:
    problem, cost = result.problem, figure(result.cost, 0 if result.cost >= 10_000 else 2)
    if has_costs(problem):
        return Fact("Cost", cost, f"a day, in the fleet's currency: {facts.cost_parts(result)}")
    if unit := problem.distance_unit:
        return Fact("Cost", f"{cost} {unit}", "of driving on a mean day, with its reloads")
    return Fact("Cost", cost, "a mean day's distance, with its reloads")

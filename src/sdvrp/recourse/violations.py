"""The rules that a plan must keep, each as a check that yields one sentence for each breach."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from sdvrp.model.fleet import capacity_name
from sdvrp.model.limits import limits_of
from sdvrp.model.problem import vehicle_of
from sdvrp.model.result import Result
from sdvrp.recourse.gate.one_split import SHARE_TOLERANCE
from sdvrp.recourse.gate.rule import unlike
from sdvrp.recourse.gate.rules import rules_for

IMBALANCE_TOLERANCE = 1e-9


def violations(result: Result) -> tuple[str, ...]:
    checks = (_service, _roads, _gate, _trips, _share_grid, _vehicles, _fairness)
    return tuple(sentence for check in checks for sentence in check(result))


def _service(result: Result) -> Iterator[str]:
    """A customer is on one route, or on two different trips with shares that sum to 1."""
    routes_of, total_share = defaultdict(list), defaultdict[int, float](float)
    for number, route in enumerate(result.routes, 1):
        for trip, visits in enumerate(route.by_trip):
            for visit in visits:
                routes_of[visit.customer].append((number, trip))
                total_share[visit.customer] += visit.share
    for customer in result.problem.customers:
        name, routes = f"Customer {result.problem.ids[customer]}", routes_of[customer]
        if not routes:
            yield f"{name} is on no route."
        elif len(routes) > 2:
            yield f"{name} is visited {len(routes)} times, but may be twice at most."
        elif len(set(routes)) < len(routes):
            (number, _), _ = routes
            where = " on one trip" * bool(result.routes[number - 1].trips)
            yield f"{name} is visited twice{where} by route {number}."
        if routes and abs(total_share[customer] - 1) > SHARE_TOLERANCE:
            yield f"{name} has shares that sum to {unlike(total_share[customer], 1)}, not 1."


def _roads(result: Result) -> Iterator[str]:
    ids = result.problem.ids
    for number, route in enumerate(result.routes, 1):
        for last, visit in pairwise(route.visits):
            if visit.distance == math.inf:
                yield (
                    f"Route {number} drives from {ids[last.customer]} to {ids[visit.customer]}, "
                    "where there is no road."
                )


def _gate(result: Result) -> Iterator[str]:
    for rule in rules_for(result.problem):
        for number, route in enumerate(result.routes, 1):
            for breach in rule.breaches(result.problem, route):
                yield f"Route {number} {breach}"


def _trips(result: Result) -> Iterator[str]:
    for number, route in enumerate(result.routes, 1):
        most = limits_of(result.problem, vehicle_of(result.problem, route)).trips
        if len(route.by_trip) > most:
            yield f"Route {number} makes {len(route.by_trip)} trips, but may make {most}."


def _share_grid(result: Result) -> Iterator[str]:
    steps = result.problem.rules.share_steps
    for number, route in enumerate(result.routes, 1):
        for visit in route.visits:
            nearest = max(round(visit.share * steps), 1) / steps
            if abs(visit.share - nearest) > SHARE_TOLERANCE:
                rule = f"shares are multiples of 1/{steps}" if steps > 1 else "splits are forbidden"
                yield (
                    f"Route {number} takes a share of {visit.share:g} of customer "
                    f"{result.problem.ids[visit.customer]}, but {rule}."
                )


def _vehicles(result: Result) -> Iterator[str]:
    problem, rules, routes = result.problem, result.problem.rules, len(result.routes)
    for vehicle, used in Counter(vehicle_of(problem, route) for route in result.routes).items():
        if vehicle.count is not None and used > vehicle.count:
            is_unnamed = vehicle.name == capacity_name(vehicle.capacity, problem.unit)
            kind = f"{'capacity' if is_unnamed else 'type'} {vehicle.name}"
            owner = "the fleet" if vehicle.depot is None else f"the depot {vehicle.depot}"
            yield f"The plan uses {used} vehicle(s) of {kind}, but {owner} has {vehicle.count}."
    if rules.min_vehicles and routes < rules.min_vehicles:
        yield f"The plan uses {routes} vehicle(s), but must use at least {rules.min_vehicles}."
    if rules.max_vehicles and routes > rules.max_vehicles:
        yield f"The plan uses {routes} vehicles, but may use at most {rules.max_vehicles}."


def _fairness(result: Result) -> Iterator[str]:
    rules = result.problem.rules
    noise = IMBALANCE_TOLERANCE * max((abs(route.measure) for route in result.routes), default=0)
    if rules.max_imbalance is not None and result.imbalance > rules.max_imbalance + noise:
        imbalance = unlike(result.imbalance, rules.max_imbalance)
        yield f"The imbalance is {imbalance}, above the limit {rules.max_imbalance:.15g}."
    if rules.no_padding and result.padding > 0:
        yield f"Reordering visits would save {result.padding:.6g}, but padding is forbidden."

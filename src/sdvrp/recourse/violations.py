"""The rules that a plan must keep, each as a check that yields one sentence for each breach."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from sdvrp.model.fleet import capacity_name
from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute, Result, Timetable
from sdvrp.model.working_day import WorkingDay
from sdvrp.recourse.limits import certainty_is_impossible, greatest_overflow, load_factor_limit
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE, keeps_punctuality
from sdvrp.recourse.timing.timetable import timetable, with_day

_SHARE_TOLERANCE = 1e-6
IMBALANCE_TOLERANCE = 1e-9


def violations(result: Result) -> tuple[str, ...]:
    checks = (_service, _roads, _pairing, _loads, _share_grid, _vehicles, _times, _fairness)
    return tuple(sentence for check in checks for sentence in check(result))


def _service(result: Result) -> Iterator[str]:
    """A customer is on one route, or on two different routes with shares that sum to 1."""
    routes_of, total_share = defaultdict(list), defaultdict[int, float](float)
    for number, route in enumerate(result.routes, 1):
        for visit in route.visits:
            routes_of[visit.customer].append(number)
            total_share[visit.customer] += visit.share
    for customer in result.problem.customers:
        name, routes = f"Customer {result.problem.ids[customer]}", routes_of[customer]
        if not routes:
            yield f"{name} is on no route."
        elif len(routes) > 2:
            yield f"{name} is visited {len(routes)} times, but may be twice at most."
        elif len(set(routes)) < len(routes):
            yield f"{name} is visited twice by route {routes[0]}."
        if routes and abs(total_share[customer] - 1) > _SHARE_TOLERANCE:
            yield f"{name} has shares that sum to {_unlike(total_share[customer], 1)}, not 1."


def _roads(result: Result) -> Iterator[str]:
    ids = result.problem.ids
    for number, route in enumerate(result.routes, 1):
        for last, visit in pairwise(route.visits):
            if visit.distance == math.inf:
                yield (
                    f"Route {number} drives from {ids[last.customer]} to {ids[visit.customer]}, "
                    "where there is no road."
                )


def _pairing(result: Result) -> Iterator[str]:
    for number, route in enumerate(result.routes, 1):
        split = {visit.customer for visit in route.visits if visit.share < 1 - _SHARE_TOLERANCE}
        if len(split) > 1:
            names = ", ".join(result.problem.ids[customer] for customer in sorted(split))
            yield f"Route {number} holds {len(split)} split customers ({names}), but may hold one."


def _loads(result: Result) -> Iterator[str]:
    problem, rules = result.problem, result.problem.rules
    for number, route in enumerate(result.routes, 1):
        if certainty_is_impossible(problem) and route.load > 0:
            yield f"Route {number} cannot reach a confidence of 1, as its demand has no maximum."
        elif 1 - route.confidence > greatest_overflow(problem) + 1e-15:
            yield (
                f"Route {number} stays within twice its capacity with probability "
                f"{_unlike(route.confidence, rules.confidence)}, "
                f"below the confidence {rules.confidence:.15g}."
            )
        if route.load > load_factor_limit(problem, route.capacity):
            yield (
                f"Route {number} has a mean load of {route.load * problem.unit:g}, more than "
                f"{rules.max_load_factor:g} times its capacity {route.capacity * problem.unit:g}."
            )


def _share_grid(result: Result) -> Iterator[str]:
    steps = result.problem.rules.share_steps
    for number, route in enumerate(result.routes, 1):
        for visit in route.visits:
            nearest = max(round(visit.share * steps), 1) / steps
            if abs(visit.share - nearest) > _SHARE_TOLERANCE:
                rule = f"shares are multiples of 1/{steps}" if steps > 1 else "splits are forbidden"
                yield (
                    f"Route {number} takes a share of {visit.share:g} of customer "
                    f"{result.problem.ids[visit.customer]}, but {rule}."
                )


def _vehicles(result: Result) -> Iterator[str]:
    problem, rules, routes = result.problem, result.problem.rules, len(result.routes)
    available = {vehicle.name: vehicle.count for vehicle in problem.vehicles}
    for (name, capacity), used in Counter((r.vehicle, r.capacity) for r in result.routes).items():
        if (count := available.get(name, 0)) is not None and used > count:
            kind = "capacity" if name == capacity_name(capacity, problem.unit) else "type"
            yield f"The plan uses {used} vehicle(s) of {kind} {name}, but the fleet has {count}."
    if rules.min_vehicles and routes < rules.min_vehicles:
        yield f"The plan uses {routes} vehicle(s), but must use at least {rules.min_vehicles}."
    if rules.max_vehicles and routes > rules.max_vehicles:
        yield f"The plan uses {routes} vehicles, but may use at most {rules.max_vehicles}."


def _times(result: Result) -> Iterator[str]:
    problem = result.problem
    for number, route in enumerate(result.routes, 1):
        if not (problem.day and route.timetable):
            continue
        least, late = problem.day.punctuality, _late_stops(problem.day, route.timetable)
        anyhow = _late_without_shift(problem, route) if late else {}
        for stop, chance in late.items():
            is_end = stop == len(route.visits)
            event = "ends" if is_end else f"reaches {problem.ids[route.visits[stop].customer]}"
            breach = (
                f"{event} on time with probability {_unlike(chance, least)}, "
                f"below the punctuality {least:.15g}."
            )
            if stop not in anyhow:
                breach = (
                    f"can keep {'this window' if anyhow else 'its windows'}, but not within the "
                    f"shift of {problem.day.shift:g} minutes: starting late enough for that, it "
                    f"{breach}"
                )
            yield f"Route {number} {breach}"


def _late_stops(day: WorkingDay, times: Timetable) -> dict[int, float]:
    """The positions that are late too often, with their chances. The end is the last."""
    chances = enumerate([*(visit.on_time for visit in times.visits), times.on_time])
    return {stop: each for stop, each in chances if not keeps_punctuality(each, day.punctuality)}


def _late_without_shift(problem: Problem, route: PricedRoute) -> dict[int, float]:
    """The stops that would be late even if the shift had not put off the start."""
    day, times = problem.day, route.timetable
    assert day and times
    first_door = times.visits[0].arrival - day.opens[route.visits[0].customer]
    if min(times.start - day.opens[0], first_door) > TIME_TOLERANCE:
        visits = [Visit(visit.customer, visit.share) for visit in route.visits]
        times = timetable(with_day(problem, shift=math.inf, leave="early"), visits, route.capacity)
    return _late_stops(day, times)


def _fairness(result: Result) -> Iterator[str]:
    rules = result.problem.rules
    noise = IMBALANCE_TOLERANCE * max((abs(route.measure) for route in result.routes), default=0)
    if rules.max_imbalance is not None and result.imbalance > rules.max_imbalance + noise:
        imbalance = _unlike(result.imbalance, rules.max_imbalance)
        yield f"The imbalance is {imbalance}, above the limit {rules.max_imbalance:.15g}."
    if rules.no_padding and result.padding > 0:
        yield f"Reordering visits would save {result.padding:.6g}, but padding is forbidden."


def _unlike(value: float, limit: float) -> str:
    """A figure with enough digits to show on which side of a limit it lies."""
    texts = (f"{value:.{digits}g}" for digits in range(6, 18))
    return next((text for text in texts if (float(text) - limit) * (value - limit) > 0), str(value))

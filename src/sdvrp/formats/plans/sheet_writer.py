"""The drivers' sheet, with a row for each visit, and a front's, with one for each plan."""

import math
from collections.abc import Iterator, Sequence

from sdvrp.formats.plans.labels import measure_name, rounded_down, time_of_day, window_ends
from sdvrp.formats.plans.vehicles import has_types
from sdvrp.formats.units import real_capacity
from sdvrp.model.limits import has_trips
from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute, Result
from sdvrp.model.tradeoff import Front
from sdvrp.support.checks import tidy

_TIMES = (
    *("start", "arrival", "opens", "closes", "on_time"),
    *("driving_min", "waiting_min", "service_min", "reloading_min"),
    *("back", "back_on_time", "duration_min"),
)


def sheet_rows(result: Result) -> Iterator[Sequence[object]]:
    problem, is_typed = result.problem, has_types(result.problem)
    has_depots = len(problem.depots) > 1
    goes_again = has_trips(problem) or any(route.trips for route in result.routes)
    axes = ("lat", "lon") if problem.geographic else ("x", "y")
    limited = list(dict.fromkeys(use.name for route in result.routes for use in route.limits))
    yield [
        *("route", *["depot"] * has_depots, *["vehicle"] * is_typed, "capacity"),
        *(*["trip"] * goes_again, "stop", "customer", "share"),
        *("expected_demand", *(_TIMES if problem.day else ()), "distance", "expected_reloads"),
        *(() if problem.coordinates is None else axes),
        *_limit_headings(problem, limited),
    ]
    for index, route in enumerate(result.routes, 1):
        for stop, visit in enumerate(route.visits):
            point = [] if problem.coordinates is None else problem.coordinates[visit.customer]
            mean = problem.means[visit.customer] * visit.share * problem.unit
            yield [
                *(index, *[problem.ids[route.depot]] * has_depots, *[route.vehicle] * is_typed),
                real_capacity(problem, route.capacity),
                *[route.trips[stop] if route.trips else 1] * goes_again,
                *(stop + 1, problem.ids[visit.customer], tidy(visit.share), _figure(mean)),
                *(_times(problem, route, stop) if problem.day else ()),
                *(_figure(visit.distance), _figure(route.reloads[stop])),
                *map(tidy, point[::-1] if problem.geographic else point),
                *_limits(problem, limited, route, stop),
            ]


def _limit_headings(problem: Problem, limited: Sequence[str]) -> Iterator[str]:
    yield from ["needs"] * any(problem.skills)
    yield from (f"visit_{name}" for name in problem.loads)
    yield from (f"{whose}_{name}" for name in limited for whose in ("route", "max"))
    yield from ["back_by"] * _has_own_hours(problem)


def _limits(
    problem: Problem, limited: Sequence[str], route: PricedRoute, stop: int
) -> Iterator[object]:
    """What the visit needs and takes, then the route's figure beside each limit that it has."""
    visit, uses = route.visits[stop], {use.name: use for use in route.limits}
    yield from ["; ".join(problem.skills[visit.customer - 1])] * any(problem.skills)
    yield from (_amount(each[visit.customer - 1] * visit.share) for each in problem.loads.values())
    for name in limited:
        yield from map(_amount, uses[name][1:]) if name in uses else ("", "")
    if _has_own_hours(problem):
        deadline = route.timetable.deadline if route.timetable else math.inf
        yield time_of_day(deadline) if deadline < math.inf else ""


def _has_own_hours(problem: Problem) -> bool:
    return any(each._has_hours for each in problem.vehicles)


def _amount(value: float) -> float | str:
    """With more digits than a distance, since a volume may be a small fraction."""
    return _figure(value, 2 if value >= 10 else 4)


def _times(problem: Problem, route: PricedRoute, stop: int) -> Sequence[object]:
    if not (times := route.timetable):
        return [""] * len(_TIMES)
    visit = times.visits[stop]
    return [
        *(time_of_day(times.start), time_of_day(visit.arrival)),
        *(*window_ends(problem, route.visits[stop].customer), tidy(rounded_down(visit.on_time))),
        *map(round, (visit.driving, visit.waiting, visit.service, visit.reloading)),
        *(time_of_day(times.start + times.duration), tidy(rounded_down(times.on_time))),
        round(times.duration),
    ]


def _figure(value: float, decimals: int = 2) -> float | str:
    """Only a distance can be infinite, which a spreadsheet has no number for."""
    return "no road" if math.isinf(value) else tidy(round(value, decimals))


def front_rows(front: Front) -> Iterator[Sequence[object]]:
    yield [
        *("plan", "cost", "extra_cost_percent", "imbalance"),
        *("shortest", "longest", "padding", "routes", "knee", "imbalance_of", "least", "greatest"),
    ]
    knee = front.knee
    for index, (plan, extra) in enumerate(zip(front, front.extra_costs, strict=True)):
        lengths = [route.length for route in plan.routes]
        measures = [route.measure for route in plan.routes]
        yield [
            *(index + 1, plan.cost, extra, plan.imbalance),
            *(min(lengths), max(lengths), plan.padding, len(lengths), int(index == knee)),
            *(measure_name(plan.problem.rules.balance), min(measures), max(measures)),
        ]

"""One vehicle on many days at once: where it reloads, how far it drives, and what time it is.

It shares no formula with the evaluator, which it checks.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.limits import hours_of
from sdvrp.model.plan import Route, cut_into_trips
from sdvrp.model.problem import Problem, depot_of, vehicle_of
from sdvrp.model.rules import RecourseRule
from sdvrp.support.arrays import Floats

_GRACE = 1e-6  # minutes


class _Call(NamedTuple):
    """What happens at one visit, on each day."""

    here: int
    onward: int
    demand: Floats
    round_trips: Floats
    """To the depot and back, to meet the demand."""
    empty: NDArray[np.bool_]
    """It goes on by way of the depot."""


class Mileage(NamedTuple):
    """What one vehicle does on each day."""

    distance: Floats
    reloads: Floats
    """A planned return is none."""


def drive(problem: Problem, route: Route, demands: list[Floats], rule: RecourseRule) -> Mileage:
    distance, depot = problem.distances, depot_of(problem, vehicle_of(problem, route))
    driven, returns = np.zeros((2, len(demands[0])))
    for trip in _trips(route, depot, demands, rule):
        driven += distance[depot, trip[0].here]
        for here, onward, _, round_trips, empty in trip:
            driven += round_trips * (distance[here, depot] + distance[depot, here])
            leg = distance[here, onward]  # a plan with a missing road cannot be driven, on any day
            driven += np.where(
                empty & (leg < math.inf), distance[here, depot] + distance[depot, onward], leg
            )
            returns += round_trips + (empty & (onward != depot))
    return Mileage(driven, returns)


def clock_in(problem: Problem, route: Route, demands: list[Floats], start: float) -> Floats:
    """For each visit and then the end: the sum of the days' arrivals, and how many were on time."""
    day = problem.day
    assert day is not None
    vehicle = vehicle_of(problem, route)
    road, depot, hours = day.durations, depot_of(problem, vehicle), hours_of(problem, vehicle)
    rule: RecourseRule = "classical" if problem.rules.recourse == "classical" else "all-failures"
    now, sums = np.full(len(demands[0]), float(start)), []
    for index, trip in enumerate(_trips(route, depot, demands, rule)):
        now += day.reload_time * (index > 0) + road[depot, trip[0].here]
        for here, onward, demand, round_trips, empty in trip:
            sums.append((now.sum(), (now <= day.closes[here] + _GRACE).sum()))
            now = np.maximum(now, day.opens[here])
            now += day.service[here] + day.service_per_unit * problem.unit * demand
            reloading = road[here, depot] + day.reload_time
            now += round_trips * (reloading + road[depot, here])
            now += np.where(
                empty & (onward != depot), reloading + road[depot, onward], road[here, onward]
            )
    due = min(hours.closes, start + hours.shift)
    return np.array([*sums, (now.sum(), (now <= due + _GRACE).sum())])


def _trips(
    route: Route, depot: int, demands: list[Floats], rule: RecourseRule
) -> Iterator[list[_Call]]:
    """Each leaves the depot full, whatever the one before had left."""
    for visits, wanted in zip(route.by_trip, cut_into_trips(demands, route.trips), strict=True):
        stops = [*(visit.customer for visit in visits), depot]
        yield list(_calls(stops, wanted, float(route.capacity or 0), rule))


def _calls(
    stops: list[int], demands: Sequence[Floats], full: float, rule: RecourseRule
) -> Iterator[_Call]:
    """A trip's visits in turn, with the reloads that the rule counts."""
    on_board, crumb = np.full(len(demands[0]), full), 1e-12 * full
    counted = np.ones(len(on_board), dtype=bool)
    for here, onward, demand in zip(stops, stops[1:], demands, strict=False):
        reloads = np.maximum(np.ceil((demand - on_board - crumb) / full), 0)
        on_board += reloads * full - demand
        empty = (on_board <= crumb) & (rule != "classical")
        on_board[empty] = full
        if rule == "first-failure":
            reloads, empty = counted * np.minimum(reloads, 1), counted & empty & (reloads == 0)
            counted &= (reloads == 0) & ~empty
        yield _Call(here, onward, demand, reloads, empty)

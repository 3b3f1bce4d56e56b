"""Planned returns between trips, which a priced route folds into the visits on either side."""

from collections.abc import Iterator
from itertools import pairwise

from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute, PricedVisit, Result, TimedVisit, Timetable


def has_returns(result: Result) -> bool:
    return any(route.trips for route in result.routes)


def way_back(result: Result) -> str:
    """What a dashed line is."""
    return "Planned way back" if has_returns(result) else "Way back"


def returns_after(route: PricedRoute) -> list[int]:
    """The index of each visit after which the vehicle goes home for another trip."""
    return [stop for stop, (trip, then) in enumerate(pairwise(route.trips)) if trip != then]


def planned_loading(problem: Problem, route: PricedRoute) -> float:
    """The part of a timetable's `reloading` that no failure causes."""
    return problem.day.reload_time * len(returns_after(route)) if problem.day else 0


def timed_stops(
    problem: Problem, route: PricedRoute, times: Timetable
) -> Iterator[tuple[PricedVisit, TimedVisit, TimedVisit | None]]:
    """Each visit with its own times, and those at the depot if a planned return follows."""
    assert problem.day is not None
    loading, ends, driven = problem.day.reload_time, returns_after(route), 0.0
    for stop, (visit, timed) in enumerate(zip(route.visits, times.visits, strict=True)):
        timed, home = timed._replace(driving=timed.driving - driven), None
        driven = float(problem.day.durations[visit.customer, route.depot]) * (stop in ends)
        if stop in ends:
            timed = timed._replace(reloading=timed.reloading - loading)
            arrival = timed.arrival + timed.waiting + timed.service + timed.reloading + driven
            home = TimedVisit(driven, arrival, 1, 0, 0, loading)
        yield visit, timed, home

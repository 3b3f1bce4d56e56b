"""The rows of a driver's page: where to go, when, and with how much."""

from collections.abc import Iterator
from typing import NamedTuple

from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute, PricedVisit, TimedVisit
from sdvrp.report.returns import returns_after, timed_stops


class Stop(NamedTuple):
    number: int
    visit: PricedVisit
    quantity: str
    reloads: float
    timed: TimedVisit | None


class AtTheDepot(NamedTuple):
    task: str
    quantity: str
    """The mean orders of the trip that begins here, if one does."""
    time: float | None


def rows_of(problem: Problem, route: PricedRoute) -> Iterator[Stop | AtTheDepot]:
    times, turns = route.timetable, returns_after(route)
    loads = (_rounded(problem, trip[-1].cumulative_mean) for trip in route.by_trip)
    untimed = ((visit, None, None) for visit in route.visits)
    yield AtTheDepot("Leave", next(loads), times.start if times else None)
    before = 0.0
    for stop, (visit, timed, home) in enumerate(
        timed_stops(problem, route, times) if times else untimed
    ):
        own = _rounded(problem, visit.cumulative_mean - before)
        yield Stop(stop + 1, visit, own, route.reloads[stop], timed)
        before = 0.0 if stop in turns else visit.cumulative_mean
        if stop in turns:
            task = f"Load trip {route.trips[stop + 1]} at"
            yield AtTheDepot(task, next(loads), home.arrival if home else None)
    yield AtTheDepot("Back at", "", times.start + times.duration if times else None)


def _rounded(problem: Problem, stored: float) -> str:
    """A mean is no order, so a driver needs few of its digits."""
    value = round(stored * problem.unit, 9)
    return f"{value:.2g}" if 0 < value < 1 else f"{value:z,.{int(value < 100)}f}"

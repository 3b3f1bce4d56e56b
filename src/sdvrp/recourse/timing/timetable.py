"""A route's timetable, for the evaluator."""

import copy
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from sdvrp.model.fleet import Vehicle
from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.model.result import TimedVisit, Timetable
from sdvrp.recourse.day_kinds import day_kinds
from sdvrp.recourse.timing.bands import quantile
from sdvrp.recourse.timing.clockwork import Clockwork, assign, clockwork, drivers
from sdvrp.recourse.timing.propagation import deadline
from sdvrp.recourse.timing.punctuality import ROOMS, time_finely
from sdvrp.support.arrays import Floats, refreeze
from sdvrp.support.compiled import interpreted, kernel
from sdvrp.support.errors import SdvrpWarning

_SPREAD = (0.05, 0.5, 0.95)


def timetable(
    problem: Problem, visits: Sequence[Visit], vehicle: Vehicle, trips: Sequence[int] = ()
) -> Timetable:
    """A route's start, its expected times, and its chances of being on time."""
    for clock in clockworks(problem, visits, vehicle, trips):
        if not _time(clock, spread := np.array(_SPREAD)):
            break
    if clock.trip.undecided:
        warnings.warn(
            f"the route that begins at {problem.ids[visits[0].customer]} reloads in too many ways "
            "to tell whether it just keeps the punctuality or just misses it; it counts as late",
            SdvrpWarning,
            stacklevel=2,
        )
    stops, start = clock.stops[: len(visits) + 1], float(clock.trip.start)
    chances, due = stops["on_time"].tolist(), float(interpreted(deadline)(clock, clock.trip.depot))
    nodes, arrivals, waiting = stops["node"], stops["arrival"], stops["waiting"][:-1]
    last, depot = np.roll(nodes, 1), clock.trip.depot
    by_depot = clock.durations[last, depot] + clock.durations[depot, nodes]
    driving = np.where(np.roll(stops["goes_home"], 1), by_depot, clock.durations[last, nodes])
    loads = np.array([problem.means[customer] * share for customer, share in visits])
    service = clock.hours["service"][nodes[:-1]] + clock.day.per_unit * loads
    reloading = (np.diff(arrivals) - waiting - service - driving[1:]).round(9) + 0.0
    columns = driving[:-1], arrivals[:-1], chances[:-1], waiting, service, reloading
    return Timetable(
        start=start,
        visits=tuple(TimedVisit(*row) for row in np.column_stack(columns).tolist()),
        driving=float(driving.sum()),
        duration=float(arrivals[-1] - clock.trip.start),
        deadline=due,
        on_time=chances[-1],
        return_spread=(float(spread[0]), float(spread[1]), float(spread[2])),
    )


def with_day(problem: Problem, **changes: Any) -> Problem:
    """The problem with some of its working day changed, to ask what that would do."""
    assert problem.day is not None
    changed = copy.copy(problem)
    refreeze(changed, {"day": problem.day._but(**changes)})
    return changed


def clockworks(
    problem: Problem, visits: Sequence[Visit], vehicle: Vehicle, trips: Sequence[int] = ()
) -> Iterator[Clockwork]:
    """The least room and then the most, which takes longer to set up than most routes to time."""
    for room in (ROOMS[0], ROOMS[-1]):
        yield wound_up(problem, visits, vehicle, room, trips)


def wound_up(
    problem: Problem,
    visits: Sequence[Visit],
    vehicle: Vehicle,
    room: int,
    trips: Sequence[int] = (),
) -> Clockwork:
    """A clockwork that holds this route."""
    by_kind = day_kinds(problem.demand, visits)
    load = (by_kind.orders["load"] @ problem.demand.chances).sum()
    clock = clockwork(problem, by_kind, len(visits), load, room)
    stops = clock.stops[: len(visits)]
    stops["node"], stops["row"] = [visit.customer for visit in visits], range(1, len(visits) + 1)
    stops["goes_home"][: max(len(trips) - 1, 0)], clock.trip.stops = np.diff(trips), len(visits)
    interpreted(assign)(clock.trip, drivers(problem, [vehicle])[0])
    return clock


@kernel
def _time(clock: Clockwork, spread: Floats) -> bool:
    """Like `time_finely`, and replace each chance of the spread by the end that has it."""
    wants_room = time_finely(clock)
    for index in range(len(spread)):
        spread[index] = quantile(clock, spread[index])
    return wants_room

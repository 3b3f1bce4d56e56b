"""The working day in the list of routes: bounds on sets of visits, and the rule on their orders.

A set can be punctual although a part of it is not, since a visit may be a short cut or move a
reload. So sets are dropped only by an easier day, on which leaving a visit out never hurts: it has
no reloads, and each drive takes the quickest way. The evaluator's kernels judge the orders.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.proof import Stopped
from sdvrp.mip.routes.demands import VisitDemands
from sdvrp.mip.routes.mileage import shortest_ways
from sdvrp.mip.rules import from_home, most_load, most_visits
from sdvrp.model.fleet import Vehicle
from sdvrp.model.working_day import WorkingDay
from sdvrp.recourse.limits import most_trips
from sdvrp.recourse.timing.bands import quantile
from sdvrp.recourse.timing.clockwork import (
    BEST,
    CHANCE_TOLERANCE,
    TIME_TOLERANCE,
    Clockwork,
    Hours,
    Stop,
    Trip,
    assign,
    clockwork,
    drivers,
    keeps_punctuality,
)
from sdvrp.recourse.timing.propagation import drive
from sdvrp.recourse.timing.punctuality import FINE, ROOMS, exert, is_punctual, time_finely
from sdvrp.recourse.timing.starts import duration
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, interpreted, kernel
from sdvrp.support.compiled.records import Records, record, records

_TIMED_AT_ONCE = 200
_NEVER_EMPTY = 10**9  # a capacity
_UNDECIDED = (
    "A route's chance of being on time is too near the punctuality to tell on which side it lies. "
    "A slightly different --punctuality allows a proof."
)


class Times(NamedTuple):
    """Of some sets on the easier day. The first two have an entry for each visit of a set."""

    ready: Floats
    """The earliest time to have served the set with this visit last, or ∞ if that is late."""
    busy: Floats
    """The least time of driving and service that this takes."""
    most_busy: Floats
    """How much of that the shift has room for, beside the unloading of a random demand."""

    @classmethod
    def none(cls, sets: int) -> "Times":
        return cls(np.zeros((sets, 0)), np.zeros((sets, 0)), np.zeros(sets))


class Timing:
    def __init__(self, demands: VisitDemands, day: WorkingDay, check: Callable[[], object]) -> None:
        problem, nodes = demands.partition.problem, demands.partition.nodes
        self._problem, self._day, self._nodes, self._check = problem, day, nodes, check
        self._stops = records(Stop, len(nodes))
        for field in ("node", "row"):
            self._stops[field] = demands.by_item[field]
        by_kind, load = demands.portions.by_kind, most_load(problem)
        stops = min(most_visits(problem, load) * most_trips(problem), 2 * problem.size)
        self._clock = clockwork(problem, by_kind, stops, load, ROOMS[-1])

        halts = day.service.copy()
        halts[[*problem.depots]] = day.reload_time
        self._all_quickest = shortest_ways(day.durations, halts, check)
        is_certain, per_unit = problem.demand.is_certain, self._clock.day.per_unit
        self.service = day.service[nodes] + is_certain * per_unit * demands.means

    def take(self, vehicle: Vehicle) -> None:
        """From now on, time the routes of this type."""
        day, trip = self._day, self._clock.trip
        interpreted(assign)(trip, drivers(self._problem, [vehicle])[0])
        self.quickest = from_home(self._problem, vehicle, self._all_quickest)
        leeway = math.inf if keeps_punctuality(0, day.punctuality) else 2 * TIME_TOLERANCE
        self.opens = np.r_[trip.opens, day.opens[1:]]
        self.closes = np.r_[trip.closes, day.closes[1:]] + leeway
        self._shift = min(trip.shift + leeway, self.closes[0] - trip.opens)
        is_random = day.service_per_unit > 0 and not self._problem.demand.is_certain
        self._unloading_counts = is_random and self._shift < math.inf

    def bound(
        self, items: Integers, without: Integers, items_below: Integers, below: Times
    ) -> tuple[Any, Times]:
        """Which of these sets the easier day allows, and their times."""
        nodes, quickest = self._nodes[items], self.quickest
        if items_below.shape[1]:
            arrival, busy = np.full((2, *items.shape), math.inf)
        else:
            arrival, busy = self.opens[0] + quickest[0, nodes], quickest[0, nodes]
        for place in range(items_below.shape[1]):
            self._check()
            leg = quickest[self._nodes[items_below[without, place]], nodes]
            arrival = np.minimum(arrival, below.ready[without, place] + leg)
            busy = np.minimum(busy, below.busy[without, place] + leg)
        ready = np.maximum(arrival, self.opens[nodes]) + self.service[items]
        ready[arrival > self.closes[nodes]] = math.inf
        busy = np.where(ready < math.inf, busy + self.service[items], math.inf)
        end, least = ((each + quickest[nodes, 0]).min(axis=1) for each in (ready, busy))
        kept = (end < math.inf) & (end <= self.closes[0]) & (least <= self._shift)
        most_busy = np.full(len(items), self._shift)
        if self._unloading_counts:
            most_busy[kept] -= self._unloading(items[kept])
        kept &= least <= most_busy
        return kept, Times(ready[kept], busy[kept], most_busy[kept])

    def punctual(self, orders: Integers, sets: Integers) -> Any:
        """Which orders keep the rule. Of those that follow one another in a set, just the first."""
        verdicts, done = np.zeros(len(orders), bool), -1
        for part in self._parts(self._clock, orders):
            done = _judge(self._clock, self._stops, orders[part], sets[part], done, verdicts[part])
        return verdicts

    def durations(self, orders: Integers) -> Floats:
        durations = np.zeros(len(orders))
        for part in self._parts(self._clock, orders):
            _time(self._clock, self._stops, orders[part], durations[part])
        return durations

    def _unloading(self, sets: Integers) -> Floats:
        """For each set, a time that unloading takes on too many days for a route to ignore."""
        hours = records(Hours, len(self.opens))
        hours["closes"] = math.inf
        day: Any = np.array([self._clock.day])[0]
        day.reload_time = 0
        trip = record(Trip, capacity=_NEVER_EMPTY, shift=math.inf, closes=math.inf)
        instant = np.zeros(self.quickest.shape)
        clock = self._clock._replace(day=day, hours=hours, durations=instant, trip=trip)
        times = np.zeros(len(sets))
        for part in self._parts(clock, sets):
            _unload(clock, self._stops, sets[part], times[part])
        return times

    def _parts(self, clock: Clockwork, orders: Integers) -> Any:
        for first in range(0, len(orders), _TIMED_AT_ONCE):
            self._check()
            yield slice(first, first + _TIMED_AT_ONCE)
            if clock.trip.undecided:
                raise Stopped(_UNDECIDED)


@inline
def _wind_up(clock: Clockwork, stops: Records[Stop], items: Integers) -> None:
    count = 0
    for place in range(len(items)):
        if items[place]:
            clock.stops[count] = stops[items[place]]
            if count:
                clock.stops[count - 1].goes_home = items[place - 1] == 0
            count += 1
    clock.trip.stops = count


@kernel
def _judge(
    clock: Clockwork, stops: Records[Stop], orders: Integers, sets: Integers, done: int, out: Any
) -> int:
    for index in range(len(orders)):
        if sets[index] != done:
            _wind_up(clock, stops, orders[index])
            out[index] = is_punctual(clock)
            done = sets[index] if out[index] else done
    return done


@kernel
def _time(clock: Clockwork, stops: Records[Stop], orders: Integers, out: Floats) -> None:
    for index in range(len(orders)):
        _wind_up(clock, stops, orders[index])
        time_finely(clock)
        out[index] = duration(clock)


@kernel
def _unload(clock: Clockwork, stops: Records[Stop], sets: Integers, out: Floats) -> None:
    exert(clock, FINE)
    clock.trip.outlook = BEST  # no set may be dropped for the sake of days that were left out
    for index in range(len(sets)):
        _wind_up(clock, stops, sets[index])
        drive(clock, 0.0, False)
        out[index] = quantile(clock, clock.day.punctuality - CHANCE_TOLERANCE)

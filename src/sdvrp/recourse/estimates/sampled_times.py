"""A route's times on each day of a sample.

Where the reloads fall does not depend on the start. So one drive serves every start: leaving s
minutes after the earliest, a vehicle arrives at max(s + busy, arrival), where `busy` leaves out all
waiting and `arrival` is that from the earliest start.
"""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.recourse.estimates.sample import Sample, Singles, count_above, count_below
from sdvrp.recourse.timing.bands import by_way_of_depot
from sdvrp.recourse.timing.clockwork import Clockwork
from sdvrp.recourse.timing.starts import RISK_OF_LEAVING_LATE, all_open, earliest_start
from sdvrp.support.compiled import Bundle, inline, kernel

_ROUNDING = 2e-6  # relative
_HALVINGS = 10
_NEVER = np.float32(-1)


class Starts(NamedTuple):
    """The earliest start that keeps the shift lies between these, which are infinite for none."""

    too_early: float
    late_enough: float


class SampledTimes(Bundle):
    """Its methods are about the route in the clockwork. Its times count from the earliest start."""

    sample: Sample
    clock: Clockwork
    busy: Singles
    arrival: Singles
    used: Singles
    """Of the load on board."""
    latest: Singles
    """By stop and day, the latest start that is on time there. It is negative if none is."""
    latest_for_all: Singles
    earliest: Singles
    """By day, the earliest start that keeps the shift."""

    @kernel
    def drive(self, first: int, end: int) -> None:
        """Through these days."""
        clock, trip = self.clock, self.clock.trip
        busy, arrival, used = self.busy[first:end], self.arrival[first:end], self.used[first:end]
        origin, clock.stops[trip.stops].node = self._origin(), trip.depot
        way_out = np.float32(clock.durations[trip.depot, clock.stops[0].node])
        for_all = self.latest_for_all[first:end]
        for day in range(len(busy)):
            busy[day], arrival[day], used[day] = way_out, way_out, np.float32(0)
            for_all[day] = np.float32(math.inf)
        for position in range(trip.stops):
            self._visit(position, origin, first, end)
        due, latest = _single(trip.closes - origin), self.latest[trip.stops, first:end]
        shift, earliest = _single(trip.shift), self.earliest[first:end]
        for day in range(len(busy)):
            latest[day] = _latest_start(due, busy[day], arrival[day])
            for_all[day] = latest[day] if latest[day] < for_all[day] else for_all[day]
            earliest[day] = arrival[day] - shift if busy[day] <= shift else np.float32(math.inf)

    @inline
    def _visit(self, position: int, origin: float, first: int, end: int) -> None:
        """Arrive, wait, unload, reload as often as that takes, and drive on."""
        clock, trip = self.clock, self.clock.trip
        stop, onward = clock.stops[position], clock.stops[position + 1].node
        demands = self.sample.orders[self.sample.row_for(stop.row, first, end), first:end]
        busy, arrival, used = self.busy[first:end], self.arrival[first:end], self.used[first:end]
        direct, never_empty = clock.durations[stop.node, onward], clock.day.drives_on_empty
        refilling = direct if onward == trip.depot else by_way_of_depot(clock, stop.node, onward)
        hours, per_unit = clock.hours[stop.node], np.float32(clock.day.per_unit)
        plain, emptied = np.float32(hours.service + direct), np.float32(hours.service + refilling)
        round_trip = np.float32(min(by_way_of_depot(clock, stop.node, stop.node), 1e30))
        capacity, per_load = np.float32(trip.capacity), np.float32((1 - _ROUNDING) / trip.capacity)
        all_used = np.float32(math.inf if never_empty else trip.capacity * (1 - _ROUNDING))
        all_used = _NEVER if stop.goes_home else all_used  # it loads anew, whatever is left
        opens, due = np.float32(hours.opens - origin), _single(hours.closes - origin)
        latest, for_all = self.latest[position, first:end], self.latest_for_all[first:end]
        for day in range(len(busy)):
            so_far, arrives = busy[day], arrival[day]
            units = used[day] + demands[day]
            failures = np.floor(units * per_load)
            units -= failures * capacity
            is_empty = units >= all_used
            minutes = per_unit * demands[day] + failures * round_trip
            minutes += emptied if is_empty else plain
            latest[day] = spare = _latest_start(due, so_far, arrives)
            for_all[day] = spare if spare < for_all[day] else for_all[day]
            used[day], busy[day] = np.float32(0) if is_empty else units, so_far + minutes
            arrival[day] = (arrives if arrives > opens else opens) + minutes

    @kernel
    def starts(self, days: int, most_late: float) -> Starts:
        """With so many of the first days allowed to run over the shift."""
        earliest, low, high = self.earliest[:days], 0.0, self._all_open()
        if count_above(earliest, low) <= most_late:
            return Starts(low, low)
        if count_above(earliest, high) > most_late:
            return Starts(math.inf, math.inf)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (
                (low, middle) if count_above(earliest, middle) <= most_late else (middle, high)
            )
        return Starts(low, high)

    @kernel
    def keeps_windows(self, days: int, most_late: float, start: float) -> bool:
        if start == math.inf:
            return False
        if count_below(self.latest_for_all[:days], start) <= most_late:
            return True
        for position in range(self.clock.trip.stops, -1, -1):  # the last are the likeliest to fail
            if count_below(self.latest[position, :days], start) > most_late:
                return False
        return True

    @kernel
    def duration(self) -> float:
        """The mean over the whole sample, from the start that the day's rules would choose."""
        days, total = self.sample.days(), 0.0
        most_late = days * (1 - self.clock.day.punctuality)
        self.drive(0, days)
        start = min(self.starts(days, most_late).late_enough, self._all_open())
        if self.clock.day.leaves_late:
            start = self._late_start(start, most_late)
        for day in range(days):
            total += max(self.busy[day], self.arrival[day] - start)
        return total / days

    @inline
    def _late_start(self, early: float, most_late: float) -> float:
        start, days = self._all_open(), self.sample.days()
        for position in range(self.clock.trip.stops + 1):
            latest = self.latest[position, :days]
            allowed = min(count_below(latest, early) + RISK_OF_LEAVING_LATE * days, most_late)
            low, is_too_late = early, count_below(latest, start) > allowed
            for _ in range(_HALVINGS * is_too_late):
                middle = (low + start) / 2
                low, start = (
                    (middle, start) if count_below(latest, middle) <= allowed else (low, middle)
                )
        return start

    @inline
    def _origin(self) -> float:
        return earliest_start(self.clock, self.clock.stops[0].node)

    @inline
    def _all_open(self) -> float:
        return max(all_open(self.clock) - self._origin(), 0.0)


@inline
def _single(limit: float) -> np.float32:
    """A limit on time, with room for the rounding of 32-bit sums."""
    return np.float32(limit * (1 + _ROUNDING))


@inline
def _latest_start(due: np.float32, busy: np.float32, arrival: np.float32) -> np.float32:
    spare = due - busy
    return spare if arrival <= due else _NEVER


def sampled_times(sample: Sample, clock: Clockwork, most_stops: int) -> SampledTimes:
    busy, arrival, used, for_all, earliest = np.zeros((5, len(sample.luck)), np.float32)
    latest = np.empty((most_stops + 1, len(sample.luck)), np.float32)
    return SampledTimes(sample, clock, busy, arrival, used, latest, for_all, earliest)

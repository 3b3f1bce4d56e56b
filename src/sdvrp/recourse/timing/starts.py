"""When a route starts. A later start never hurts the shift, and never helps a window.

Both searches step by what the last drive fell short, which cannot overshoot, since a minute at
the start moves no day by more than a minute. Where days wait such steps are short, so after a few
they alternate with bisection.
"""

import math

from sdvrp.recourse.timing.bands import chance_by, quantile
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE, Clockwork, is_likely_enough
from sdvrp.recourse.timing.propagation import deadline, drive
from sdvrp.support.compiled import inline, kernel

RISK_OF_LEAVING_LATE = 0.001
_WORTH_LEAVING_LATE = 0.01  # minutes
_SAME_START = 1e-9


@inline
def earliest_start(clock: Clockwork, first: int) -> float:
    """A vehicle waits at the depot, off the clock, and not at the first door."""
    trip = clock.trip
    return max(trip.opens, clock.hours[first].opens - clock.durations[trip.depot, first])


@inline
def duration(clock: Clockwork) -> float:
    return clock.stops[clock.trip.stops].arrival - clock.trip.start


@kernel
def leave_early(clock: Clockwork, gives_up: bool) -> bool:
    """Drive from the earliest start that keeps the shift, and say whether the rule holds.

    With `gives_up`, the times of a late route are left unfinished.
    """
    stops, tries = clock.trip.stops, 0
    for position in range(stops + 1):
        clock.stops[position].asked = clock.day.punctuality
    first = start = low = earliest_start(clock, clock.stops[0].node)
    high = all_open(clock)
    while True:
        in_time = drive(clock, start, gives_up and start == low)
        if in_time < stops and gives_up and start == low:
            return False
        if _keeps_shift(clock):
            if start == low:
                return in_time > stops
            high = start
        elif start < high and _waiting(clock) > 0:
            overtime = quantile(clock, clock.day.punctuality) - clock.trip.shift - start
            low = start + _step(start, overtime)
        else:  # no start keeps the shift
            if start > first and not gives_up:
                drive(clock, first, False)
            return False
        low, tries = high if high - low < _SAME_START else low, tries + 1
        start = (low + high) / 2 if tries > 2 and tries % 2 else low


@inline
def _keeps_shift(clock: Clockwork) -> bool:
    due = clock.trip.start + clock.trip.shift + TIME_TOLERANCE
    return due == math.inf or is_likely_enough(
        clock, chance_by(clock, due)[0], clock.day.punctuality
    )


@inline
def _step(start: float, minutes: float) -> float:
    """So many minutes, but enough to move this start in spite of rounding."""
    return max(minutes, TIME_TOLERANCE + 1e-15 * start)


@kernel
def leave_late(clock: Clockwork) -> None:
    """Drive a route that has just left early, and kept the rule, from a start that waits least."""
    early, longest = clock.trip.start, duration(clock)
    if _waiting(clock) <= _WORTH_LEAVING_LATE:
        return
    for position in range(clock.trip.stops + 1):
        stop = clock.stops[position]
        stop.asked = max(stop.asked, stop.on_time - RISK_OF_LEAVING_LATE)
    start = _latest_start(clock, early, _start_without_waiting(clock))
    # The last minutes may help only on rare days. Take the first whole one that is as good.
    enough = duration(clock) + _WORTH_LEAVING_LATE + TIME_TOLERANCE
    if longest <= enough:
        start = early
    too_early, minute = math.floor(early), math.ceil(start - TIME_TOLERANCE) - 1
    while minute > too_early:
        drive(clock, 1.0 * minute, False)
        too_early, start = (too_early, minute) if duration(clock) <= enough else (minute, start)
        minute = (too_early + math.ceil(start - TIME_TOLERANCE)) // 2
    if clock.trip.start != start:
        drive(clock, start, False)


@inline
def _start_without_waiting(clock: Clockwork) -> float:
    """The earliest from which not even the quickest day waits."""
    drive(clock, all_open(clock), False)
    spare = math.inf
    for position in range(clock.trip.stops):
        stop = clock.stops[position]
        spare = min(spare, stop.earliest - clock.hours[stop.node].opens)
    return clock.trip.start - spare


@inline
def _latest_start(clock: Clockwork, low: float, high: float) -> float:
    """Drive from the latest start up to `high` that gives each stop what it asks, as `low` does."""
    start, tries = max(high, low), 0
    while True:
        in_time = drive(clock, start, start > low)
        if in_time > clock.trip.stops or start == low:
            if start >= high:
                return start
            low = start
        else:
            stop = clock.stops[in_time]
            overdue = quantile(clock, stop.asked) - deadline(clock, stop.node)
            high = start - _step(start, overdue)
        high, tries = low if high - low < _SAME_START else high, tries + 1
        start = (low + high) / 2 if tries > 3 and tries % 2 else high


@inline
def all_open(clock: Clockwork) -> float:
    time = clock.trip.opens
    for position in range(clock.trip.stops):
        time = max(time, clock.hours[clock.stops[position].node].opens)
    return time


@inline
def _waiting(clock: Clockwork) -> float:
    waiting = 0.0
    for position in range(1, clock.trip.stops):
        waiting += clock.stops[position].waiting
    return waiting

"""Whether a route keeps the rule of the working day, worked out as finely as that takes.

A route is punctual if it is so under the worst outlook, and late if it is so under the best. In
between, it is timed again with more effort. So no verdict rests on a dropped or a merged day.
"""

from sdvrp.recourse.timing.clockwork import BEST, CHANCE_TOLERANCE, MEAN, WORST, Clockwork
from sdvrp.recourse.timing.propagation import drive
from sdvrp.recourse.timing.starts import duration, leave_early, leave_late
from sdvrp.support.compiled import inline, kernel

# Each effort drops less, and merges later. The last two differ only for routes of many loads.
COARSE, FINE, FINER, FINEST = range(4)
_NEGLIGIBLE = (1e-8, 1e-15, 1e-20, 1e-20)
ROOMS = (3_000, 30_000, 300_000, 3_000_000)

# How far the outlooks may differ in what a user sees. It is less where more effort is cheap.
_SAME_CHANCE = (0.0, 1e-4, 1e-3, 1e-3)
_SAME_DURATION = (0.0, 1.0, 10.0, 10.0)  # the mean outlook is many times closer than either
_SAME_START = 0.01


@inline
def exert(clock: Clockwork, effort: int) -> None:
    clock.trip.negligible, clock.trip.room = _NEGLIGIBLE[effort], ROOMS[effort]


@kernel
def is_punctual(clock: Clockwork) -> bool:
    """Only a close call is worked out to the last digit. It leaves no times to read."""
    trip = clock.trip
    for effort in range(FINEST + 1):
        exert(clock, effort)
        if _time(clock, WORST, True):
            return True
        if not (trip.is_close or trip.is_cramped):
            return False
        # Where only the coarse drop stands in the way, the next effort is the quicker answer.
        if (trip.is_cramped or effort > COARSE) and not _time(clock, BEST, True):
            return False
    trip.undecided += 1
    return False


@kernel
def time_finely(clock: Clockwork) -> None:
    """Fill in the times for a user to see. No chance is too high, and they show the verdict."""
    trip, stops = clock.trip, clock.stops[: clock.trip.stops + 1]
    for effort in range(FINE, FINEST + 1):
        exert(clock, effort)
        is_kept = _time(clock, WORST, False)
        if not (trip.is_close or trip.is_cramped or trip.doubt > CHANCE_TOLERANCE):
            return
        start, longest = trip.start, duration(clock)
        for position in range(len(stops)):
            stops[position].at_worst = stops[position].on_time
        is_decided = not _time(clock, BEST, False) or is_kept
        if is_decided and _outlooks_agree(clock, effort, start, longest):
            break
    trip.undecided += not is_decided
    trip.outlook = MEAN
    drive(clock, start, False)
    for position in range(len(stops)):
        stops[position].on_time = stops[position].at_worst


@kernel
def quick_duration(clock: Clockwork) -> float:
    """The expected duration for a search, which needs neither the last digits nor the chances."""
    trip = clock.trip
    for effort in range(FINER + 1):
        exert(clock, effort)
        _time(clock, MEAN, False)
        if not (trip.is_close or (trip.is_cramped and effort == COARSE)):
            break
    return duration(clock)


@kernel
def _time(clock: Clockwork, outlook: int, only_verdict: bool) -> bool:
    """Drive from the start that the day sets, and say whether the rule holds in this outlook."""
    trip = clock.trip
    trip.outlook, trip.doubt, trip.is_close, trip.is_cramped = outlook, 0.0, False, False
    is_kept = leave_early(clock, only_verdict)
    if is_kept and clock.day.leaves_late and not only_verdict:
        leave_late(clock)
    return is_kept


@inline
def _outlooks_agree(clock: Clockwork, effort: int, start: float, longest: float) -> bool:
    """Whether the best, just timed, is near the worst, which had this start and duration."""
    for position in range(clock.trip.stops + 1):
        stop = clock.stops[position]
        if abs(stop.on_time - stop.at_worst) > _SAME_CHANCE[effort]:
            return False
    is_as_long = longest - duration(clock) <= _SAME_DURATION[effort]
    return is_as_long and abs(clock.trip.start - start) <= _SAME_START

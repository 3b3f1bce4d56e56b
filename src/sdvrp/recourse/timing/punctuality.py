"""Whether a route keeps the rule of the working day, worked out as finely as that takes.

A route is punctual if it is so under the worst outlook, and late if it is so under the best. In
between, it is timed again with more effort. So no verdict rests on a dropped or a merged day.
"""

from sdvrp.recourse.timing.bands import makes_trips
from sdvrp.recourse.timing.clockwork import BEST, CHANCE_TOLERANCE, MEAN, WORST, Clockwork
from sdvrp.recourse.timing.one_reload import choose_short_cuts
from sdvrp.recourse.timing.propagation import drive
from sdvrp.recourse.timing.starts import all_open, duration, earliest_start, leave_early, leave_late
from sdvrp.support.compiled import inline, kernel

# Each effort drops less, and merges later. The first three are for routes on which a wait would
# make very many bands. The last two differ only for routes of many loads.
ROUGHEST, ROUGHER, ROUGH, COARSE, FINE, FINER, FINEST = range(7)
ROOMS = (3_000, 3_000, 3_000, 3_000, 30_000, 300_000, 3_000_000)
_NEGLIGIBLE = (1e-11, 1e-12, 1e-14, 1e-8, 1e-15, 1e-20, 1e-20)
_MOST_PLAIN = (60, 300, 1500, 2**40, 2**40, 2**40, 2**40)
_MOST_MISTIMED = (4e-5, 4e-6, 1e-10, 0.0, 0.0, 0.0, 0.0)
_WIDE = 2500  # a route's variance, times its stops and its kinds of day

# How far the outlooks may differ in what a user sees. It is less where more effort is cheap.
_SAME_CHANCE = (1.8e-3, 1.8e-3, 1.8e-3, 1e-4, 1e-4, 1e-3, 1e-3)
_SAME_DURATION = (1.0, 1.0, 1.0, 1.0, 1.0, 10.0, 10.0)  # the mean outlook is many times closer
_SAME_START = 0.01


@kernel
def exert(clock: Clockwork, effort: int) -> None:
    trip = clock.trip
    trip.negligible, trip.room = _NEGLIGIBLE[effort], ROOMS[effort]
    trip.most_plain = _MOST_PLAIN[effort]
    choose_short_cuts(clock, _MOST_MISTIMED[effort])


@kernel
def first_effort(clock: Clockwork, usual: int) -> int:
    """The roughest if the route may wait or go out again, and its wide demand takes time."""
    kinds, variance = clock.by_kind.kinds, 0.0
    may_wait = all_open(clock) > earliest_start(clock, clock.stops[0].node)
    if not (clock.day.per_unit and (may_wait or makes_trips(clock))):
        return usual
    for position in range(clock.trip.stops):
        for kind in range(len(kinds)):
            order = clock.by_kind.orders[clock.stops[position].row, kind]
            variance += kinds[kind].chance * order.variance
    return ROUGHEST if variance * clock.trip.stops * len(kinds) > _WIDE else usual


@kernel
def is_punctual(clock: Clockwork) -> bool:
    """Only a close call is worked out to the last digit. It leaves no times to read."""
    trip = clock.trip
    for effort in range(first_effort(clock, COARSE), FINEST + 1):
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
def time_finely(clock: Clockwork) -> bool:
    """Fill in the times for a user to see. No chance is too high, and they show the verdict.

    Says whether more room could make them better.
    """
    trip, stops = clock.trip, clock.stops[: clock.trip.stops + 1]
    for effort in range(first_effort(clock, FINE), FINEST + 1):
        exert(clock, effort)
        is_kept = _time(clock, WORST, False)
        harmless = max(CHANCE_TOLERANCE, 3 * _MOST_MISTIMED[effort])
        if not (trip.is_close or trip.is_cramped or trip.doubt > harmless):
            return False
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
    return trip.is_cramped and effort > ROUGH


@kernel
def quick_duration(clock: Clockwork) -> float:
    """The expected duration for a search, which needs neither the last digits nor the chances."""
    trip = clock.trip
    for effort in range(first_effort(clock, COARSE), FINER + 1):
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

"""When a route starts, and whether it keeps the rule of the working day."""

import math

from sdvrp.recourse.timing.bands import chance_by, quantile
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE, Clockwork
from sdvrp.recourse.timing.propagation import drive, is_likely_enough
from sdvrp.support.compiled import inline, inner

NEGLIGIBLE, COARSE = 1e-15, 1e-8


@inline
def earliest_start(clock: Clockwork, first: int) -> float:
    """A vehicle waits at the depot, off the clock, and not at the first door."""
    return max(clock.hours[0].opens, clock.hours[first].opens - clock.durations[0, first])


@inner
def time_route(clock: Clockwork) -> float:
    """Drive from the start that the rule sets, and return the least chance of being on time."""
    trip, stops = clock.trip, clock.stops
    first = low = high = earliest_start(clock, stops[0].node)
    for position in range(trip.stops):
        high = max(high, clock.hours[stops[position].node].opens)
    # A later start never hurts the shift. The earliest that keeps it lies from `low` to `high`,
    # after which nobody waits. Each drive shows that it is no earlier than `needed`.
    start, gives_up, tries = first, trip.gives_up, 0
    while drive(clock, start):
        needed = _start_needed(clock)
        if needed <= start and start <= low:
            break
        if needed <= start:
            high = start
        elif tries < 0 or (start == first and not _waits(clock)):
            break
        elif needed > high + TIME_TOLERANCE or start >= high or not _waits(clock):
            low, tries = first, -2  # there is none, so it starts as early as it can
        else:
            low = needed
        low, tries = high if tries >= 0 and high - low < 1e-9 else low, tries + 1
        start = (low + high) / 2 if tries > 2 and tries % 2 else low
        trip.gives_up = gives_up and start == low
    trip.gives_up, least = gives_up, 1.0
    for position in range(trip.stops + 1):
        least = min(least, stops[position].on_time)
        if gives_up and not is_likely_enough(clock, least):
            break
    return least


@inline
def _start_needed(clock: Clockwork) -> float:
    """The start that would keep the shift if the route still ended when it does now."""
    start, shift = clock.trip.start, clock.day.shift
    if shift == math.inf or is_likely_enough(
        clock, chance_by(clock, start + shift + TIME_TOLERANCE)[0]
    ):
        return start
    return max(quantile(clock, clock.day.punctuality) - shift, start + TIME_TOLERANCE)


@inline
def _waits(clock: Clockwork) -> bool:
    waiting = 0.0
    for position in range(1, clock.trip.stops):
        waiting += clock.stops[position].waiting
    return waiting > 0


@inner
def is_punctual(clock: Clockwork) -> bool:
    """Whether the route keeps the rule. Only a close call is worked out to the last digit."""
    trip = clock.trip
    trip.gives_up = True
    for negligible in (COARSE, NEGLIGIBLE):
        trip.negligible = negligible
        chance = time_route(clock)
        if is_likely_enough(clock, chance) or not is_likely_enough(clock, chance + 1 - trip.kept):
            break
    return is_likely_enough(clock, chance)

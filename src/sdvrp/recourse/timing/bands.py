"""The joint chances of the clock and the demand so far, as bands, and what is read off them."""

import math

from sdvrp.recourse.timing.clockwork import Band, Clockwork, is_likely
from sdvrp.support.compiled import inline, inner


@inline
def clock_at(clock: Clockwork, band: Band, place: int) -> float:
    return band.offset + clock.day.per_unit * (clock.trip.certain_load + band.least + place)


@inline
def add_band(clock: Clockwork, offset: float, reloads: int, least: int, at: int, end: int) -> None:
    """Make a band of the chances from `at` to `end`, less the negligible ones at either end."""
    trip, chances = clock.trip, clock.chances[clock.trip.side]
    while at < end and chances[at] <= trip.negligible:
        at, least = at + 1, least + 1
    while at < end and chances[end - 1] <= trip.negligible:
        end -= 1
    if at < end and trip.bands < clock.bands.shape[1]:
        band = clock.bands[trip.side, trip.bands]
        band.offset, band.reloads, band.least, band.width, band.at = (
            offset,
            reloads,
            least,
            end - at,
            at,
        )
        trip.bands += 1


@inner
def demand_range(clock: Clockwork) -> tuple[int, int]:
    least, end = 2**62, 0
    for index in range(clock.trip.bands):
        band = clock.bands[clock.trip.side, index]
        least, end = min(least, band.least), max(end, band.least + band.width)
    return min(least, end), end


@inner
def chance_by(clock: Clockwork, deadline: float) -> tuple[float, float, float]:
    """The chance that the clock shows at most this, and its nearest values below and above."""
    chance, below, above, side = 0.0, -math.inf, math.inf, clock.trip.side
    for index in range(clock.trip.bands):
        band = clock.bands[side, index]
        for place in range(band.width):
            time = clock_at(clock, band, place)
            if time > deadline:
                above = min(above, time)
                break
            chance, below = chance + clock.chances[side, band.at + place], max(below, time)
    return chance, below, above


@inner
def quantile(clock: Clockwork, chance: float) -> float:
    """The earliest time that the clock has not passed with this chance, or else its latest."""
    low, high = chance_by(clock, -math.inf)[2], chance_by(clock, math.inf)[1]
    while low < high:
        middle = (low + high) / 2
        reached, below, above = chance_by(clock, middle if middle < high else low)
        low, high = (low, below) if is_likely(reached, chance) else (above, high)
    return high


@inner
def merge_bands(clock: Clockwork, most: int) -> None:
    """Leave so many at most, by merging those with equally many reloads and the nearest clocks."""
    trip, old, new = (
        clock.trip,
        clock.bands[clock.trip.side, :],
        clock.bands[1 - clock.trip.side, :],
    )
    early, late, fewest, levels = math.inf, -math.inf, 2**62, 1
    for index in range(trip.bands):
        early, late = min(early, old[index].offset), max(late, old[index].offset)
        fewest, levels = min(fewest, old[index].reloads), max(levels, old[index].reloads + 1)
    slices = max(most // (levels - fewest), 1)
    most, per_minute = slices * (levels - fewest), slices / (late - early + 1e-9) * (1 - 1e-9)
    for index in range(most):
        new[index].least, new[index].width, new[index].offset = 2**62, 0, -math.inf
    for index in range(trip.bands):  # for now, a new band's width is its end
        band = old[index]
        band.reloads = (band.reloads - fewest) * slices + int((band.offset - early) * per_minute)
        into = new[band.reloads]
        into.least, into.width = (
            min(into.least, band.least),
            max(into.width, band.least + band.width),
        )
        into.offset = max(into.offset, band.offset)
    _pour(clock, most)
    trip.side, trip.bands, trip.merged = 1 - trip.side, 0, True
    for index in range(most):
        band = new[index]
        offset = band.offset if trip.rounds_up else _mean_offset(clock, band)
        add_band(clock, offset, fewest + index // slices, band.least, band.at, band.at + band.width)


@inline
def _pour(clock: Clockwork, targets: int) -> None:
    """Add each band to the one that its `reloads` points to, which ends with its mass in time."""
    trip, side = clock.trip, clock.trip.side
    source, target, trip.used = clock.chances[side], clock.chances[1 - side], 0
    for index in range(targets):
        into = clock.bands[1 - side, index]
        into.width, into.at = max(into.width - into.least, 0), trip.used
        trip.used += into.width + 1
        for at in range(into.at, trip.used):
            target[at] = 0.0
    for index in range(trip.bands):
        band = clock.bands[side, index]
        into = clock.bands[1 - side, band.reloads]
        for place in range(band.width):
            target[into.at + band.least - into.least + place] += source[band.at + place]
            target[into.at + into.width] += source[band.at + place] * band.offset


@inline
def _mean_offset(clock: Clockwork, band: Band) -> float:
    chances, mass = clock.chances[clock.trip.side], 0.0
    for place in range(band.width):
        mass += chances[band.at + place]
    return chances[band.at + band.width] / mass

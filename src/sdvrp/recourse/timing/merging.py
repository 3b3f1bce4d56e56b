"""Makes room where a route reloads in too many ways, by merging days whose clocks are close.

A merge blurs the clock by its days' chance times the span of their clocks. No merge blurs more
than it must, so likely days stay exact and rare ones are lumped together.
"""

from sdvrp.recourse.timing.bands import add_band, one_kind, take_chances
from sdvrp.recourse.timing.clockwork import BEST, MEAN, PLAIN, Band, Clockwork
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records

_SAME_CLOCK = 1e-9  # minutes


@kernel
def merge_bands(clock: Clockwork, most: int) -> None:
    """Leave so many bands at most, or else one for each kind and number of reloads.

    Only plain bands merge.
    """
    _sort_out(clock)
    _merge(clock, _least_blur(clock.bands[clock.trip.side, : clock.trip.bands], most))
    clock.trip.is_cramped = True


@inline
def merge_alike(clock: Clockwork) -> None:
    """Merge the bands that have the same clock, which loses nothing."""
    _sort_out(clock)
    _merge(clock, 0.0)


@kernel
def _sort_out(clock: Clockwork) -> None:
    trip, bands = clock.trip, clock.bands[clock.trip.side, : clock.trip.bands]
    _weigh(clock, bands)
    _sort(bands, clock.bands[1 - trip.side, : trip.bands])


@kernel
def _merge(clock: Clockwork, blur: float) -> None:
    trip, bands, first = clock.trip, clock.bands[clock.trip.side, : clock.trip.bands], 0
    trip.side, trip.bands, trip.used = 1 - trip.side, 0, 0
    while first < len(bands):
        end = _end_of_group(bands, first, blur)
        _pour(clock, bands[first:end])
        first = end


@inline
def _weigh(clock: Clockwork, bands: Records[Band]) -> None:
    """Sum each band's chances. Where demand spans several loads, forget those already delivered.

    Only the clock and the load on board bear on the rest of a day, so any two bands may then merge.
    """
    first = 0
    while first < len(bands):
        end, least, beyond = one_kind(bands, first)
        for index in range(first, end):
            band = bands[index]
            band.mass = 0.0
            for at in range(band.at, band.at + band.width):
                band.mass += clock.chances[clock.trip.side, at]
            if beyond - least > clock.trip.capacity and band.head == PLAIN:
                delivered = band.reloads * clock.trip.capacity
                band.offset += clock.day.per_unit * delivered
                band.least, band.reloads = band.least - delivered, 0
        first = end


@kernel
def _sort(bands: Records[Band], spare: Records[Band]) -> None:
    """Merge sort, by kind, reloads and clock. numba's own sorts would allocate."""
    run, is_home = 1, True
    while run < len(bands) or not is_home:
        for first in range(0, len(bands), 2 * run):
            middle, end = min(first + run, len(bands)), min(first + 2 * run, len(bands))
            left, right = first, middle
            for at in range(first, end):
                if right == end or (left < middle and _is_in_order(bands[left], bands[right])):
                    spare[at], left = bands[left], left + 1
                else:
                    spare[at], right = bands[right], right + 1
        bands, spare, run, is_home = spare, bands, 2 * run, not is_home


@inline
def _is_in_order(one: Band, other: Band) -> bool:
    return (one.kind, one.reloads, one.offset) <= (other.kind, other.reloads, other.offset)


@inline
def _least_blur(bands: Records[Band], most: int) -> float:
    """About the least that leaves so few groups, by bisection on its exponent."""
    low, high = -30.0, 20.0
    for _ in range(9):
        middle, groups, first = (low + high) / 2, 0, 0
        blur = 10.0**middle
        while first < len(bands) and groups <= most:
            groups, first = groups + 1, _end_of_group(bands, first, blur)
        low, high = (middle, high) if groups > most else (low, middle)
    return float(10.0**high)


@kernel
def _end_of_group(bands: Records[Band], first: int, blur: float) -> int:
    mass = bands[first].mass
    for end in range(first + 1, len(bands)):
        mass, span = mass + bands[end].mass, bands[end].offset - bands[first].offset
        is_alike = (
            bands[end].kind == bands[first].kind and bands[end].reloads == bands[first].reloads
        )
        if not is_alike or bands[end].head != PLAIN or mass * (span - _SAME_CLOCK) > blur:
            return end
    return len(bands)


@inline
def _pour(clock: Clockwork, group: Records[Band]) -> None:
    """Make one band of several that lie on the other side."""
    trip, least, end, mass, moment = clock.trip, group[0].least, 0, 0.0, 0.0
    for index in range(len(group)):
        band = group[index]
        least, end = min(least, band.least), max(end, band.least + band.width)
        mass, moment = mass + band.mass, moment + band.mass * band.offset
    at = take_chances(clock, end - least)
    if at < 0:
        return
    source, target = clock.chances[1 - trip.side], clock.chances[trip.side]
    for index in range(len(group)):
        band = group[index]
        for place in range(band.width):
            target[at + band.least - least + place] += source[band.at + place]
    offset = moment / mass
    if trip.outlook != MEAN:
        offset = group[0 if trip.outlook == BEST else len(group) - 1].offset
    add_band(clock, group[0].kind, offset, group[0].reloads, least, at, trip.used, group[0].head)

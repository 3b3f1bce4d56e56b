"""A short cut for the kinds of day on which a route is all but sure to reload once at most.

A wait resets the clock but not the load, so where unloading takes time it makes a band for each
demand so far: thousands, in kilograms. Yet from then on those bands differ only in when they
reload. So one band stands for them all. It counts the demand since the wait, and its `Head` is the
distribution of the demand before. After the reload the load no longer matters, and is forgotten.
The days with a second reload are then mistimed, and a bound on their chance counts as doubt.
"""

import math

from sdvrp.recourse.convolution import Outcomes, convolve
from sdvrp.recourse.day_kinds import Form
from sdvrp.recourse.timing.bands import (
    add_band,
    by_way_of_depot,
    clock_at,
    makes_trips,
    take_chances,
)
from sdvrp.recourse.timing.clockwork import RELOADED, Band, Clockwork
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records

_LARGEST_EXPONENT = 600


@kernel
def choose_short_cuts(clock: Clockwork, most_doubt: float) -> None:
    """Take it on each kind of day whose second reloads are that unlikely."""
    trip, kinds = clock.trip, clock.by_kind.kinds
    trip.unfollowed, most_doubt = 0.0, 0.0 if makes_trips(clock) else most_doubt
    for kind in range(len(kinds)):
        chance, head = math.inf, clock.heads[kind, 0]
        if most_doubt and kinds[kind].form != Form.CERTAIN and trip.stops < clock.heads.shape[1]:
            chance = kinds[kind].chance * _second_reload_bound(clock, kind)
        head.least, head.width = 0, int(chance * len(kinds) < most_doubt)
        if head.width:  # at the depot nothing has been delivered
            trip.unfollowed, clock.head_sums[kind, 0, 0] = trip.unfollowed + chance, 1.0


@inline
def _second_reload_bound(clock: Clockwork, kind: int) -> float:
    """Chernoff's: P(D ≥ 2C) ≤ E[exp(θ·(D − 2C))] for every θ ≥ 0. A few are tried."""
    orders, room, variance = clock.by_kind.orders, 2.0 * clock.trip.capacity, 1.0
    for position in range(clock.trip.stops):
        order = orders[clock.stops[position].row, kind]
        room, variance = room - order.load, variance + order.variance
    least, theta = 0.0, max(room, 0.0) / variance  # the best for a normal law
    for _ in range(4):
        exponent = -theta * 2 * clock.trip.capacity
        for position in range(clock.trip.stops):
            demand = clock.demand_at(position, kind)
            atoms, largest, mean = demand.atoms, demand.most(), 0.0
            for atom in range(len(atoms)):
                mean += atoms[atom].chance * math.exp(theta * (atoms[atom].units - largest))
            exponent += theta * largest + math.log(mean)
        least, theta = min(least, exponent), 0.7 * theta
    return math.exp(max(least, -_LARGEST_EXPONENT))


@kernel
def wait_once(clock: Clockwork, bands: Records[Band], position: int) -> None:
    """Make one band of the early days that have yet to reload, and one of those that have."""
    chances, kind = clock.chances[clock.trip.side], bands[0].kind
    opens, sums = clock.hours[clock.stops[position].node].opens, clock.head_sums[kind, position + 1]
    least, end = _early_demands(clock, bands, opens)
    width = max(min(end - least, len(sums)), 0)
    for units in range(width):
        sums[units] = 0.0
    reloaded = 0.0
    for index in range(len(bands)):
        band, place = bands[index], 0
        while place < band.width and clock_at(clock, band, place) < opens:
            if band.head == RELOADED:
                reloaded += chances[band.at + place]
            else:
                _add_demands(clock, band, place, least, sums[:width])
            place += 1
        at, units = band.at + place, band.least + place
        add_band(clock, kind, band.offset, band.reloads, units, at, band.at + band.width, band.head)
    at = take_chances(clock, 2)
    if at >= 0:
        chances[at], chances[at + 1] = (
            _close_head(clock, kind, position + 1, least, width),
            reloaded,
        )
        add_band(clock, kind, opens, 0, 0, at, at + 1, position + 1)
        add_band(clock, kind, opens, 1, 0, at + 1, at + 2, RELOADED)


@inline
def _early_demands(clock: Clockwork, bands: Records[Band], opens: float) -> tuple[int, int]:
    """The least demand so far on an early day with no reload, and one more than the greatest."""
    least, end = _most_without_reload(clock) + 1, 0
    for index in range(len(bands)):
        band = bands[index]
        if band.head != RELOADED and clock_at(clock, band, 0) < opens:
            head = clock.heads[band.kind, band.head]
            least = min(least, band.least + head.least)
            end = max(end, band.least + head.least + band.width + head.width - 1)
    return least, min(end, _most_without_reload(clock) + 1)


@inline
def _add_demands(clock: Clockwork, band: Band, place: int, least: int, target: Floats) -> None:
    """Spread the chance of one place of a band over the demands so far that it stands for."""
    head, units = clock.heads[band.kind, band.head], band.least + place
    sums, into = clock.head_sums[band.kind, band.head], target[head.least + units - least :]
    chance = _with_any_head(clock, band, place, clock.trip.side)
    if len(into):
        into[0] += chance * sums[0]
    for before in range(min(head.width, len(into)) - 1):
        into[before + 1] += chance * (sums[before + 1] - sums[before])


@inline
def _close_head(clock: Clockwork, kind: int, index: int, least: int, width: int) -> float:
    """Turn the chances of a head into their running sums, scaled to end at 1. Returns the scale."""
    head, sums, total = clock.heads[kind, index], clock.head_sums[kind, index], 0.0
    head.least, head.width = least, width
    for units in range(width):
        total = sums[units] = total + sums[units]
    for units in range(width):
        sums[units] /= total
    return total


@kernel
def serve_once(clock: Clockwork, band: Band, demand: Outcomes, position: int) -> None:
    """Add a visit's demand to a band of the other side, and part the days that reload."""
    trip, node, onward = clock.trip, clock.stops[position].node, clock.stops[position + 1].node
    least, width = band.least + demand.least(), band.width + demand.most() - demand.least()
    chances, leaves = clock.chances[trip.side], band.offset + clock.hours[node].service
    direct, may_reload = leaves + clock.durations[node, onward], band.head != RELOADED
    may_reload = may_reload and _lasting(clock, band, least + width - 1) < 1
    at = take_chances(clock, width * (3 if may_reload else 1))
    if at < 0:
        return
    every = chances[at : at + width]
    convolve(clock.chances[1 - trip.side, band.at : band.at + band.width], demand, every)
    if not may_reload:
        return add_band(clock, band.kind, direct, band.reloads, least, at, at + width, band.head)
    lasting, emptied = chances[at + width : at + 2 * width], chances[at + 2 * width : trip.used]
    for place in range(band.width):
        emptied[place] = _with_any_head(clock, band, place, 1 - trip.side)
    convolve(emptied[: band.width], demand, lasting)
    idle = demand.atoms[0].chance if demand.least() == 0 else 0.0
    for place in range(width):
        units, ordered = least + place, lasting[place] - idle * emptied[place]
        lasting[place] *= _lasting(clock, band, units)
        just_enough = _at_most(clock, band, trip.capacity - units) - _lasting(clock, band, units)
        emptied[place] = ordered * just_enough
        every[place] = max(every[place] - lasting[place] - emptied[place], 0.0)
    type1 = direct + by_way_of_depot(clock, node, node)
    type2 = direct if onward == trip.depot else leaves + by_way_of_depot(clock, node, onward)
    add_band(clock, band.kind, type1, 1, least, at, at + width, RELOADED)
    add_band(clock, band.kind, direct, 0, least, at + width, at + 2 * width, band.head)
    add_band(clock, band.kind, type2, 1, least, at + 2 * width, at + 3 * width, RELOADED)


@inline
def _with_any_head(clock: Clockwork, band: Band, place: int, side: int) -> float:
    """The chance of a place, had no head been too large for it."""
    lasting = _lasting(clock, band, band.least + place)
    return clock.chances[side, band.at + place] / lasting if lasting else 0.0


@inline
def _lasting(clock: Clockwork, band: Band, units: int) -> float:
    """The chance that the first load lasts for a band's head and so many units more."""
    return _at_most(clock, band, _most_without_reload(clock) - units)


@inline
def _most_without_reload(clock: Clockwork) -> int:
    return clock.trip.capacity - int(not clock.day.drives_on_empty)


@inline
def _at_most(clock: Clockwork, band: Band, units: int) -> float:
    head = clock.heads[band.kind, band.head]
    place = min(units - head.least, head.width - 1)
    return clock.head_sums[band.kind, band.head, place] if place >= 0 else 0.0

"""Drives a route from one start, carrying the chances of the clock and of the demand so far."""

import math

from sdvrp.model.demand.tails import LOAD_TOLERANCE
from sdvrp.recourse.convolution import convolve
from sdvrp.recourse.day_kinds import Form
from sdvrp.recourse.timing.bands import (
    add_band,
    benefit_of_doubt,
    by_way_of_depot,
    clock_at,
    next_node,
    one_kind,
    take_chances,
)
from sdvrp.recourse.timing.clockwork import (
    PLAIN,
    TIME_TOLERANCE,
    Band,
    Clockwork,
    Stop,
    is_likely_enough,
    room_for,
)
from sdvrp.recourse.timing.merging import merge_alike, merge_bands
from sdvrp.recourse.timing.one_reload import serve_once, wait_once
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records

_OVERHEAD = 20  # in products, of handling a band or one of its places


@kernel
def drive(clock: Clockwork, start: float, gives_up: bool) -> int:
    """Fill in the stops' times, and count those before the first that is late too often.

    The depot is the last stop. The bands are left there, or at that first one if it `gives_up`.
    """
    trip, stops = clock.trip, clock.stops
    kinds, stops[trip.stops].node, in_time = clock.by_kind.kinds, trip.depot, 0
    trip.start, trip.side, trip.bands, trip.used = start, 0, 0, len(kinds)
    arrival = start + clock.durations[trip.depot, stops[0].node]
    for kind in range(len(kinds)):
        clock.chances[0, kind], clock.certain_loads[kind] = kinds[kind].chance, 0.0
        add_band(
            clock, kind, arrival, 0, 0, kind, kind + 1, 0 if clock.heads[kind, 0].width else PLAIN
        )
    for position in range(trip.stops + 1):
        stop, opens = stops[position], clock.hours[stops[position].node].opens
        trip.mistimed = trip.unfollowed if position else 0.0
        _arrive(clock, stop, opens, deadline(clock, stop.node))
        if in_time == position and is_likely_enough(clock, stop.on_time, stop.asked):
            in_time += 1
        if position == trip.stops or (gives_up and in_time <= position):
            break
        if stop.waiting > 0:
            _wait(clock, position)
        _serve(clock, position)
        if stop.goes_home:
            _load_anew(clock, clock.stops[position + 1].node)
    return in_time


@inline
def deadline(clock: Clockwork, node: int) -> float:
    trip = clock.trip
    return (
        min(trip.closes, trip.start + trip.shift)
        if node == trip.depot
        else clock.hours[node].closes
    )


@kernel
def _arrive(clock: Clockwork, stop: Stop, opens: float, closes: float) -> None:
    trip, chances = clock.trip, clock.chances[clock.trip.side]
    kept, on_time, elapsed, waiting, earliest = 0.0, 0.0, 0.0, 0.0, math.inf
    for index in range(trip.bands):
        band, mass, in_time = clock.bands[trip.side, index], 0.0, 0.0
        for place in range(band.width):
            time, chance = clock_at(clock, band, place), chances[band.at + place]
            mass, elapsed = mass + chance, elapsed + chance * (time - trip.start)
            in_time += chance * (time <= closes + TIME_TOLERANCE)
            waiting += chance * max(opens - time, 0.0)
        kept, on_time = kept + mass, on_time + in_time
        earliest = min(earliest, clock_at(clock, band, 0))
    trip.dropped = max(1 - kept, 0.0)  # no chance is overstated, so this bounds all that is lost
    trip.doubt = max(trip.doubt, trip.dropped + 2 * trip.mistimed)
    stop.arrival, stop.waiting = trip.start + elapsed / kept, waiting / kept
    stop.earliest = earliest
    on_time = min(max(on_time + benefit_of_doubt(clock), 0.0), 1.0)
    stop.on_time = on_time if closes < math.inf else 1.0


@inline
def _set_aside(clock: Clockwork) -> int:
    """Move the bands to the other side, while their chances stay, and count them."""
    trip, count = clock.trip, clock.trip.bands
    for index in range(count):
        clock.bands[1 - trip.side, index] = clock.bands[trip.side, index]
    trip.bands = 0
    return count


@kernel
def _wait(clock: Clockwork, position: int) -> None:
    trip, first, opens = clock.trip, 0, clock.hours[clock.stops[position].node].opens
    bands = clock.bands[1 - trip.side, : _set_aside(clock)]
    while first < len(bands):
        end, least, beyond = one_kind(bands, first)
        if bands[first].head == PLAIN:
            _wait_on_one_kind(clock, bands[first:end], least, beyond, opens)
        else:
            wait_once(clock, bands[first:end], position)
        first = end


@inline
def _wait_on_one_kind(
    clock: Clockwork, bands: Records[Band], least: int, end: int, opens: float
) -> None:
    """Take the early days out of their bands, and make new ones of them."""
    chances, per_unit, kind = clock.chances[clock.trip.side], clock.day.per_unit, bands[0].kind
    early = take_chances(clock, end - least)
    if early < 0:
        return
    for index in range(len(bands)):
        band, place = bands[index], 0
        while place < band.width and clock_at(clock, band, place) < opens:
            chances[early + band.least - least + place] += chances[band.at + place]
            place += 1
        at, units = band.at + place, band.least + place
        add_band(clock, kind, band.offset, band.reloads, units, at, band.at + band.width, PLAIN)
    units = least
    while units < end:
        reloads, full_at, is_empty = _load_in_use(clock, kind, units, 0)
        upto = units + 1 if per_unit or units == full_at else min(full_at + 1 - is_empty, end)
        reloads += is_empty and units == full_at
        offset = opens - per_unit * (clock.certain_loads[kind] + units)
        at, beyond = early + units - least, early + upto - least
        add_band(clock, kind, offset, reloads, units, at, beyond, PLAIN)
        units = upto


@inline
def _load_in_use(clock: Clockwork, kind: int, units: int, reloads: int) -> tuple[int, int, bool]:
    """The reloads that a demand needs, the most that this load meets, and whether that empties it.

    A vehicle that drives on when it is empty never counts as such.
    """
    capacity, certain = clock.trip.capacity, clock.certain_loads[kind]
    reloads = max(math.ceil((certain + units) / capacity * (1 - LOAD_TOLERANCE)) - 1, reloads)
    carried = (reloads + 1) * capacity
    most = max(math.floor(carried * (1 + LOAD_TOLERANCE) - certain), units)
    is_empty = certain + most >= carried * (1 - LOAD_TOLERANCE)
    return reloads, most, is_empty and not clock.day.drives_on_empty


@kernel
def _serve(clock: Clockwork, position: int) -> None:
    """Add a visit's demand to each band, and cut it where the vehicle reloads."""
    stop, onward = clock.stops[position], next_node(clock, position)
    trip, orders, widest = clock.trip, clock.by_kind.orders[stop.row, :], 0
    for kind in range(len(orders) - 1, -1, -1):  # the first kind is drawn last, as it comes next
        demand = clock.demand_at(position, kind)
        widest = max(widest, demand.most() - demand.least())
        if clock.by_kind.kinds[kind].form == Form.CERTAIN:
            clock.certain_loads[kind] += orders[kind].load
    _make_room(clock, widest)
    side, count, kind = trip.side, trip.bands, 0
    trip.side, trip.bands, trip.used = 1 - side, 0, 0
    for index in range(count):
        band = clock.bands[side, index]
        if band.kind != kind:
            kind, demand = band.kind, clock.demand_at(position, band.kind)
        trip.products += (band.width + _OVERHEAD) * (len(demand.atoms) + _OVERHEAD)
        if band.head != PLAIN:
            serve_once(clock, band, demand, position)
            continue
        at = take_chances(clock, band.width + demand.most() - demand.least())
        if at < 0:
            break
        source = clock.chances[side, band.at : band.at + band.width]
        convolve(source, demand, clock.chances[1 - side, at : trip.used])
        _cut(clock, band, band.least + demand.least(), at, stop.node, onward)


@kernel
def _load_anew(clock: Clockwork, onward: int) -> None:
    """From the depot, on the next trip. The time spent on the last one's demand joins the offset.

    So where unloading takes time, each place of a band becomes a band of its own.
    """
    trip, leg = clock.trip, clock.day.reload_time + clock.durations[clock.trip.depot, onward]
    places, widest = 0, 1
    for index in range(trip.bands if clock.day.per_unit else 0):
        width = clock.bands[trip.side, index].width
        places, widest = places + width, max(widest, width)
    if places > clock.bands.shape[1]:
        merge_bands(clock, max(clock.bands.shape[1] // (2 * widest), 1))
    bands, chances = clock.bands[1 - trip.side, : _set_aside(clock)], clock.chances[trip.side]
    for index in range(len(bands)):
        band = bands[index]
        run = 1 if clock.day.per_unit else band.width
        for place in range(0, band.width, run):
            at = band.at + place
            for other in range(at + 1, at + run):
                chances[at] += chances[other]
            add_band(clock, band.kind, clock_at(clock, band, place) + leg, 0, 0, at, at + 1, PLAIN)
    for kind in range(len(clock.certain_loads)):
        clock.certain_loads[kind] = 0.0
    if trip.bands > len(clock.certain_loads):
        merge_alike(clock)


@inline
def _make_room(clock: Clockwork, spread: int) -> None:
    present, first, span, spare = clock.bands[clock.trip.side, : clock.trip.bands], 0, 0, 0
    allowed = clock.trip.most_plain
    while first < len(present):
        end, least, beyond = one_kind(present, first)
        allowed, first = allowed + (end - first) * (present[first].head != PLAIN), end
        span = max(span, beyond - least)
        spare += beyond - least + spread  # for the days that will wait
    widest = min(span, clock.trip.capacity + 1) + spread + 1
    pieces = 2 * (widest // clock.trip.capacity) + 3
    bands, chances = room_for(clock.trip.room, len(clock.drawn) * len(clock.certain_loads))
    bands, chances = min(bands, clock.bands.shape[1]), min(chances, clock.chances.shape[1])
    most = max(min((bands - spare) // pieces, (chances - spare) // widest, allowed), 1)
    if clock.trip.bands > most:
        merge_bands(clock, most)


@inline
def _cut(clock: Clockwork, band: Band, least: int, at: int, node: int, onward: int) -> None:
    """Make bands of the chances from `at` on, one for each way in which the vehicle reloads."""
    units, origin, end = least, at - least, least + clock.trip.used - at
    while units < end:
        reloads, most, is_empty = _load_in_use(clock, band.kind, units, band.reloads)
        upto = min(most + 1, end)
        leaves = band.offset + clock.hours[node].service
        leaves += (reloads - band.reloads) * by_way_of_depot(clock, node, node)
        direct = upto - (is_empty and upto > most and onward != clock.trip.depot)
        offset = leaves + clock.durations[node, onward]
        add_band(clock, band.kind, offset, reloads, units, origin + units, origin + direct, PLAIN)
        offset = leaves + by_way_of_depot(clock, node, onward)
        add_band(
            clock, band.kind, offset, reloads + 1, direct, origin + direct, origin + upto, PLAIN
        )
        units = upto

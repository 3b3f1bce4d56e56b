"""The joint chances of the clock and the demand so far, as bands, and what is read off them."""

import math
from typing import NamedTuple

from sdvrp.recourse.timing.clockwork import BEST, Band, Clockwork, is_likely_enough
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records


@inline
def clock_at(clock: Clockwork, band: Band, place: int) -> float:
    return band.offset + clock.day.per_unit * (clock.certain_loads[band.kind] + band.least + place)


@inline
def by_way_of_depot(clock: Clockwork, node: int, onward: int) -> float:
    """The time to reload on the way from one node to another, or back to the same."""
    depot = clock.trip.depot
    return clock.durations[node, depot] + clock.day.reload_time + clock.durations[depot, onward]


@inline
def next_node(clock: Clockwork, position: int) -> int:
    return clock.trip.depot if clock.stops[position].goes_home else clock.stops[position + 1].node


@inline
def makes_trips(clock: Clockwork) -> bool:
    returns = 0
    for position in range(clock.trip.stops):
        returns += clock.stops[position].goes_home
    return returns > 0


@kernel
def add_band(
    clock: Clockwork,
    kind: int,
    offset: float,
    reloads: int,
    least: int,
    at: int,
    end: int,
    head: int,
) -> None:
    """Make a band of the chances from `at` to `end`, less the negligible ones at either end."""
    trip, chances = clock.trip, clock.chances[clock.trip.side]
    while at < end and chances[at] <= trip.negligible:
        at, least = at + 1, least + 1
    while at < end and chances[end - 1] <= trip.negligible:
        end -= 1
    if at < end and trip.bands == clock.bands.shape[1]:
        trip.is_cramped = True
    elif at < end:
        band = clock.bands[trip.side, trip.bands]
        band.kind, band.offset, band.reloads = kind, offset, reloads
        band.least, band.width, band.at, band.head = least, end - at, at, head
        trip.bands += 1


@inline
def take_chances(clock: Clockwork, width: int) -> int:
    """Clear so many more chances and return where they begin, or −1 if there is no room."""
    trip, at = clock.trip, clock.trip.used
    if at + width > clock.chances.shape[1]:
        trip.is_cramped = True
        return -1
    trip.used, taken = at + width, clock.chances[trip.side, at : at + width]
    for place in range(width):
        taken[place] = 0.0
    return at


@inline
def benefit_of_doubt(clock: Clockwork) -> float:
    """What the outlook adds to a chance of being on time, for the dropped and mistimed days."""
    trip = clock.trip
    return trip.dropped + trip.mistimed if trip.outlook == BEST else -trip.mistimed


class OneKind(NamedTuple):
    """The bands of one kind of day."""

    end: int
    """The index after the last of them."""
    least: int
    beyond: int
    """Their demand so far is less than this."""


@kernel
def one_kind(bands: Records[Band], first: int) -> OneKind:
    end, least, beyond = first, 2**62, 0
    while end < len(bands) and bands[end].kind == bands[first].kind:
        band, end = bands[end], end + 1
        least, beyond = min(least, band.least), max(beyond, band.least + band.width)
    return OneKind(end, least, beyond)


@kernel
def chance_by(clock: Clockwork, deadline: float) -> tuple[float, float, float]:
    """The chance that the clock shows at most this, and its nearest values below and above."""
    chance, below, above, side = benefit_of_doubt(clock), -math.inf, math.inf, clock.trip.side
    for index in range(clock.trip.bands):
        band = clock.bands[side, index]
        for place in range(band.width):
            time = clock_at(clock, band, place)
            if time > deadline:
                above = min(above, time)
                break
            chance, below = chance + clock.chances[side, band.at + place], max(below, time)
    return chance, below, above


@kernel
def quantile(clock: Clockwork, chance: float) -> float:
    """The earliest time that the clock has not passed with this chance, or else its latest."""
    low, high = chance_by(clock, -math.inf)[2], chance_by(clock, math.inf)[1]
    while low < high:
        middle = (low + high) / 2
        reached, below, above = chance_by(clock, middle if middle < high else low)
        low, high = (low, below) if is_likely_enough(clock, reached, chance) else (above, high)
    return high

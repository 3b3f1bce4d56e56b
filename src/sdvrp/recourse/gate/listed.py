"""Showing the gate a route that is a plain row of visits, in which a 0 is the depot."""

from typing import Any, NamedTuple

from sdvrp.recourse.gate.rule import END, Cargo
from sdvrp.recourse.gate.rules import Gate
from sdvrp.recourse.portions import Portion
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import inline
from sdvrp.support.compiled.records import Records


class Listed(NamedTuple):
    portions: Records[Portion]
    is_split: Any
    """For each of the portions."""
    vehicle: int
    row: Integers
    """Indices of portions. Any number of zeros part two trips, or follow the last."""

    @inline
    def passes(self, gate: Gate, in_order: bool) -> bool:
        """Whether the gate `carries` each trip, or else `allows_order`."""
        trip = _trip_from(self, 0)
        while trip.start < trip.end:
            if not (gate.allows_order(trip) if in_order else gate.carries(trip)):
                return False
            trip = _trip_from(self, trip.end)
        return True


class _Trip(NamedTuple):
    """A `RouteView`."""

    route: Listed
    start: int
    end: int

    @inline
    def cargo(self) -> Cargo:
        route, row, stops = self.route, self.route.row, self.end - self.start
        load, variance, splits, key, trips, visits = 0.0, 0.0, 0, 0, 0, 0
        for index in row[self.start : self.end]:
            portion = route.portions[index]
            load, variance = load + portion.load, variance + portion.variance
            splits, key = splits + int(route.is_split[index]), key ^ portion.key
        for place in range(len(row)):
            visits += int(row[place] > 0)
            trips += int(row[place] > 0 and (place == 0 or row[place - 1] == 0))
        return Cargo(route.vehicle, load, variance, stops, splits, key, trips, visits - stops)

    @inline
    def trip(self, number: int) -> "_Trip":
        trip = _trip_from(self.route, 0)
        for _ in range(number):
            trip = _trip_from(self.route, trip.end)
        return trip

    @inline
    def first(self) -> int:
        return self.start

    @inline
    def following(self, stop: int) -> int:
        return stop + 1 if stop + 1 < self.end else END

    @inline
    def portion(self, stop: int) -> Portion:
        return self.route.portions[int(self.route.row[stop])]


@inline
def _trip_from(route: Listed, start: int) -> _Trip:
    """The first trip at or after this place. It is empty if there is none."""
    while start < len(route.row) and not route.row[start]:
        start += 1
    end = start
    while end < len(route.row) and route.row[end]:
        end += 1
    return _Trip(route, start, end)

"""Asking the gate about a route that is a plain list of visits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.recourse.gate.rule import END, Cargo
from sdvrp.recourse.gate.rules import Gate, gate_of, rules_for
from sdvrp.recourse.portions import Portion, portions_of
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, record

HOME = Visit(0, 0.0)
"""Among a route's visits, the return to its depot between two trips."""


class Gatekeeper:
    def __init__(self, problem: Problem) -> None:
        portions, self._steps = portions_of(problem), problem.rules.share_steps
        self.gate = gate_of(rule.of(problem, portions) for rule in rules_for(problem))
        # Only one, since a kernel is slow to take a bundle that it has not seen.
        rows = np.zeros(4 * problem.size + 1, np.int64)
        self._listed = _Listed(portions.grid[:].ravel(), self._steps, rows, record(_Heading))

    def strike_out(self, vehicle: int, visits: Sequence[Visit], places: NDArray[np.bool_]) -> None:
        """Of these places for the last visit, leave those at which the route is allowed."""
        steps, listed = self._steps, self._listed
        listed.rows[: len(visits)] = [x * (steps + 1) + round(share * steps) for x, share in visits]
        _try_places(self.gate, listed, vehicle, 1 + visits.count(HOME), places)


class _Heading:
    vehicle: int
    trips: int
    rows: int


class _Listed(Bundle):
    portions: Records[Portion]
    steps: int
    rows: Integers
    """Of `portions`, with 0 for `HOME`."""
    heading: _Heading


class _Trip(NamedTuple):
    """The `RouteView` of some rows."""

    listed: _Listed
    start: int
    end: int

    @inline
    def cargo(self) -> Cargo:
        listed, heading, stops = self.listed, self.listed.heading, self.end - self.start
        load, variance, splits, key = 0.0, 0.0, 0, 0
        for row in listed.rows[self.start : self.end]:
            portion = listed.portions[row]
            load, variance = load + portion.load, variance + portion.variance
            splits += row % (listed.steps + 1) < listed.steps
            key ^= portion.key
        others = heading.rows + 1 - heading.trips - stops
        return Cargo(heading.vehicle, load, variance, stops, splits, key, heading.trips, others)

    @inline
    def trip(self, number: int) -> "_Trip":
        return _trip_of(self.listed, number)

    @inline
    def first(self) -> int:
        return self.start

    @inline
    def following(self, stop: int) -> int:
        return stop + 1 if stop + 1 < self.end else END

    @inline
    def portion(self, stop: int) -> Portion:
        return self.listed.portions[self.listed.rows[stop]]


@inline
def _trip_of(listed: _Listed, number: int) -> _Trip:
    start = end = -1
    for _ in range(number + 1):
        start = end = end + 1
        while end < listed.heading.rows and listed.rows[end]:
            end += 1
    return _Trip(listed, start, end)


@kernel
def _try_places(
    gate: Gate, listed: _Listed, vehicle: int, trips: int, places: NDArray[np.bool_]
) -> None:
    """Move the last visit to the front step by step."""
    heading, rows = listed.heading, listed.rows
    heading.vehicle, heading.trips, heading.rows = vehicle, trips, len(places)
    for place in range(len(places) - 1, -1, -1):
        for number in range(trips):
            places[place] = places[place] and gate.carries(_trip_of(listed, number))
        for number in range(trips):
            places[place] = places[place] and gate.allows_order(_trip_of(listed, number))
        if place:
            rows[place - 1], rows[place] = rows[place], rows[place - 1]

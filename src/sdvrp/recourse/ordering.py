"""Kernels that find the cheapest order of a route's visits."""

from typing import Protocol

import numpy as np

from sdvrp.model.limits import LIMIT_TOLERANCE
from sdvrp.recourse.curves import Curve, look_up
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import record

MOST_VISITS_ORDERED_EXACTLY = 8
# Local search rearranges at most this many consecutive visits at a time, or the whole route.
_LONGEST_STRETCH = 40
_REVERSE, _FIRST_TO_END, _LAST_TO_FRONT = range(3)


class OrderRule(Protocol):
    def rules_out(self, stops: "Stops", fixed: int) -> bool:
        """Whether no order that begins as `stops.trial` does can keep the rule."""

    def allows(self, order: Integers) -> bool:
        """Of a whole order that it did not rule out."""


class AnyLength(Bundle):
    """Without a limit on distance, nothing is measured."""

    @inline
    def limit_to(self, longest: float, size: int) -> None:
        """Say how long the trip at hand may be, and how many visits it has."""

    @inline
    def leg(self, origin: int, destination: int) -> float:
        return 0.0

    @inline
    def rules_out(self, stops: "Stops", fixed: int) -> bool:
        return False

    @inline
    def allows(self, order: Integers) -> bool:
        return True

    @inline
    def keep(self, distances: Floats, stops: "Stops") -> None:
        """If `stops.order` is too long, replace it."""


class _Bound:
    longest: float
    visits: int


class MostLength(AnyLength):
    odometer: Floats
    bound: _Bound

    @inline
    def limit_to(self, longest: float, size: int) -> None:
        self.bound.longest, self.bound.visits = longest + LIMIT_TOLERANCE, size

    @inline
    def leg(self, origin: int, destination: int) -> float:
        return self.odometer[origin, destination]

    @inline
    def rules_out(self, stops: "Stops", fixed: int) -> bool:
        return self._is_passed(stops, stops.trial, fixed)

    @inline
    def _is_passed(self, stops: "Stops", order: Integers, fixed: int) -> bool:
        last, length = stops.depot[0], 0.0
        for stop in order[:fixed]:
            last, length = stops.nodes[stop], length + self.odometer[last, stops.nodes[stop]]
        if fixed == self.bound.visits:
            length += self.odometer[last, stops.depot[0]]
        return length > self.bound.longest

    @inline
    def keep(self, distances: Floats, stops: "Stops") -> None:
        if self._is_passed(stops, stops.order, self.bound.visits):
            cheapest_allowed_order(distances, stops, self.bound.visits, self)


class Stops(Bundle):
    """The visits to order, and room to work. The first entries of each array are in use."""

    depot: Integers
    """One number."""
    nodes: Integers
    means: Floats
    no_demand: Floats
    order: Integers
    """The answer, as positions in the arrays above."""
    trial: Integers
    sums: Floats
    """G and H of each subset of the visits, indexed by bit mask."""
    idle: Floats
    """For each subset and a further visit, the chance of being empty with an order of nothing."""
    to_go: Floats
    """For each subset and its last visit, the cheapest way to finish the route."""
    length: AnyLength


def empty_stops(most_visits: int, odometer: Floats | None = None) -> Stops:
    """With an odometer, orders keep the limit that `length.limit_to` sets."""
    most_exactly = MOST_VISITS_ORDERED_EXACTLY
    length = AnyLength() if odometer is None else MostLength(odometer, record(_Bound))
    nodes, order, trial = np.zeros((3, most_visits), dtype=np.int64)
    means, no_demand = np.zeros((2, most_visits))
    sums = np.zeros((2**most_exactly, 2))
    idle, to_go = np.zeros((2, 2**most_exactly, most_exactly))
    depot = np.zeros(1, np.int64)
    return Stops(depot, nodes, means, no_demand, order, trial, sums, idle, to_go, length)


@kernel
def best_order(distances: Floats, stops: Stops, size: int) -> float:
    """Set `stops.order` to the cheapest that is not too long, and return the least cost of any.

    It takes `sums` and `idle`. The failures at a visit depend on which visits came before, not on
    their order, so dynamic programming over subsets is exact.
    """
    for done in range(2**size - 1, 0, -1):
        for last in range(size):
            if done >> last & 1:
                stops.to_go[done, last] = _best_step(distances, stops, size, done, last)[0]
    cost = np.inf
    for first in range(size):
        total = distances[stops.depot[0], stops.nodes[first]] + stops.to_go[1 << first, first]
        if total < cost:
            cost, stops.order[0] = total, first
    done = 0
    for position in range(1, size):
        last = stops.order[position - 1]
        done |= 1 << last
        stops.order[position] = _best_step(distances, stops, size, done, last)[1]
    stops.length.keep(distances, stops)
    return cost


@kernel
def cheapest_allowed_order(distances: Floats, stops: Stops, size: int, rule: OrderRule) -> None:
    """Set `stops.order` to one that keeps a rule and beats the order as it stands, or else to that.

    It follows `best_order`, whose cheapest way to finish is the bound in a search depth first.
    A route with too many visits for that stays as it stands.
    """
    trial = stops.trial
    for position in range(size):
        stops.order[position] = trial[position] = position
    if size > MOST_VISITS_ORDERED_EXACTLY:
        return
    least, depth = least_cost_from(distances, stops, size) * (1 - 1e-12), 0
    trial[0] = -1
    while depth >= 0:
        trial[depth] += 1
        if trial[depth] == size:
            depth -= 1
            continue
        cost = least_cost_from(distances, stops, depth + 1)
        if not cost < least or rule.rules_out(stops, depth + 1):
            continue
        if depth + 1 < size:
            depth += 1
            trial[depth] = -1
        elif rule.allows(trial):
            least = cost
            for position in range(size):
                stops.order[position] = trial[position]


@inline
def _best_step(
    distances: Floats, stops: Stops, size: int, done: int, last: int
) -> tuple[float, int]:
    """The cheapest finish after the visits `done`, with failures at `last`, and its next visit."""
    if done == 2**size - 1:
        return onward_cost(distances, stops, done, last, stops.depot[0]), last
    cost, choice = np.inf, 0
    for onward in range(size):
        if not done >> onward & 1:
            total = onward_cost(distances, stops, done, last, stops.nodes[onward])
            total += stops.to_go[done | 1 << onward, onward]
            if total < cost:
                cost, choice = total, onward
    return cost, choice


@inline
def onward_cost(distances: Floats, stops: Stops, done: int, last: int, onward: int) -> float:
    """The failures at the last of the visits `done`, and the drive from it to a node."""
    sums, before = stops.sums, done ^ (1 << last)
    type1, type2 = failures_at_visit(
        sums[before, 0], stops.idle[before, last], sums[done, 0], sums[done, 1], 1.0
    )
    return step_cost(distances, stops.nodes[last], onward, type1, type2, stops.depot[0])


@kernel
def least_cost_from(distances: Floats, stops: Stops, fixed: int) -> float:
    """After `best_order`, of the orders that begin as `stops.trial` does. Infinite if none may."""
    last = stops.trial[0]
    cost, done = distances[stops.depot[0], stops.nodes[last]], 1 << last
    for onward in stops.trial[1:fixed]:
        if done >> onward & 1:
            return np.inf
        cost += onward_cost(distances, stops, done, last, stops.nodes[onward])
        done, last = done | 1 << onward, onward
    return np.inf if stops.length.rules_out(stops, fixed) else cost + stops.to_go[done, last]


@inline
def step_cost(
    distances: Floats, node: int, onward: int, type1: float, type2: float, depot: int = 0
) -> float:
    """The failures at a node and the drive from it to the next."""
    to_depot, leg = distances[node, depot], distances[node, onward]
    if leg == np.inf:
        return np.inf
    return (
        leg
        + type1 * type1_cost(to_depot, distances[depot, node])
        + type2 * type2_cost(to_depot, distances[depot, onward], leg)
    )


@kernel
def improve_order(distances: Floats, table: Floats, curve: Curve, stops: Stops, size: int) -> None:
    """Set `stops.order` by local search: reverse a stretch, or move one of its ends across it."""
    order, trial = stops.order, stops.trial
    for position in range(size):
        order[position] = trial[position] = position
    improved = True
    while improved:
        improved, load = False, 0.0
        for start in range(size - 1):
            load += stops.means[order[start - 2]] if start >= 2 else 0.0
            for end in range(start + 1, size):
                if end - start < _LONGEST_STRETCH or end - start == size - 1:
                    stretch = (start, end, size, load)
                    improved |= _improve_stretch(distances, table, curve, stops, stretch)
    stops.length.keep(distances, stops)


@kernel
def _improve_stretch(
    distances: Floats,
    table: Floats,
    curve: Curve,
    stops: Stops,
    stretch: tuple[int, int, int, float],
) -> bool:
    order, trial, start, end = stops.order, stops.trial, stretch[0], stretch[1]
    cost, improved = _stretch_cost(distances, table, curve, stops, stretch), False
    for move in (_REVERSE, _FIRST_TO_END, _LAST_TO_FRONT):
        for position in range(start, end + 1):
            trial[position] = order[_source(move, start, end, position)]
        new_cost = _stretch_cost(distances, table, curve, stops, stretch)
        keep = new_cost < cost - 1e-9 * abs(cost)
        for position in range(start, end + 1):
            order[position] = trial[position] = trial[position] if keep else order[position]
        if keep:
            cost, improved = new_cost, True
    return improved


@inline
def _source(move: int, start: int, end: int, position: int) -> int:
    if move == _REVERSE:
        return start + end - position
    if move == _FIRST_TO_END:
        return start if position == end else position + 1
    return end if position == start else position - 1


@kernel
def _stretch_cost(
    distances: Floats,
    table: Floats,
    curve: Curve,
    stops: Stops,
    stretch: tuple[int, int, int, float],
) -> float:
    """The cost of `stops.trial` from the visit before the stretch, which `load` precedes."""
    start, end, size, load = stretch
    cost = distances[stops.depot[0], stops.nodes[stops.trial[0]]] if start == 0 else 0.0
    g_before, h_before = look_up(table, curve, load)
    for position in range(max(start - 1, 0), end + 1):
        stop = stops.trial[position]
        load += stops.means[stop]
        g, h = look_up(table, curve, load)
        type1, type2 = failures_at_visit(g_before, h_before, g, h, stops.no_demand[stop])
        onward = stops.nodes[stops.trial[position + 1]] if position + 1 < size else stops.depot[0]
        cost += step_cost(distances, stops.nodes[stop], onward, type1, type2, stops.depot[0])
        g_before, h_before = g, h
    return cost

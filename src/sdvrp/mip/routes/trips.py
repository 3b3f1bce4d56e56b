"""Routes of several trips, each made of a shorter route and one more listed trip.

A route that keeps the rules still does without one of its trips, so none is missed. Here a route is
a row of the numbers of its trips.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.columns import Measured, measure_classes, stack
from sdvrp.mip.routes.lister import Lister, Tally
from sdvrp.support.arrays import Floats, Integers

_CELLS_AT_ONCE = 4_000_000
_BITS = 62


class _Trips(NamedTuple):
    items: Integers
    """Each row ends with at least one 0, so that rows side by side make a route."""
    distances: Floats
    """With the recourse."""
    sums: Floats
    """The measure, the stops and the length. Each is 0 unless balance or a limit counts it."""


def routes_of_trips(lister: Lister) -> Iterator[Measured]:
    if not len((trips := _trips(lister)).items):
        return
    chains, is_timed = _Chains(lister.sets.partition, trips, lister.tally), bool(lister.sets.timing)
    routes: Any = np.arange(len(trips.items), dtype=np.int32)[:, None]
    while True:
        yield _best_of(routes, chains, lister)
        if routes.shape[1] == lister.limits.trips:
            return
        if not (is_timed or lister.bars_padding):  # then nothing but the sums tells them apart
            routes = routes[chains.cheapest(routes, chains.sums(routes), will_grow=True)]
        longer = chains.extended(routes, every_sequence=is_timed)
        allowed = [each[lister.keep_limits(chains.items(each))] for each in longer]
        if not sum(map(len, allowed)):
            return
        routes = np.concatenate(allowed)


def _trips(lister: Lister) -> _Trips:
    parts = [Measured(np.zeros((0, 1), np.int64), np.zeros(0), np.zeros((0, 3)))]
    is_limited = np.isfinite([lister.limits.stops, lister.limits.distance])
    for items, distances in lister.every_trip():
        lister.tally(len(items))
        used = np.c_[[items.shape[1]] * len(items), lister.lengths(items, lister.sets.odometer)]
        sums = np.c_[lister.measures(items, distances).sum(axis=1), used * is_limited]
        parts.append(Measured(np.pad(items, ((0, 0), (0, 1))), distances[:, 0], sums))
    return _Trips(*stack(parts))


def _best_of(routes: Integers, chains: "_Chains", lister: Lister) -> Measured:
    """Of the routes with the same customers and the same measure, the cheapest."""
    if lister.bars_padding:
        least = lister.with_noise(chains.least_by_reordering(routes))
        routes = routes[chains.distances(routes) <= least]
    distances = chains.distances(routes)[:, None]
    measures = chains.sums(routes)[:, : int(lister.is_measured)]
    if lister.problem.rules.balance == "duration":  # which is no sum
        measures = lister.measures(chains.items(routes), distances)
    kept = chains.cheapest(routes, measures)
    return lister.columns(chains.items(routes[kept]), distances[kept], measures[kept])


class _Chains:
    def __init__(self, partition: Partition, trips: _Trips, tally: Tally) -> None:
        self._trips, self._tally = trips, tally
        self._nodes, self._steps = partition.nodes[trips.items], partition.steps[trips.items]
        self._size, self._whole = partition.problem.size, partition.problem.rules.share_steps
        self._firsts = np.where(self._nodes > 0, self._nodes, self._size).min(axis=1)
        self._keys = self._keys_of_trips()

    def items(self, routes: Integers) -> Integers:
        return self._trips.items[routes].reshape(len(routes), -1)

    def distances(self, routes: Integers) -> Floats:
        return self._trips.distances[routes].sum(axis=1)

    def sums(self, routes: Integers) -> Floats:
        return self._trips.sums[routes].sum(axis=1)

    def extended(self, routes: Integers, *, every_sequence: bool) -> Iterator[Integers]:
        """Each route with each further trip that serves nobody more than once in all.

        Where their sequence does not matter, trips come in the order of their least customers.
        """
        step = max(_CELLS_AT_ONCE // max(self._nodes.size, self._size), 1)
        for some in np.split(routes, range(step, len(routes), step)):
            served = np.zeros((len(some), 1 + self._size), np.int16)
            for trip in some.T:
                served[np.arange(len(some))[:, None], self._nodes[trip]] += self._steps[trip]
            fits = every_sequence | (self._firsts >= self._firsts[some[:, -1:]])
            for nodes, steps in zip(self._nodes.T, self._steps.T, strict=True):
                so_far = served[:, nodes]
                fits &= (so_far == 0) | (so_far == self._whole - steps)
            route, trip = np.nonzero(fits)
            self._tally(len(route))
            if len(route):
                yield np.column_stack([some[route], trip]).astype(np.int32)

    def cheapest(self, routes: Integers, sums: Floats, *, will_grow: bool = False) -> Any:
        """The places of the cheapest routes among those with the same shares and the same sums."""
        keys = [*self._keys[routes].sum(axis=1).T, *map(measure_classes, sums.T)]
        keys += [self._firsts[routes[:, -1]]] * will_grow
        order, is_first = _grouped(keys, self.distances(routes))
        return order[is_first]

    def least_by_reordering(self, routes: Integers) -> Floats:
        """For each, the least distance of these routes that differ in the order of one trip."""
        least = distances = self.distances(routes)
        for place, trip in enumerate(routes.T):
            keys = [*np.delete(routes, place, axis=1).T, *self._keys[trip].T]
            order, is_first = _grouped(keys, distances)
            best = np.empty_like(distances)
            best[order] = distances[order[is_first]][is_first.cumsum() - 1]
            least = np.minimum(least, best)
        return least

    def _keys_of_trips(self) -> Integers:
        """Each customer's share, as a few bits of some words. A route's key is their sum."""
        bits = self._whole.bit_length()
        word, place = np.divmod(self._nodes, _BITS // bits)
        keys = np.zeros((len(word), 1 + word.max()), np.int64)
        np.add.at(keys, (np.arange(len(word))[:, None], word), self._steps << place * bits)
        return keys


def _grouped(keys: list[Integers], distances: Floats) -> tuple[Integers, Any]:
    """An order by the keys and then by distance, and the places in it where the keys change."""
    order = np.lexsort([distances, *keys])
    return order, np.any([np.diff(key[order], prepend=-1) != 0 for key in keys], axis=0)

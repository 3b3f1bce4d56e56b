"""Every set of visits that a route can hold, with the least distance in which it is served.

Sets are built by size. The failures at a visit depend on which visits came before, not on their
order, so the best orders of the smaller sets give those of the larger ones.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.demands import VisitDemands
from sdvrp.mip.routes.timing import Times, Timing
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.failures import failures_at_visit
from sdvrp.recourse.limits import greatest_overflow, load_limit
from sdvrp.recourse.ordering import step_cost
from sdvrp.recourse.tails import failure_sums, overflow_probability
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import kernel

# Candidate sets looked at between two glances at the clock.
_BATCH = 200_000


class Layer(NamedTuple):
    """Sets of equally many visits. The last five arrays have an entry for each visit of a set."""

    keys: Integers
    """Ascending: the index of the set without its last item, then that item."""
    loads: Floats
    g: Floats
    h: Floats
    """G and H under each of the rules that were asked for."""
    items: Integers
    """Ascending, so a split visit comes last."""
    without: Integers
    """The index of the set without this visit, one layer down."""
    previous: Integers
    """The place there of the visit that is best made just before this one."""
    served: Floats
    """The least distance to serve the set with this visit last, short of driving on."""
    type2: Floats


class Batch(NamedTuple):
    layer: Layer
    times: Times


class Sets:
    """The sets for one capacity. The first of the `rules` is the problem's."""

    def __init__(
        self, demands: VisitDemands, capacity: int, timing: Timing | None, *rules: RecourseRule
    ) -> None:
        self.partition: Partition = demands.partition
        self.problem, self.demands, self.timing = self.partition.problem, demands, timing
        self.capacity, self._rules = capacity, rules
        self._limit = load_limit(self.problem, capacity)
        sums, nothing = np.zeros((2, 1, len(rules))), np.zeros((1, 0), np.int32)
        empty = _layer(np.zeros(1, np.int64), np.zeros(1), sums, nothing, nothing)
        self.below = [Batch(empty, Times.none(1))]
        """For each size below that of the batch at hand, all the sets."""

    def batches(self) -> Iterator[Batch]:
        visits = self.partition.first_vehicle
        size = max(_BATCH // max(visits, self.demands.longest_table**2 // 100, 100), 1)
        while True:
            parents, grown = np.flatnonzero(self._can_grow(self.below[-1].layer)), []
            for first in range(0, len(parents), size):
                grown.append(self._served(self._extend(parents[first : first + size])))
                yield grown[-1]
            if not any(self._can_grow(layer).any() for layer, _ in grown):
                return
            layers, times = zip(*grown, strict=True)
            self.below.append(Batch(Layer(*_joined(layers)), Times(*_joined(times))))

    def shortest_orders(self, layer: Layer) -> tuple[Integers, Floats]:
        """Each set's items in their best order, read off from its end, and its distance."""
        totals = layer.served + self.problem.distances[self.partition.nodes[layer.items], 0]
        rows, place, backwards = np.arange(len(totals)), totals.argmin(axis=1), []
        for each in (layer, *(batch.layer for batch in self.below[:0:-1])):
            backwards.append(each.items[rows, place])
            rows, place = each.without[rows, place], each.previous[rows, place]
        return np.column_stack(backwards[::-1]), totals.min(axis=1)

    def _can_grow(self, layer: Layer) -> Any:
        """Which sets have no split visit, after which no item may come."""
        return (layer.items[:, -1:] <= self.problem.size).all(axis=1)

    def _extend(self, parents: Integers) -> Layer:
        """The sets that add one later item to one of these, and keep the limits on load."""
        below, visits = self.below[-1].layer, self.partition.first_vehicle
        sets = below.items[parents]
        loads = below.loads[parents, None] + self.demands.means[:visits]
        fits = (loads <= self._limit) & (np.arange(visits) > sets.max(axis=1, initial=0)[:, None])
        for customers in sets.T:
            fits &= self.partition.nodes[:visits] != customers[:, None]
        row, added = np.nonzero(fits)
        wanted = below.without[parents[row]].astype(np.int64) * visits + added[:, None]
        found = np.searchsorted(below.keys, wanted).clip(max=len(below.keys) - 1)
        has_parts = (below.keys[found] == wanted).all(axis=1)
        row, added, found = row[has_parts], added[has_parts], found[has_parts]

        tails, which = self.demands.extended(sets, row, added, loads[row, added])
        allowed = overflow_probability(tails, self.capacity) <= greatest_overflow(self.problem)
        sums = np.zeros((2, len(allowed), len(self._rules)))
        for place, rule in enumerate(self._rules if len(row) else ()):
            sums[:, :, place] = failure_sums(tails, self.capacity, rule)
        kept = allowed[which]
        row, added = row[kept], added[kept]
        return _layer(
            parents[row] * visits + added,
            loads[row, added],
            sums.take(which[kept], axis=1),
            np.column_stack([sets[row], added]),
            np.column_stack([found[kept], parents[row]]),
        )

    def _served(self, layer: Layer) -> Batch:
        """The sets that the clock does not rule out, with their distances filled in."""
        (below, times_below), times = self.below[-1], Times.none(len(layer.keys))
        if self.timing:
            kept, times = self.timing.bound(layer.items, layer.without, below.items, times_below)
            layer = Layer(*(array[kept] for array in layer))
        nodes, no_demand = self.partition.nodes, self.demands.no_demand
        _serve(self.problem.distances, nodes, no_demand, below, layer)
        return Batch(layer, times)


def _joined(parts: Any) -> Any:
    return map(np.concatenate, zip(*parts, strict=True))


def _layer(keys: Integers, loads: Floats, sums: Floats, items: Any, without: Any) -> Layer:
    items, without = items.astype(np.int32), without.astype(np.int32)
    previous: Any = np.zeros(items.shape, np.int8)
    served, type2 = np.zeros((2, *items.shape))
    return Layer(keys, loads, sums[0], sums[1], items, without, previous, served, type2)


@kernel
def _serve(
    distances: Floats, nodes: Integers, no_demand: Floats, below: Layer, layer: Layer
) -> None:
    for index in range(len(layer.keys)):
        g, h = layer.g[index, 0], layer.h[index, 0]
        for last in range(layer.items.shape[1]):
            item, rest = layer.items[index, last], layer.without[index, last]
            node, size = nodes[item], below.items.shape[1]
            arrival = np.inf if size else distances[0, node]
            for place in range(size):
                origin, type2 = nodes[below.items[rest, place]], below.type2[rest, place]
                cost = below.served[rest, place] + step_cost(distances, origin, node, 0.0, type2)
                if cost < arrival:
                    arrival, layer.previous[index, last] = cost, place
            type1, layer.type2[index, last] = failures_at_visit(
                below.g[rest, 0], below.h[rest, 0], g, h, no_demand[item]
            )
            layer.served[index, last] = arrival + step_cost(distances, node, node, type1, 0.0)

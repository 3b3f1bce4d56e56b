"""Every set of visits that a trip can hold, with the least distance in which it is served.

Sets are built by size. The failures at a visit depend on which visits came before, not on their
order, so the best orders of the smaller sets give those of the larger ones. That holds on each kind
of day, and so for the mean over them.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.admission import Admission
from sdvrp.mip.routes.counting import remembered_kinds
from sdvrp.mip.routes.demands import VisitDemands
from sdvrp.mip.routes.mileage import Mileage
from sdvrp.mip.routes.timing import Times, Timing
from sdvrp.mip.rules import from_home
from sdvrp.model.limits import LIMIT_TOLERANCE, limits_of
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.failures import failures_at_visit
from sdvrp.recourse.limits import greatest_overflow, load_limit
from sdvrp.recourse.ordering import step_cost
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, interpreted, kernel

# Candidate sets looked at between two glances at the clock, and those times the kinds of day.
_BATCH, _BATCH_BY_KIND = 200_000, 1_000_000


class Layer(NamedTuple):
    """Sets of equally many visits. The last five arrays have an entry for each visit of a set."""

    keys: Integers
    """Ascending: the index of the set without its last item, then that item."""
    loads: Floats
    g: Floats
    """G under each of the rules that were asked for."""
    h: Floats
    """H under each rule, on each of the `remembered_kinds` of day."""
    items: Integers
    """Ascending, so a split visit comes last."""
    without: Integers
    """The index of the set without this visit, one layer down."""
    previous: Integers
    """The place there of the visit that is best made just before this one."""
    served: Floats
    """The least distance to serve the set with this visit last, short of driving on."""
    type2: Floats
    """Under each rule, the type II failures at this visit if it comes last."""


class Batch(NamedTuple):
    layer: Layer
    times: Times
    lengths: Floats
    """Under a limit on distance, the least length of a set with each of its visits last."""


class Sieves(NamedTuple):
    """What drops a set of visits, and with it every larger one."""

    admission: Admission
    timing: Timing | None
    mileage: Mileage | None


class Sets:
    """The sets for one type of vehicle. The first of the `rules` is the problem's."""

    def __init__(
        self, demands: VisitDemands, vehicle: int, sieves: Sieves, *rules: RecourseRule
    ) -> None:
        self.partition: Partition = demands.partition
        self.problem, self.demands, self.vehicle = self.partition.problem, demands, vehicle
        self.admission, self.timing, self.mileage = sieves
        kind = self.problem.vehicles[vehicle]
        self.capacity, self._rules = kind.capacity, rules
        self.distances = from_home(self.problem, kind, self.problem.distances)
        self.odometer = from_home(self.problem, kind, self.problem.odometer)
        self._limit = load_limit(self.problem, self.capacity)
        self.longest = limits_of(self.problem, kind).distance * (1 + 1e-12) + LIMIT_TOLERANCE
        self._chances = self.problem.demand.chances
        self._remembered = remembered_kinds(self.problem.demand)
        nothing = np.zeros((1, 0), np.int32)
        empty = self._layer(np.zeros(1, np.int64), np.zeros(1), nothing, nothing)
        self.below = [Batch(empty, Times.none(1), np.zeros((1, 0)))]
        """For each size below that of the batch at hand, all the sets."""

    def batches(self) -> Iterator[Batch]:
        visits = self.partition.first_vehicle
        convolving = sum(max(width**2 // 100, 100) for width in self.demands.table_widths)
        size = _BATCH // max(visits, convolving, 100)
        size = max(min(size, _BATCH_BY_KIND // (visits * len(self._chances))), 1)
        while True:
            parents, grown = np.flatnonzero(self._can_grow(self.below[-1].layer)), []
            for first in range(0, len(parents), size):
                grown.append(self._served(self._extend(parents[first : first + size])))
                yield grown[-1]
            if not any(self._can_grow(layer).any() for layer, *_ in grown):
                return
            layers, times, lengths = zip(*grown, strict=True)
            joined = Layer(*_joined(layers)), Times(*_joined(times)), np.concatenate(lengths)
            self.below.append(Batch(*joined))

    def shortest_orders(self, layer: Layer) -> tuple[Integers, Floats]:
        """Each set's items in their best order, read off from its end, and its distance."""
        totals = layer.served + self.distances[self.partition.nodes[layer.items], 0]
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
        grown = np.column_stack([sets[row[has_parts]], added[has_parts]])
        has_parts[has_parts] = self.admission.admits(grown, self.vehicle, in_order=False)
        row, added, found = row[has_parts], added[has_parts], found[has_parts]

        totals, which = self.demands.extended(sets, row, added, loads[row, added])
        kept = (totals.overflow(self.capacity) <= greatest_overflow(self.problem))[which]
        row, added, which = row[kept], added[kept], which[kept]
        layer = self._layer(
            parents[row] * visits + added,
            loads[row, added],
            np.column_stack([sets[row], added]),
            np.column_stack([found[kept], parents[row]]),
        )
        for place, rule in enumerate(self._rules if len(row) else ()):
            g, h = totals.sums(self.capacity, rule)
            layer.g[:, place] = (self._chances @ g)[which]
            layer.h[:, place] = h[self._remembered].take(which, axis=1).T
            self._add_other_kinds(layer.items, h, which, layer.type2[:, :, place])
        return layer

    def _add_other_kinds(self, items: Integers, h: Floats, which: Integers, type2: Floats) -> None:
        """The type II failures on the kinds of day that are not remembered, whose demand is fixed.

        An order of nothing leaves H as it was, so there a set's own H serves for the H before.
        """
        others = np.flatnonzero(~self._remembered)
        if not h[others].any():
            return
        kinds, rows = np.nonzero(h[others].take(which, axis=1))
        kinds = others[kinds]
        own = h[kinds, which[rows]]
        formula: Any = interpreted(failures_at_visit)
        for place, item in enumerate(items[rows].T):
            _, each = formula(0.0, own, 0.0, own, self.demands.no_demand[item, kinds])
            type2[:, place] += np.bincount(rows, self._chances[kinds] * each, len(items))

    def _layer(self, keys: Integers, loads: Floats, items: Any, without: Any) -> Layer:
        """With room for what is still to be worked out."""
        items, without = items.astype(np.int32), without.astype(np.int32)
        g = np.zeros((len(keys), len(self._rules)))
        h = np.zeros((*g.shape, self._remembered.sum()))
        previous: Any = np.zeros(items.shape, np.int8)
        served, type2 = np.zeros(items.shape), np.zeros((*items.shape, len(self._rules)))
        return Layer(keys, loads, g, h, items, without, previous, served, type2)

    def _served(self, layer: Layer) -> Batch:
        """The sets that neither length nor time rules out, with their distances filled in."""
        below, times_below, lengths_below = self.below[-1]
        lengths: Floats = np.zeros((len(layer.keys), 0))
        kept: Any
        if self.mileage:
            lengths, least = self.mileage.bound(
                layer.items, layer.without, below.items, lengths_below
            )
            kept = least <= self.longest
            layer, lengths = Layer(*(array[kept] for array in layer)), lengths[kept]
        times = Times.none(len(layer.keys))
        if self.timing:
            kept, times = self.timing.bound(layer.items, layer.without, below.items, times_below)
            layer, lengths = Layer(*(array[kept] for array in layer)), lengths[kept]
        chances = self._chances[self._remembered]
        no_demand = self.demands.no_demand.compress(self._remembered, axis=1)
        _serve(self.distances, self.partition.nodes, chances, no_demand, below, layer)
        return Batch(layer, times, lengths)


def _joined(parts: Any) -> Any:
    return map(np.concatenate, zip(*parts, strict=True))


@inline
def type1_failures(g_before: Any, g: Any, type2: Any) -> Any:
    """Those of a visit's failures that are not of type II."""
    return g - g_before - type2


@kernel
def _serve(
    distances: Floats,
    nodes: Integers,
    chances: Floats,
    no_demand: Floats,
    below: Layer,
    layer: Layer,
) -> None:
    for index in range(len(layer.keys)):
        for last in range(layer.items.shape[1]):
            item, rest = layer.items[index, last], layer.without[index, last]
            node, size = nodes[item], below.items.shape[1]
            arrival = np.inf if size else distances[0, node]
            for place in range(size):
                origin, type2 = nodes[below.items[rest, place]], below.type2[rest, place, 0]
                cost = below.served[rest, place] + step_cost(distances, origin, node, 0.0, type2)
                if cost < arrival:
                    arrival, layer.previous[index, last] = cost, place
            for rule in range(layer.h.shape[1]):
                type2 = layer.type2[index, last, rule]
                for kind in range(len(chances)):  # H and the chance of no demand move together
                    h_before, h = below.h[rest, rule, kind], layer.h[index, rule, kind]
                    _, own = failures_at_visit(0.0, h_before, 0.0, h, no_demand[item, kind])
                    type2 += chances[kind] * own
                layer.type2[index, last, rule] = type2
            type1 = type1_failures(below.g[rest, 0], layer.g[index, 0], layer.type2[index, last, 0])
            layer.served[index, last] = arrival + step_cost(distances, node, node, type1, 0.0)

"""The routes that a gap leaves: those whose reduced cost lies within it.

Unlike labelling, this visits no customer twice, and prices each route at its real load.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.generation.labelling import WORK_IN_A_SLICE, Labels, TooManyLabels, completes
from sdvrp.mip.generation.memory import Memory, memory_of, penalty
from sdvrp.mip.generation.network import Graph, leg_cost
from sdvrp.mip.generation.pricing import Pricing
from sdvrp.mip.routes.columns import Columns, stack
from sdvrp.mip.routes.demands import totals_at
from sdvrp.mip.routes.pairing import hash_of, is_at
from sdvrp.model.fleet import route_cost
from sdvrp.recourse.failures import failures_at_visit, type1_cost
from sdvrp.recourse.ordering import step_cost
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, interpreted, kernel
from sdvrp.support.compiled.records import Records, record, records

_SERVED_AT_ONCE = 100_000


class _Partial:
    """The orders of one set of visits that end with the same one."""

    reduced: float
    """The least of any of them. The other fields describe the cheapest."""
    distance: float
    load: float
    type2: float
    level: int
    vertex: int
    parent: int


class _Layer(NamedTuple):
    """Partial routes with equally many visits."""

    partials: Records[_Partial]
    keys: Integers
    """The bits of a memory that forgets nothing, then the split vertex, then the last one."""


class _Task:
    gap: float
    done: int
    found: int


def enumerate_routes(
    pricing: Pricing, guides: list[Labels], gap: float, most: int
) -> Columns | None:
    """The routes whose reduced cost is within the gap, at their true costs, in the best order.

    `guides` are backward labels for each type of vehicle. None if it takes more than `most`
    partial routes.
    """
    parts = []
    for vehicle, guide in enumerate(guides):
        lister = _Lister(pricing, vehicle, guide, gap)
        try:
            while size := lister.extend(most):
                most -= size
                parts.append(lister.routes())
        except TooManyLabels:
            return None
    return stack(parts)


class _Lister:
    def __init__(self, pricing: Pricing, vehicle: int, guide: Labels, gap: float) -> None:
        self.network, self.problem = pricing.network, pricing.network.problem
        self.vehicle, self.graph = vehicle, pricing.graphs[vehicle]
        self.guide, self.gap, self.check = guide, gap, pricing.effort.check
        self.limit, self.distances = self.network.limits[vehicle], self.network.distances[vehicle]
        everyone = np.ones_like(pricing.node.neighbours)
        cuts = pricing.cuts._replace(memories=np.ones_like(pricing.cuts.memories))
        self.memory = memory_of(self.network, everyone, cuts, pricing.cut_prices)
        self.layers = [self._empty_layer(1)]

    def extend(self, most: int) -> int:
        """Add a layer, and return its size."""
        last, task = self.layers[-1], record(_Task, gap=self.gap)
        room = min(most, len(last.keys) * len(self.graph.nodes)) + 1
        layer, slots = self._empty_layer(room), np.zeros(2 * room + 1, np.int32)
        while task.done < len(last.keys):
            self.check()
            _extend(self.graph, self.memory, self.guide, self.distances, last, layer, slots, task)
            if task.found == room:
                raise TooManyLabels
        at_once = max(_SERVED_AT_ONCE // len(self.problem.demand.kinds), 1)
        for first in range(0, task.found, at_once):
            self.check()
            self._serve(layer.partials[first : min(first + at_once, task.found)], last)
        fits = np.flatnonzero(layer.partials["load"][: task.found] <= self.limit)
        self.layers.append(_Layer(layer.partials[fits], layer.keys[fits]))
        return len(fits)

    def routes(self) -> Columns:
        """Send the last layer home. Of the routes with the same visits, keep the cheapest."""
        partials, keys = self.layers[-1]
        nodes, vehicle = self.graph.nodes[partials["vertex"]], self.problem.vehicles[self.vehicle]
        distances = partials["distance"] + self.distances[nodes, 0]
        ends = np.flatnonzero(partials["reduced"] + self.graph.arcs[nodes, 0] <= self.gap)
        ends = ends[np.lexsort([distances[ends], *keys[ends, :-1].T])]
        ends = ends[np.diff(keys[ends, :-1], axis=0, prepend=-1).any(axis=1)]
        costs = route_cost(vehicle.fixed_cost, vehicle.rate, distances[ends])
        backwards = [np.zeros(len(ends), np.int32)]
        for layer in self.layers[:0:-1]:
            backwards.append(layer.partials["vertex"][ends])
            ends = layer.partials["parent"][ends]
        return Columns(np.column_stack([backwards[0] + self.vehicle, *backwards[::-1]]), costs)

    def _empty_layer(self, room: int) -> _Layer:
        words = len(self.memory.penalties) + 2
        return _Layer(records(_Partial, room), np.zeros((room, words), np.int64))

    def _serve(self, partials: Any, last: _Layer) -> None:
        """Add the failures at the new visits, from their real loads."""
        chances = self.problem.demand.chances
        before, vertices = last.partials["load"][partials["parent"]], partials["vertex"]
        partials["load"] = before + self.network.means[vertices]
        type1, type2 = interpreted(failures_at_visit)(
            *self._sums(before), *self._sums(partials["load"]), self.network.no_demand[vertices].T
        )
        trips = interpreted(type1_cost)(self.distances[:, 0], self.distances[0])
        partials["distance"] += chances @ type1 * trips[self.graph.nodes[vertices]]
        partials["type2"] = chances @ type2

    def _sums(self, loads: Floats) -> tuple[Floats, Floats]:
        """G and H at these loads, on each kind of day."""
        problem, capacity = self.problem, self.problem.vehicles[self.vehicle].capacity
        distinct, which = np.unique(loads, return_inverse=True)
        g, h = totals_at(problem.demand, distinct).sums(capacity, problem.rules.recourse)
        return g[:, which], h[:, which]


@kernel
def _extend(
    graph: Graph,
    memory: Memory,
    guide: Labels,
    distances: Floats,
    last: _Layer,
    layer: _Layer,
    slots: Any,
    task: _Task,
) -> None:
    """Add a visit to the next partial routes, wherever the guide can complete them in the gap."""
    end = min(task.done + WORK_IN_A_SLICE // (20 * len(graph.nodes)) + 1, len(last.keys))
    for parent in range(task.done, end):
        old, bits = last.partials[parent], last.keys[parent]
        phase = graph.phases[old.vertex, 1]
        for place in range(guide.widths[old.level, phase]):
            vertex = guide.reached[old.level, phase, place]
            reduced = old.reduced + leg_cost(graph, old.level, old.vertex, vertex)
            if not vertex or reduced == math.inf:
                continue
            if not completes(memory, guide, old.level, vertex, bits, task.gap - reduced):
                continue
            level, key = old.level + graph.weights[vertex], layer.keys[task.found]
            reduced += graph.visits[level, vertex]
            reduced += penalty(memory, bits, memory.flipped[vertex], True, math.inf)
            for word in range(len(key) - 2):
                key[word] = bits[word] ^ memory.flipped[vertex, word]
            key[-2], key[-1] = vertex if graph.phases[vertex, 1] > phase else bits[-2], vertex
            slot = _slot(slots, layer.keys, key)
            if not slots[slot]:
                fresh = layer.partials[task.found]
                fresh.reduced = fresh.distance = math.inf
                fresh.level, fresh.vertex = level, vertex
                slots[slot] = task.found = task.found + 1
                if task.found == len(layer.keys):
                    return
            new, tail = layer.partials[slots[slot] - 1], graph.nodes[old.vertex]
            step = step_cost(distances, tail, graph.nodes[vertex], 0.0, old.type2)
            new.reduced = min(new.reduced, reduced)
            if old.distance + step < new.distance:
                new.distance, new.parent = old.distance + step, parent
    task.done = end


@inline
def _slot(slots: Any, keys: Integers, key: Integers) -> int:
    """Open addressing. A slot holds the place of its key plus one, or 0."""
    slot = hash_of(key) % len(slots)
    while slots[slot] and not is_at(keys, slots[slot] - 1, key):
        slot = (slot + 1) % len(slots)
    return slot

"""Routes as paths in a network without cycles, whose states are a visit and a level of load.

A visit's failures depend only on the mean load before it, on each kind of day, so each state has a
cost of its own. Where a level stands for a range of loads, that cost is the least in the range.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.generation.levels import load_levels
from sdvrp.mip.partition import Partition
from sdvrp.mip.proof import Stopped
from sdvrp.mip.routes.columns import Columns
from sdvrp.mip.routes.demands import VisitDemands, totals_at
from sdvrp.mip.rules import from_home
from sdvrp.model.demand.tails import LOAD_TOLERANCE
from sdvrp.model.fleet import route_cost
from sdvrp.model.limits import who_may_serve
from sdvrp.model.plan import Route
from sdvrp.model.problem import Problem
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost
from sdvrp.recourse.limits import load_limits
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, interpreted

_POINTS_PER_LEVEL = 8
_MOST_PIECES = 16
# The graph, its copies at some duals, and where the labels of each direction lie.
_BYTES_PER_STATE = 200
_NOISE = LOAD_TOLERANCE / 4


class Graph(NamedTuple):
    """The costs of one type of vehicle. ∞ closes an arc or a state."""

    nodes: Integers
    """The customer at each vertex."""
    weights: Integers
    """The levels that each vertex climbs."""
    phases: Integers
    """Before and after each vertex: 1 if the route has had its split visit."""
    arcs: Floats
    """From node to node."""
    detours: Floats
    """What a type II failure adds to an arc."""
    visits: Floats
    """For each level and vertex, the cost of the type I failures of a visit that ends there."""
    type2: Floats
    """Likewise, the least and the greatest chance of a type II failure."""


@inline
def leg_cost(graph: Graph, level: Any, tail: Any, head: Any) -> Any:
    """The drive between two vertices, with the load at this level."""
    origin, destination = graph.nodes[tail], graph.nodes[head]
    detour = graph.detours[origin, destination]
    return graph.arcs[origin, destination] + detour * graph.type2[level, tail, 1 * (detour < 0)]


class Network:
    """The vertices, and a graph for each type of vehicle.

    Vertex 0 is the type's home. Then come the visits of `Partition`, and where there are splits,
    the whole visits again, as made after a split one. A *path* is a row of `Columns`: the index of
    its type of vehicle, then its vertices, then at least one 0.
    """

    def __init__(self, problem: Problem, check: Callable[[], object], memory_gb: float) -> None:
        self.problem, self.partition = problem, Partition(problem)
        n, visits = problem.size, self.partition.first_vehicle
        self.items = np.r_[0:visits, 1 : 1 + n * (problem.rules.share_steps > 1)]
        self.nodes = self.partition.nodes[self.items]
        self.shares = self.partition.shares[self.items]
        demands, vertices = VisitDemands(self.partition), np.arange(len(self.items))
        self.means, self.no_demand = demands.means[self.items], demands.no_demand[self.items]
        self.phases = np.column_stack([vertices >= visits, vertices > n]).astype(np.int64)
        self.levels, self.limits = load_levels(problem), load_limits(problem)
        self.weights = self.levels.weights(self.means) * (vertices > 0)
        states = self.levels.least.shape[1] * len(vertices) * len(problem.vehicles)
        if states * _BYTES_PER_STATE > memory_gb * 1e9:
            raise Stopped(f"The states of load outgrow {memory_gb:g} GB.")
        self._may_serve = who_may_serve(problem)[:, self.nodes]
        self.distances = [from_home(problem, each, problem.distances) for each in problem.vehicles]
        self.graphs = [self._graph(index, check) for index in range(len(problem.vehicles))]
        self.dearest_plan = 2 * n * max(map(_dearest_visit, self.graphs))
        """A bound above this proves that there is no plan."""

    def paths(self, routes: Sequence[Route]) -> Columns:
        vehicles, items = np.hsplit(self.partition.items(routes), [1])
        is_split = items > self.problem.size
        follows_split = (is_split.cumsum(axis=1) > is_split) & (items > 0)
        vertices = items + follows_split * (self.partition.first_vehicle - 1)
        types = vehicles - self.partition.first_vehicle
        return self.priced(np.column_stack([types, vertices, np.zeros_like(types)]))

    def priced(self, paths: Integers, graphs: Sequence[Graph] | None = None) -> Columns:
        """Paths with their costs, in these graphs or the network's own."""
        costs = np.zeros(len(paths))
        for vehicle, graph in enumerate(graphs or self.graphs):
            own = paths[:, 0] == vehicle
            heads = paths[own, 1:]
            tails, levels = np.roll(heads, 1, axis=1), self.weights[heads].cumsum(axis=1)
            fits = levels[:, -1] < len(graph.visits)
            levels[~fits] = 0
            legs = interpreted(leg_cost)(graph, np.roll(levels, 1, axis=1), tails, heads)
            steps = np.where(tails + heads > 0, legs + graph.visits[levels, heads], 0)
            costs[own] = np.where(fits, steps.sum(axis=1), math.inf)
        return Columns(paths, costs)

    def in_partition(self, paths: Columns) -> Columns:
        """The same routes as columns of `Partition`."""
        vehicles = self.partition.first_vehicle + paths.items[:, 0]
        items = np.column_stack([vehicles, self.items[paths.items[:, 1:-1]]])
        return Columns(items.astype(np.int32), paths.costs)

    def _graph(self, index: int, check: Callable[[], object]) -> Graph:
        vehicle, limit = self.problem.vehicles[index], self.limits[index]
        distances = self.distances[index]
        is_road = np.isfinite(distances) & ~np.eye(len(distances), dtype=bool)
        roads = np.where(is_road, distances, 0)
        arcs = np.where(is_road, vehicle.rate * roads, math.inf)
        arcs[0, 1:] = route_cost(vehicle.fixed_cost, vehicle.rate, roads[0, 1:])
        detours = vehicle.rate * interpreted(type2_cost)(roads[:, :1], roads[0], roads) * is_road
        trips = vehicle.rate * interpreted(type1_cost)(roads[:, 0], roads[0])

        least, most = self.levels.least, self.levels.most
        count = 1 + np.flatnonzero((least <= limit).any(axis=0))[-1]
        visits = np.full((count, len(self.nodes)), math.inf)
        visits[:, 0], type2 = 0, np.zeros((*visits.shape, 2))
        greatest = min(limit, most.max() + self.means.max())
        ranges = _Ranges(self.problem, vehicle.capacity, self.levels.step, greatest)
        for vertex in np.flatnonzero(self._may_serve[index])[1:]:
            check()
            mean, weight, phase = self.means[vertex], self.weights[vertex], self.phases[vertex, 0]
            before = np.flatnonzero(least[phase, : max(count - weight, 0)] + mean <= limit)
            loads = least[phase, before], most[phase, before].clip(max=limit - mean)
            type1, type2[before + weight, vertex] = ranges.failures(
                *loads, mean, self.no_demand[vertex]
            )
            visits[before + weight, vertex] = type1 * trips[self.nodes[vertex]]
        return Graph(self.nodes, self.weights, self.phases, arcs, detours, visits, type2)


def _dearest_visit(graph: Graph) -> float:
    """With the drives to it and home from it."""
    parts = graph.arcs, graph.arcs, graph.detours, graph.visits
    return 1 + sum(float(part[part < math.inf].max(initial=0)) for part in parts)


class _Ranges:
    """Bounds on the failures at a visit, if the load before it lies in some range.

    On each kind of day, G and G − H never fall as the load grows, so the tabulated points on either
    side of a load bound them. For a load that is itself such a point, the bounds are exact.
    """

    def __init__(self, problem: Problem, capacity: int, step: float, greatest: float) -> None:
        self._spacing = step / _POINTS_PER_LEVEL
        loads = self._spacing * np.arange(int(greatest / self._spacing) + 3)
        g, h = totals_at(problem.demand, loads).sums(capacity, problem.rules.recourse)
        self._kinds = list(zip(problem.demand.chances, g, h, strict=True))
        self._greatest_h = float(problem.rules.recourse != "classical")

    def failures(
        self, least: Floats, most: Floats, mean: float, no_demand: Floats
    ) -> tuple[Floats, Floats]:
        """The least type I failures, and the least and the greatest type II."""
        pieces = np.clip(round((most - least).max(initial=0) / self._spacing), 1, _MOST_PIECES)
        before = least + (most - least) * np.linspace(0, 1, pieces + 1)[:, None]
        (low, high), (low_after, high_after) = self._around(before), self._around(before + mean)
        formula: Any = interpreted(failures_at_visit)
        type1, *type2 = np.zeros((3, *low.shape))
        ways = ((high, low), (low_after, high_after)), ((low, high), (high_after, low_after))
        for (chance, g, h), nothing in zip(self._kinds, no_demand, strict=True):
            type1 += chance * formula(g[high], h[high], g[low_after], h[low_after], nothing)[0]
            for bound, (ends, after) in zip(type2, ways, strict=True):
                h_before, h_after = _h_between(g, h, *ends), _h_between(g, h, *after)
                bound += chance * formula(0.0, h_before, 0.0, h_after, nothing)[1]
        extremes = np.column_stack([type2[0].min(axis=0), type2[1].max(axis=0)])
        return type1.min(axis=0).clip(0), extremes.clip(0, self._greatest_h)

    def _around(self, loads: Floats) -> tuple[Integers, Integers]:
        """The points below and above each piece of a range."""
        places = loads / self._spacing
        below, above = np.floor(places[:-1] * (1 + _NOISE)), np.ceil(places[1:] * (1 - _NOISE))
        return below.astype(np.int64), above.astype(np.int64)


def _h_between(g: Floats, h: Floats, one: Integers, other: Integers) -> Floats:
    """A bound on H between two points: from below if `one` is the lower, else from above."""
    return h[other] + (g[one] - g[other])

"""Pricing: the routes whose reduced cost is negative, and the bound that the least gives."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sdvrp.mip.generation.labelling import Effort, Labels, label
from sdvrp.mip.generation.master import Duals, Node
from sdvrp.mip.generation.memory import memory_of, without_cuts
from sdvrp.mip.generation.network import Graph, Network
from sdvrp.mip.routes.columns import Columns, stack
from sdvrp.support.arrays import Floats, Integers

_ENTERING, _ENTERING_AT_A_VERTEX = 120, 4
# Of the prices, in a reduced cost. Huge prices that cancel must not lift a small bound.
_ROUNDING = 4e-15


class Priced(NamedTuple):
    paths: Columns
    """Some of those with the most negative reduced costs."""
    least: Floats
    """For each level, the least reduced cost of a route that ends there, or 0."""


def open_graphs(network: Network, node: Node) -> list[Graph]:
    """The graphs without the arcs and states that the node has closed."""
    return [
        graph._replace(
            arcs=np.where(arcs, graph.arcs, math.inf),
            visits=np.where(states, graph.visits, math.inf),
        )
        for graph, arcs, states in zip(
            network.graphs, node.open_arcs, node.open_states, strict=True
        )
    ]


class Pricing:
    """The network at one set of duals, so that a path costs its reduced cost."""

    def __init__(self, network: Network, node: Node, duals: Duals, effort: Effort) -> None:
        self.network, self.node, self.duals, self.effort = network, node, duals, effort
        earned = duals.customers[network.nodes] * network.shares
        self.graphs = open_graphs(network, node)
        for vehicle, graph in enumerate(self.graphs):
            graph.arcs[:] -= node.rows.arc_prices(duals.rows, vehicle)
            graph.visits[:] -= earned
        self.cuts, self.cut_prices = node.cuts.take(duals.cuts > 0), duals.cuts[duals.cuts > 0]
        self.memory = memory_of(network, node.neighbours, self.cuts, self.cut_prices)

    def guess(self, most_labels: int, vertices: int, tolerance: float) -> tuple[Columns, float]:
        """Quickly, with only a few labels at each state. So the bound is only an estimate."""
        found = (
            label(graph, self.memory, self.effort, most_labels=most_labels, vertices=vertices)
            for graph in self.graphs
        )
        return self._outcome(found, tolerance)

    def search(self, tolerance: float) -> tuple[Columns, float]:
        """The best paths, and the Lagrangian bound, which holds whatever the duals are."""
        found = (
            label(graph, self.memory, self.effort, guide=self.completions(graph), threshold=0)
            for graph in self.graphs
        )
        return self._outcome(found, tolerance)

    def completions(self, graph: Graph) -> Labels:
        """The cheapest ways home if the cuts were free: few labels, and still a lower bound."""
        return label(graph, without_cuts(self.memory), self.effort, backward=True)

    def _outcome(self, found: Iterable[Labels], tolerance: float) -> tuple[Columns, float]:
        ends = [self._ends(vehicle, labels, tolerance) for vehicle, labels in enumerate(found)]
        return stack([each.paths for each in ends]), self._bound([each.least for each in ends])

    def _bound(self, least: list[Floats]) -> float:
        """A plan has only so many routes, and together they climb only so many levels."""
        network, n, most = self.network, self.network.problem.size, self.node.rows.upper[0]
        by_routes = most * min(each.min() for each in least)
        # The two parts of a split may each be rounded up.
        climbed = network.weights[1 : n + 1].sum() + 2 * n * (len(network.nodes) > n + 1)
        by_load = climbed * min((each / np.arange(len(each)).clip(1)).min() for each in least)
        noise = _ROUNDING * most * sum(np.abs(prices).sum() for prices in self.duals[:3])
        return float(self.duals.worth + max(by_routes, by_load) - noise)

    def _ends(self, vehicle: int, labels: Labels, tolerance: float) -> Priced:
        """Send each state's best label home."""
        graph = self.graphs[vehicle]
        levels, vertices = np.nonzero(labels.spans[:, :, 1])
        ends = labels.spans[levels, vertices, 0]
        reduced = labels.costs[ends] + graph.arcs[graph.nodes[vertices], 0]
        least, negative = np.zeros(len(graph.visits)), np.flatnonzero(reduced < 0)
        np.minimum.at(least, levels[negative], reduced[negative])

        good = negative[reduced[negative] < -tolerance]
        customers = graph.nodes[vertices[good]]
        order = np.lexsort([reduced[good], customers])
        ranks = np.arange(len(good)) - np.searchsorted(customers[order], customers[order])
        good = good[order[ranks < _ENTERING_AT_A_VERTEX]]
        best = good[np.argsort(reduced[good], kind="stable")[:_ENTERING]]
        return Priced(self.network.priced(_paths(vehicle, labels, ends[best])), least)


def _paths(vehicle: int, labels: Labels, ends: Integers) -> Integers:
    backwards = [np.zeros(len(ends), np.int64)]
    while ends.any():
        vertices, ends = labels.steps[ends].T
        backwards.append(vertices)
    steps = np.column_stack(backwards[::-1])
    steps = np.take_along_axis(steps, np.argsort(steps == 0, axis=1, kind="stable"), axis=1)
    return np.column_stack([np.full(len(ends), vehicle), steps])

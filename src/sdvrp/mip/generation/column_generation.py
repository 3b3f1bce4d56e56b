"""Column generation: the master's duals go to pricing, and its routes come back as columns."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sdvrp.mip.generation.arc_rows import joined, violated_capacity_cuts
from sdvrp.mip.generation.labelling import Effort
from sdvrp.mip.generation.master import TOLERANCE, Duals, Master, Node
from sdvrp.mip.generation.memory import are_allowed
from sdvrp.mip.generation.network import Network
from sdvrp.mip.generation.pricing import Pricing, open_graphs
from sdvrp.mip.proof import Proof
from sdvrp.mip.routes.columns import Columns
from sdvrp.model.fleet import route_cost

_LABELS_IN_A_GUESS, _LABELS_IN_A_DIVE = (1, 6), (1, 20)
_PENALTY_GROWTH = 30
# At first the duals swing widely, so pricing stays near the best so far, until the LP is nearly
# solved.
_SMOOTHING, _NEARLY = 0.85, 0.995
# Exact pricing, which alone gives a bound, has its turn after guesses of so many times its work.
_WORK_BETWEEN_BOUNDS = 4


class Solved(NamedTuple):
    master: Master
    pricing: Pricing
    bound: float
    """At the duals of `pricing`. The node may have had a higher one before."""


class ColumnGeneration:
    """Solves a node's LP, and tells `on_bound` of each bound on the way."""

    def __init__(
        self,
        network: Network,
        node: Node,
        proof: Proof,
        on_bound: Callable[[float], object],
        memory_gb: float,
    ) -> None:
        self._network, self._node, self._proof, self._on_bound = network, node, proof, on_bound
        self._effort = Effort(proof.check, memory_gb * 1e9 / (3 + len(network.graphs)))
        self._rng, self._next_bound = np.random.default_rng(0), math.inf
        ways = [(labels, len(network.nodes)) for labels in _LABELS_IN_A_GUESS]
        self._ways = sorted({(1, network.problem.size + 1), *ways})
        """Of guessing, as labels and vertices. The quickest, which makes no splits, is first."""
        self.search_work = 0
        """What the last exact pricing took."""

    def head_in(self) -> None:
        """Bring the root's first columns, and its first bounds, from smoothed duals."""
        master, centre = self._master(), self._radial_duals()
        searched, (_, promised) = centre, self._search(master, self._pricing(centre))
        is_moving = True
        while is_moving and not self._proof.closed:
            between = centre.towards(master.solve(), 1 - _SMOOTHING)
            tolerance = TOLERANCE * master.unit
            paths, estimate = self._pricing(between).guess(*self._ways[0], tolerance)
            is_moving = master.add(paths)
            if estimate > promised + tolerance:
                centre, promised, is_moving = between, estimate, True
            is_moving &= promised < _NEARLY * master.value
            if centre is not searched and (self._effort.work > self._next_bound or not is_moving):
                searched, _ = centre, self._search(master, self._pricing(centre))

    def optimise(self) -> Solved:
        """Solve the LP over all ng-routes, with every capacity cut that can be found."""
        node, master = self._node, self._master()
        while True:
            pricing = self._guess(master, self._ways[:1])
            if not (is_cut := self._cut_capacity(master)):
                pricing = self._guess(master, self._ways)
            if is_cut or self._cut_capacity(master):
                master = self._master()
                continue
            has_grown, bound = self._search(master, pricing)
            if node.bound >= self._proof.cutoff:
                return Solved(master, pricing, bound)
            if has_grown:
                continue
            if master.is_feasible or node.penalty > self._network.dearest_plan / TOLERANCE:
                return Solved(master, pricing, bound)
            node.penalty *= _PENALTY_GROWTH
            master = self._master()

    def dive(self) -> Columns:
        """Fix the LP's favourite route, generate for the rest, and so on. This spoils the node."""
        master, network = self._master(), self._network
        is_left = np.arange(network.problem.size + 1) > 0
        while is_left.any():
            self._guess(master, [(labels, len(is_left)) for labels in _LABELS_IN_A_DIVE])
            support = master.support()
            values = support.values * is_left[support.customers[:, 0]]
            if not values.any():
                break
            master.insist_on(support.paths[values.argmax()])
            is_left[support.customers[values.argmax()]] = False
            for states in self._node.open_states:
                states[:, 1:] &= is_left[network.nodes[1:]]
        return network.priced(master.support().paths)

    def _guess(self, master: Master, ways: list[tuple[int, int]]) -> Pricing:
        """Add columns until none of these ways finds any."""
        tolerance = TOLERANCE * master.unit
        while True:
            pricing = self._pricing(master.solve())
            if not any(master.add(pricing.guess(*way, tolerance)[0]) for way in ways):
                return pricing
            if self._effort.work > self._next_bound:
                self._search(master, pricing)

    def _search(self, master: Master, pricing: Pricing) -> tuple[bool, float]:
        """Price exactly. Returns whether the master has grown, and the bound."""
        work = self._effort.work
        paths, bound = pricing.search(TOLERANCE * master.unit)
        self.search_work = self._effort.work - work
        self._next_bound = self._effort.work + _WORK_BETWEEN_BOUNDS * self.search_work
        self._on_bound(bound if bound <= self._network.dearest_plan else math.inf)
        return master.add(paths), bound

    def _pricing(self, duals: Duals) -> Pricing:
        self._proof.stage = "generating routes"
        return Pricing(self._network, self._node, duals, self._effort)

    def _master(self) -> Master:
        """For the node's present rows, with those of its paths that it still allows."""
        node, network = self._node, self._network
        costs = network.priced(node.paths.items, open_graphs(network, node)).costs
        allowed = are_allowed(node.neighbours, network.nodes[node.paths.items[:, 1:]])
        node.paths = node.paths.take(allowed & (costs < math.inf))
        return Master(network, node, self._proof)

    def _cut_capacity(self, master: Master) -> bool:
        if not master.is_feasible:
            return False
        problem = self._network.problem
        flows = master.support().flows(problem.size + 1)
        found = violated_capacity_cuts(problem, flows, self._rng, self._proof.check)
        if len(found.lower):
            master.drop_dear_paths()
            self._node.rows = joined([self._node.rows, found])
        return len(found.lower) > 0

    def _radial_duals(self) -> Duals:
        """Each customer pays its part of a full vehicle's trip there and back."""
        network, problem, node = self._network, self._network.problem, self._node
        types = zip(problem.vehicles, network.distances, network.limits, strict=True)
        costs = [
            route_cost(each.fixed_cost, each.rate, roads[0] + roads[:, 0]) / (limit or 1)
            for each, roads, limit in types
        ]
        prices = (problem.means[: 1 + problem.size] * np.min(costs, axis=0)).clip(max=node.penalty)
        return Duals(prices, np.zeros(len(node.rows.lower)), np.zeros(0), float(prices.sum()))

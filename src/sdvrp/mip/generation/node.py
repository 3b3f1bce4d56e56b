"""The work at one node: columns and cuts in turn, until it is closed or has to be divided."""

import math
from itertools import count

import numpy as np

from sdvrp.mip.generation.arc_rows import joined
from sdvrp.mip.generation.branching import by_fleet, children
from sdvrp.mip.generation.capacity_cuts import violated_capacity_cuts
from sdvrp.mip.generation.enumeration import enumerate_routes
from sdvrp.mip.generation.finishing import finish, guess_plan
from sdvrp.mip.generation.fixing import close_beyond
from sdvrp.mip.generation.labelling import Effort
from sdvrp.mip.generation.master import TOLERANCE, Duals, Master, Node
from sdvrp.mip.generation.memory import are_allowed, forbid_cycles
from sdvrp.mip.generation.network import Network
from sdvrp.mip.generation.pricing import Pricing, open_graphs
from sdvrp.mip.generation.subset_rows import with_violated
from sdvrp.mip.proof import Proof
from sdvrp.mip.routes.listing import Columns

_LABELS_IN_A_GUESS = 1, 6
_GUESSES_BETWEEN_BOUNDS = 30
_PENALTY_GROWTH = 30
# Cutting ends when rounds close less than this part of the gap, or pricing takes this much work.
_WORTHWHILE, _WEAK_ROUNDS = 0.04, 2
_MOST_WORK = 300_000_000
# Fixing and enumeration are tried again once the gap has shrunk to this part.
_SHRUNK = 0.75
_MOST_PARTIALS = 3000
_BYTES_PER_PARTIAL = 600
_POOR_PLAN = 0.02
_WIDEST_GAP = 1e300


class NodeSolver:
    """Raises one node's bound, and with it the proof's, up to the bound of the `others`."""

    def __init__(
        self,
        network: Network,
        node: Node,
        proof: Proof,
        others: float,
        memory_gb: float,
    ) -> None:
        self.network, self.node, self.proof, self.memory_gb = network, node, proof, memory_gb
        self._others, self._rng = others, np.random.default_rng(0)
        self._effort = Effort(proof.check, memory_gb * 1e9 / (3 + len(network.graphs)))
        self._search_work = 0

    @property
    def is_closed(self) -> bool:
        return self.node.bound >= self.proof.cutoff or self.proof.closed

    def solve(self, guesses: bool) -> list[Node] | None:
        """The nodes that take this one's place, or None if nothing more can be done for it."""
        node, proof, weak_rounds = self.node, self.proof, 0
        while True:
            before = node.bound
            master, pricing, bound = self._optimise()
            if not self.is_closed:
                self._look_for_a_plan(master)
            if self.is_closed:
                return []
            gap = min(proof.objective - bound, bound / 50)
            weak_rounds += node.bound - before < _WORTHWHILE * gap
            if proof.objective - bound <= _SHRUNK * node.unlisted_gap and self._list(
                pricing, bound
            ):
                return []
            if weak_rounds >= _WEAK_ROUNDS or self._search_work > _MOST_WORK:
                break
            if divided := by_fleet(proof.problem, node, master):
                return divided
            if not self._cut(master, pricing.duals):
                break
        if guesses and proof.objective - bound > _POOR_PLAN * bound:
            guess_plan(self.network, node.paths, proof)
        proof.stage = "branching"
        if divided := children(proof.problem, node, master):
            return divided
        return [] if self._list(pricing, bound, last_resort=True) else None

    def bound_by(self, duals: Duals) -> tuple[Pricing, Columns, float]:
        """Price exactly, and take the bound that this gives."""
        pricing = Pricing(self.network, self.node, duals, self._effort)
        return pricing, *self._search(pricing, 0)

    def _look_for_a_plan(self, master: Master) -> None:
        support = master.support()
        if np.allclose(support.values, 1):
            guess_plan(self.network, self.network.priced(support.paths), self.proof)
        if not self.proof.best:
            guess_plan(self.network, self.node.paths, self.proof)

    def _search(self, pricing: Pricing, tolerance: float) -> tuple[Columns, float]:
        work = self._effort.work
        paths, bound = pricing.search(tolerance)
        self._search_work = self._effort.work - work
        self._raise_bound(bound if bound <= self.network.dearest_plan else math.inf)
        return paths, bound

    def _raise_bound(self, bound: float) -> None:
        self.node.bound = max(self.node.bound, bound)
        self.proof.raise_bound(min(self.node.bound, self._others))

    def _optimise(self) -> tuple[Master, Pricing, float]:
        """Solve the LP over all ng-routes, with every capacity cut that can be found."""
        node, master = self.node, self._master()
        while True:
            duals = self._generate(master)
            if master.is_feasible and self._cut_capacity(master):
                master = self._master()
                continue
            pricing = Pricing(self.network, node, duals, self._effort)
            paths, bound = self._search(pricing, TOLERANCE * master.unit)
            if self.is_closed:
                return master, pricing, bound
            if master.add(paths):
                continue
            if master.is_feasible or node.penalty > self.network.dearest_plan / TOLERANCE:
                return master, pricing, bound
            node.penalty *= _PENALTY_GROWTH
            master = self._master()

    def _master(self) -> Master:
        node, network = self.node, self.network
        costs = network.priced(node.paths.items, open_graphs(network, node)).costs
        allowed = are_allowed(node.neighbours, network.nodes[node.paths.items[:, 1:]])
        node.paths = node.paths.take(allowed & (costs < math.inf))
        return Master(network, node, self.proof)

    def _generate(self, master: Master) -> Duals:
        """Add columns until guessing finds none: at first with few labels, and without splits."""
        everything, tolerance = len(self.network.nodes), TOLERANCE * master.unit
        ways = [(labels, everything) for labels in _LABELS_IN_A_GUESS]
        ways = sorted({(1, self.network.problem.size + 1), *ways})
        while True:
            self.proof.stage = "generating routes"
            duals = master.solve()
            if self._steady and self._generate_steadily(master, duals):
                continue
            pricing = Pricing(self.network, self.node, duals, self._effort)
            if not any(master.add(pricing.guess(*way, tolerance)) for way in ways):
                self._steady = None
                return duals

    def _cut_capacity(self, master: Master) -> bool:
        problem = self.network.problem
        flows = master.support().flows(problem.size + 1)
        found = violated_capacity_cuts(problem, flows, self._rng, self.proof.check)
        if len(found.lower):
            self.node.rows = joined([self.node.rows, found])
            master.drop_dear_paths()
        return len(found.lower) > 0

    def _cut(self, master: Master, duals: Duals) -> bool:
        """Forbid the solution's cycles, and add subset-row cuts. Cuts with no price go."""
        node, support = self.node, master.support()
        neighbours = forbid_cycles(node.neighbours, support.customers)
        binding = node.cuts.take(duals.cuts > 0)
        cuts = with_violated(
            binding, support.customers, support.is_whole, support.values, self.proof.check
        )
        if cuts is None and (neighbours == node.neighbours).all():
            return False
        master.drop_dear_paths()
        node.rows = node.rows.take(
            (duals.rows != 0) | (np.arange(len(duals.rows)) < node.lasting_rows)
        )
        node.neighbours, node.cuts = neighbours, cuts or binding
        return True

    def _list(self, pricing: Pricing, bound: float, last_resort: bool = False) -> bool:
        """Close the node by enumeration, if the gap leaves few enough routes."""
        node, proof = self.node, self.proof
        proof.stage = "listing the routes within the gap"
        gap = min(proof.objective - bound + TOLERANCE * abs(bound) / 1000, _WIDEST_GAP)
        guides = close_beyond(pricing, gap)
        most = min(math.inf if last_resort else _MOST_PARTIALS, self.memory_gb * 1e9 / _BYTES_PER_PARTIAL)
        paths = enumerate_routes(pricing, guides, gap, int(most))
        if paths is None:
            node.unlisted_gap = gap
            return False
        del guides
        finish(self.network, node, paths, proof, self._raise_bound, self.memory_gb)
        return True

"""The work at one node: columns and cuts in turn, until it is closed or has to be divided."""

import math
from dataclasses import replace

import numpy as np

from sdvrp.mip.generation.arc_rows import fleet_rows
from sdvrp.mip.generation.branching import by_fleet, by_strong_branching
from sdvrp.mip.generation.column_generation import ColumnGeneration, Solved
from sdvrp.mip.generation.enumeration import enumerate_routes
from sdvrp.mip.generation.finishing import finish, guess_plan
from sdvrp.mip.generation.fixing import close_beyond
from sdvrp.mip.generation.master import Node
from sdvrp.mip.generation.memory import forbid_cycles
from sdvrp.mip.generation.network import Network
from sdvrp.mip.generation.subset_rows import with_violated
from sdvrp.mip.proof import Proof
from sdvrp.mip.routes.columns import stack

# Cutting ends when rounds close less than this part of the gap, or pricing takes this much work.
_WORTHWHILE, _WEAK_ROUNDS = 0.04, 2
_MOST_WORK = 300_000_000
# Fixing and enumeration are tried again once the gap has shrunk to this part.
_SHRUNK = 0.75
# Branching beats HiGHS on all but short lists. With splits, only a list can close the gap.
_MOST_PARTIALS, _MOST_PARTIALS_WITH_SPLITS = 3000, 500_000
_BYTES_PER_PARTIAL = 800
# With a wider gap than this, a better plan is worth looking for.
_POOR_PLAN = 0.02
_ROUNDING = 1e-9
_WIDEST_GAP = 1e300


class NodeSolver:
    """Raises one node's bound, and with it the proof's, up to the bound of the `others`."""

    def __init__(
        self, network: Network, node: Node, proof: Proof, others: float, memory_gb: float
    ) -> None:
        self.network, self.node, self.proof = network, node, proof
        self._others, self._memory_gb = others, memory_gb
        self.columns = ColumnGeneration(network, node, proof, self._raise_bound, memory_gb)

    def solve(self, *, guessing: bool) -> list[Node]:
        """The nodes that take this one's place. None do if it is closed, or beyond help."""
        node, proof, weak_rounds = self.node, self.proof, 0
        while True:
            before, solved = node.bound, self.columns.optimise()
            if self._closes(solved):
                return []
            if divided := by_fleet(proof.problem, node, solved.master):
                return divided
            gap = min(proof.objective - solved.bound, _POOR_PLAN * solved.bound)
            weak_rounds += node.bound - before <= _WORTHWHILE * gap
            is_spent = weak_rounds >= _WEAK_ROUNDS or self.columns.search_work > _MOST_WORK
            if is_spent or not self._cut(solved):
                break
        if guessing and proof.objective > (1 + _POOR_PLAN) * node.bound:
            self.look_for_a_plan()
        proof.stage = "branching"
        if not (divided := by_strong_branching(proof.problem, node, solved.master)):
            self._list(solved, math.inf)
        return divided

    def look_for_a_plan(self) -> None:
        """Dive in a copy of the node that has no cuts, no splits and no returns."""
        network, node, proof = self.network, self.node, self.proof
        rows, is_whole = fleet_rows(proof.problem), network.phases[:, 1] == 0
        copy = replace(
            node,
            rows=rows,
            lasting_rows=len(rows.lower),
            cuts=node.cuts.take(slice(0)),
            neighbours=np.ones_like(node.neighbours),
            open_states=[states & is_whole for states in node.open_states],
        )
        diving = ColumnGeneration(network, copy, proof, lambda _: None, self._memory_gb)
        guess_plan(network, diving.dive(), proof)
        guess_plan(network, stack([copy.paths, node.paths]), proof)

    def _raise_bound(self, bound: float) -> None:
        self.node.bound = max(self.node.bound, bound)
        self.proof.raise_bound(min(self.node.bound, self._others))

    def _closes(self, solved: Solved) -> bool:
        """By its bound, by a plan that the LP shows, or by listing."""
        node, proof = self.node, self.proof
        if node.bound < proof.cutoff:
            support = solved.master.support()
            if np.allclose(support.values, 1):
                guess_plan(self.network, self.network.priced(support.paths), proof)
        if node.bound >= proof.cutoff or proof.closed:
            return True
        most = _MOST_PARTIALS_WITH_SPLITS if proof.problem.rules.share_steps > 1 else _MOST_PARTIALS
        has_shrunk = proof.objective - solved.bound <= _SHRUNK * node.unlisted_gap
        return has_shrunk and self._list(solved, most)

    def _cut(self, solved: Solved) -> bool:
        """Forbid the solution's cycles, and add subset-row cuts. Cuts with no price go."""
        node, support, duals = self.node, solved.master.support(), solved.pricing.duals
        neighbours = forbid_cycles(node.neighbours, support.customers)
        binding = node.cuts.take(duals.cuts > 0)
        cuts = with_violated(
            binding, support.customers, support.is_whole, support.values, self.proof.check
        )
        if cuts is None and (neighbours == node.neighbours).all():
            return False
        solved.master.drop_dear_paths()
        is_lasting = np.arange(len(duals.rows)) < node.lasting_rows
        node.rows = node.rows.take(is_lasting | (duals.rows != 0))
        node.neighbours, node.cuts = neighbours, cuts or binding
        return True

    def _list(self, solved: Solved, most: float) -> bool:
        """Close the node by enumeration, if that takes at most so many partial routes."""
        node, proof, pricing = self.node, self.proof, solved.pricing
        proof.stage = "listing the routes within the gap"
        gap = min(proof.objective - solved.bound + _ROUNDING * abs(solved.bound), _WIDEST_GAP)
        most = min(most, self._memory_gb * 1e9 / _BYTES_PER_PARTIAL)
        paths = enumerate_routes(pricing, close_beyond(pricing, gap), gap, int(most))
        node.unlisted_gap = gap
        if paths is not None:
            finish(self.network, node, paths, proof, self._raise_bound, self._memory_gb)
        return paths is not None

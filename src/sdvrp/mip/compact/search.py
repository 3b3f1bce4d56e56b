"""The loop: solve the compact model, add the cuts that the solution breaks, and solve it again."""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.checks import Floats, Integers
from sdvrp.mip.compact.constraints import Model
from sdvrp.mip.compact.cuts import driven
from sdvrp.mip.compact.link import Basis, Link
from sdvrp.mip.compact.prefixes import Visits, as_route
from sdvrp.mip.compact.regions import Region
from sdvrp.mip.highs import run_lp, watch_mip
from sdvrp.mip.proof import NUMERICAL_TROUBLE, Proof, Stopped
from sdvrp.objective import objective_weights
from sdvrp.plan import Plan
from sdvrp.result import Result

# A region is split while the σ that the LP misses is worth more than this part of the gap.
_NEGLIGIBLE = 0.2
# HiGHS first looks this far above the LP's optimum, which lets most variables be fixed.
_FIRST_REACH, _REACH_GROWTH = 0.01, 3
# On long routes the LP never runs out of open prefixes, so it gets this many idle rounds.
_PATIENCE = 3
# In the model's unit. A smaller bound may be nothing but HiGHS's tolerances, magnified.
_LEAST_TRUSTED = 1e-4


class _Node(NamedTuple):
    bound: float
    """On the plans in the region, in the model's unit."""
    region: Region
    basis: Basis | None = None
    """That of the last LP, from which the next one starts."""
    patience: int = _PATIENCE


class Search:
    """Best first over regions. Each is bounded by the LP, and then split or left to HiGHS."""

    def __init__(self, model: Model, proof: Proof) -> None:
        self.model, self.cuts, self.proof = model, model.cuts, proof
        self.link = Link(model)
        self.cost_weight, self.sigma_weight = objective_weights(proof.problem, proof.alpha)
        self.queue = [_Node(proof.bound / model.unit, Region.everything(model, proof.problem))]
        self._prefixes = -1

    def run(self) -> None:
        """Close the proof, or raise Stopped."""
        self.model.check = self.proof.check
        try:
            while self.queue and not self.proof.closed:
                self.proof.stage = f"{len(self.queue)} open region(s)"
                self.proof.check()
                self.queue += self._step(self.queue.pop())
                self.queue.sort(key=lambda node: -node.bound)
                self._report(math.inf)
        finally:
            self.model.region.clear()
            self.model.excluded.clear()

    @property
    def _cutoff(self) -> float:
        return self.proof.cutoff / self.model.unit

    def _report(self, bound: float) -> None:
        """Pass on a bound for the region in hand, which the others may undercut."""
        others = self.queue[-1].bound if self.queue else math.inf
        bound = min(bound, others, self._cutoff)
        if bound > _LEAST_TRUSTED or self.model.unit <= 1:
            self.proof.raise_bound(bound * self.model.unit)

    def _step(self, node: _Node) -> list[_Node]:
        """What is left of a node after one round of work."""
        if self.sigma_weight:
            node = node._replace(region=node.region.up_to(self._cutoff / self.sigma_weight))
        relaxed = self._relax(node)
        if relaxed >= self._cutoff:
            return []
        patience = _PATIENCE if relaxed > node.bound * (1 + 1e-4) else node.patience - 1
        node = _Node(max(node.bound, relaxed), node.region, self.link.basis(), patience)
        self._report(node.bound)
        self.proof.check()
        if relaxed == -math.inf:
            return self._branch(node, self._cutoff, np.zeros(0, np.int64))
        self.link.load(np.array(self.link.highs.getSolution().col_value))
        grown = patience > 0 and self.cuts.prefixes.grow_where_used(self.link.reduced_costs)
        if self.cuts.add_for_subtours() or grown:
            return [node]
        if parts := self._split(node):
            return [_Node(node.bound, part, node.basis) for part in parts]
        if self.queue and node.bound > self.queue[-1].bound * (1 + _FIRST_REACH / 10):
            return [node]
        reach = max(_REACH_GROWTH * (node.bound - relaxed), _FIRST_REACH * max(relaxed, 1))
        cutoff = min(self._cutoff, relaxed + reach if reach < max(relaxed, 1) else math.inf)
        return self._branch(node, cutoff, self.link.too_dear(cutoff - relaxed))

    def _relax(self, node: _Node) -> float:
        model, link = self.model, self.link
        node.region.impose(model)
        link.update()
        if self._prefixes != len(model.prefix):
            self._prefixes = len(model.prefix)
            link.minimise(self.cost_weight * model.cost + self.sigma_weight * model.sigma)
        link.start_from(node.basis)
        return run_lp(link.highs, cutoff=self._cutoff, should_stop=self.proof.should_stop)

    def _split(self, node: _Node) -> list[Region]:
        gap = min(self._cutoff - node.bound, node.bound / 10)
        missable = gap / self.sigma_weight if self.sigma_weight else node.region.sigma.high
        return node.region.split(self.model, _NEGLIGIBLE * missable)

    def _branch(self, node: _Node, cutoff: float, unused: Integers) -> list[_Node]:
        """Have HiGHS find the best solution below `cutoff`, and cut off those that it misprices."""
        model, proof = self.model, self.proof
        found: list[tuple[Floats, dict[int, Visits], Result]] = []

        def on_bound(bound: float) -> None:
            self._report(bound)
            proof.check()

        def on_solution(values: Floats) -> None:
            self.link.load(values)
            routes = driven(model)
            plan = Plan(as_route(model, m, visits) for m, visits in routes.items())
            found.append((values, routes, proof.offer(plan)))

        with self.link.as_mip(unused):
            bound = watch_mip(
                self.link.highs,
                cutoff=cutoff,
                seconds=proof.budget.left,
                on_bound=on_bound,
                on_solution=on_solution,
            )
        if bound >= self._cutoff:
            return []
        on_bound(bound)
        if bound < cutoff and not any(routes for _, routes, _ in found):
            raise Stopped(NUMERICAL_TROUBLE)
        for values, routes, result in reversed(found):
            self.link.load(values)
            is_cut_off = self.cuts.add_for_subtours() | self.cuts.add_for_plan(routes, result)
            if not is_cut_off and routes and values is found[-1][0]:
                self.cuts.exclude()
        return [_Node(max(node.bound, bound), node.region, node.basis)]

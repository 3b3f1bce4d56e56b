"""The loop: solve the compact model, add the cuts that the solution breaks, and solve it again."""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.mip.compact.additions import Additions
from sdvrp.mip.compact.constraints import Model
from sdvrp.mip.compact.cuts import driven
from sdvrp.mip.compact.link import Basis, Link
from sdvrp.mip.compact.model import weights
from sdvrp.mip.compact.prefixes import Visits, as_route
from sdvrp.mip.compact.regions import Region
from sdvrp.mip.highs import run_lp, watch_mip
from sdvrp.mip.proof import NUMERICAL_TROUBLE, Proof, Stopped
from sdvrp.model.plan import Plan
from sdvrp.model.result import Result
from sdvrp.recourse.evaluator import evaluate
from sdvrp.support.arrays import Floats, Integers

# A region is split while the σ that the LP misses is worth more than this part of the gap.
_NEGLIGIBLE = 0.2
# HiGHS first looks this far above the LP's optimum, which lets most variables be fixed.
_FIRST_REACH, _REACH_GROWTH = 0.01, 3
# On long routes the LP never runs out of open prefixes, so it gets this many idle rounds.
_PATIENCE = 3


class OutOfScale(Stopped):
    """The bound has come up to plans that drive a road that the model has shortened."""


class _Node(NamedTuple):
    bound: float
    """On the plans in the region, in the model's unit of cost."""
    region: Region
    basis: Basis | None = None
    """That of the last LP, from which the next one starts."""
    patience: int = _PATIENCE


class _Solution(NamedTuple):
    values: Floats
    routes: dict[int, Visits]
    result: Result
    broken: list[tuple[str, bool]]
    """As from `Additions.broken`."""


class Search:
    """Best first over regions. Each is bounded by the LP, and then split or left to HiGHS."""

    def __init__(self, model: Model, proof: Proof, additions: Additions | None = None) -> None:
        self.model, self.cuts, self.proof, self.additions = model, model.cuts, proof, additions
        self.link = Link(model)
        self.cost_weight, self.sigma_weight = weights(model, proof.problem, proof.alpha)
        self.queue = [_Node(proof.bound / model.cost_unit, Region.everything(model, proof.problem))]
        self._prefixes = -1
        self._ceiling = math.inf
        """The least bound of a region that was given up because the model shortens its roads."""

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
            if not self.proof.closed and self._ceiling < math.inf:
                raise OutOfScale(
                    f"The best plans drive a road of over {self.model.horizon:g}, "
                    "which is out of scale with the rest."
                )
        finally:
            self.model.region.clear()
            self.model.excluded.clear()

    @property
    def _cutoff(self) -> float:
        return min(self.proof.cutoff / self.model.cost_unit, self._ceiling)

    def _report(self, bound: float) -> None:
        """Pass on a bound for the region in hand, which the others may undercut."""
        others = self.queue[-1].bound if self.queue else math.inf
        self.proof.raise_bound(min(bound, others, self._cutoff) * self.model.cost_unit)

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
        return run_lp(link.highs, cutoff=self._cutoff, check=self.proof.check)

    def _split(self, node: _Node) -> list[Region]:
        gap = min(self._cutoff - node.bound, node.bound / 10)
        missable = gap / self.sigma_weight if self.sigma_weight else node.region.sigma.high
        return node.region.split(self.model, _NEGLIGIBLE * missable)

    def _branch(self, node: _Node, cutoff: float, unused: Integers) -> list[_Node]:
        """Have HiGHS find the best solution below `cutoff`, and cut off those that it misprices."""
        proof = self.proof
        found: list[_Solution] = []

        def on_bound(bound: float) -> None:
            self._report(bound)
            proof.check()

        # Presolve can call a narrow region empty that is not, and a user's rows may be as narrow.
        with self.link.as_mip(unused, presolve=not (self.model.balanced or self.additions)):
            bound = watch_mip(
                self.link.highs,
                cutoff=cutoff,
                seconds=proof.budget.left,
                on_bound=on_bound,
                on_solution=lambda values: found.extend(self._judge(values)),
            )
        if bound >= self._cutoff:
            return []
        on_bound(bound)
        if bound < cutoff and not found:
            raise Stopped(NUMERICAL_TROUBLE)
        for solution in reversed(found):
            self.link.load(solution.values)
            is_cut_off = self.cuts.add_for_subtours()
            is_cut_off |= self.cuts.add_for_plan(solution.routes, solution.result)
            if not is_cut_off and solution is found[-1]:
                if self._is_out_of_scale(solution, bound):
                    self._ceiling = bound
                    return []
                self._exclude(solution)
        return [_Node(max(node.bound, bound), node.region, node.basis)]

    def _judge(self, values: Floats) -> list[_Solution]:
        """Price and check a solution's plan, if it has one, and tell the proof."""
        model, proof = self.model, self.proof
        self.link.load(values)
        if not (routes := driven(model)):
            return []
        plan = Plan(as_route(model, m, visits) for m, visits in routes.items())
        result = evaluate(proof.problem, plan, alpha=proof.alpha)
        broken = self.additions.broken(list(routes), result) if self.additions else []
        if not broken:
            proof.consider(result)
        if self.additions is not None and proof.best is result:
            self.additions.keep_values()
        return [_Solution(values, routes, result, broken)]

    def _is_out_of_scale(self, solution: _Solution, bound: float) -> bool:
        """Whether the model's best plan is allowed, and needs a model of a larger scale."""
        model, result = self.model, solution.result
        is_allowed = self.proof.allows(result) and not solution.broken
        is_underpriced = 2 * model.scale < bound * model.cost_unit < result.objective / 1.001
        return model.horizon < math.inf and is_allowed and is_underpriced

    def _exclude(self, solution: _Solution) -> None:
        """Forbid a plan that the proof has seen, unless other values might make it allowed."""
        is_decided = any(by_plan for _, by_plan in solution.broken) or solution.result.violations
        if solution.broken and not is_decided:
            raise Stopped(f"HiGHS keeps {solution.broken[0][0]} only within its tolerances.")
        self.cuts.exclude()

"""The work on one node: bound it by an LP with cuts, then list its plans or divide it."""

import math

import numpy as np

from sdvrp.mip.balance.branching import Node, by_columns, if_too_wide
from sdvrp.mip.balance.covers import Covers
from sdvrp.mip.balance.goals import Goal, Wanted
from sdvrp.mip.partition import Partition
from sdvrp.mip.proof import Stopped
from sdvrp.mip.routes.columns import Measured, stack
from sdvrp.mip.routes.pairing import Pairing
from sdvrp.mip.routes.relaxation import Relaxation, smallest
from sdvrp.model.plan import Plan
from sdvrp.support.arrays import Integers

_COLUMNS_AT_ONCE = 500_000
_PROMISING = 200
# Plans are listed from the best few columns, and from more, for about as long as an LP takes.
_FIRST_LISTED, _LISTED_GROWTH, _MOST_LISTED, _EFFORT = 150, 3, 30_000, 10_000_000
_PAIRS_GROWTH, _PAIRS_PER_ROUTE = 6, 5
# Cutting ends when a round closes less than this part of the gap.
_WORTHWHILE = 0.1


class NodeSolver:
    """A plan's objective is at least `_floor`, plus the `_excess` of each of its columns."""

    def __init__(self, node: Node, partition: Partition, goal: Goal) -> None:
        self._node, self._partition, self._goal = node, partition, goal

    def solve(self, memory_gb: float) -> list[Node]:
        """What is left of the node."""
        if not (self._narrow() and self._relax()):
            return []
        node, wanted = self._node, self._wanted
        parts = [node._replace(box=box) for box in if_too_wide(node.box, wanted, self._gap)]
        if node.pairs:
            return self._paired(parts, memory_gb)
        if not (parts := parts or by_columns(node, self._lp)):
            self._list_plans(math.inf)
        return parts

    @property
    def _wanted(self) -> Wanted:
        box = self._node.box
        return self._goal.wanted(box.mean.high * box.routes)

    @property
    def _cutoff(self) -> float:
        return min(self._wanted.ceiling(self._node.box.sigma.low), self._node.limit)

    @property
    def _gap(self) -> float:
        """To the cutoff, or to where one can be expected while the best plan is poor."""
        return min(self._cutoff - self._floor, max(self._floor, self._lp.scale) / 20)

    @property
    def _sees_sigma(self) -> bool:
        """Whether the box is small enough for cuts to be worth their time."""
        box = self._node.box
        error = self._wanted.sigma_weight * box.sigma_error
        return box.mean.radius < box.sigma.high and error < self._gap

    def _narrow(self) -> bool:
        """Fit the box to the wanted plans, and box and columns to each other. False if empty."""
        node = self._node
        most = self._wanted.most_sigma(node.bound, node.least_cost)
        box = node.box._replace(sigma=node.box.sigma.within(0, most))
        if box.is_empty or node.bound >= self._cutoff:
            return False
        measures = node.pool.figures[node.which]
        if not (kept := box.holds(measures)).any():
            return False
        self._node = node._replace(box=box.around(measures[kept]), which=node.which[kept])
        return not self._node.box.is_empty

    def _relax(self) -> bool:
        """Solve the LP, with cuts while they pay. False if that settles the node."""
        constant, columns = self._node.box.constant(self._wanted.sigma_weight), self._linear()
        kept = columns.costs < self._cutoff - constant
        which, columns = self._node.which[kept], columns.take(kept)
        if not len(which):
            return False
        scale = float(np.median(columns.costs[:_PROMISING]) or columns.costs.max() or 1)
        check, cuts = self._goal.check, self._node.cuts
        lp = Relaxation(self._partition, columns, check, scale, cuts, _PROMISING)
        self._lp, before = lp, -math.inf
        del columns  # so that those that the LP discards are freed
        while not any(constant + bound >= self._cutoff for bound in lp.optimise()):
            self._floor, which = constant + lp.bound, which[lp.discard(self._cutoff - constant)]
            self._take_over(lp, which)
            will_cut = self._sees_sigma and self._floor - before >= _WORTHWHILE * self._gap
            if not self._node.pairs and (before == -math.inf or not will_cut):
                self._list_plans(_EFFORT)
            if self._node.bound >= self._cutoff or not will_cut:
                return self._node.bound < self._cutoff
            before = self._floor if lp.cut() else math.inf
        return False

    def _take_over(self, lp: Relaxation, which: Integers) -> None:
        """Give the node the LP's bound, cuts and columns, with those of least excess first."""
        best = smallest(lp.excess, _MOST_LISTED)
        order = np.r_[best[np.argsort(lp.excess[best])], np.delete(np.arange(len(which)), best)]
        self._excess = lp.excess[order]
        self._node = self._node._replace(which=which[order], cuts=lp.priced_cuts[0])
        self._raise_bound(self._floor)

    def _linear(self) -> Measured:
        node, parts = self._node, []
        for first in range(0, len(node.which), _COLUMNS_AT_ONCE):
            self._goal.check()
            columns = node.pool.take(node.which[first : first + _COLUMNS_AT_ONCE])
            parts.append(node.box.linear(columns, *self._wanted[:2]))
        return stack(parts, self._goal.check)

    def _raise_bound(self, bound: float) -> None:
        self._node = self._node._replace(bound=max(self._node.bound, bound))

    def _list_plans(self, effort: float) -> None:
        """Offer the plans within more and more reach of the LP's bound, which raises the node's."""
        size, excess = _FIRST_LISTED, self._excess
        while self._node.bound < self._cutoff and (size <= _MOST_LISTED or effort == math.inf):
            size = len(excess) if 2 * size > len(excess) else size
            reach = excess[size:].min(initial=math.inf)
            node, limit = self._node, min(self._floor + reach, self._cutoff)
            if limit > node.bound:
                columns = node.pool.take(node.which[:size])
                covers = Covers(self._lp, columns, excess[:size], node.box, (self._floor, limit))
                while not covers.is_complete:
                    if covers.effort >= effort:
                        return
                    self._goal.check()
                    if routes := covers.advance(self._wanted, effort - covers.effort):
                        self._goal.offer(Plan(routes))
                effort -= covers.effort
                self._raise_bound(limit)
            size *= _LISTED_GROWTH

    def _paired(self, parts: list[Node], memory_gb: float) -> list[Node]:
        """The node with partners joined, if they are few. If not, its `parts` have fewer."""
        node, gap = self._node, self._cutoff - self._floor
        if parts and _PAIRS_PER_ROUTE * len(node.which) > node.pairs:
            return parts
        routes = node.pool.take(node.which)
        pairing = Pairing(self._partition, routes, self._excess, self._goal.check)
        reach = pairing.reach(node.pairs, gap)
        if parts and reach < gap:
            return parts
        if (pool := pairing.columns(reach, memory_gb)) is None:
            raise Stopped("The pairs of routes that could matter outgrow the memory allowed.")
        paired = node._replace(pool=pool, which=np.arange(len(pool.costs), dtype=np.int32), pairs=0)
        if reach >= gap:
            return [paired]
        limit = self._floor + reach
        rest = node._replace(bound=max(node.bound, limit), pairs=node.pairs * _PAIRS_GROWTH)
        return [rest, paired._replace(limit=limit)]

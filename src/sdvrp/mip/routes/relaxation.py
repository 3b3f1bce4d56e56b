"""The linear relaxation of set partitioning, over far more columns than HiGHS ever sees."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from sdvrp.mip.highs import Highs, Status, add_rows, run
from sdvrp.mip.partition import Partition
from sdvrp.mip.proof import NUMERICAL_TROUBLE, Stopped
from sdvrp.mip.routes.columns import Columns, Measured, stack
from sdvrp.mip.routes.cuts import coefficient, right_side, separate
from sdvrp.mip.rules import relative_loads
from sdvrp.recourse.limits import most_vehicles
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import interpreted, kernel

_SHORTLIST = 20_000
_ENTERING = 150
_KEPT_AT_A_RESTART = 600
_CUTS_IN_A_ROUND = 30
_ROUNDS_ON_A_SHORTLIST = 4
_PRICED_AT_ONCE = 500_000
_TOLERANCE = 1e-6
# Of the prices, in a reduced cost. Huge prices that cancel must not lift a small bound.
_ROUNDING = 4e-15


class Relaxation:
    """A plan made of these columns costs at least `bound` plus the `excess` of each.

    That holds for any prices of the rows, so it rests on no tolerance or status of HiGHS. If the
    columns have figures, each figure must add up to 0 or more over a plan.
    """

    def __init__(
        self,
        partition: Partition,
        columns: Columns | Measured,
        check: Callable[[], object],
        scale: float,
        cuts: Floats | None = None,
        promising: int = 0,
    ) -> None:
        """The LP starts from so many of the first columns as are `promising`."""
        self.partition, self._check = partition, check
        self.columns: Any = columns
        problem = partition.problem
        self.cuts = np.zeros((0, problem.size + 1)) if cuts is None else cuts
        self.bound, self.excess = 0.0, columns.costs
        self.priced_cuts: tuple[Floats, Floats] = self.cuts[:0], np.zeros(0)
        """The cuts that the bound rests on, and their prices."""
        self._sides = _figures(columns).shape[1]
        self._first_cut = len(partition.lower) + self._sides
        self._most = most_vehicles(problem)
        self._dearest_plan = self._most * columns.costs.max(initial=0) * (1 + _TOLERANCE)
        self.scale, self.unit = scale, scale / 100
        self._penalty = 1e4
        self._loads = relative_loads(problem)
        self._rng = np.random.default_rng(0)
        self._restart(columns.take(slice(promising)))

    @property
    def item_prices(self) -> Floats:
        """What each item earns in the LP's last solution, the cuts apart."""
        return self.partition.item_prices(self._prices()[0])

    @property
    def routes_used(self) -> float:
        return float(self._highs.getSolution().row_value[len(self.partition.lower) - 1])

    def optimise(self) -> Iterator[float]:
        """Solve the LP over all columns. Yields the bound as it rises."""
        while True:
            floor, reduced = self._price(self.columns)
            least = reduced.min(initial=0)
            noise = _ROUNDING * self.unit * np.abs(self._highs.getSolution().row_dual).sum()
            bound = floor + (least - noise) * self._most
            if bound > self.bound:
                self.bound = (
                    bound if bound <= self._dearest_plan + _TOLERANCE * self.unit else math.inf
                )
                self.excess, self.priced_cuts = reduced - least, self._prices()[2:]
            self._shortlist = self.columns.take(smallest(reduced, _SHORTLIST))
            yield self.bound
            if self.bound == math.inf or not (self._sift() or self._raise_penalty()):
                return

    def cut(self) -> bool:
        """Add some rounds of cuts, judged on the shortlist. False if none was found."""
        result = self._highs.getSolution()
        binding = np.abs(result.row_dual[self._first_cut :]) > _TOLERANCE
        self.cuts = self.cuts[binding]
        kept = smallest(np.array(result.col_dual[self._first :]), _KEPT_AT_A_RESTART)
        self._restart(self._active.take(kept))
        for done in range(_ROUNDS_ON_A_SHORTLIST):
            cuts = separate(*self.support(), self._loads, self._rng, _CUTS_IN_A_ROUND)
            if not len(cuts):
                return done > 0
            self.cuts = np.vstack([self.cuts, cuts])
            self.add_cuts(self._highs, self._active.items, cuts, self._first)
            self._solve()
            self._sift()
        return True

    def discard(self, cutoff: float) -> Any:
        """Drop the columns that no plan below `cutoff` has, and say which are kept."""
        kept = self.excess <= cutoff - self.bound + _TOLERANCE * self.unit
        if not kept.all():
            self.columns, self.excess = self.columns.take(kept), self.excess[kept]
        return kept

    def add_cuts(self, highs: Highs, items: Integers, cuts: Floats, first: int = 0) -> None:
        """Add cuts to a model whose columns, from `first` on, are `items`."""
        matrix = np.zeros((len(cuts), first + len(items)))
        matrix[:, first:] = self._entries(items, cuts).T
        matrix[:, : min(first, 1)] = self.partition.problem.size  # the LP's way out of any cut
        lower = interpreted(right_side)(cuts.sum(axis=1))
        add_rows(highs, lower, np.full(len(cuts), math.inf), matrix)

    def support(self) -> tuple[Floats, Floats]:
        """Each node's share in each column that the LP uses, and how much it uses of each."""
        values = np.array(self._highs.getSolution().col_value[self._first :])
        items = self._active.items[values > _TOLERANCE]
        served = np.zeros((len(self._loads), len(items)))
        cells = self.partition.nodes[items], np.arange(len(items))[:, None]
        np.add.at(served, cells, self.partition.shares[items])
        return served, values[values > _TOLERANCE]

    def _restart(self, active: Columns | Measured) -> None:
        """A fresh LP. Its first columns make up for unmet rows, so that it is always feasible."""
        partition, self._highs = self.partition, Highs(presolve="off")
        rows = np.flatnonzero(partition.lower > 0)
        self._first = count = 1 + len(rows)
        add_rows(self._highs, partition.lower, partition.upper)
        add_rows(self._highs, np.zeros(self._sides), np.full(self._sides, math.inf))
        bounds = np.zeros(count), np.full(count, math.inf)
        entries = len(rows), np.r_[0, 0 : len(rows)], rows, np.ones(len(rows))
        self._highs.addCols(count, np.full(count, self._penalty), *bounds, *entries)
        self._active: Any = active.take(slice(0))
        self.add_cuts(self._highs, self._active.items, self.cuts, self._first)
        self._enter(active)

    def _raise_penalty(self) -> bool:
        """Make unmet rows dearer, if there are any. Without a plan, the bound then soars."""
        if max(self._highs.getSolution().col_value[: self._first]) < _TOLERANCE:
            return False
        self._penalty *= 100
        self._restart(self._active)
        return self._penalty < 1e13

    def _enter(self, columns: Any) -> None:
        entries = np.hstack([_figures(columns), self._entries(columns.items, self.cuts)])
        self.partition.add_columns(self._highs, columns.items, columns.costs / self.unit, entries)
        self._active = stack([self._active, columns])
        self._solve()

    def _solve(self) -> None:
        """Any prices give a bound, even those of a run that failed, if it left some."""
        self._check()
        if run(highs := self._highs) != Status.kOptimal:
            left = highs.getSolution()
            if (len(left.row_dual), len(left.col_value)) != (highs.getNumRow(), highs.getNumCol()):
                raise Stopped(NUMERICAL_TROUBLE)

    def _sift(self) -> bool:
        """Solve the LP over the shortlist. False if no column had to enter."""
        entered = False
        while True:
            reduced = self._price(self._shortlist)[1]
            floor = min(self._price(self._active)[1].min(initial=0), 0) - _TOLERANCE * self.unit
            best = smallest(reduced, _ENTERING)
            if not len(best := best[reduced[best] < floor]):
                return entered
            self._enter(self._shortlist.take(best))
            entered = True

    def _entries(self, items: Integers, cuts: Floats) -> Floats:
        weights = self.item_weights(cuts)
        return interpreted(coefficient)(sum(weights[place] for place in items.T))

    def item_weights(self, cuts: Floats) -> Floats:
        return np.ascontiguousarray((cuts[:, self.partition.nodes] * self.partition.shares).T)

    def _prices(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Those of the partition's rows and of the figures, then the cuts with a price, and it."""
        duals = self.unit * np.array(self._highs.getSolution().row_dual)
        duals, sides, cuts = np.split(duals, [len(self.partition.lower), self._first_cut])
        return duals, sides.clip(0), self.cuts[cuts > 0], cuts[cuts > 0]

    def _price(self, columns: Columns | Measured) -> tuple[float, Floats]:
        """What the rows are worth at the LP's prices, and the reduced costs."""
        partition, (duals, side_duals, cuts, cut_duals) = self.partition, self._prices()
        worth = duals @ np.where(duals > 0, partition.lower, partition.upper)
        worth += cut_duals @ interpreted(right_side)(cuts.sum(axis=1))
        prices = partition.item_prices(duals), self.item_weights(cuts), cut_duals
        reduced, sums = columns.costs.copy(), np.zeros(len(cuts))
        if self._sides:
            reduced -= _figures(columns) @ side_duals
        for first in range(0, len(reduced), _PRICED_AT_ONCE):
            self._check()
            part = slice(first, first + _PRICED_AT_ONCE)
            _subtract_earnings(columns.items[part], reduced[part], *prices, sums)
        return float(worth), reduced


def _figures(columns: Columns | Measured) -> Floats:
    return columns.figures if isinstance(columns, Measured) else np.zeros((len(columns.costs), 0))


def smallest(values: Floats, count: int) -> Integers:
    """The places of the least values, in no particular order."""
    return np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))


@kernel
def _subtract_earnings(
    items: Integers, costs: Floats, prices: Floats, weights: Floats, cut_duals: Floats, sums: Floats
) -> None:
    cuts = len(cut_duals)
    for column in range(len(costs)):
        earned = 0.0
        for cut in range(cuts):
            sums[cut] = 0.0
        for place in range(items.shape[1]):
            item = items[column, place]
            if item:
                earned += prices[item]
                for cut in range(cuts):
                    sums[cut] += weights[item, cut]
        for cut in range(cuts):
            sums[cut] = cut_duals[cut] * coefficient(sums[cut])
        for cut in range(cuts):
            earned += sums[cut]
        costs[column] -= earned

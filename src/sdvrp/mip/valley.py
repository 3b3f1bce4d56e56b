"""Plans from the routes that a search lists at the LP's prices.

These are the steps of a proof, but on few of the routes, and so they prove nothing.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from sdvrp.mip.balance.boxes import Box, Side
from sdvrp.mip.balance.covers import Covers
from sdvrp.mip.balance.goals import Wanted
from sdvrp.mip.partition import Partition
from sdvrp.mip.proof import Stopped
from sdvrp.mip.routes.columns import Columns, Measured
from sdvrp.mip.routes.pairing import Pairing
from sdvrp.mip.routes.relaxation import Relaxation
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.support.arrays import Floats, Integers

_PROMISING, _MOST_ROUNDS, _NEARLY_WHOLE = 600, 5, 0.01
_FIRST_TRIES, _TRIES_GROWTH, _TRIES_FOR_A_PAIR = 80_000, 5, 250
_FIRST_LISTED, _LISTED_GROWTH, _GLANCES = 150, 1.5, (2, 4, 8)
_LEAP = 0.002  # of the objective
_ANYTHING, _MEMORY_GB = Side(0, math.inf), 0.5


class Goal(NamedTuple):
    toll: Callable[[Floats], Floats]
    """What a route's work adds to its price, beside its weighted cost."""
    ceiling: float
    """A plan whose prices add up to more is of no interest."""
    leeway: float
    """Nor is one that comes so near to it worth more cuts."""
    sigma_weight: float
    most_sigma: float
    objective: Callable[[], float]
    """To beat."""


class Valley:
    """The plans with one number of routes. If it has a choice of numbers, the first LP decides."""

    def __init__(
        self, problem: Problem, counts: range, goal: Goal, is_over: Callable[[], bool]
    ) -> None:
        self._problem, self._goal, self._is_over = problem, goal, is_over
        self._allow(counts)
        self.first_bound = self.bound = -math.inf
        self.earnings: Floats | None = None
        """Of each node and then each type of vehicle, before any cut. None if it is hopeless."""

    @property
    def items(self) -> tuple[Integers, Integers]:
        """Those of the visits, by customer and steps of the share, and those of the vehicles."""
        partition, problem = self._partition, self._problem
        visits, vehicles = np.split(np.arange(len(partition.nodes)), [partition.first_vehicle])
        table = np.zeros((1 + problem.size, 1 + problem.rules.share_steps), np.int64)
        table[partition.nodes[visits], partition.steps[visits]] = visits
        return table, vehicles

    def plans(
        self, listed: tuple[Integers, Floats, Floats], cuts_singles: bool, pairs: int, steps: float
    ) -> Iterator[Plan]:
        """Ever better ones, from routes with these items, weighted costs and works.

        It joins about so many `pairs`. Then it adds cuts and lists plans in turn, each time for
        more `steps`, until it has found one.
        """
        items, costs, works = listed
        with suppress(Stopped):
            self._relax(Measured(items, costs + self._goal.toll(works), works[:, None]))
            prices, self.first_bound = self._lp.item_prices, self.bound
            self.earnings = np.delete(
                prices, slice(1 + self._problem.size, self._partition.first_vehicle)
            )
            if cuts_singles:
                self._cut()
            self._pair(pairs)
            self._listed_up_to, before = -math.inf, self._goal.objective()
            for done in range(_MOST_ROUNDS):
                bound = self.bound
                self._cut()
                self._fix_count()
                if cuts_singles and done + 1 < _MOST_ROUNDS and self.bound - bound > _LEAP * before:
                    continue  # the next round will make listing far easier
                yield from self._covers(steps * (1 + done))
                is_settled = self._listed_up_to >= self._goal.ceiling - self._goal.leeway
                if is_settled or self._goal.objective() < before:
                    return

    def _allow(self, counts: range) -> None:
        limits = {"min_vehicles": counts[0], "max_vehicles": counts[-1]}
        self.counts, self._partition = counts, Partition(self._problem.with_rules(**limits))

    def _check(self) -> None:
        if self._is_over() or self.bound >= self._goal.ceiling:
            raise Stopped

    def _fix_count(self) -> None:
        """To the LP's number of routes, rounded."""
        used = self._lp.routes_used
        self._allow(range(round(used), round(used) + 1))
        if abs(used - round(used)) > _NEARLY_WHOLE:
            self._relax(self._columns.take(np.argsort(self._lp.excess)), self._lp.priced_cuts[0])

    def _relax(
        self, columns: Measured, cuts: Floats | None = None, first: int = _PROMISING
    ) -> None:
        """The LP starts from so many of the first columns."""
        scale = float(np.median(columns.costs[:_PROMISING])) if len(columns.costs) else 0
        self._columns, priced = columns, Columns(columns.items, columns.costs)
        self._lp = Relaxation(self._partition, priced, self._check, scale or 1.0, cuts, first)
        self._optimise()

    def _optimise(self) -> None:
        for bound in self._lp.optimise():
            self.bound = bound
            self._check()
        self._columns = self._columns.take(self._lp.discard(self._goal.ceiling))

    def _cut(self) -> None:
        if self._lp.cut():
            self._optimise()

    def _pair(self, wanted: int) -> None:
        """In a cluster many pairs serve the same customers, so enough of them take more tries."""
        if self._problem.rules.share_steps == 1:
            return
        lp, gap, tries = self._lp, self._goal.ceiling - self.bound, _FIRST_TRIES
        # Routes without a split are few, so all of them stay.
        excess = lp.excess * (self._columns.items[:, 1:] > self._problem.size).any(axis=1)
        pairing = Pairing(self._partition, self._columns, excess, self._check, by_measure=False)
        while True:
            reach = pairing.reach(tries, gap)
            if (columns := pairing.columns(reach, _MEMORY_GB)) is None:
                raise Stopped
            tries *= _TRIES_GROWTH
            if len(columns.costs) >= wanted or reach >= gap or tries > _TRIES_FOR_A_PAIR * wanted:
                return self._relax(columns, lp.cuts, 0)

    def _covers(self, steps: float) -> Iterator[Plan]:
        """From ever more of the columns of least excess. Each is judged by its true σ."""
        goal, order, size = self._goal, np.argsort(self._lp.excess), _FIRST_LISTED
        columns, excess = self._columns.take(order), self._lp.excess[order]
        tolls = np.nansum(goal.toll(columns.figures), axis=1)
        columns, before = columns._replace(costs=columns.costs - tolls), goal.objective()

        def among(size: int, reach: float) -> Covers:
            box, limit = Box(self.counts[0], _ANYTHING, _ANYTHING), self.bound + reach
            span = self.bound, min(limit, goal.ceiling)
            return Covers(self._lp, columns.take(slice(size)), excess[:size], box, span)

        left = steps
        while len(excess) and self._listed_up_to < goal.ceiling:
            reach = excess[size:].min(initial=math.inf)
            if self.bound + reach > self._listed_up_to:
                yield from self._walk(covers := among(size, reach), left)
                if not covers.is_complete:
                    # Dearer plans are many, so a glance meets some, and sooner among few columns.
                    for farther in _GLANCES:
                        if goal.objective() == before:
                            glance = among(2 * size // farther, farther * reach)
                            yield from self._walk(glance, steps)
                    return
                self._listed_up_to, left = self.bound + reach, left - covers.effort
            size = int(size * _LISTED_GROWTH)

    def _walk(self, covers: Covers, steps: float) -> Iterator[Plan]:
        goal = self._goal
        while not covers.is_complete and covers.effort < steps:
            self._check()
            most = np.array([goal.most_sigma]), np.array([goal.objective()])
            if routes := covers.advance(
                Wanted(1.0, goal.sigma_weight, *most), steps - covers.effort
            ):
                yield Plan(routes)

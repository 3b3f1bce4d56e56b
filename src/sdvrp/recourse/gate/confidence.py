"""The chance constraint under a law with no closed form, where the mean does not decide it."""

from typing import Self

import numpy as np

from sdvrp.model.problem import Problem
from sdvrp.recourse.convolution import RunningTotal, running_total
from sdvrp.recourse.gate.rule import END, RouteView, Rule
from sdvrp.recourse.limits import greatest_overflow
from sdvrp.recourse.portions import Memo, Portions, empty_memos
from sdvrp.recourse.tails import overflow_level
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records


class Confidence(Rule):
    """Its sentence is `MeanLoad`'s."""

    levels: Integers
    """For each type of vehicle, the demand to stay within."""
    greatest_overflow: float
    total: RunningTotal
    memos: Records[Memo]

    @staticmethod
    def applies(problem: Problem) -> bool:
        return not problem.demand.has_closed_form

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        levels = np.array([overflow_level(vehicle.capacity) for vehicle in problem.vehicles])
        most = portions.atoms["units"][portions.grid["end_atom"][1:, -1] - 1].sum()
        total = running_total(portions.atoms, 1 + min(levels.max(), most))
        return cls(levels, greatest_overflow(problem), total, empty_memos())

    @inline
    def allows(self, route: RouteView) -> bool:
        cargo, allowed = route.cargo(), self.greatest_overflow
        room, variance = self.levels[cargo.vehicle] - cargo.load, cargo.variance + 1e-9
        # Cantelli's bound on passing the level, either way, settles most routes.
        beyond = variance / (variance + room**2)
        if beyond < (allowed if room > 0 else 1 - allowed):
            return room > 0
        key = cargo.key + 1 + cargo.vehicle
        memo = self.memos[key % len(self.memos)]
        if memo.key != key:
            memo.key, memo.value = key, self._overflow(route, self.levels[cargo.vehicle])
        return memo.value <= allowed - 1e-13

    @kernel
    def _overflow(self, route: RouteView, level: int) -> float:
        self.total.clear()
        stop, overflow = route.first(), 1.0
        while stop != END:
            self.total.add(route.portion(stop).first_atom, route.portion(stop).end_atom, level)
            stop = route.following(stop)
        for units in range(self.total.extent.width):
            overflow -= self.total.chance_of(units)
        return overflow

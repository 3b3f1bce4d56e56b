"""The chance constraint under a law with no closed form, where the mean does not decide it."""

from typing import Self

import numpy as np

from sdvrp.model.demand.tails import LOAD_TOLERANCE
from sdvrp.model.problem import Problem
from sdvrp.recourse.convolution import RunningTotal, running_total
from sdvrp.recourse.day_kinds import DayKinds, Form
from sdvrp.recourse.gate.rule import END, RouteView, Rule
from sdvrp.recourse.limits import greatest_overflow
from sdvrp.recourse.portions import Memo, Portions, empty_memos
from sdvrp.recourse.tails import overflow_level
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records


class Confidence(Rule):
    """Its sentence is `MeanLoad`'s."""

    levels: Integers
    """For each type of vehicle, the demand to stay within."""
    greatest_overflow: float
    is_kept_by_mean: bool
    """So it is for multiples of one closed form, and `MeanLoad` has said all."""
    by_kind: DayKinds
    total: RunningTotal
    loads: Floats
    """For each kind of day, those of the route at hand."""
    memos: Records[Memo]

    @staticmethod
    def applies(problem: Problem) -> bool:
        return not problem.demand.has_closed_form

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        levels = np.array([overflow_level(vehicle.capacity) for vehicle in problem.vehicles])
        law, atoms = problem.demand, portions.by_kind.atoms
        return cls(
            levels=levels,
            greatest_overflow=greatest_overflow(problem),
            is_kept_by_mean=law.sums_by_mean,
            by_kind=portions.by_kind,
            total=running_total(atoms, 1 + min(levels.max(), problem.size * atoms["units"].max())),
            loads=np.zeros(len(law.kinds)),
            memos=empty_memos(),
        )

    @inline
    def allows(self, route: RouteView) -> bool:
        if self.is_kept_by_mean:
            return True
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
        kinds, orders, loads = self.by_kind.kinds, self.by_kind.orders, self.loads
        stop = route.first()
        for kind in range(len(kinds)):
            loads[kind] = 0.0
        while stop != END:
            row, stop = route.portion(stop).row, route.following(stop)
            for kind in range(len(kinds)):
                loads[kind] += orders[row, kind].load
        overflow = 0.0
        for kind in range(len(kinds)):
            if kinds[kind].form == Form.TABLE:
                overflow += kinds[kind].chance * self._convolved_overflow(route, level, kind)
            elif loads[kind] > level * (1 + LOAD_TOLERANCE):
                overflow += kinds[kind].chance
        return overflow

    @inline
    def _convolved_overflow(self, route: RouteView, level: int, kind: int) -> float:
        self.total.clear()
        stop, overflow = route.first(), 1.0
        while stop != END:
            order, stop = self.by_kind.orders[route.portion(stop).row, kind], route.following(stop)
            self.total.add(order.first_atom, order.end_atom, level)
        for units in range(self.total.extent.width):
            overflow -= self.total.chance_of(units)
        return overflow

"""The chance constraint under a law with no closed form, where the mean does not decide it."""

from typing import Self

import numpy as np

from sdvrp.model.demand.tails import LOAD_TOLERANCE
from sdvrp.model.problem import Problem
from sdvrp.recourse.convolution import RunningTotal, running_total
from sdvrp.recourse.day_kinds import DayKinds, Form
from sdvrp.recourse.estimates.sample import Singles, count_above
from sdvrp.recourse.gate.rule import END, RouteView
from sdvrp.recourse.gate.screened import Screened
from sdvrp.recourse.limits import greatest_overflow
from sdvrp.recourse.portions import Portions
from sdvrp.recourse.tails import overflow_level
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, kernel


class Confidence(Screened):
    """Its sentence is `MeanLoad`'s."""

    levels: Integers
    """For each type of vehicle, the demand to stay within."""
    is_kept_by_mean: bool
    """So it is for multiples of one closed form, and `MeanLoad` has said all."""
    by_kind: DayKinds
    total: RunningTotal
    loads: Floats
    """For each kind of day, those of the route at hand."""
    totals: Singles
    """And for each day of the sample."""

    @staticmethod
    def applies(problem: Problem) -> bool:
        return not problem.demand.has_closed_form

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        levels = np.array([overflow_level(vehicle.capacity) for vehicle in problem.vehicles])
        law, screen = problem.demand, cls.screen(problem, portions, greatest_overflow(problem))
        return cls(
            **screen,
            levels=levels,
            is_kept_by_mean=law.sums_by_mean,
            by_kind=portions.by_kind,
            total=running_total(1 + min(levels.max(), problem.size * portions.by_kind.largest)),
            loads=np.zeros(len(law.kinds)),
            totals=np.zeros_like(screen["sample"].luck),
        )

    @inline
    def allows(self, route: RouteView) -> bool:
        if self.is_kept_by_mean:
            return True
        cargo, allowed = route.cargo(), self.ledger.risk
        room, variance = self.levels[cargo.vehicle] - cargo.load, cargo.variance + 1e-9
        # Cantelli's bound on passing the level, either way, settles most routes.
        beyond = variance / (variance + room**2)
        if beyond < (allowed if room > 0 else 1 - allowed):
            return room > 0
        return self._allows_close_call(route)

    @kernel
    def _allows_close_call(self, route: RouteView) -> bool:
        return self.judge(route, route.cargo().key + 1 + route.cargo().vehicle)

    @inline
    def go_through(self, route: RouteView, first: int, end: int) -> None:
        totals, stop = self.totals[first:end], route.first()
        for day in range(len(totals)):
            totals[day] = 0
        while stop != END:
            row = self.sample.row_for(route.portion(stop).row, first, end)
            demands, stop = self.sample.orders[row, first:end], route.following(stop)
            for day in range(len(totals)):
                totals[day] += demands[day]

    @inline
    def holds(self, route: RouteView, days: int, most_bad: int, is_generous: bool) -> bool:
        return count_above(self.totals[:days], self.levels[route.cargo().vehicle]) <= most_bad

    @inline
    def check(self, route: RouteView) -> tuple[bool, float]:
        before, level = self.total.extent.products, self.levels[route.cargo().vehicle]
        is_kept = self._overflow(route, level) <= self.ledger.risk - 1e-13
        return is_kept, 1.0 * (self.total.extent.products - before)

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
            self.total.add(self.by_kind.outcomes(order), level)
        for units in range(self.total.extent.width):
            overflow -= self.total.chance_of(units)
        return overflow

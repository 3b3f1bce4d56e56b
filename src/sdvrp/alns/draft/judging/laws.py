"""A route's exact recourse.

Insertions price places by curves over the mean load. For a law with a closed form those are right.
For any other they are a fit, and a finished route is priced again by convolution.
"""

import numpy as np

from sdvrp.alns.draft.links import onward
from sdvrp.alns.draft.proposal import Proposal
from sdvrp.alns.draft.walk import failure_cost, walk
from sdvrp.model.demand.tails import FixedTails
from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.recourse.convolution import RunningTotal, running_total
from sdvrp.recourse.curves import Curves, look_up
from sdvrp.recourse.failures import failures_at_visit
from sdvrp.recourse.gate.rule import END
from sdvrp.recourse.portions import Memo, Portion, Portions, empty_memos, ordered_key
from sdvrp.recourse.tails import failure_sums
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records

_MOST_VISITS_CONVOLVED = 5


class ClosedForm(Bundle):
    """Its methods take a route on any vehicle and in either direction, but with no visitor."""

    is_fitted: bool
    curves: Curves

    @inline
    def recourse(self, route: Proposal) -> float:
        if route.route().load <= self.curves.of(route.vehicle).safe_load:
            return 0.0
        visits = route.plan.visits
        return walk(visits, route.route(), self.curves, route.vehicle, route.backwards).recourse

    @inline
    def sums_of(self, route: Proposal, subset: int) -> tuple[float, float]:
        """G and H of those of its visits whose bits are set."""
        return _sums_by_curve(self.curves, route, subset)


class Convolved(ClosedForm):
    total: RunningTotal
    certain_sums: Floats
    """For each type of vehicle, G and H of a demand of exactly 0, 1, 2, … units."""
    memos: Records[Memo]

    @kernel
    def recourse(self, route: Proposal) -> float:
        stop, key = route.first(), route.vehicle
        while stop != END:
            key, stop = ordered_key(key, route.portion(stop)), route.following(stop)
        memo = self.memos[key % len(self.memos)]
        if memo.key != key:
            memo.key, memo.value = key, self._convolve(route)
        return memo.value

    @kernel
    def sums_of(self, route: Proposal, subset: int) -> tuple[float, float]:
        if route.route().stops > _MOST_VISITS_CONVOLVED:
            return _sums_by_curve(self.curves, route, subset)
        self.total.clear()
        stop = route.first()
        while subset:
            if subset & 1:
                self._add(route.portion(stop))
            stop, subset = route.following(stop), subset >> 1
        return self._sums(route)

    @inline
    def _convolve(self, route: Proposal) -> float:
        visits, stop = route.plan.visits, route.first()
        recourse = g_before = h_before = 0.0
        self.total.clear()
        while stop != END:
            self._add(route.portion(stop))
            g, h = self._sums(route)
            type1, type2 = failures_at_visit(g_before, h_before, g, h, visits[stop].no_demand)
            ahead, leg = onward(visits[stop], route.backwards)
            recourse += failure_cost(visits[stop], visits[ahead], leg, type1, type2)
            g_before, h_before, stop = g, h, route.following(stop)
        return recourse

    @inline
    def _add(self, portion: Portion) -> None:
        self.total.add(portion.first_atom, portion.end_atom, self.certain_sums.shape[1])

    @inline
    def _sums(self, route: Proposal) -> tuple[float, float]:
        total, g, h = self.total, 0.0, 0.0
        for units in range(route.plan.problem.vehicles[route.vehicle].capacity, total.extent.width):
            g += total.chance_of(units) * self.certain_sums[route.vehicle, units, 0]
            h += total.chance_of(units) * self.certain_sums[route.vehicle, units, 1]
        return g, h


@inline
def _sums_by_curve(curves: Curves, route: Proposal, subset: int) -> tuple[float, float]:
    visits, index, load = route.plan.visits, route.route().first, 0.0
    while subset:
        load += visits[index].load * (subset & 1)
        index, subset = visits[index].next, subset >> 1
    return look_up(curves.table, curves.of(route.vehicle), load)


def law_of(problem: Problem, curves: Curves, portions: Portions) -> ClosedForm:
    if problem.demand.has_closed_form:
        return ClosedForm(False, curves)
    # Totals beyond this width are too unlikely on a feasible route to change its rank.
    largest = [len(problem.demand.table_of(Visit(customer))) for customer in problem.customers]
    width = min(sum(largest), 4 * problem.capacity + 3 * max(largest))
    certain, rule = FixedTails(np.arange(float(width))), problem.rules.recourse
    sums = [failure_sums(certain, vehicle.capacity, rule) for vehicle in problem.vehicles]
    by_units = np.ascontiguousarray(np.transpose(sums, (0, 2, 1)))
    return Convolved(True, curves, running_total(portions.atoms, width), by_units, empty_memos())

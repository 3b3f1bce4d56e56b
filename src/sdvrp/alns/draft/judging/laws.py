"""A route's recourse.

Insertions price places by curves over the mean load. For a law with a closed form those are right.
For any other they are a fit, and a finished route is priced again on each kind of day: by
convolution where that is cheap, and else by its moments.
"""

import numpy as np

from sdvrp.alns.draft.links import onward
from sdvrp.alns.draft.proposal import Proposal
from sdvrp.alns.draft.walk import walk
from sdvrp.model.demand import Demand, Fixed
from sdvrp.model.demand.tails import FixedTails
from sdvrp.model.problem import Problem
from sdvrp.recourse.convolution import RunningTotal, running_total
from sdvrp.recourse.curves import Curves, look_up, tabulate
from sdvrp.recourse.day_kinds import DayKinds, Form, Order
from sdvrp.recourse.estimates.effort import priced_exactly_up_to
from sdvrp.recourse.estimates.moments import Moments, add_order, chance_of_reaching, clear_moments
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost
from sdvrp.recourse.gate.rule import END
from sdvrp.recourse.limits import load_limits
from sdvrp.recourse.ordering import Stops
from sdvrp.recourse.portions import Memo, Portions, empty_memos, ordered_key
from sdvrp.recourse.tails import failure_sums
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, record, records

_MOST_VISITS_ORDERED_BY_KIND = 5
_NEGLIGIBLE = 1e-6


class ClosedForm(Bundle):
    """Its methods take a route on any vehicle and in either direction, but with no visitor."""

    is_fitted: bool
    """The curves are not the whole truth, so a finished route is priced again."""
    is_rough: bool
    """They may even misjudge which loads are safe."""
    curves: Curves

    @inline
    def recourse(self, route: Proposal) -> float:
        return _recourse_by_curve(self.curves, route)

    @inline
    def sum_subsets(self, route: Proposal, stops: Stops) -> None:
        """Fill in `sums` and `idle` of the stops, which are the route's."""
        _sum_subsets_by_curve(self.curves, route, stops)


class Call:
    """A visit of the route at hand."""

    row: int
    type1_cost: float
    type2_cost: float


class ByKind(ClosedForm):
    by_kind: DayKinds
    kind_curves: Curves
    """For the kinds that have no tables."""
    total: RunningTotal
    moments: Moments
    exact_up_to: float
    """Of a route's stops times its load."""
    certain_sums: Floats
    """For each type of vehicle, G and H of a demand of exactly 0, 1, 2, … units."""
    calls: Records[Call]
    memos: Records[Memo]

    @kernel
    def recourse(self, route: Proposal) -> float:
        stop, key, no_demand = route.first(), route.vehicle, 0.0
        while stop != END:
            portion, stop = route.portion(stop), route.following(stop)
            key, no_demand = ordered_key(key, portion), no_demand + portion.no_demand
        if no_demand < _NEGLIGIBLE and self.by_kind.kinds[0].form == Form.COUNTED:
            # Under levels the curves err only where an empty vehicle meets an order of nothing.
            return _recourse_by_curve(self.curves, route)
        memo, kinds = self.memos[key % len(self.memos)], self.by_kind.kinds
        if memo.key != key:
            self._list_calls(route)
            memo.key, memo.value = key, 0.0
            for kind in range(len(kinds)):
                memo.value += kinds[kind].chance * self._recourse_on(route, kind)
        return memo.value

    @kernel
    def sum_subsets(self, route: Proposal, stops: Stops) -> None:
        size, kinds, orders = route.route().stops, self.by_kind.kinds, self.by_kind.orders
        if size > _MOST_VISITS_ORDERED_BY_KIND:
            return _sum_subsets_by_curve(self.curves, route, stops)
        self._list_calls(route)
        for subset in range(1 << size):
            stops.sums[subset, 0] = stops.sums[subset, 1] = 0.0
            for last in range(size):
                stops.idle[subset, last] = 0.0
            for kind in range(len(kinds)):
                g, h = self._clear()
                for stop in range(size):
                    if subset >> stop & 1:
                        g, h = self._sums_with(route, kind, orders[self.calls[stop].row, kind])
                stops.sums[subset, 0] += kinds[kind].chance * g
                stops.sums[subset, 1] += kinds[kind].chance * h
                for last in range(size):
                    no_demand = orders[self.calls[last].row, kind].no_demand
                    stops.idle[subset, last] += kinds[kind].chance * h * no_demand

    @inline
    def _list_calls(self, route: Proposal) -> None:
        visits, stop = route.plan.visits, route.first()
        for position in range(route.route().stops):
            call, visit = self.calls[position], visits[stop]
            ahead, leg = onward(visit, route.backwards)
            call.row, stop = route.portion(stop).row, ahead
            call.type1_cost = type1_cost(visit.to_depot, visit.from_depot)
            call.type2_cost = type2_cost(visit.to_depot, visits[ahead].from_depot, leg)

    @inline
    def _recourse_on(self, route: Proposal, kind: int) -> float:
        recourse, (g_before, h_before) = 0.0, self._clear()
        for position in range(route.route().stops):
            call = self.calls[position]
            order = self.by_kind.orders[call.row, kind]
            g, h = self._sums_with(route, kind, order)
            if g:
                type1, type2 = failures_at_visit(g_before, h_before, g, h, order.no_demand)
                recourse += type1 * call.type1_cost + type2 * call.type2_cost
                g_before, h_before = g, h
        return recourse

    @inline
    def _clear(self) -> tuple[float, float]:
        """Start from no demand, and give its G and H."""
        self.total.clear()
        clear_moments(self.moments)
        return 0.0, 0.0

    @inline
    def _sums_with(self, route: Proposal, kind: int, order: Order) -> tuple[float, float]:
        """G and H once one more order is added."""
        add_order(self.moments, order)
        if self.by_kind.kinds[kind].form != Form.TABLE:
            curves = self.kind_curves
            return look_up(curves.table, curves.of(route.vehicle), self.moments.load)
        if route.route().stops * route.route().load > self.exact_up_to:
            return self._sums_by_moments(route)
        return self._sums_by_convolution(route, order)

    @inline
    def _sums_by_moments(self, route: Proposal) -> tuple[float, float]:
        """G and H of a certain demand step only at a multiple of the capacity, and just past it."""
        sums, g, h = self.certain_sums[route.vehicle], 0.0, 0.0
        capacity = route.plan.problem.vehicles[route.vehicle].capacity
        for level in range(capacity, len(sums) - 1, capacity):
            reached = chance_of_reaching(self.moments, level)
            if reached < _NEGLIGIBLE:
                break
            passed = chance_of_reaching(self.moments, level + 1)
            g += reached * (sums[level, 0] - sums[level - 1, 0])
            g += passed * (sums[level + 1, 0] - sums[level, 0])
            h += (reached - passed) * sums[level, 1]
        return g, h

    @inline
    def _sums_by_convolution(self, route: Proposal, order: Order) -> tuple[float, float]:
        total, g, h = self.total, 0.0, 0.0
        total.add(self.by_kind.outcomes(order), self.certain_sums.shape[1])
        for units in range(route.plan.problem.vehicles[route.vehicle].capacity, total.extent.width):
            g += total.chance_of(units) * self.certain_sums[route.vehicle, units, 0]
            h += total.chance_of(units) * self.certain_sums[route.vehicle, units, 1]
        return g, h


@inline
def _recourse_by_curve(curves: Curves, route: Proposal) -> float:
    if route.route().load <= curves.of(route.vehicle).safe_load:
        return 0.0
    return walk(route.plan.visits, route.route(), curves, route.vehicle, route.backwards).recourse


@kernel
def _sum_subsets_by_curve(curves: Curves, route: Proposal, stops: Stops) -> None:
    size = route.route().stops
    for subset in range(1 << size):
        load = 0.0
        for stop in range(size):
            load += stops.means[stop] * (subset >> stop & 1)
        g, h = look_up(curves.table, curves.of(route.vehicle), load)
        stops.sums[subset, 0], stops.sums[subset, 1] = g, h
        for last in range(size):
            stops.idle[subset, last] = h * stops.no_demand[last]


def law_of(problem: Problem, curves: Curves, portions: Portions) -> ClosedForm:
    law, rule, by_kind = problem.demand, problem.rules.recourse, portions.by_kind
    if law.has_closed_form:
        return ClosedForm(False, False, curves)
    capacities = [vehicle.capacity for vehicle in problem.vehicles]
    busiest = law.means_by_kind.sum(axis=1).max()
    untabled: Demand = Fixed(law.means)
    if law.sums_by_mean:
        untabled = law.kinds[0].law
        busiest = min(busiest, law.levels.max() * (max(load_limits(problem)) + law.means.max()))
    # Totals beyond this width are too unlikely on a feasible route to change its rank.
    ends = by_kind.orders["end_atom"][portions.grid["row"][1:, -1]]
    lengths = 1 + by_kind.atoms["units"][np.maximum(ends - 1, 0)].max(axis=1)
    loads = 4 * max(law.levels.max(), 1) * problem.capacity
    width = int(min(lengths.sum(), loads + 3 * lengths.max()))
    sums = [failure_sums(FixedTails(np.arange(float(width))), each, rule) for each in capacities]
    return ByKind(
        is_fitted=True,
        is_rough=not law.sums_by_mean,
        curves=curves,
        by_kind=by_kind,
        kind_curves=tabulate(untabled, rule, [(capacity, busiest) for capacity in capacities]),
        total=running_total(width),
        moments=record(Moments),
        exact_up_to=priced_exactly_up_to(problem, by_kind),
        certain_sums=np.ascontiguousarray(np.transpose(sums, (0, 2, 1))),
        calls=records(Call, problem.size),
        memos=empty_memos(),
    )

"""Quicker forms of the gate's limits. For a visitor to a route, each takes constant time."""

from typing import Self

import numpy as np

from sdvrp.alns.draft.proposal import Proposal, as_it_is
from sdvrp.model.limits import has_trips
from sdvrp.model.problem import Problem
from sdvrp.recourse.gate.access import Access
from sdvrp.recourse.gate.further_loads import FurtherLoads
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.recourse.gate.rule import Rule
from sdvrp.recourse.portions import Portions
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, kernel


class QuickAccess(Access):
    """A route that is offered a visitor has only customers whom its own vehicle may serve."""

    @inline
    def rules_out(self, route: Proposal) -> bool:  # type: ignore[override]
        customer, steps = route.visitor
        if steps and not self.may_serve[route.vehicle, customer]:
            return True
        is_known = steps and route.vehicle == route.route().vehicle
        return not (is_known or self.serves_all(route))

    @inline
    def allows(self, route: Proposal) -> bool:  # type: ignore[override]
        return not self.rules_out(route)


class QuickLoads(FurtherLoads):
    """It notes the sums of the routes as they are, under the hash of their visits."""

    keys: Integers
    """Their number is a power of two."""
    sums: Floats

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        notes = 2 ** (2 * problem.size + 1000).bit_length()
        keys, sums = np.zeros(notes, np.int64), np.zeros((notes, len(problem.loads)))
        return cls(**FurtherLoads.of(problem, portions)._by_name(), keys=keys, sums=sums)

    @inline
    def rules_out(self, route: Proposal) -> bool:  # type: ignore[override]
        key, row, is_over = route.route().key, route.added().row, False
        note = key & (len(self.keys) - 1)
        if self.keys[note] != key:
            self._take_note(as_it_is(route.plan, route.slot), note)
        for load in range(len(self.amounts)):
            total = self.sums[note, load] + self.amounts[load, row]
            is_over |= total > self.limits[route.vehicle, load]
        return is_over

    @inline
    def allows(self, route: Proposal) -> bool:  # type: ignore[override]
        return not self.rules_out(route)

    @kernel
    def _take_note(self, route: Proposal, note: int) -> None:
        self.keys[note] = route.route().key
        for load in range(len(self.amounts)):
            self.sums[note, load] = self.total(route, load)


class QuickDistance(MostDistance):
    is_cost: bool
    """The odometer runs as the cost does, so a route that is offered a visitor knows its length."""

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        is_cost = problem.odometer is problem.distances and not has_trips(problem)
        return cls(**MostDistance.of(problem, portions)._by_name(), is_cost=is_cost)

    @inline
    def rules_out(self, route: Proposal) -> bool:  # type: ignore[override]
        (customer, steps), own = route.visitor, route.route()
        if not (steps and self.is_cost):
            return False
        visits, roads = route.plan.visits, route.plan.problem.distances
        last, onward = visits[route.after].customer, visits[route.ahead_of(route.after)].customer
        detour = roads[last, customer] + roads[customer, onward] - roads[last, onward]
        length = own.length_backwards if route.backwards else own.length
        return length + detour > self.limits[route.vehicle]

    @inline
    def allows(self, route: Proposal) -> bool:  # type: ignore[override]
        is_known = route.visitor.steps > 0 and self.is_cost
        return is_known or self.length(route) <= self.limits[route.vehicle]


QUICK_FORMS: dict[type[Rule], type[Rule]] = {
    Access: QuickAccess,
    FurtherLoads: QuickLoads,
    MostDistance: QuickDistance,
}

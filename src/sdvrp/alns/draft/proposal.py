"""A route as it would be after a change, which can be checked and priced without making it."""

from typing import NamedTuple

from sdvrp.alns.draft.links import NO_SLOT, NOBODY, Route, Visitor, onward
from sdvrp.alns.draft.plan import Draft
from sdvrp.recourse.gate.rule import END, Cargo
from sdvrp.recourse.portions import Portion
from sdvrp.support.compiled import inline

_NO_VISITOR = Visitor(NOBODY, 0)
_NOWHERE, _VISITORS_STOP = -2, -3


class Proposal(NamedTuple):
    """One of a plan's routes, perhaps on another vehicle, backwards, or with one more visit.

    It is the search's `RouteView`.
    """

    plan: Draft
    slot: int
    vehicle: int
    backwards: bool
    visitor: Visitor
    after: int
    """The entry that comes before the visitor."""

    @inline
    def route(self) -> Route:
        return self.plan.routes[self.slot]

    @inline
    def on(self, vehicle: int) -> "Proposal":
        return Proposal(self.plan, self.slot, vehicle, self.backwards, self.visitor, self.after)

    @inline
    def turned(self, backwards: bool) -> "Proposal":
        return Proposal(self.plan, self.slot, self.vehicle, backwards, self.visitor, self.after)

    @inline
    def at(self, after: int) -> "Proposal":
        return Proposal(self.plan, self.slot, self.vehicle, self.backwards, self.visitor, after)

    @inline
    def ahead_of(self, index: int) -> int:
        """The entry that the route as it is comes to after this one."""
        route = self.route()
        if index == route.depot:
            return route.last if self.backwards else route.first
        return onward(self.plan.visits[index], self.backwards)[0]

    @inline
    def added(self) -> Portion:
        return self.plan.problem.portions[self.visitor.customer, self.visitor.steps]

    @inline
    def cargo(self) -> Cargo:
        route, added, steps = self.route(), self.added(), self.visitor.steps
        return Cargo(
            self.vehicle,
            route.load + added.load,
            route.variance + added.variance,
            route.stops + (steps > 0),
            int(route.split != NOBODY) + int(0 < steps < self.plan.problem.share_steps),
            route.key ^ added.key,
            1 + route.other_trips,
            route.other_stops,
        )

    @inline
    def trip(self, number: int) -> "Proposal":
        routes, slot = self.plan.routes, self.slot
        while routes[slot].earlier != NO_SLOT:
            slot, number = routes[slot].earlier, number - 1
        slot = self.slot  # a trip that is only pretended is not in the chain, so start from it
        for _ in range(abs(number)):
            slot = routes[slot].later if number > 0 else routes[slot].earlier
        return (
            Proposal(self.plan, slot, self.vehicle, False, _NO_VISITOR, _NOWHERE)
            if number
            else self
        )

    @inline
    def first(self) -> int:
        return self.following(self.route().depot)

    @inline
    def following(self, stop: int) -> int:
        if stop == self.after:
            return _VISITORS_STOP
        index = self.ahead_of(self.after if stop == _VISITORS_STOP else stop)
        return END if index == self.route().depot else index

    @inline
    def portion(self, stop: int) -> Portion:
        if stop == _VISITORS_STOP:
            return self.added()
        visit = self.plan.visits[stop]
        return self.plan.problem.portions[visit.customer, visit.steps]


@inline
def as_it_is(plan: Draft, slot: int) -> Proposal:
    return Proposal(plan, slot, plan.routes[slot].vehicle, False, _NO_VISITOR, _NOWHERE)


@inline
def with_visitor(plan: Draft, slot: int, visitor: Visitor) -> Proposal:
    """The visitor comes first, until `at` gives it another place."""
    route = plan.routes[slot]
    return Proposal(plan, slot, route.vehicle, False, visitor, route.depot)

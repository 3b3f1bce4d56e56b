"""The plan under work as a user's own operator sees it: plain Python, with the rules enforced."""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.alns.draft import NO_SLOT, NOBODY, Draft, Judge, Visitor, with_visitor
from sdvrp.alns.draft.encoding import routes_of
from sdvrp.alns.operators.placing import shortlist
from sdvrp.alns.operators.placing.placement import Placement, best_place, insert
from sdvrp.alns.operators.placing.shortlist import NOWHERE, Shortlist
from sdvrp.alns.operators.placing.terms import Terms
from sdvrp.model.plan import Route
from sdvrp.model.problem import Problem
from sdvrp.support.arrays import Integers
from sdvrp.support.checks import number, whole_number
from sdvrp.support.compiled import kernel
from sdvrp.support.errors import InputError


class Place(NamedTuple):
    """The best place for a visit on one route."""

    price: float
    """What the visit adds to the objective."""
    route: int
    """An index of `PlanView.routes`. Those past its end stand for a new route of each type."""
    position: int
    """How many of the route's visits come before it."""


class PlanView:
    """A plan that a removal takes customers from, and an insertion puts them back into."""

    def __init__(
        self, problem: Problem, plan: Draft, judge: Judge, scratch: Shortlist, terms: Terms
    ) -> None:
        self.problem, self._plan, self._judge = problem, plan, judge
        self._scratch, self._terms = scratch, terms

    @property
    def routes(self) -> list[Route]:
        """The routes in use. Their indices may change when one is opened or emptied."""
        return routes_of(self.problem, self._plan)

    @property
    def customers(self) -> list[int]:
        """The customers who are in the plan."""
        slots = self._plan.visits["slot"][: self.problem.size + 1]
        return np.flatnonzero(slots != NO_SLOT).tolist()

    @property
    def removed(self) -> list[int]:
        """The customers who wait to be inserted, wholly or in part, in the order of removal."""
        return [customer for customer in self._waiting if self._missing_steps(customer)]

    def remove(self, customer: int) -> None:
        """Take a customer out of the plan, both visits if it is split."""
        customer = self._customer(customer)
        if customer in self._waiting:
            raise InputError(f"customer {customer} has been removed already")
        self._plan.remove(customer)
        self._judge.reprice_changed(self._plan)

    def places(self, customer: int, share: float = 1.0) -> list[Place]:
        """The best place on each route that can take this visit, new ones too, cheapest first."""
        visitor, slots = Visitor(self._customer(customer), self._steps(share)), self._slots()
        _ask_each(self._plan, self._judge, self._scratch, np.array(slots), visitor, self._terms)
        offers = self._scratch.offers[1 : len(slots) + 1, visitor.steps]
        return sorted(
            Place(float(offer.price), route, self._stops(offer.slot).index(offer.after))
            for route, offer in enumerate(offers)
            if offer.price < math.inf
        )

    def insert(self, customer: int, route: int, position: int, share: float = 1.0) -> None:
        """Put a visit at a position of a route. To split a customer, insert each part."""
        plan, customer, steps = self._plan, self._customer(customer), self._steps(share)
        all_steps, missing = plan.problem.share_steps, self._missing_steps(customer)
        slots = self._slots()
        slot = slots[whole_number("route", route, 0, len(slots) - 1)]
        stops = self._stops(slot)
        position = whole_number("position", position, 0, len(stops) - 2)
        if missing == 0:
            raise InputError(f"customer {customer} is in the plan already")
        if missing not in (steps, all_steps):
            rest = missing / all_steps
            raise InputError(f"the rest of customer {customer} is a share of {rest:g}")
        if steps < all_steps and plan.routes[slot].split != NOBODY:
            raise InputError(f"route {route} holds a split customer already")
        before, after = plan.visits["customer"][stops[position : position + 2]]
        if plan.problem.roads[before, customer] + plan.problem.roads[customer, after] == math.inf:
            raise InputError(f"no road leads through customer {customer} at that position")
        visitor = Visitor(customer, steps)
        if not _insert_if_allowed(plan, self._judge, visitor, slot, stops[position]):
            late = ", or make it late" if self.problem.day else ""
            raise InputError(f"customer {customer} would overload route {route}{late}")

    @property
    def _waiting(self) -> list[int]:
        return self._plan.waiting.items[: self._plan.waiting.used[0]].tolist()

    def _customer(self, customer: int) -> int:
        return whole_number("a customer", customer, 1, self.problem.size)

    def _steps(self, share: float) -> int:
        all_steps = self.problem.rules.share_steps
        steps = number("a share", share, 0, 1, above=True) * all_steps
        if abs(steps - max(round(steps), 1)) > 1e-6:
            raise InputError(f"a share must be a multiple of 1/{all_steps}, not {share:g}")
        return round(steps)

    def _missing_steps(self, customer: int) -> int:
        own = self._plan.visits[customer :: self._plan.problem.twin]
        return self.problem.rules.share_steps - int(own["steps"][own["slot"] != NO_SLOT].sum())

    def _slots(self) -> list[int]:
        in_use = np.flatnonzero(self._plan.routes["stops"]).tolist()
        return [*in_use, *range(len(self.problem.vehicles))]

    def _stops(self, slot: int) -> list[int]:
        """A route's entries, from its depot to its depot."""
        route = self._plan.routes[slot]
        stops = [int(route.depot), int(route.first)]
        while stops[-1] != route.depot:
            stops.append(int(self._plan.visits[stops[-1]].next))
        return stops


@kernel
def _ask_each(
    plan: Draft, judge: Judge, scratch: Shortlist, slots: Integers, visitor: Visitor, terms: Terms
) -> None:
    """Note the offers from option 1 on. Each route is asked alone, so that none is outbid."""
    for route in range(len(slots)):
        scratch.clear()
        scratch.consider(slots[route])
        scratch.note(route + 1, visitor.steps, best_place(plan, judge, scratch, visitor, terms))


@kernel
def _insert_if_allowed(plan: Draft, judge: Judge, visitor: Visitor, slot: int, after: int) -> bool:
    proposal = with_visitor(plan, slot, visitor).at(after)
    if not (judge.gate.carries(proposal) and judge.gate.allows_order(proposal)):
        return False
    place = shortlist.Place(0.0, slot, visitor.steps, after, False, proposal.vehicle)
    insert(plan, judge, visitor.customer, Placement(place, NOWHERE), False)
    return True

"""The plan under work as a user's own operator sees it: plain Python, with the rules enforced."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sdvrp.alns.custom import view_kernels
from sdvrp.alns.draft.encoding import blank_rows, to_routes, write_plan
from sdvrp.alns.draft.state import DEPOT, UNUSED, Aim, State
from sdvrp.model.plan import Route
from sdvrp.model.problem import Problem
from sdvrp.support.checks import number, whole_number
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

    def __init__(self, problem: Problem, state: State, aim: Aim) -> None:
        self.problem = problem
        self._state, self._aim = state, aim

    @property
    def routes(self) -> list[Route]:
        """The routes in use. Their indices may change when one is opened or emptied."""
        rows = blank_rows(len(self._state.plan.visits))
        write_plan(self._state.plan, rows)
        return list(to_routes(self.problem, rows))

    @property
    def customers(self) -> list[int]:
        """The customers who are in the plan."""
        slots = self._state.plan.visits["slot"][: self.problem.size + 1]
        return np.flatnonzero(slots != UNUSED).tolist()

    @property
    def removed(self) -> list[int]:
        """The customers who wait to be inserted, wholly or in part, in the order of removal."""
        waiting = self._state.waiting["customer"][: self._state.counts.waiting].tolist()
        return [customer for customer in waiting if self._missing_steps(customer)]

    def remove(self, customer: int) -> None:
        """Take a customer out of the plan, both visits if it is split."""
        customer = self._customer(customer)
        if customer in self._state.waiting["customer"][: self._state.counts.waiting]:
            raise InputError(f"customer {customer} has been removed already")
        view_kernels.remove_and_reprice(self._state, customer)

    def places(self, customer: int, share: float = 1.0) -> list[Place]:
        """The best place on each route that can take this visit, new ones too, cheapest first."""
        state, customer, steps = self._state, self._customer(customer), self._steps(share)
        view_kernels.offer_everywhere(state, customer, steps, self._aim)
        places = []
        for route, slot in enumerate(self._slots()):
            offer = state.offers[route, steps]
            if offer.price < math.inf:
                position = self._stops(slot).index(offer.after)
                places.append(Place(float(offer.price), route, position))
        return sorted(places)

    def insert(self, customer: int, route: int, position: int, share: float = 1.0) -> None:
        """Put a visit at a position of a route. To split a customer, insert each part."""
        state, customer, steps = self._state, self._customer(customer), self._steps(share)
        all_steps, missing, slots = (
            state.facts.share_steps,
            self._missing_steps(customer),
            self._slots(),
        )
        slot = slots[whole_number("route", route, 0, len(slots) - 1)]
        stops = self._stops(slot)
        after = stops[whole_number("position", position, 0, len(stops) - 1)]
        if missing == 0:
            raise InputError(f"customer {customer} is in the plan already")
        if missing not in (steps, all_steps):
            raise InputError(
                f"the rest of customer {customer} is a share of {missing / all_steps:g}"
            )
        if steps < all_steps and state.plan.routes[slot].split:
            raise InputError(f"route {route} holds a split customer already")
        around = state.plan.visits["customer"][[after, [*stops, DEPOT][int(position) + 1]]]
        if state.roads[around[0], customer] + state.roads[customer, around[1]] == math.inf:
            raise InputError(f"no road leads through customer {customer} at that position")
        late = ", or make it late" if self.problem.day else ""
        if not view_kernels.insert_if_it_fits(state, customer, steps, slot, after):
            raise InputError(f"customer {customer} would overload route {route}{late}")

    def _customer(self, customer: int) -> int:
        return whole_number("a customer", customer, 1, self.problem.size)

    def _steps(self, share: float) -> int:
        all_steps = self.problem.rules.share_steps
        steps = number("a share", share, 0, 1, above=True) * all_steps
        if abs(steps - max(round(steps), 1)) > 1e-6:
            raise InputError(f"a share must be a multiple of 1/{all_steps}, not {share:g}")
        return round(steps)

    def _missing_steps(self, customer: int) -> int:
        own = self._state.plan.visits[customer :: self.problem.size]
        return self.problem.rules.share_steps - int(own["steps"][own["slot"] != UNUSED].sum())

    def _slots(self) -> list[int]:
        in_use = np.flatnonzero(self._state.plan.routes["stops"]).tolist()
        return [*in_use, *range(len(self.problem.vehicles))]

    def _stops(self, slot: int) -> list[int]:
        """The depot, then a route's visits."""
        stops, index = [DEPOT], int(self._state.plan.routes[slot].first)
        while index != DEPOT:
            stops.append(index)
            index = int(self._state.plan.visits[index].next)
        return stops


def run_users_operator(
    operator: Callable[[PlanView, np.random.Generator], object],
    name: str,
    view: PlanView,
    kind: str,
    rng: np.random.Generator,
) -> None:
    """Run a removal or an insertion, and name it in any error."""
    try:
        operator(view, rng)
        waiting = view._state.waiting["customer"][: view._state.counts.waiting].tolist()
        if kind == "removal" and (back := set(waiting) & set(view.customers)):
            raise InputError(f"it inserted customer {min(back)}, which is an insertion's job")
        if kind == "insertion" and (left := view.removed):
            raise InputError(f"it left customer {left[0]} unserved, wholly or in part")
    except InputError as error:
        raise InputError(f"the {kind} {name} broke a rule: {error}") from error

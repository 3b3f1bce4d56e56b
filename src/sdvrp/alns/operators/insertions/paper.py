"""The paper's construction and its four insertions.

Each has a rule that says where one customer goes, and `_insert_each` applies it to all who wait.
"""

import math
from collections.abc import Callable

from sdvrp.alns.draft import NO_SLOT, Draft, Judge, Visitor, with_visitor
from sdvrp.alns.draft.score import Aim
from sdvrp.alns.operators.placing.choosing import cheapest_place
from sdvrp.alns.operators.placing.offers import collect_offers, limits_passed
from sdvrp.alns.operators.placing.placement import (
    Placement,
    best_place,
    best_split,
    best_whole,
    insert,
    sort_waiting,
)
from sdvrp.alns.operators.placing.shortlist import NOWHERE, Place, Shortlist
from sdvrp.alns.operators.placing.terms import Brief, Terms, plain_terms
from sdvrp.alns.operators.registry import operator
from sdvrp.recourse.curves import look_up
from sdvrp.support.compiled import inline, kernel

Where = Callable[[Draft, Judge, Shortlist, int, Terms], Placement]

# The penalty steers a choice among new routes to the vehicles that are left.
_BY_COST = Aim(cost_weight=1.0, imbalance_weight=0.0, vehicle_penalty=1e18)
_BY_BALANCE = Aim(cost_weight=1e-9, imbalance_weight=1.0)


@operator()
def best_balance(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    _insert_each(plan, judge, shortlist, _on_any_route, plain_terms(_BY_BALANCE, brief.rng))


@operator(lambda it: it.allows_splits)
def split(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    _insert_each(plan, judge, shortlist, _on_cheapest_pair, plain_terms(_BY_COST, brief.rng))


@operator()
def greedy(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    _sort_by_demand(plan, shortlist, -1)
    _insert_each(plan, judge, shortlist, _on_any_route, plain_terms(_BY_COST, brief.rng))


@operator()
def least_failure(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    _insert_each(plan, judge, shortlist, _on_safest_route, plain_terms(_BY_COST, brief.rng))


@operator()
def construction(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    _sort_by_demand(plan, shortlist, 1)
    _insert_each(plan, judge, shortlist, _as_much_as_fits, plain_terms(_BY_COST, brief.rng))


@kernel
def _insert_each(
    plan: Draft, judge: Judge, shortlist: Shortlist, where: Where, terms: Terms
) -> None:
    """One who fits nowhere gets a new route, which is barred if it is late even alone."""
    for customer in plan.waiting.items[: plan.waiting.size()]:
        judge.trips.stand_in(plan, terms.rng)
        placement, is_lenient = where(plan, judge, shortlist, customer, terms), False
        if not placement.is_found() or plan.totals.routes < plan.problem.min_vehicles:
            for is_lenient in (False, True):
                by_cost = plain_terms(_BY_COST, terms.rng, is_lenient)
                placement = _on_new_route(plan, judge, shortlist, customer, by_cost)
                if placement.is_found():
                    break
        insert(plan, judge, customer, placement, is_lenient)


@kernel
def _on_any_route(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, terms: Terms
) -> Placement:
    shortlist.list_routes(plan, False, NO_SLOT)
    return best_whole(plan, judge, shortlist, customer, terms)


@kernel
def _on_cheapest_pair(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, terms: Terms
) -> Placement:
    """Of unpaired routes, the one with fewer customers taking more."""
    all_steps, best = plan.problem.share_steps, Placement(NOWHERE, NOWHERE)
    shortlist.list_routes(plan, True, NO_SLOT)
    collect_offers(plan, judge, shortlist, Visitor(customer, 1), all_steps - 1, terms, math.inf)
    slots = shortlist.slots.items[: shortlist.slots.size()]
    for a in range(len(slots)):
        for b in range(a):
            stops_a, stops_b = plan.routes[slots[a]].stops, plan.routes[slots[b]].stops
            steps = min(max(round(all_steps * stops_b / (stops_a + stops_b)), 1), all_steps - 1)
            one, other = shortlist.offer(a, steps), shortlist.offer(b, all_steps - steps)
            if one.price + other.price < best.price():
                best = Placement(one, other)
    return best


@kernel
def _on_safest_route(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, terms: Terms
) -> Placement:
    """The cheapest place on the route least likely to fail."""
    curves, whole = plan.problem.curves, Visitor(customer, plan.problem.share_steps)
    safest, least = NO_SLOT, (math.inf, math.inf)
    shortlist.list_routes(plan, False, NO_SLOT)
    for slot in shortlist.slots.items[: shortlist.slots.size()]:
        route = plan.routes[slot]
        failures = look_up(curves.table, curves.of(route.vehicle), route.load)[0]
        risk = failures, route.load / plan.problem.vehicles[route.vehicle].capacity
        if risk < least and _can_take(plan, judge, shortlist, slot, whole, terms):
            safest, least = slot, risk
    return Placement(_place_on(plan, judge, shortlist, safest, whole, terms), NOWHERE)


@kernel
def _as_much_as_fits(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, terms: Terms
) -> Placement:
    """The cheapest place, with as large a share as fits there, and the best place for the rest."""
    steps = all_steps = plan.problem.share_steps
    slot, least = NO_SLOT, math.inf
    shortlist.list_routes(plan, False, NO_SLOT)
    for other in shortlist.slots.items[: shortlist.slots.size()]:
        price = _price_however_full(plan, judge, shortlist, other, Visitor(customer, steps), terms)
        slot, least = (other, price) if price < least else (slot, least)
    if slot == NO_SLOT:
        return _on_any_route(plan, judge, shortlist, customer, terms)
    while steps and not judge.gate.carries(with_visitor(plan, slot, Visitor(customer, steps))):
        steps -= 1
    if 0 < steps < all_steps:
        rest = Visitor(customer, all_steps - steps)
        shortlist.list_routes(plan, True, slot)
        elsewhere = best_place(plan, judge, shortlist, rest, terms)
        if elsewhere.slot == NO_SLOT:
            shortlist.clear()
            shortlist.consider_new_routes(plan, 1)
            elsewhere = best_place(plan, judge, shortlist, rest, terms)
        if elsewhere.slot != NO_SLOT:
            here = _place_on(plan, judge, shortlist, slot, Visitor(customer, steps), terms)
            return Placement(here, elsewhere)
    return _on_any_route(plan, judge, shortlist, customer, terms)


@kernel
def _on_new_route(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, terms: Terms
) -> Placement:
    """Or, if no vehicle that is left can take it all, over unpaired or new ones."""
    shortlist.clear()
    shortlist.consider_new_routes(plan, 1)
    whole = best_whole(plan, judge, shortlist, customer, terms)
    is_further_trip = whole.is_found() and plan.routes[whole.one.slot].other_trips
    if is_further_trip or (whole.is_found() and not limits_passed(plan, whole.one.vehicle, 1)):
        return whole
    shortlist.list_routes(plan, True, NO_SLOT)
    shortlist.consider_new_routes(plan, 2)
    pair = best_split(plan, judge, shortlist, customer, terms, math.inf)
    return pair if pair.price() < whole.price() else whole


@inline
def _can_take(
    plan: Draft, judge: Judge, shortlist: Shortlist, slot: int, visitor: Visitor, terms: Terms
) -> bool:
    return judge.gate.carries(with_visitor(plan, slot, visitor)) and (
        not judge.gate.depends_on_order
        or _price_however_full(plan, judge, shortlist, slot, visitor, terms) < math.inf
    )


@kernel
def _price_however_full(
    plan: Draft, judge: Judge, shortlist: Shortlist, slot: int, visitor: Visitor, terms: Terms
) -> float:
    proposal = with_visitor(plan, slot, visitor)
    return cheapest_place(proposal, judge, shortlist.gaps, terms, math.inf).price


@inline
def _place_on(
    plan: Draft, judge: Judge, shortlist: Shortlist, slot: int, visitor: Visitor, terms: Terms
) -> Place:
    shortlist.clear()
    if slot != NO_SLOT:
        shortlist.consider(slot)
    return best_place(plan, judge, shortlist, visitor, terms)


@inline
def _sort_by_demand(plan: Draft, shortlist: Shortlist, sign: int) -> None:
    for position in range(plan.waiting.size()):
        shortlist.ranks[position] = sign * plan.problem.load_of(plan.waiting.items[position])
    sort_waiting(plan, shortlist)

"""Choosing among the offers, and putting a customer in the chosen places."""

import math
from typing import NamedTuple

from sdvrp.alns.draft import NO_SLOT, Draft, Judge, Visitor, with_visitor
from sdvrp.alns.operators.placing.offers import collect_offers
from sdvrp.alns.operators.placing.shortlist import NOWHERE, Place, Shortlist
from sdvrp.alns.operators.placing.terms import Terms
from sdvrp.support.compiled import inline, kernel


class Placement(NamedTuple):
    """Where a customer goes: two places if it is split, and otherwise one, or none."""

    one: Place
    other: Place

    @inline
    def is_found(self) -> bool:
        return self.one.slot != NO_SLOT

    @inline
    def is_split(self) -> bool:
        return self.other.slot != NO_SLOT

    @inline
    def price(self) -> float:
        return self.one.price + self.other.price if self.is_split() else self.one.price


@kernel
def best_place(
    plan: Draft, judge: Judge, shortlist: Shortlist, visitor: Visitor, terms: Terms
) -> Place:
    """For one visit, on the routes of the shortlist."""
    collect_offers(plan, judge, shortlist, visitor, visitor.steps, terms, math.inf)
    return _two_cheapest(shortlist, visitor.steps)[0]


@inline
def best_whole(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, terms: Terms
) -> Placement:
    whole = Visitor(customer, plan.problem.share_steps)
    return Placement(best_place(plan, judge, shortlist, whole, terms), NOWHERE)


@kernel
def best_split(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, terms: Terms, ceiling: float
) -> Placement:
    """The best two places, over all shares and all pairs of the routes of the shortlist."""
    all_steps, best = plan.problem.share_steps, Placement(NOWHERE, NOWHERE)
    slots, most_steps, least_floor = shortlist.slots.items[: shortlist.slots.size()], 0, math.inf
    for option in range(len(slots)):
        least_floor = min(least_floor, shortlist.floors[option])
    ceiling -= least_floor  # the other part costs at least that
    for option in range(len(slots)):
        for steps in range(most_steps + 1, all_steps if shortlist.floors[option] < ceiling else 0):
            part = with_visitor(plan, slots[option], Visitor(customer, steps))
            most_steps += judge.gate.may_carry(part)
    least = Visitor(customer, all_steps - most_steps)
    collect_offers(plan, judge, shortlist, least, most_steps, terms, ceiling)
    for steps in range(least.steps, all_steps // 2 + 1):
        one, runner_up = _two_cheapest(shortlist, steps)
        other, other_runner_up = _two_cheapest(shortlist, all_steps - steps)
        if one.slot == other.slot:
            if runner_up.price + other.price < one.price + other_runner_up.price:
                one = runner_up
            else:
                other = other_runner_up
        if one.price + other.price < best.price():
            best = Placement(one, other)
    return best


@kernel
def _two_cheapest(shortlist: Shortlist, steps: int) -> tuple[Place, Place]:
    first = second = NOWHERE
    for option in range(shortlist.slots.size()):
        if shortlist.offers[option, steps].price < second.price:
            second = shortlist.offer(option, steps)
            if second.price < first.price:
                first, second = second, first
    return first, second


@kernel
def is_allowed(plan: Draft, judge: Judge, customer: int, pair: Placement) -> bool:
    """Whether the gate allows the order of both routes."""
    for place in (pair.one, pair.other):
        route = with_visitor(plan, place.slot, Visitor(customer, place.steps)).on(place.vehicle)
        if not judge.gate.allows_order(route.turned(place.backwards).at(place.after)):
            return False
    return True


@kernel
def insert(plan: Draft, judge: Judge, customer: int, placement: Placement, unchecked: bool) -> None:
    """`unchecked` says that the places were found on lenient terms."""
    for place in (placement.one, placement.other):
        slot = place.slot
        if slot == NO_SLOT:
            return
        if slot < plan.spare_slots():
            slot = plan.open_route(place.vehicle, customer)
            judge.trips.follow(plan, slot, plan.routes[place.slot])
        route = plan.routes[slot]
        plan.set_aside(route)
        route.vehicle, route.is_barred = place.vehicle, unchecked and judge.gate.depends_on_order
        if route.other_trips and plan.serves(customer):  # both parts were judged without the other
            route.is_barred |= plan.first_trip(slot) == plan.first_trip(plan.visits[customer].slot)
        if place.backwards:
            plan.reverse(route)
        plan.link(Visitor(customer, place.steps), slot, place.after)
        judge.reprice(plan, slot)


@kernel
def sort_waiting(plan: Draft, shortlist: Shortlist) -> None:
    """Put the waiting customers in the order of `shortlist.ranks`, lowest first."""
    waiting, ranks = plan.waiting.items[: plan.waiting.size()], shortlist.ranks
    for end in range(1, len(waiting)):
        customer, rank, position = waiting[end], ranks[end], end
        while position and ranks[position - 1] > rank:
            waiting[position], ranks[position] = waiting[position - 1], ranks[position - 1]
            position -= 1
        waiting[position], ranks[position] = customer, rank

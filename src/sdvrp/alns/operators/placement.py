"""Choosing among offers, and putting a customer in the chosen place."""

import math
from typing import NamedTuple

from sdvrp.alns.draft.day.punctuality import is_lenient, set_lenient
from sdvrp.alns.draft.editing import link, open_route, reverse
from sdvrp.alns.draft.pricing import discount, reprice
from sdvrp.alns.draft.state import DEPOT, UNUSED, Aim, State
from sdvrp.alns.operators.candidate_routes import consider_all_routes, consider_new_routes, has_room
from sdvrp.alns.operators.insertion_prices import collect_offers, limits_passed
from sdvrp.support.compiled import inline, inner


class Place(NamedTuple):
    price: float
    slot: int
    steps: int
    after: int
    backwards: bool
    vehicle: int


@inline
def nowhere() -> Place:
    return Place(math.inf, UNUSED, 0, DEPOT, False, 0)


@inline
def offered(state: State, option: int, steps: int) -> Place:
    offer = state.offers[option, steps]
    return Place(
        offer.price, state.options[option], steps, offer.after, offer.backwards, offer.vehicle
    )


@inner
def best_place(state: State, customer: int, steps: int, aim: Aim) -> Place:
    """The best place for one portion on the routes under consideration."""
    collect_offers(state, customer, steps, steps, aim, math.inf)
    return _two_cheapest(state, steps)[0]


@inner
def best_split(state: State, customer: int, aim: Aim, ceiling: float) -> tuple[Place, Place]:
    """The best two places, over all shares and all pairs of the routes under consideration."""
    all_steps, best = state.facts.share_steps, (nowhere(), nowhere())
    most_steps, least_floor = 0, math.inf
    for option in range(state.counts.options):
        least_floor = min(least_floor, state.floors[option])
    ceiling -= least_floor  # the other part costs at least that
    for option in range(state.counts.options):
        route = state.plan.routes[state.options[option]]
        for steps in range(most_steps + 1, all_steps if state.floors[option] < ceiling else 0):
            most_steps += has_room(state, route, customer, steps)
    collect_offers(state, customer, all_steps - most_steps, most_steps, aim, ceiling)
    for steps in range(all_steps - most_steps, all_steps // 2 + 1):
        one, runner_up = _two_cheapest(state, steps)
        other, other_runner_up = _two_cheapest(state, all_steps - steps)
        if one.slot == other.slot:
            if runner_up.price + other.price < one.price + other_runner_up.price:
                one = runner_up
            else:
                other = other_runner_up
        if one.price + other.price < best[0].price + best[1].price:
            best = (one, other)
    return best


@inner
def _two_cheapest(state: State, steps: int) -> tuple[Place, Place]:
    first, second = nowhere(), nowhere()
    for option in range(state.counts.options):
        if state.offers[option, steps].price < second.price:
            second = offered(state, option, steps)
            if second.price < first.price:
                first, second = second, first
    return first, second


@inner
def insert(state: State, customer: int, one: Place, other: Place) -> None:
    """Put a customer in two places, or in one if the other is nowhere."""
    for place in (one, other):
        slot = place.slot
        if slot == UNUSED:
            return
        if slot < state.facts.spare_slots:
            slot = open_route(state, place.vehicle, customer)
        route = state.plan.routes[slot]
        discount(state.plan, route)
        route.vehicle, route.late = place.vehicle, is_lenient(state)
        if place.backwards:
            reverse(state.plan.visits, route)
        link(state, customer, place.steps, slot, place.after)
        reprice(state, slot)


@inner
def insert_as_last_resort(state: State, customer: int, aim: Aim) -> None:
    """On a new route or, if no vehicle that is left can take it all, over unpaired or new ones."""
    for tries in range(2):  # whoever is late even alone gets a late route, which others may mend
        set_lenient(state, tries == 1)
        state.counts.options = 0
        consider_new_routes(state, 1)
        one, other = best_place(state, customer, state.facts.share_steps, aim), nowhere()
        if one.slot == UNUSED or limits_passed(state, one.vehicle, 1):
            consider_all_routes(state, True)
            consider_new_routes(state, 2)
            pair = best_split(state, customer, aim, math.inf)
            if pair[0].price + pair[1].price < one.price:
                one, other = pair
        insert(state, customer, one, other)
        if one.slot != UNUSED:
            break
    set_lenient(state, False)


@inner
def sort_waiting(state: State) -> None:
    """Put the waiting customers in order of their `rank`, lowest first."""
    waiting = state.waiting
    for end in range(1, state.counts.waiting):
        customer, rank, position = waiting[end].customer, waiting[end].rank, end
        while position and waiting[position - 1].rank > rank:
            waiting[position] = waiting[position - 1]
            position -= 1
        waiting[position].customer, waiting[position].rank = customer, rank

"""The paper's construction and its four insertions.

Each says where one customer goes: one place, two if it is split, or nowhere.
"""

import math

from sdvrp.alns.draft.recourse_walk import curve_of
from sdvrp.alns.draft.state import UNUSED, Aim, State
from sdvrp.alns.operators.candidate_routes import (
    consider,
    consider_all_routes,
    consider_new_routes,
    fits,
)
from sdvrp.alns.operators.insertion_prices import collect_offers, least_price
from sdvrp.alns.operators.placement import (
    Place,
    best_place,
    insert,
    insert_as_last_resort,
    nowhere,
    offered,
    sort_waiting,
)
from sdvrp.recourse.curves import look_up
from sdvrp.support.compiled import inline, inner, optional

NAMES = ("best balance", "split", "greedy", "least failure", "construction")
BEST_BALANCE, SPLIT, GREEDY, LEAST_FAILURE, CONSTRUCTION = range(5)

# The penalty steers a choice among new routes to the vehicles that are left.
_BY_COST = Aim(cost_weight=1.0, imbalance_weight=0.0, vehicle_penalty=1e18)
_BY_BALANCE = Aim(cost_weight=1e-9, imbalance_weight=1.0)


@inner
def apply(state: State, how: int, _: Aim) -> None:
    """Place all the waiting customers. One who fits nowhere gets a new route."""
    if how in (GREEDY, CONSTRUCTION):
        _sort_by_demand(state, -1 if how == GREEDY else 1)
    for position in range(state.counts.waiting):
        customer, other = state.waiting[position].customer, nowhere()
        if how == SPLIT:
            one, other = _split(state, customer)
        elif how == CONSTRUCTION:
            one, other = _construction(state, customer)
        elif how == LEAST_FAILURE:
            one = _least_failure(state, customer)
        else:
            one = _anywhere(state, customer, _BY_BALANCE if how == BEST_BALANCE else _BY_COST)
        if one.slot == UNUSED or state.plan.totals.routes < state.facts.min_vehicles:
            insert_as_last_resort(state, customer, _BY_COST)
        else:
            insert(state, customer, one, other)


@inner
def _anywhere(state: State, customer: int, aim: Aim) -> Place:
    """Greedy and best balance: the place on any route where cost, or σ, ends lowest."""
    consider_all_routes(state, False)
    return best_place(state, customer, state.facts.share_steps, aim)


@inner
def _split(state: State, customer: int) -> tuple[Place, Place]:
    """The cheapest pair of unpaired routes, the one with fewer customers taking more."""
    all_steps, routes, one, other = state.facts.share_steps, state.plan.routes, nowhere(), nowhere()
    consider_all_routes(state, True)
    collect_offers(state, customer, 1, all_steps - 1, _BY_COST, math.inf)
    for a in range(state.counts.options):
        for b in range(a):
            stops_a, stops_b = routes[state.options[a]].stops, routes[state.options[b]].stops
            steps = min(max(round(all_steps * stops_b / (stops_a + stops_b)), 1), all_steps - 1)
            price = state.offers[a, steps].price + state.offers[b, all_steps - steps].price
            if price < one.price + other.price:
                one, other = offered(state, a, steps), offered(state, b, all_steps - steps)
    return one, other


@inner
def _least_failure(state: State, customer: int) -> Place:
    """The cheapest place on the route least likely to fail."""
    consider_all_routes(state, False)
    safest, least = UNUSED, (math.inf, math.inf)
    for slot in state.options[: state.counts.options]:
        route = state.plan.routes[slot]
        vehicle = state.vehicles[route.vehicle]
        failures = look_up(state.curves, curve_of(vehicle), route.load)[0]
        risk = (failures, route.load / vehicle.capacity)
        if (
            risk < least
            and fits(state, route, customer, state.facts.share_steps)
            and _has_time(state, slot, customer)
        ):
            safest, least = slot, risk
    _consider_only(state, safest)
    return best_place(state, customer, state.facts.share_steps, _BY_COST)


@optional("day", otherwise=True)
@inline
def _has_time(state: State, slot: int, customer: int) -> bool:
    price = least_price(state, slot, customer, state.facts.share_steps, _BY_COST, math.inf)[0]
    return price < math.inf


@inner
def _construction(state: State, customer: int) -> tuple[Place, Place]:
    """The cheapest place, with as large a share as fits there, and the best place for the rest."""
    slot, all_steps = _cheapest_route_however_full(state, customer), state.facts.share_steps
    steps = 0 if slot == UNUSED else all_steps
    while steps and not fits(state, state.plan.routes[slot], customer, steps):
        steps -= 1
    one = other = nowhere()
    if 0 < steps < all_steps:
        other = _cheapest_elsewhere(state, slot, customer, all_steps - steps)
    if other.slot == UNUSED:
        one = _anywhere(state, customer, _BY_COST)
    else:
        _consider_only(state, slot)
        one = best_place(state, customer, steps, _BY_COST)
    return one, other


@inner
def _cheapest_elsewhere(state: State, slot: int, customer: int, steps: int) -> Place:
    """The best place for a part of a customer on another unpaired route, or else on a new one."""
    state.plan.routes[slot].split = customer  # about to be paired, and so not considered
    consider_all_routes(state, True)
    state.plan.routes[slot].split = 0
    place = best_place(state, customer, steps, _BY_COST)
    if place.slot == UNUSED:
        state.counts.options = 0
        consider_new_routes(state, 1)
        place = best_place(state, customer, steps, _BY_COST)
    return place


@inner
def _cheapest_route_however_full(state: State, customer: int) -> int:
    consider_all_routes(state, False)
    cheapest, least = UNUSED, math.inf
    for slot in state.options[: state.counts.options]:
        price = least_price(state, slot, customer, state.facts.share_steps, _BY_COST, least)[0]
        if price < least:
            cheapest, least = slot, price
    return cheapest


@inline
def _consider_only(state: State, slot: int) -> None:
    state.counts.options = 0
    if slot != UNUSED:
        consider(state, slot, -math.inf)


@inline
def _sort_by_demand(state: State, sign: int) -> None:
    for position in range(state.counts.waiting):
        waiting = state.waiting[position]
        waiting.rank = sign * state.portions[waiting.customer, state.facts.share_steps].load
    sort_waiting(state)

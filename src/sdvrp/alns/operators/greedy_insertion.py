"""Putting the waiting customers back one by one, each where the objective rises least."""

import math

from sdvrp.alns.draft.day.punctuality import set_lenient
from sdvrp.alns.draft.random_draws import between, uniform
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.draft.state import UNUSED, Aim, State
from sdvrp.alns.draft.vehicle_choice import is_spare, likeliest_vehicle
from sdvrp.alns.operators.balance_prices import choose_balance_price, note_customers_to_come
from sdvrp.alns.operators.candidate_routes import (
    consider,
    consider_nearby_routes,
    consider_new_routes,
    fits,
)
from sdvrp.alns.operators.placement import best_place, best_split, insert, nowhere, sort_waiting
from sdvrp.support.compiled import inline, inner, optional

_FEW_TYPES = 3


@inner
def insert_each(state: State, aim: Aim, split_chance: float, open_first: bool) -> None:
    shuffle_waiting(state)
    _allow_upgrades(state)
    choose_balance_price(state, aim)
    position, is_stuck = 0, False
    while position < state.counts.waiting:
        # Whoever is late even alone gets a late route, which a later insertion may mend.
        set_lenient(state, is_stuck)
        note_customers_to_come(state, state.counts.waiting - 1 - position)
        opens = open_first and position == 0 and not is_stuck
        is_placed = _insert_one(state, state.waiting[position].customer, aim, split_chance, opens)
        is_stuck = not (is_placed or is_stuck)
        position += not is_stuck
    set_lenient(state, False)
    state.counts.upgrade_limit = state.valley.stiffness = 0.0


@inner
def _insert_one(state: State, customer: int, aim: Aim, split_chance: float, opens: bool) -> bool:
    all_steps = state.facts.share_steps
    consider_nearby_routes(state, customer, all_steps, aim)
    if opens:
        state.counts.options = 0
    if not _shortlist_new_routes(state, customer, opens):
        consider_new_routes(state, 1)
    one, other = best_place(state, customer, all_steps, aim), nowhere()
    if all_steps > 1 and (one.slot == UNUSED or uniform(state) < split_chance):
        consider_nearby_routes(state, customer, 1, aim)
        if one.slot == UNUSED or (aim.noise and uniform(state) < 0.2):
            consider_new_routes(state, 2)
        if one.slot == UNUSED or aim.noise or _split_may_pay(state, customer, aim):
            pair = best_split(state, customer, aim, one.price)
            if pair[0].price + pair[1].price < one.price:
                one, other = pair
    is_placed = one.slot != UNUSED
    if other.slot != UNUSED and is_balancing(aim) and not state.valley.stiffness:
        # σ is no sum over routes, so the second part is placed anew once the first is in.
        insert(state, customer, one, nowhere())
        state.counts.options = 0
        consider(state, other.slot, -math.inf)
        one, other = best_place(state, customer, other.steps, with_noise(aim, 0.0)), nowhere()
    insert(state, customer, one, other)
    return is_placed


@inline
def _split_may_pay(state: State, customer: int, aim: Aim) -> bool:
    """Where each route at hand could take it all without a reload, a second visit only costs."""
    load = state.portions[customer, state.facts.share_steps].load
    for slot in state.options[: state.counts.options]:
        route = state.plan.routes[slot]
        vehicle = state.vehicles[route.vehicle]
        if route.load + load > min(vehicle.safe_load, vehicle.load_limit):
            return True
    return is_balancing(aim) or state.facts.histories or _unloading_takes_time(state)


@optional("day", otherwise=False)
@inline
def _unloading_takes_time(state: State) -> bool:
    return state.day.clock.day.per_unit > 0


@optional("extras", otherwise=False)
@inline
def _shortlist_new_routes(state: State, customer: int, opens: bool) -> bool:
    """Of many types: the largest, the likeliest for this customer, and any other.

    A route that is opened for others to join takes any type, as the cheapest would be the smallest.
    """
    types, steps, visit = state.facts.types, state.facts.share_steps, state.plan.visits[customer]
    any_type, trip = between(state, 0, types - 1), visit.to_depot + visit.from_depot
    if (
        opens
        and is_spare(state, any_type)
        and fits(state, state.plan.routes[any_type], customer, steps)
    ):
        consider(state, any_type, -math.inf)
        return True
    if types <= _FEW_TYPES:
        return False
    likeliest = likeliest_vehicle(state, UNUSED, state.portions[customer, steps].load, trip, trip)
    if likeliest == UNUSED:
        return False
    consider(state, types - 1, -math.inf)
    for vehicle in (likeliest, any_type if any_type != likeliest else UNUSED):
        if vehicle not in (UNUSED, types - 1):
            consider(state, vehicle, -math.inf)
    return True


@optional("extras")
@inline
def _allow_upgrades(state: State) -> None:
    """Now and then, let a route that is full take a spare vehicle with more room."""
    if state.facts.types > 1 and uniform(state) < 0.5:
        for vehicle in range(state.facts.types):
            if is_spare(state, vehicle):
                state.counts.upgrade_limit = state.vehicles[vehicle].load_limit


@inline
def with_noise(aim: Aim, noise: float) -> Aim:
    return Aim(*aim[:-1], noise)


@inline
def shuffle_waiting(state: State) -> None:
    """Order the customers at random, or the largest, the farthest or the nearest first."""
    order = uniform(state)
    for position in range(state.counts.waiting):
        waiting = state.waiting[position]
        if order < 0.4:
            waiting.rank = uniform(state)
        elif order < 0.7:
            waiting.rank = -state.portions[waiting.customer, state.facts.share_steps].load
        else:
            distance = state.plan.visits[waiting.customer].from_depot
            waiting.rank = -distance if order < 0.9 else distance
    sort_waiting(state)

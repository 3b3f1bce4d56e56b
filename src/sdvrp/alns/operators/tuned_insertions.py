"""The insertions of the `tuned` preset. Each places all the waiting customers."""

import math

from sdvrp.alns.draft.punctuality import set_lenient
from sdvrp.alns.draft.random_draws import between, uniform
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.draft.spans import is_timed
from sdvrp.alns.draft.state import UNUSED, Aim, State
from sdvrp.alns.draft.vehicle_choice import is_spare, likeliest_vehicle
from sdvrp.alns.operators.candidate_routes import (
    consider,
    consider_nearby_routes,
    consider_new_routes,
    fits,
)
from sdvrp.alns.operators.placement import best_place, best_split, insert, nowhere, sort_waiting
from sdvrp.compiled import inline, inner, optional

NAMES = ("cheapest", "cheapest split", "new route", "noisy")
_FEW = 8


@inner
def apply(state: State, number: int, aim: Aim) -> None:
    if number == 0:
        cheapest(state, aim)
    elif number == 1:
        cheapest_split(state, aim)
    elif number == 2:
        new_route(state, aim)
    else:
        noisy(state, aim)


@inner
def cheapest(state: State, aim: Aim) -> None:
    """Whole, wherever the objective rises least."""
    _insert_each(state, aim, 0.0, False)


@inner
def cheapest_split(state: State, aim: Aim) -> None:
    """Whole or split, with the shares and on the routes where the objective rises least."""
    _insert_each(state, aim, 1.0, False)


@inner
def new_route(state: State, aim: Aim) -> None:
    """The first customer opens a route, which seldom pays until others have joined it."""
    _insert_each(state, aim, 0.2, True)


@inner
def noisy(state: State, aim: Aim) -> None:
    """With prices blurred, from slightly to entirely, to reach what no greedy order would."""
    noise = state.facts.spacing * state.facts.rate * 300 ** uniform(state) / 10
    _insert_each(state, _with_noise(aim, noise), 0.5, False)


@inner
def _insert_each(state: State, aim: Aim, split_chance: float, open_first: bool) -> None:
    _shuffle_waiting(state)
    _allow_upgrades(state)
    is_blind = (
        aim.noise > 0 and state.facts.customers <= _FEW and is_timed(state) and uniform(state) < 0.2
    )
    position, is_stuck = 0, False
    while position < state.counts.waiting:
        # Whoever is late even alone gets a late route, which a later insertion may mend.
        set_lenient(state, is_stuck or is_blind)
        opens = open_first and position == 0 and not is_stuck
        is_placed = _insert_one(state, state.waiting[position].customer, aim, split_chance, opens)
        is_stuck = not (is_placed or is_stuck)
        position += not is_stuck
    set_lenient(state, False)
    state.counts.upgrade_limit = 0.0


@inner
def _insert_one(state: State, customer: int, aim: Aim, split_chance: float, opens: bool) -> bool:
    all_steps = state.facts.share_steps
    consider_nearby_routes(state, customer, all_steps, aim)
    if opens:
        state.counts.options = 0
    _consider_some_new_routes(state, customer, 1, opens)
    one, other = best_place(state, customer, all_steps, aim), nowhere()
    if all_steps > 1 and (one.slot == UNUSED or uniform(state) < split_chance):
        consider_nearby_routes(state, customer, 1, aim)
        if one.slot == UNUSED or (aim.noise and uniform(state) < 0.2):
            consider_new_routes(state, 2)
        pair = best_split(state, customer, aim, one.price)
        if pair[0].price + pair[1].price < one.price:
            one, other = pair
    is_placed = one.slot != UNUSED
    if other.slot != UNUSED and is_balancing(aim):
        # σ is no sum over routes, so the second part is placed anew once the first is in.
        insert(state, customer, one, nowhere())
        state.counts.options = 0
        consider(state, other.slot, -math.inf)
        one, other = best_place(state, customer, other.steps, _with_noise(aim, 0.0)), nowhere()
    insert(state, customer, one, other)
    return is_placed


@inline
def _consider_some_new_routes(state: State, customer: int, of_each_type: int, opens: bool) -> None:
    if not _shortlist_new_routes(state, customer, opens):
        consider_new_routes(state, of_each_type)


@optional("extras", otherwise=False)
@inline
def _shortlist_new_routes(state: State, customer: int, opens: bool) -> bool:
    """Of many types: the largest, the likeliest for this customer, and any other.

    A route that is opened for others to join takes any type, as the cheapest would be the smallest.
    """
    types, visit = state.facts.types, state.plan.visits[customer]
    load, any_type = (
        state.portions[customer, state.facts.share_steps].load,
        between(state, 0, types - 1),
    )
    may_open = is_spare(state, any_type) and fits(
        state, state.plan.routes[any_type], customer, state.facts.share_steps
    )
    if opens and may_open:
        consider(state, any_type, -math.inf)
        return True
    if types <= 3:
        return False
    blank = state.plan.routes[types - 1]
    blank.length, blank.vehicle = visit.to_depot + visit.from_depot, UNUSED
    likeliest = likeliest_vehicle(state, blank, load, blank.length)
    blank.length, blank.vehicle = 0.0, types - 1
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
def _with_noise(aim: Aim, noise: float) -> Aim:
    return Aim(*aim[:-1], noise)


@inline
def _shuffle_waiting(state: State) -> None:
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

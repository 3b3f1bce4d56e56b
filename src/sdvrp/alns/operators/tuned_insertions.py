"""The insertions of the `tuned` preset. Each places all the waiting customers."""

import math

from sdvrp.alns.draft.pricing import is_balancing
from sdvrp.alns.draft.state import UNUSED, Aim, State
from sdvrp.alns.operators.candidate_routes import (
    consider,
    consider_nearby_routes,
    consider_new_routes,
)
from sdvrp.alns.operators.placement import best_place, best_split, insert, nowhere, sort_waiting
from sdvrp.alns.operators.random_draws import uniform
from sdvrp.compiled import inline, inner, thin

NAMES = ("cheapest", "cheapest split", "new route", "noisy")


@thin
def apply(state: State, number: int, aim: Aim) -> None:
    if number == 0:
        cheapest(state, aim)
    elif number == 1:
        cheapest_split(state, aim)
    elif number == 2:
        new_route(state, aim)
    else:
        noisy(state, aim)


@thin
def cheapest(state: State, aim: Aim) -> None:
    """Whole, wherever the objective rises least."""
    _insert_each(state, aim, 0.0, False)


@thin
def cheapest_split(state: State, aim: Aim) -> None:
    """Whole or split, with the shares and on the routes where the objective rises least."""
    _insert_each(state, aim, 1.0, False)


@thin
def new_route(state: State, aim: Aim) -> None:
    """The first customer opens a route, which seldom pays until others have joined it."""
    _insert_each(state, aim, 0.2, True)


@thin
def noisy(state: State, aim: Aim) -> None:
    """With prices blurred, from slightly to entirely, to reach what no greedy order would."""
    noise = state.facts.spacing * 300 ** uniform(state) / 10
    _insert_each(state, _with_noise(aim, noise), 0.5, False)


@inner
def _insert_each(state: State, aim: Aim, split_chance: float, open_first: bool) -> None:
    _shuffle_waiting(state)
    for position in range(state.counts.waiting):
        customer, all_steps = state.waiting[position].customer, state.facts.share_steps
        consider_nearby_routes(state, customer, all_steps, aim)
        if open_first and position == 0:
            state.counts.options = 0
        consider_new_routes(state, 1)
        one, other = best_place(state, customer, all_steps, aim), nowhere()
        if all_steps > 1 and (one.slot == UNUSED or uniform(state) < split_chance):
            consider_nearby_routes(state, customer, 1, aim)
            if one.slot == UNUSED or (aim.noise and uniform(state) < 0.2):
                consider_new_routes(state, 2)
            pair = best_split(state, customer, aim, one.price)
            if pair[0].price + pair[1].price < one.price:
                one, other = pair
        if other.slot != UNUSED and is_balancing(aim):
            # σ is no sum over routes, so the second part is placed anew once the first is in.
            insert(state, customer, one, nowhere())
            state.counts.options = 0
            consider(state, other.slot, -math.inf)
            one, other = best_place(state, customer, other.steps, _with_noise(aim, 0.0)), nowhere()
        insert(state, customer, one, other)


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

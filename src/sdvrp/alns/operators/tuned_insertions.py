"""The insertions of the `tuned` preset. Each places all the waiting customers."""

import math

from sdvrp.alns.draft.day.punctuality import set_lenient
from sdvrp.alns.draft.random_draws import between, uniform
from sdvrp.alns.draft.state import UNUSED, Aim, State
from sdvrp.alns.operators.candidate_routes import consider, consider_all_routes, consider_new_routes
from sdvrp.alns.operators.greedy_insertion import insert_each, shuffle_waiting, with_noise
from sdvrp.alns.operators.placement import Place, best_place, insert, nowhere
from sdvrp.support.compiled import inner

NAMES = ("cheapest", "cheapest split", "new route", "noisy", "anywhere")
_MOST_AT_RANDOM = 8
_AT_RANDOM = Aim(cost_weight=0.0, imbalance_weight=0.0, noise=1.0)


@inner
def apply(state: State, number: int, aim: Aim) -> None:
    if number == 0:
        cheapest(state, aim)
    elif number == 1:
        cheapest_split(state, aim)
    elif number == 2:
        new_route(state, aim)
    elif number == 3:
        noisy(state, aim)
    else:
        anywhere(state, aim)


@inner
def cheapest(state: State, aim: Aim) -> None:
    """Whole, wherever the objective rises least."""
    insert_each(state, aim, 0.0, False)


@inner
def cheapest_split(state: State, aim: Aim) -> None:
    """Whole or split, with the shares and on the routes where the objective rises least."""
    insert_each(state, aim, 1.0, False)


@inner
def new_route(state: State, aim: Aim) -> None:
    """The first customer opens a route, which seldom pays until others have joined it."""
    insert_each(state, aim, 0.2, True)


@inner
def noisy(state: State, aim: Aim) -> None:
    """With prices blurred, from slightly to entirely, to reach what no greedy order would."""
    noise = state.facts.spacing * state.facts.rate * 300 ** uniform(state) / 10
    insert_each(state, with_noise(aim, noise), 0.5, False)


@inner
def anywhere(state: State, aim: Aim) -> None:
    """Some customers at random, with random shares, so that every plan is within reach."""
    shuffle_waiting(state)
    set_lenient(state, uniform(state) < 0.3)  # a route may be late until it has all its visits
    for _ in range(
        between(state, 1, min(state.counts.waiting, _MOST_AT_RANDOM)) * (state.counts.waiting > 0)
    ):
        customer, all_steps = (
            state.waiting[state.counts.waiting - 1].customer,
            state.facts.share_steps,
        )
        steps = between(state, 1, all_steps) if uniform(state) < 0.6 else all_steps
        one, other = _any_place(state, customer, steps, UNUSED), nowhere()
        if steps < all_steps:
            other = _any_place(state, customer, all_steps - steps, one.slot)
        if one.slot != UNUSED and (other.slot != UNUSED or steps == all_steps):
            insert(state, customer, one, other)
            state.counts.waiting -= 1
    insert_each(state, aim, 0.5, False)


@inner
def _any_place(state: State, customer: int, steps: int, taken: int) -> Place:
    consider_all_routes(state, steps < state.facts.share_steps)
    consider_new_routes(state, 1)
    slot = state.options[between(state, 0, state.counts.options - 1)]
    state.counts.options = 0
    if slot != taken or slot < state.facts.spare_slots:
        consider(state, slot, -math.inf)
    return best_place(state, customer, steps, _AT_RANDOM)

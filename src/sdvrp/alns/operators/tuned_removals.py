"""The removals of the `tuned` preset. Each makes room in one neighbourhood."""

from sdvrp.alns.draft.editing import move_tail, remove, reverse
from sdvrp.alns.draft.random_draws import any_customer, any_neighbour, between, next_seed, uniform
from sdvrp.alns.draft.state import UNUSED, State
from sdvrp.alns.operators import fleet_removals
from sdvrp.alns.operators.strings import (
    LONGEST_STRING,
    remove_string,
    shed_excess,
    strings_around,
)
from sdvrp.support.compiled import inline, inner

NAMES = (
    "strings",
    "short strings",
    "whole route",
    "tails",
    "long and short",
    "vehicles",
    "merge",
    "cut",
    "scatter",
)


@inner
def apply(state: State, number: int) -> None:
    if number == 0:
        strings(state)
    elif number == 1:
        short_strings(state)
    elif number == 2:
        whole_route(state)
    elif number == 3:
        tails(state)
    elif number == 4:
        long_and_short(state)
    elif number == 5:
        fleet_removals.vehicles(state)
    elif number == 6:
        fleet_removals.merge(state)
    elif number == 7:
        fleet_removals.cut(state)
    else:
        scatter(state)


@inner
def strings(state: State) -> None:
    """Runs of consecutive visits from the routes that pass near one customer."""
    strings_around(state, next_seed(state), 1.0)


@inner
def short_strings(state: State) -> None:
    strings_around(state, next_seed(state), 1 / 3)


@inner
def scatter(state: State) -> None:
    """Any of the customers nearest to one, whichever routes they are on."""
    seed, chance = next_seed(state), uniform(state)
    for customer in state.neighbours[seed, :LONGEST_STRING]:
        if customer == seed or uniform(state) < chance:
            remove(state, customer)


@inner
def whole_route(state: State) -> None:
    """A light route and strings around it, so that the plan may manage with a vehicle fewer."""
    routes, visits = state.plan.routes, state.plan.visits
    seed, rival = next_seed(state), next_seed(state)
    if routes[visits[rival].slot].load < routes[visits[seed].slot].load:
        seed = rival
    remove_string(state, seed, min(routes[visits[seed].slot].stops, 2 * LONGEST_STRING), 0)
    strings_around(state, seed, 1 / 2)


@inner
def tails(state: State) -> None:
    """Two neighbouring routes exchange their ends, and shed what then does not fit."""
    visits, routes, seed = state.plan.visits, state.plan.routes, next_seed(state)
    neighbour = any_neighbour(state, seed, 10)
    slot, other_slot = visits[seed].slot, visits[neighbour].slot
    remove(state, routes[slot].split)
    remove(state, routes[other_slot].split)
    if slot != other_slot and UNUSED not in (visits[seed].slot, visits[neighbour].slot):
        if uniform(state) < 0.5:
            reverse(visits, routes[other_slot])
        old_tail = visits[seed].next
        move_tail(state, neighbour, slot, seed)
        move_tail(state, old_tail, other_slot, routes[other_slot].last)
        shed_excess(state, slot)
        shed_excess(state, other_slot)
    strings_around(state, seed, 1 / 3)


@inner
def long_and_short(state: State) -> None:
    """Strings from a route with unusual work and from a neighbour that errs the other way."""
    mean = state.plan.totals.work / state.plan.totals.routes
    seed = any_customer(state)
    for _ in range(3):
        rival = any_customer(state)
        if abs(_work(state, rival) - mean) > abs(_work(state, seed) - mean):
            seed = rival
    partner, excess = seed, _work(state, seed) - mean
    for _ in range(4):
        rival = any_neighbour(state, seed, 30)
        if excess * _work(state, rival) < excess * _work(state, partner):
            partner = rival
    for customer in (seed, partner):
        if state.plan.visits[customer].slot != UNUSED:
            remove_string(state, customer, between(state, 1, 3), 0)


@inline
def _work(state: State, customer: int) -> float:
    return state.plan.routes[state.plan.visits[customer].slot].work

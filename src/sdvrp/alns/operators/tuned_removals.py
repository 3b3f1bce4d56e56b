"""The removals of the `tuned` preset. Each makes room in one neighbourhood."""

from sdvrp.alns.draft.editing import move_tail, note_change, remove, reverse
from sdvrp.alns.draft.pricing import discount
from sdvrp.alns.draft.state import DEPOT, UNUSED, State
from sdvrp.alns.operators.candidate_routes import fits
from sdvrp.alns.operators.random_draws import (
    any_customer,
    any_neighbour,
    between,
    next_seed,
    uniform,
)
from sdvrp.compiled import inline, inner, thin

NAMES = ("strings", "short strings", "whole route", "tails", "long and short", "vehicles")
_LONGEST_STRING = 10
_MOST_REMOVED = 16  # on average


@thin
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
    else:
        vehicles(state)


@thin
def strings(state: State) -> None:
    """Runs of consecutive visits from the routes that pass near one customer."""
    _strings_around(state, next_seed(state), 1.0)


@thin
def short_strings(state: State) -> None:
    _strings_around(state, next_seed(state), 1 / 3)


@inner
def whole_route(state: State) -> None:
    """A light route and strings around it, so that the plan may manage with a vehicle fewer."""
    routes, visits = state.plan.routes, state.plan.visits
    seed, rival = next_seed(state), next_seed(state)
    if routes[visits[rival].slot].load < routes[visits[seed].slot].load:
        seed = rival
    _remove_string(state, seed, min(routes[visits[seed].slot].stops, 2 * _LONGEST_STRING), 0)
    _strings_around(state, seed, 1 / 2)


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
        _shed_excess(state, slot)
        _shed_excess(state, other_slot)
    _strings_around(state, seed, 1 / 3)


@inner
def long_and_short(state: State) -> None:
    """Strings from a route of unusual length and from a neighbour that errs the other way."""
    mean = state.plan.totals.length / state.plan.totals.routes
    seed = any_customer(state)
    for _ in range(3):
        rival = any_customer(state)
        if abs(_route_length(state, rival) - mean) > abs(_route_length(state, seed) - mean):
            seed = rival
    partner, excess = seed, _route_length(state, seed) - mean
    for _ in range(4):
        rival = any_neighbour(state, seed, 30)
        if excess * _route_length(state, rival) < excess * _route_length(state, partner):
            partner = rival
    for customer in (seed, partner):
        if state.plan.visits[customer].slot != UNUSED:
            _remove_string(state, customer, between(state, 1, 3), 0)


@inner
def vehicles(state: State) -> None:
    """A route takes another type of vehicle: from a route that has one, if none is spare."""
    plan, seed = state.plan, any_customer(state)
    slot, wanted = plan.visits[seed].slot, between(state, 0, len(state.vehicles) - 1)
    owner = plan.visits[any_customer(state)].slot
    if plan.in_use[wanted] >= state.vehicles[wanted].available:
        wanted = plan.routes[owner].vehicle
        _change_vehicle(state, owner, plan.routes[slot].vehicle)
    _change_vehicle(state, slot, wanted)
    _strings_around(state, seed, 1 / 2)


@inner
def _strings_around(state: State, seed: int, size: float) -> None:
    """After Christiaens and Vanden Berghe's string removal (Transportation Science, 2020).

    At size 1 it takes a little more than an average route's worth of customers.
    """
    plan = state.plan
    mean_stops = state.facts.customers / max(plan.totals.routes, 1)
    mean_removed = max(size * min(2 + mean_stops, _MOST_REMOVED), 2)
    longest = min(_LONGEST_STRING, mean_removed, mean_stops)
    wanted = int(1 + uniform(state) * (4 * mean_removed / (1 + longest) - 1))
    for customer in state.neighbours[seed]:
        slot = plan.visits[customer].slot
        if slot != UNUSED and not plan.routes[slot].changed:
            stops = plan.routes[slot].stops
            length = int(1 + uniform(state) * min(stops, longest))
            spared = between(state, 1, stops - length) if 1 < length < stops else 0
            _remove_string(state, customer, length, spared if uniform(state) < 0.5 else 0)
            wanted -= 1
            if wanted <= 0:
                break
    _dissolve_pairs(state)


@inner
def _remove_string(state: State, through: int, length: int, spared: int) -> None:
    """Remove consecutive visits around one, sparing a run in their midst."""
    visits, first, last = state.plan.visits, through, through
    for _ in range(length + spared - 1):
        before, after = visits[first].previous, visits[last].next
        if before != DEPOT and (after == DEPOT or uniform(state) < 0.5):
            first = before
        elif after != DEPOT:
            last = after
    gap = between(state, 1, max(length - 1, 1))
    for position in range(length + spared):
        if first != DEPOT:
            customer, first = visits[first].customer, visits[first].next
            if not gap <= position < gap + spared:
                remove(state, customer)


@inline
def _dissolve_pairs(state: State) -> None:
    """Free the split customers of some changed routes, whose best share is now another."""
    for slot in state.plan.changed[: state.plan.totals.changed]:
        if state.plan.routes[slot].split and uniform(state) < 0.7:
            remove(state, state.plan.routes[slot].split)


@inline
def _change_vehicle(state: State, slot: int, vehicle: int) -> None:
    note_change(state.plan, slot)
    discount(state.plan, state.plan.routes[slot])
    state.plan.routes[slot].vehicle = vehicle
    _shed_excess(state, slot)


@inner
def _shed_excess(state: State, slot: int) -> None:
    visits, route = state.plan.visits, state.plan.routes[slot]
    while route.stops and not fits(state, route, DEPOT, state.facts.share_steps):
        index = route.first
        for _ in range(between(state, 0, route.stops - 1)):
            index = visits[index].next
        remove(state, visits[index].customer)


@inline
def _route_length(state: State, customer: int) -> float:
    return state.plan.routes[state.plan.visits[customer].slot].length

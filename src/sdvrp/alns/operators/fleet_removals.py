"""The removals that change the fleet. A fixed cost is a wall that no insertion climbs."""

from sdvrp.alns.draft.editing import move_tail, open_route, remove
from sdvrp.alns.draft.random_draws import any_customer, between, next_seed, uniform
from sdvrp.alns.draft.state import DEPOT, UNUSED, State
from sdvrp.alns.draft.vehicle_choice import is_spare
from sdvrp.alns.operators.strings import force_vehicle, remove_string, strings_around
from sdvrp.support.compiled import inner, optional

_MOST_MERGED = 40


@inner
def vehicles(state: State) -> None:
    """A route takes another type of vehicle: from a route that has one, if none is spare."""
    plan, seed = state.plan, any_customer(state)
    slot, wanted = plan.visits[seed].slot, between(state, 0, state.facts.types - 1)
    owner = plan.visits[any_customer(state)].slot
    if not is_spare(state, wanted):
        wanted = plan.routes[owner].vehicle
        force_vehicle(state, owner, plan.routes[slot].vehicle)
    force_vehicle(state, slot, wanted)
    strings_around(state, seed, 1 / 2)


@optional("extras")
@inner
def merge(state: State) -> None:
    """A route takes a larger vehicle, and its neighbours are emptied until that would be full."""
    visits, routes, seed = state.plan.visits, state.plan.routes, next_seed(state)
    slot, load = visits[seed].slot, routes[visits[seed].slot].load
    vehicle = between(state, routes[slot].vehicle, state.facts.types - 1)
    vehicle = vehicle if is_spare(state, vehicle) else routes[slot].vehicle
    force_vehicle(state, slot, vehicle)
    wanted = state.vehicles[vehicle].load_limit * (0.7 + 0.3 * uniform(state))
    for neighbour in state.neighbours[seed]:
        other = visits[neighbour].slot
        if other not in (slot, UNUSED):
            load += routes[other].load
            remove_string(state, neighbour, routes[other].stops, 0)
            if load >= wanted or state.counts.waiting >= _MOST_MERGED:
                break
    strings_around(state, seed, 1 / 3)


@optional("extras")
@inner
def cut(state: State) -> None:
    """A route is cut in two, and each part takes a vehicle with about the room for it."""
    visits, routes, seed = state.plan.visits, state.plan.routes, next_seed(state)
    slot = visits[seed].slot
    remove(state, routes[slot].split)
    if visits[seed].slot != UNUSED and visits[seed].previous != DEPOT:
        own = routes[slot].vehicle
        new_slot = open_route(state, own, seed)
        move_tail(state, seed, new_slot, DEPOT)
        for part in (slot, new_slot):
            force_vehicle(state, part, _vehicle_for(state, routes[part].load, own))
    strings_around(state, seed, 1 / 3)


@inner
def _vehicle_for(state: State, load: float, own: int) -> int:
    """Of its own and the spare types, the smallest with about this room, or the largest."""
    best, wanted = own, load * (0.7 + 0.4 * uniform(state))
    for vehicle in range(state.facts.types):
        if vehicle == own or is_spare(state, vehicle):
            best = vehicle
            if state.vehicles[vehicle].load_limit >= wanted and uniform(state) < 0.8:
                break
    return best

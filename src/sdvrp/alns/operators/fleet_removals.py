"""The removals that change the fleet. A fixed cost is a wall that no insertion climbs."""

from sdvrp.alns.draft.editing import move_tail, open_route, remove
from sdvrp.alns.draft.random_draws import any_customer, any_neighbour, between, next_seed, uniform
from sdvrp.alns.draft.state import DEPOT, UNUSED, State
from sdvrp.alns.draft.vehicle_choice import is_spare
from sdvrp.alns.operators.strings import force_vehicle, remove_string, strings_around
from sdvrp.compiled import inner, optional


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
    """A route is emptied, and its neighbour takes a vehicle with about the room for both."""
    visits, routes, seed = state.plan.visits, state.plan.routes, next_seed(state)
    slot, neighbour = visits[seed].slot, any_neighbour(state, seed, 10)
    for _ in range(5):
        neighbour = any_neighbour(state, seed, 20) if visits[neighbour].slot == slot else neighbour
    other = routes[visits[neighbour].slot]
    if visits[neighbour].slot != slot:
        vehicle = _vehicle_for(
            state, routes[slot].load + other.load, routes[slot].vehicle, other.vehicle
        )
        remove_string(state, neighbour, other.stops, 0)
        force_vehicle(state, slot, vehicle)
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
            force_vehicle(state, part, _vehicle_for(state, routes[part].load, own, own))
    strings_around(state, seed, 1 / 3)


@inner
def _vehicle_for(state: State, load: float, own: int, other: int) -> int:
    """Of these two and the spare types, the smallest with about this room, or the largest."""
    best, wanted = own, load * (0.7 + 0.4 * uniform(state))
    for vehicle in range(state.facts.types):
        if vehicle in (own, other) or is_spare(state, vehicle):
            best = vehicle
            if state.vehicles[vehicle].load_limit >= wanted and uniform(state) < 0.8:
                break
    return best

"""Which type of vehicle a route should take. A larger one costs more, and reloads less."""

import math

from sdvrp.alns.draft.convolution import exact_recourse, keeps_confidence
from sdvrp.alns.draft.day.punctuality import is_on_time
from sdvrp.alns.draft.pricing import discount, reprice, route_cost
from sdvrp.alns.draft.recourse_walk import curve_of, walk
from sdvrp.alns.draft.state import DEPOT, UNUSED, State
from sdvrp.recourse.curves import look_up
from sdvrp.support.compiled import inline, inner, optional


@inline
def is_spare(state: State, vehicle: int) -> bool:
    return state.plan.in_use[vehicle] < state.vehicles[vehicle].available


@optional("extras", otherwise=UNUSED)
@inner
def likeliest_vehicle(state: State, own: int, load: float, length: float, trip: float) -> int:
    """A route's own type or a spare one, for this load and length. A reload costs one trip."""
    best, least = UNUSED, math.inf
    for index in range(state.facts.types):
        vehicle = state.vehicles[index]
        if load <= vehicle.load_limit and (index == own or is_spare(state, index)):
            distance = length + trip * look_up(state.curves, curve_of(vehicle), load)[0]
            cost = route_cost(vehicle.fixed_cost, vehicle.rate, distance)
            if cost < least:
                best, least = index, cost
    return best


@optional("extras")
@inner
def choose_vehicles(state: State) -> None:
    """Give each changed route its cheapest type: a spare one, or another changed route's."""
    plan = state.plan
    for position in range(plan.totals.changed):
        slot = plan.changed[position]
        route = plan.routes[slot]
        if not route.stops or route.late:
            continue
        best, least = route.vehicle, _cost_on(state, slot, route.vehicle, math.inf)
        is_surplus = plan.in_use[best] > state.vehicles[best].available
        for vehicle in range(state.facts.types):
            if vehicle != route.vehicle and is_spare(state, vehicle):
                ceiling = math.inf if is_surplus and best == route.vehicle else least
                cost = _cost_on(state, slot, vehicle, ceiling)
                if cost < ceiling:
                    best, least = vehicle, cost
        change_vehicle(state, slot, best)
        for other in plan.changed[max(position - 8, 0) : position]:
            _trade_if_it_pays(state, slot, other)


@inline
def _trade_if_it_pays(state: State, slot: int, other_slot: int) -> None:
    one, other = state.plan.routes[slot], state.plan.routes[other_slot]
    own, others, now = one.vehicle, other.vehicle, (one.cost + other.cost) * (1 - 1e-12)
    if own != others and other.stops and not other.late and not state.facts.histories:
        now -= _cost_on(state, slot, others, now)
        if _cost_on(state, other_slot, own, now) < now:
            change_vehicle(state, slot, others)
            change_vehicle(state, other_slot, own)


@inner
def _cost_on(state: State, slot: int, index: int, ceiling: float) -> float:
    """A route's cost on some type; infinite if it breaks a rule, or would not beat the ceiling."""
    route, vehicle, recourse = state.plan.routes[slot], state.vehicles[index], 0.0
    if (
        route.load > vehicle.load_limit
        or route_cost(vehicle.fixed_cost, vehicle.rate, route.length) > ceiling
    ):
        return math.inf
    own, route.vehicle = route.vehicle, index
    if state.facts.histories:
        is_allowed = keeps_confidence(state, route, state.portions[DEPOT, 0])
        recourse = exact_recourse(state, route, False, index) if is_allowed else math.inf
    elif route.load > vehicle.safe_load:
        recourse = walk(state.plan.visits, state.curves, curve_of(vehicle), route, False)[2]
    cost = route_cost(vehicle.fixed_cost, vehicle.rate, route.length + recourse)
    is_wanted = cost < ceiling and (index == own or is_on_time(state, slot, False))
    route.vehicle = own
    return cost if is_wanted else math.inf


@inline
def change_vehicle(state: State, slot: int, vehicle: int) -> None:
    route = state.plan.routes[slot]
    if vehicle != route.vehicle:
        discount(state.plan, route)
        route.vehicle = vehicle
        reprice(state, slot)

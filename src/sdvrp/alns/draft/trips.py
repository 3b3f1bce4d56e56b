"""Chaining the trips of one vehicle, and handing them to a vehicle at another depot.

Only a problem with trips or with a choice of vehicles compiles any of this.
"""

import math

from sdvrp.alns.draft.links import NO_SLOT, Route
from sdvrp.alns.draft.plan import Draft
from sdvrp.support.compiled import inline, kernel


@inline
def has_spare_trip(plan: Draft, route: Route) -> bool:
    return route.other_trips + 1 < plan.problem.vehicles[route.vehicle].trips


@inline
def pretend(plan: Draft, route: Route, beside: int, comes_after: bool) -> None:
    """Let a lone trip see itself next to another's, which does not see it. So it can be judged."""
    other = plan.routes[beside]
    route.earlier, route.later = (beside, other.later) if comes_after else (other.earlier, beside)
    route.other_trips, route.other_stops = other.other_trips + 1, other.other_stops + other.stops
    plan.renew(route)


@inline
def stop_pretending(plan: Draft, route: Route) -> None:
    route.earlier = route.later = NO_SLOT
    route.other_trips = route.other_stops = 0
    plan.renew(route)


@kernel
def chain(plan: Draft, slot: int, beside: int, comes_after: bool) -> None:
    """Make a lone trip one of those of another's vehicle, which must be of its own type."""
    route = plan.routes[slot]
    for each in (slot, beside):
        plan.note_change(each)
        plan.set_aside(plan.routes[each])
    _count(plan, beside, 1, route.stops)
    pretend(plan, route, beside, comes_after)
    route.other_trips, route.other_stops = route.other_trips - 1, route.other_stops - route.stops
    if route.earlier != NO_SLOT:
        plan.routes[route.earlier].later = slot
    if route.later != NO_SLOT:
        plan.routes[route.later].earlier = slot


@kernel
def set_free(plan: Draft, slot: int) -> None:
    """Give a trip a vehicle of its own."""
    plan.note_change(slot)
    plan.set_aside(plan.routes[slot])
    _count(plan, slot, -1, -plan.routes[slot].stops)
    plan.unchain(plan.routes[slot])


@inline
def _count(plan: Draft, slot: int, trips: int, stops: int) -> None:
    slot = plan.first_trip(slot)
    while slot != NO_SLOT:
        route, slot = plan.routes[slot], plan.routes[slot].later
        route.other_trips, route.other_stops = route.other_trips + trips, route.other_stops + stops


@kernel
def hand_over(plan: Draft, slot: int, vehicle: int, may_rotate: bool) -> None:
    """Give a trip another type. At another depot, it may begin where the detour is least."""
    route, problem = plan.routes[slot], plan.problem
    plan.note_change(slot)
    plan.set_aside(route)
    old, depot = route.depot, problem.vehicles[vehicle].depot
    route.vehicle, route.depot = vehicle, depot
    if route.stops == 0:
        route.first = route.last = depot
    elif depot != old:
        plan.join(route, route.last, route.first)
        index, last, least = route.last, route.last, math.inf
        for position in range(route.stops):
            visit = plan.visits[index]
            visit.to_depot = problem.inbound[depot, visit.customer]
            visit.from_depot = problem.distances[depot, visit.customer]
            way_out = problem.distances[depot, plan.visits[visit.next].customer]
            detour = visit.to_depot + way_out - visit.to_next
            if detour < least and (may_rotate or position == 0):
                last, least = index, detour
            index = visit.next
        plan.join(route, depot, plan.visits[last].next)
        plan.join(route, last, depot)

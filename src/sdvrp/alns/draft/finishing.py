"""The last touches to the routes of a candidate: their direction, order and exact price."""

from sdvrp.alns.draft.convolution import exact_recourse
from sdvrp.alns.draft.editing import join, reverse
from sdvrp.alns.draft.pricing import curve_of, is_balancing, reprice, vehicle_breach, walk
from sdvrp.alns.draft.state import DEPOT, Aim, Route, State
from sdvrp.compiled import inline, inner, thin
from sdvrp.recourse.curves import look_up
from sdvrp.recourse.ordering import (
    MOST_VISITS_ORDERED_EXACTLY,
    Stops,
    best_order,
    improve_order,
)


@inner
def finish(state: State, stops: Stops, aim: Aim) -> None:
    plan, facts = state.plan, state.facts
    # Where turning a route changes its length, the dearer way may be the better for balance.
    may_turn = facts.both_ways and (facts.symmetric or not is_balancing(aim))
    for slot in plan.changed[: plan.totals.changed]:
        route = plan.routes[slot]
        # When only cost counts, padding never helps, and the answer alone needs reordering.
        if facts.no_padding and is_balancing(aim) and route.stops > 1:
            _reorder(state, stops, route)
            reprice(state, slot)
        if may_turn and route.stops > 1 and _is_cheaper_backwards(state, route):
            reverse(plan.visits, route)
            reprice(state, slot)
        if facts.histories and route.stops:
            route.correction = exact_recourse(state, route, False) - route.recourse
            plan.totals.cost += route.correction
    plan.totals.breach = vehicle_breach(state)


@inline
def _is_cheaper_backwards(state: State, route: Route) -> bool:
    if route.length_backwards >= state.facts.no_road:
        return False
    forwards, backwards = route.recourse, 0.0
    vehicle = state.vehicles[route.vehicle]
    if state.facts.histories:
        forwards, backwards = (
            exact_recourse(state, route, False),
            exact_recourse(state, route, True),
        )
    elif route.load > vehicle.safe_load:
        backwards = walk(state.plan.visits, state.curves, curve_of(vehicle), route, True)[2]
    return route.length_backwards + backwards < (route.length + forwards) * (1 - 1e-12)


@thin
def _reorder(state: State, stops: Stops, route: Route) -> None:
    """Put a route's visits in their cheapest order, so that it has no padding."""
    visits, indices, size = state.plan.visits, state.options, route.stops
    curve, index = curve_of(state.vehicles[route.vehicle]), route.first
    for stop in range(size):
        visit, indices[stop] = visits[index], index
        stops.nodes[stop], stops.means[stop] = visit.customer, visit.load
        stops.no_demand[stop], index = visit.no_demand, visit.next
    if size <= MOST_VISITS_ORDERED_EXACTLY:
        for subset in range(1 << size):
            load = 0.0
            for stop in range(size):
                load += stops.means[stop] * (subset >> stop & 1)
            stops.sums[subset, 0], stops.sums[subset, 1] = look_up(state.curves, curve, load)
        best_order(state.roads, stops, size)
    else:
        improve_order(state.roads, state.curves, curve, stops, size)
    for stop in stops.order[:size]:
        join(state.distances, visits, route, index, indices[stop])
        index = indices[stop]
    join(state.distances, visits, route, index, DEPOT)

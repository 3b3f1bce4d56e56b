"""The last touches to the routes of a candidate: their vehicle, order and exact figures."""

from sdvrp.alns.draft.convolution import exact_recourse, subset_sums
from sdvrp.alns.draft.day.punctuality import is_on_time, wind_up
from sdvrp.alns.draft.editing import join, reverse
from sdvrp.alns.draft.measures import settled_work
from sdvrp.alns.draft.pricing import count, recount, reprice
from sdvrp.alns.draft.recourse_walk import curve_of, walk
from sdvrp.alns.draft.score import imbalance, is_balancing, precise_imbalance, vehicle_breach
from sdvrp.alns.draft.state import DEPOT, DRIVEN, DURATION, LENGTH, LOAD, UNUSED, Aim, Route, State
from sdvrp.alns.draft.vehicle_choice import choose_vehicles
from sdvrp.recourse.curves import look_up
from sdvrp.recourse.ordering import (
    MOST_VISITS_ORDERED_EXACTLY,
    Stops,
    best_order,
    improve_order,
    least_cost_from,
)
from sdvrp.recourse.timing.punctual_order import make_order_punctual
from sdvrp.support.compiled import inline, inner, optional

_MOST_VISITS_CONVOLVED = 5


@inner
def finish(state: State, stops: Stops, aim: Aim) -> None:
    plan, facts, balancing = state.plan, state.facts, is_balancing(aim)
    # Where a change alters a route's work, the dearer choice may be the better for balance.
    counts_reloads = facts.measure in (DRIVEN, DURATION)
    turn_keeps_work = facts.measure >= LOAD or (facts.measure == LENGTH and facts.symmetric)
    if facts.types > 1 and not (balancing and (counts_reloads or facts.no_padding)):
        choose_vehicles(state)
    for slot in plan.changed[: plan.totals.changed]:
        route = plan.routes[slot]
        if not route.stops:
            continue
        # When only cost counts, padding never helps, and the answer alone needs reordering.
        if facts.no_padding and balancing and route.stops > 1:
            _reorder(state, stops, route)
            reprice(state, slot)
        may_turn = facts.both_ways and route.stops > 1 and (turn_keeps_work or not balancing)
        if may_turn and _is_cheaper_backwards(state, route) and is_on_time(state, slot, True):
            reverse(plan.visits, route)
            reprice(state, slot)
        if facts.histories or counts_reloads or route.late:
            _settle(state, slot)
    totals = plan.totals
    totals.imbalance = imbalance(totals.work, totals.squares, totals.routes)
    if facts.recounts:
        recount(plan)
        totals.imbalance = precise_imbalance(plan)
    totals.mean_work, totals.finished_routes = totals.work / totals.routes, totals.routes
    totals.breach = vehicle_breach(state) + totals.late


@inline
def _settle(state: State, slot: int) -> None:
    """Put exact figures in the place of estimates."""
    route = state.plan.routes[slot]
    count(state.plan, route, -1)
    route.late = route.late and not is_on_time(state, slot, False)
    if state.facts.histories:
        error = exact_recourse(state, route, False, route.vehicle) - route.recourse
        route.correction = state.vehicles[route.vehicle].rate * error
    if state.facts.measure != LENGTH:
        route.work = settled_work(state, route)
    count(state.plan, route, 1)


@inline
def _is_cheaper_backwards(state: State, route: Route) -> bool:
    if route.length_backwards >= state.facts.no_road:
        return False
    forwards, backwards = route.recourse, 0.0
    vehicle = state.vehicles[route.vehicle]
    if state.facts.histories:
        forwards = exact_recourse(state, route, False, route.vehicle)
        backwards = exact_recourse(state, route, True, route.vehicle)
    elif route.load > vehicle.safe_load:
        backwards = walk(state.plan.visits, state.curves, curve_of(vehicle), route, True)[2]
    return route.length_backwards + backwards < (route.length + forwards) * (1 - 1e-12)


@optional("day")
@inline
def _keep_order_punctual(state: State, stops: Stops, route: Route) -> None:
    wind_up(state, route, False, UNUSED, DEPOT, 0)
    make_order_punctual(state.roads, stops, state.day.clock)


@inner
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
            sums = look_up(state.curves, curve, load)
            if state.facts.histories and size <= _MOST_VISITS_CONVOLVED:
                sums = subset_sums(state, route, subset)
            stops.sums[subset, 0], stops.sums[subset, 1] = sums
        least = best_order(state.roads, stops, size)
        for stop in range(size):
            stops.trial[stop] = stop
        if least >= least_cost_from(state.roads, stops, size) * (1 - 1e-10):
            return  # of orders that cost the same, the search has chosen one
    else:
        improve_order(state.roads, state.curves, curve, stops, size)
    _keep_order_punctual(state, stops, route)
    for stop in stops.order[:size]:
        join(state.distances, visits, route, index, indices[stop])
        index = indices[stop]
    join(state.distances, visits, route, index, DEPOT)

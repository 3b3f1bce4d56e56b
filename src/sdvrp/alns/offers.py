"""Where a customer could go: the routes to consider, and the best place on each."""

import math

from sdvrp.alns.costing import (
    curve_of,
    failure_cost,
    imbalance,
    imbalance_price,
    is_balancing,
    onward,
)
from sdvrp.alns.histories import keeps_confidence
from sdvrp.alns.state import DEPOT, UNUSED, Aim, Portion, Route, State
from sdvrp.compiled import inline, inner
from sdvrp.recourse.curves import look_up
from sdvrp.recourse.failures import failures_at_visit, type2_cost


@inline
def has_room(state: State, route: Route, customer: int, steps: int) -> bool:
    """Whether a portion keeps a route's load within its limit, and its split customers to one."""
    load = route.load + state.portions[customer, steps].load
    return load <= state.vehicles[route.vehicle].load_limit and (
        steps == state.facts.share_steps or not route.split
    )


@inline
def fits(state: State, route: Route, customer: int, steps: int) -> bool:
    """Whether a portion keeps every rule of a route."""
    return has_room(state, route, customer, steps) and (
        not state.facts.histories or keeps_confidence(state, route, state.portions[customer, steps])
    )


@inline
def consider(state: State, slot: int) -> None:
    state.options[state.counts.options] = slot
    state.counts.options += 1


@inline
def consider_new_routes(state: State, of_each_type: int) -> None:
    """Add new routes to those under consideration."""
    for slot in range(of_each_type * len(state.vehicles)):
        consider(state, slot)


@inner
def consider_all_routes(state: State, unpaired: bool) -> None:
    state.counts.options = 0
    for slot in range(len(state.plan.routes)):
        if state.plan.routes[slot].stops and not (unpaired and state.plan.routes[slot].split):
            consider(state, slot)


@inner
def consider_nearby_routes(state: State, customer: int, steps: int) -> None:
    """Those of the nearest customers that have room for so many steps, and those just changed."""
    plan, enough = state.plan, state.facts.nearby_routes
    state.counts.options = 0
    for neighbour in state.neighbours[customer]:
        _consider_once(state, plan.visits[neighbour].slot, customer, steps)
        if state.counts.options >= enough:
            break
    for slot in plan.changed[max(plan.totals.changed - 2 * enough, 0) : plan.totals.changed]:
        _consider_once(state, slot, customer, steps)
    for slot in state.options[: state.counts.options]:
        plan.routes[slot].listed = False


@inline
def _consider_once(state: State, slot: int, customer: int, steps: int) -> None:
    if slot != UNUSED:
        route = state.plan.routes[slot]
        if not route.listed and route.stops and has_room(state, route, customer, steps):
            route.listed = True
            consider(state, slot)


@inner
def collect_offers(
    state: State, customer: int, fewest_steps: int, most_steps: int, aim: Aim, ceiling: float
) -> None:
    """Price some portions of a customer on every route under consideration.

    On each route, a portion that does not fit or that passes the ceiling rules out larger ones.
    """
    for option in range(state.counts.options):
        slot, hopeful = state.options[option], True
        for steps in range(fewest_steps, most_steps + 1):
            offer = state.offers[option, steps]
            offer.price = math.inf
            if hopeful and fits(state, state.plan.routes[slot], customer, steps):
                offer.price, offer.after, offer.backwards = least_price(
                    state, slot, customer, steps, aim
                )
                offer.price += aim.vehicle_penalty * _vehicles_over_limit(state, slot)
            hopeful = offer.price < ceiling


@inline
def least_price(
    state: State, slot: int, customer: int, steps: int, aim: Aim
) -> tuple[float, int, bool]:
    """The best place on a route: its price, the visit before it, and whether to drive backwards."""
    route, portion = state.plan.routes[slot], state.portions[customer, steps]
    may_fail = route.load + portion.load > state.vehicles[route.vehicle].safe_load
    way_matters = route.stops > 1 and (may_fail or not state.facts.symmetric)
    best = (math.inf, DEPOT, False)
    for way in range(2 if way_matters and state.facts.both_ways else 1):
        price, after = _scan(state, route, customer, portion, way == 1, aim)
        if price < best[0]:
            best = (price, after, way == 1)
    return best


@inline
def _vehicles_over_limit(state: State, slot: int) -> int:
    """What using this slot adds to the breach of the limits on vehicles."""
    if slot >= state.facts.spare_slots:
        return 0
    vehicle, opened = state.plan.routes[slot].vehicle, 1 + slot // len(state.vehicles)
    routes = state.plan.totals.routes + opened
    lacking = state.plan.in_use[vehicle] + opened > state.vehicles[vehicle].available
    return lacking + (routes > state.facts.max_vehicles) - (routes <= state.facts.min_vehicles)


@inline
def _scan(
    state: State, route: Route, customer: int, portion: Portion, backwards: bool, aim: Aim
) -> tuple[float, int]:
    """The best place on a route that is driven one way.

    One pass prices every place. The visits before a place keep their failures (`kept`), and
    those after it have their loads raised by the portion (`raised`), whichever place it is.
    """
    visits, curves, curve = state.plan.visits, state.curves, curve_of(state.vehicles[route.vehicle])
    new, length = visits[customer], route.length_backwards if backwards else route.length
    here, ahead = DEPOT, route.last if backwards else route.first
    leg, best_price, best_after = visits[ahead].from_depot, math.inf, DEPOT
    load = kept = raised = g = h = empty = 0.0
    g_up, h_up = look_up(curves, curve, portion.load)
    while True:
        last, visit = visits[here], visits[ahead]
        leg_in = state.inbound[customer, last.customer]
        leg_out = state.distances[customer, visit.customer]
        detour, recourse = leg_in + leg_out - leg, 0.0
        if load + portion.load > curve.safe_load:
            type1, type2 = failures_at_visit(g, h, g_up, h_up, portion.no_demand)
            recourse = kept - raised + failure_cost(new, visit, leg_out, type1, type2)
            recourse += empty * type2_cost(last.to_depot, new.from_depot, leg_in)
        price = aim.cost_weight * (detour + recourse)
        price += _beyond_cost(state, route, length + detour, aim)
        if price < best_price:
            best_price, best_after = price, here
        if ahead == DEPOT:
            unchanged = length - route.length + raised - route.recourse
            return best_price + aim.cost_weight * unchanged, best_after
        kept += empty * type2_cost(last.to_depot, visit.from_depot, leg)
        here, (ahead, leg) = ahead, onward(visit, backwards)
        load += visit.load
        if load + portion.load > curve.safe_load:
            g_before, h_before, (g, h) = g, h, look_up(curves, curve, load)
            type1, empty = failures_at_visit(g_before, h_before, g, h, visit.no_demand)
            kept += failure_cost(visit, visits[ahead], leg, type1, 0.0)
            g_before, h_before = g_up, h_up
            g_up, h_up = look_up(curves, curve, load + portion.load)
            type1, type2 = failures_at_visit(g_before, h_before, g_up, h_up, visit.no_demand)
            raised += failure_cost(visit, visits[ahead], leg, type1, type2)


@inline
def _beyond_cost(state: State, route: Route, new_length: float, aim: Aim) -> float:
    """What a route's new length adds to the objective through σ, and any noise."""
    price = aim.noise * state.rng.random() if aim.noise > 0 else 0.0
    if is_balancing(aim):
        totals = state.plan.totals
        before = imbalance(totals.length, totals.squares, totals.routes)
        after = imbalance(
            totals.length + new_length - route.length,
            totals.squares + new_length**2 - route.length**2,
            totals.routes + (route.stops == 0),
        )
        price += imbalance_price(aim, after) - imbalance_price(aim, before)
    return price

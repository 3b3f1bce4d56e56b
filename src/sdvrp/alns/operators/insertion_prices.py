"""The best place for a visit on each route under consideration, and its price."""

import math

from sdvrp.alns.draft.day.punctuality import is_lenient
from sdvrp.alns.draft.day.spans import is_timed
from sdvrp.alns.draft.pricing import route_cost
from sdvrp.alns.draft.recourse_walk import curve_of, failure_cost, onward
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.draft.state import DEPOT, UNUSED, Aim, Route, State
from sdvrp.alns.draft.vehicle_choice import likeliest_vehicle
from sdvrp.alns.operators.balance_prices import present_balance_price
from sdvrp.alns.operators.candidate_routes import fits
from sdvrp.alns.operators.gaps import (
    best_gap,
    gap_price,
    is_worth_scanning,
    note_gap,
    weighs_gaps_later,
)
from sdvrp.recourse.curves import look_up
from sdvrp.recourse.failures import failures_at_visit, type2_cost
from sdvrp.support.compiled import inline, inner, optional


@inner
def collect_offers(
    state: State, customer: int, fewest_steps: int, most_steps: int, aim: Aim, ceiling: float
) -> None:
    """Price some portions of a customer on every route under consideration.

    Prices above the ceiling are of no interest. So a route whose floor is above it is skipped,
    and so are the larger portions on a route once one has passed it. Each offer for a whole
    customer lowers the ceiling.
    """
    uneven = present_balance_price(state, aim)
    is_whole = fewest_steps == state.facts.share_steps
    for option in range(state.counts.options):
        route = state.plan.routes[state.options[option]]
        # A floor is an estimate, not worth the risk where pricing a route takes little longer.
        hopeful = state.floors[option] < ceiling or (
            is_whole and route.stops <= state.facts.short_route
        )
        luck = state.counts.random_bits
        for steps in range(fewest_steps, most_steps + 1):
            state.counts.random_bits = luck  # noise blurs the choice of place, not of share
            offer = state.offers[option, steps]
            offer.price, offer.vehicle = math.inf, route.vehicle
            if hopeful:
                make_offer(state, option, (customer, steps), aim, (ceiling, uneven))
            hopeful = offer.price < ceiling
        if is_whole:
            ceiling = min(ceiling, state.offers[option, fewest_steps].price)


@inline
def make_offer(
    state: State, option: int, visitor: tuple[int, int], aim: Aim, prices: tuple[float, float]
) -> None:
    """On the route's own vehicle, and on another that would suit it better with this visit.

    `prices` holds the ceiling, and the present price of imbalance.
    """
    slot, offer = state.options[option], state.offers[option, visitor[1]]
    route = state.plan.routes[slot]
    if not (fits(state, route, *visitor) or state.counts.upgrade_limit):
        return
    toll = aim.vehicle_penalty * _breach_added(state, slot) - prices[1]
    ceiling = prices[0] - toll
    own, other = route.vehicle, _other_vehicle(state, route, visitor, aim, ceiling)
    while True:
        if not state.counts.upgrade_limit or fits(state, route, *visitor):
            price, after, backwards = least_price(state, slot, *visitor, aim, ceiling)
            if price < offer.price:
                offer.price, offer.after, offer.backwards = price, after, backwards
                offer.vehicle = route.vehicle
        if other in (UNUSED, route.vehicle):
            break
        route.vehicle = other
    route.vehicle, offer.price = own, offer.price + toll


@optional("extras", otherwise=UNUSED)
@inline
def _other_vehicle(
    state: State, route: Route, visitor: tuple[int, int], aim: Aim, ceiling: float
) -> int:
    if not (state.counts.upgrade_limit and route.stops and visitor[1] == state.facts.share_steps):
        return UNUSED
    visit, load = state.plan.visits[visitor[0]], route.load + state.portions[visitor].load
    other = likeliest_vehicle(
        state, route.vehicle, load, route.length, visit.to_depot + visit.from_depot
    )
    kind = state.vehicles[other]
    least = aim.cost_weight * (route_cost(kind.fixed_cost, kind.rate, route.length) - route.cost)
    return other if least < ceiling or is_balancing(aim) else UNUSED


@inline
def least_price(
    state: State, slot: int, customer: int, steps: int, aim: Aim, ceiling: float
) -> tuple[float, int, bool]:
    """The best place on a route: its price, the visit before it, and whether to drive backwards."""
    route, portion = state.plan.routes[slot], state.portions[customer, steps]
    may_fail = route.load + portion.load > state.vehicles[route.vehicle].safe_load
    way_matters = route.stops > 1 and (may_fail or not state.facts.symmetric or is_timed(state))
    may_turn = state.facts.both_ways and route.length_backwards < state.facts.no_road
    best = (math.inf, DEPOT, False)
    for way in range(2 if way_matters and may_turn else 1):
        if is_worth_scanning(state, slot, way == 1):
            price, after = _scan(
                state, route, (customer, steps), way == 1, aim, min(ceiling, best[0])
            )
            if price < best[0]:
                best = (price, after, way == 1)
    return best


@inline
def _breach_added(state: State, slot: int) -> int:
    """What using this slot adds to the breach: of the limits on vehicles, or by a late route."""
    if slot >= state.facts.spare_slots:
        return -int(state.plan.routes[slot].late and not is_lenient(state))
    opened = 1 + slot // state.facts.types
    is_wanted = state.plan.totals.routes + opened <= state.facts.min_vehicles
    return limits_passed(state, state.plan.routes[slot].vehicle, opened) - int(is_wanted)


@inline
def limits_passed(state: State, vehicle: int, opened: int) -> int:
    """How many of the limits on a type and on all routes so many new routes would pass."""
    lacking = state.plan.in_use[vehicle] + opened > state.vehicles[vehicle].available
    return int(lacking) + int(state.plan.totals.routes + opened > state.facts.max_vehicles)


@inline
def _scan(
    state: State, route: Route, visitor: tuple[int, int], backwards: bool, aim: Aim, ceiling: float
) -> tuple[float, int]:
    """The best place on a route that is driven one way.

    One pass prices every place. The visits before a place keep their failures (`kept`), and
    those after it have their loads raised by the portion (`raised`), whichever place it is.
    """
    vehicle, customer, portion = state.vehicles[route.vehicle], visitor[0], state.portions[visitor]
    visits, curves, curve, gaps = state.plan.visits, state.curves, curve_of(vehicle), 0
    new, length = visits[customer], route.length_backwards if backwards else route.length
    here, ahead = DEPOT, route.last if backwards else route.first
    leg, best_price, best_after = visits[ahead].from_depot, math.inf, DEPOT
    rate = vehicle.rate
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
        if weighs_gaps_later(state):
            if max(leg_in, leg_out) < state.facts.no_road:
                gaps = note_gap(state, gaps, (here, ahead, backwards), visitor, detour, recourse)
        else:
            price = gap_price(state, route, rate * (detour + recourse), length + detour, aim)
            if price < best_price and max(leg_in, leg_out) < state.facts.no_road:
                best_price, best_after = price, here
        if ahead == DEPOT:
            elsewhere = route_cost(vehicle.fixed_cost, vehicle.rate, length + raised) - route.cost
            best_price += aim.cost_weight * elsewhere
            if gaps:
                changes = (elsewhere, length - route.length, raised - route.recourse)
                return best_gap(state, route, gaps, (*visitor, backwards), changes, aim, ceiling)
            return best_price, best_after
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

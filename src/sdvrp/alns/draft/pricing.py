"""The price of a route and the score of a plan, kept up to date as the plan changes."""

import math
from typing import NamedTuple

from sdvrp.alns.draft.state import DEPOT, Aim, Draft, Route, State, Totals, Vehicle, Visit
from sdvrp.arrays import Floats
from sdvrp.compiled import inline, inner, kernel
from sdvrp.compiled.records import Records
from sdvrp.recourse.curves import Curve, look_up
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost


class Score(NamedTuple):
    """A plan as an acceptance rule sees it."""

    cost: float
    imbalance: float
    objective: float
    breach: float
    """How far it is from the limits on vehicles and imbalance: 0 if it keeps them."""
    penalised: float
    """The objective plus penalties for that breach."""


@inline
def curve_of(vehicle: Vehicle) -> Curve:
    return Curve(vehicle.first_row, vehicle.rows_per_unit, vehicle.safe_load, vehicle.stepwise)


@inline
def onward(visit: Visit, backwards: bool) -> tuple[int, float]:
    """The visit that follows in the direction of travel, and the distance to it."""
    return (visit.previous, visit.to_previous) if backwards else (visit.next, visit.to_next)


@inline
def failure_cost(visit: Visit, following: Visit, leg: float, type1: float, type2: float) -> float:
    return type1 * type1_cost(visit.to_depot, visit.from_depot) + type2 * type2_cost(
        visit.to_depot, following.from_depot, leg
    )


@inner
def walk(
    visits: Records[Visit], curves: Floats, curve: Curve, route: Route, backwards: bool
) -> tuple[float, float, float, float]:
    """A route's length, its length the other way, its expected recourse and its load."""
    index = route.last if backwards else route.first
    length = visits[index].from_depot
    other_way = visits[route.first if backwards else route.last].from_depot
    recourse = load = g_before = h_before = 0.0
    while index != DEPOT:
        visit = visits[index]
        index, leg = onward(visit, backwards)
        length += leg
        other_way += onward(visit, not backwards)[1]
        load += visit.load
        if load > curve.safe_load:
            g, h = look_up(curves, curve, load)
            type1, type2 = failures_at_visit(g_before, h_before, g, h, visit.no_demand)
            recourse += failure_cost(visit, visits[index], leg, type1, type2)
            g_before, h_before = g, h
    return length, other_way, recourse, load


@inner
def reprice(state: State, slot: int) -> None:
    """Bring a changed route's figures, and the plan's totals, up to date."""
    plan, route = state.plan, state.plan.routes[slot]
    discount(plan, route)
    curve = curve_of(state.vehicles[route.vehicle])
    route.length, route.length_backwards, route.recourse, route.load = walk(
        plan.visits, state.curves, curve, route, False
    )
    route.correction = 0.0
    if route.stops:
        _count(plan, route, 1)


@inner
def reprice_changed(state: State) -> None:
    for slot in state.plan.changed[: state.plan.totals.changed]:
        reprice(state, slot)


@inline
def discount(plan: Draft, route: Route) -> None:
    """Take a route out of the totals until it is repriced."""
    if route.counted:
        _count(plan, route, -1)


@inline
def _count(plan: Draft, route: Route, sign: int) -> None:
    plan.totals.cost += sign * (route.length + route.recourse + route.correction)
    plan.totals.length += sign * route.length
    plan.totals.squares += sign * route.length**2
    plan.totals.routes += sign
    plan.in_use[route.vehicle] += sign
    route.counted = sign > 0


@inner
def recount(plan: Draft) -> None:
    """Add up the totals afresh, since running sums drift."""
    plan.totals.cost = plan.totals.length = plan.totals.squares = 0.0
    plan.totals.routes = 0
    for vehicle in range(len(plan.in_use)):
        plan.in_use[vehicle] = 0
    for slot in range(len(plan.routes)):
        if plan.routes[slot].counted:
            _count(plan, plan.routes[slot], 1)


@inline
def imbalance(length: float, squares: float, routes: int) -> float:
    """σ, from the sums of the routes' lengths and of their squares."""
    spread = routes * squares - length**2
    return math.sqrt(spread) / routes if routes > 1 and spread > 1e-12 * length**2 else 0.0


@inline
def is_balancing(aim: Aim) -> bool:
    return aim.imbalance_weight > 0 or aim.max_imbalance < math.inf


@inline
def imbalance_price(aim: Aim, sigma: float) -> float:
    excess = max(sigma - aim.max_imbalance, 0.0)
    return aim.imbalance_weight * sigma + aim.imbalance_penalty * excess


@inline
def balance_price(totals: Totals, route: Route, new_length: float, aim: Aim) -> float:
    """What σ would add to the objective if a route had this length."""
    sigma = imbalance(
        totals.length + new_length - route.length,
        totals.squares + new_length**2 - route.length**2,
        totals.routes + (route.stops == 0),
    )
    return imbalance_price(aim, sigma)


@kernel
def score(totals: Totals, aim: Aim) -> Score:
    sigma = imbalance(totals.length, totals.squares, totals.routes)
    excess = max(sigma - aim.max_imbalance, 0.0)
    weighted_cost = aim.cost_weight * totals.cost
    return Score(
        totals.cost,
        sigma,
        weighted_cost + aim.imbalance_weight * sigma,
        totals.breach + excess / (1 + excess),
        weighted_cost + imbalance_price(aim, sigma) + aim.vehicle_penalty * totals.breach,
    )


@inner
def vehicle_breach(state: State) -> float:
    """The vehicles too many or too few. A surplus counts for less as a route nears empty."""
    plan, routes = state.plan, state.plan.totals.routes
    beyond_limit = surplus = max(routes - state.facts.max_vehicles, 0)
    for vehicle in range(len(state.vehicles)):
        surplus += max(plan.in_use[vehicle] - state.vehicles[vehicle].available, 0)
    if surplus == 0:
        return 1.0 * max(state.facts.min_vehicles - routes, 0)
    lightest = 1.0
    for slot in range(len(plan.routes)):
        route = plan.routes[slot]
        kind = state.vehicles[route.vehicle]
        if route.counted and (beyond_limit or plan.in_use[route.vehicle] > kind.available):
            lightest = min(lightest, route.load / kind.load_limit)
    return surplus + max(state.facts.min_vehicles - routes, 0) - 0.75 * (1 - lightest)

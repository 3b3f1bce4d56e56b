"""The price of each route and the plan's totals, kept up to date as the plan changes."""

from sdvrp.alns.draft.day.spans import forget_spans
from sdvrp.alns.draft.measures import other_work
from sdvrp.alns.draft.recourse_walk import curve_of, walk
from sdvrp.alns.draft.state import LENGTH, Draft, Route, State
from sdvrp.model import fleet
from sdvrp.support.compiled import inline, inner

route_cost = inline(fleet.route_cost)


@inner
def reprice(state: State, slot: int) -> None:
    """Bring a changed route's figures, and the plan's totals, up to date."""
    plan, route = state.plan, state.plan.routes[slot]
    discount(plan, route)
    vehicle = state.vehicles[route.vehicle]
    route.length, route.length_backwards, route.recourse, route.load = walk(
        plan.visits, state.curves, curve_of(vehicle), route, False
    )
    route.cost = route.correction = route.work = 0.0
    forget_spans(state, slot)
    if route.stops:
        route.cost = route_cost(vehicle.fixed_cost, vehicle.rate, route.length + route.recourse)
        route.work = route.length if state.facts.measure == LENGTH else other_work(state, slot)
        count(plan, route, 1)


@inner
def reprice_changed(state: State) -> None:
    for slot in state.plan.changed[: state.plan.totals.changed]:
        reprice(state, slot)


@inline
def discount(plan: Draft, route: Route) -> None:
    """Take a route out of the totals until it is repriced."""
    if route.counted:
        count(plan, route, -1)


@inline
def count(plan: Draft, route: Route, sign: int) -> None:
    plan.totals.cost += sign * (route.cost + route.correction)
    plan.totals.work += sign * route.work
    plan.totals.squares += sign * route.work**2
    plan.totals.routes += sign
    plan.totals.late += sign * route.late
    plan.in_use[route.vehicle] += sign
    route.counted = sign > 0


@inner
def recount(plan: Draft) -> None:
    """Add up the totals afresh, since running sums drift."""
    plan.totals.cost = plan.totals.work = plan.totals.squares = 0.0
    plan.totals.routes = plan.totals.late = 0
    for vehicle in range(len(plan.in_use)):
        plan.in_use[vehicle] = 0
    for slot in range(len(plan.routes)):
        if plan.routes[slot].counted:
            count(plan, plan.routes[slot], 1)

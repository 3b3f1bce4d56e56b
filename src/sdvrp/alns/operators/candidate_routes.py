"""Which routes an insertion considers for a customer."""

import math

from sdvrp.alns.draft.convolution import keeps_confidence
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.draft.state import DEPOT, UNUSED, Aim, Route, State
from sdvrp.alns.operators.balance_prices import balance_price
from sdvrp.support.compiled import inline, inner, optional

_RECENT_ROUTES = 12


@inline
def has_room(state: State, route: Route, customer: int, steps: int) -> bool:
    """Whether a portion keeps a route's load within its limit, and its split customers to one."""
    load = route.load + state.portions[customer, steps].load
    may_split = (steps == state.facts.share_steps) | (route.split == 0)
    return (load <= state.vehicles[route.vehicle].load_limit) & may_split


@inline
def _may_make_room(state: State, route: Route, customer: int, steps: int) -> bool:
    """As it is, or on a larger vehicle."""
    return has_room(state, route, customer, steps) | _may_upgrade(state, route, customer, steps)


@optional("extras", otherwise=False)
@inline
def _may_upgrade(state: State, route: Route, customer: int, steps: int) -> bool:
    portion = state.portions[customer, steps]
    return (route.load + portion.load <= state.counts.upgrade_limit) & (
        steps == state.facts.share_steps
    )


@inline
def fits(state: State, route: Route, customer: int, steps: int) -> bool:
    """Whether a portion keeps every rule of a route."""
    return has_room(state, route, customer, steps) and (
        not state.facts.histories or keeps_confidence(state, route, state.portions[customer, steps])
    )


@inline
def consider(state: State, slot: int, floor: float) -> None:
    state.options[state.counts.options], state.floors[state.counts.options] = slot, floor
    state.counts.options += 1


@inline
def consider_new_routes(state: State, of_each_type: int) -> None:
    """Add new routes to those under consideration."""
    for slot in range(of_each_type * state.facts.types):
        consider(state, slot, -math.inf)


@inner
def consider_all_routes(state: State, unpaired: bool) -> None:
    state.counts.options = 0
    for slot in range(len(state.plan.routes)):
        if state.plan.routes[slot].stops and not (unpaired and state.plan.routes[slot].split):
            consider(state, slot, -math.inf)


@inner
def consider_nearby_routes(state: State, customer: int, steps: int, aim: Aim) -> None:
    """Those of the nearest customers that have room for so many steps, and those just changed.

    Each gets a floor for its price: its least detour beside those customers or the depot.
    """
    plan, options, floors = state.plan, state.options, state.floors
    state.counts.options = 0
    for neighbour in state.nearby[: _find_nearby(state, customer, steps)]:
        visit = plan.visits[neighbour]
        option = _option_of(state, visit.slot, customer)
        before = _detour(state, visit.previous, customer, neighbour)
        after = _detour(state, neighbour, customer, visit.next)
        floors[option] = min(floors[option], before, after)
    for slot in plan.changed[max(plan.totals.changed - _RECENT_ROUTES, 0) : plan.totals.changed]:
        if plan.routes[slot].stops and _may_make_room(state, plan.routes[slot], customer, steps):
            _option_of(state, slot, customer)
    for option in range(state.counts.options):
        route = plan.routes[options[option]]
        route.listed_as, floors[option] = 0, _floor(state, route, floors[option], aim)


@inline
def _floor(state: State, route: Route, detour: float, aim: Aim) -> float:
    """The least that a detour of at least this length adds to the objective, recourse apart."""
    totals, cost = state.plan.totals, aim.cost_weight * state.vehicles[route.vehicle].rate * detour
    if not is_balancing(aim) or totals.routes < 2:
        return cost
    # σ is lowest when the route has as much work as the others have on average.
    least = route.work + state.facts.work_per_distance * detour
    others = (totals.work - route.work) / (totals.routes - 1)
    evenest = max(least, state.valley.centre if state.valley.stiffness else others)
    now = balance_price(state, route, route.work, aim)
    return cost + balance_price(state, route, evenest, aim) - now


@inline
def _find_nearby(state: State, customer: int, steps: int) -> int:
    """List the nearest customers whose routes have room. With no branch on luck, it is faster."""
    visits, routes, nearby, found = state.plan.visits, state.plan.routes, state.nearby, 0
    for neighbour in state.neighbours[customer]:
        nearby[found], slot = neighbour, visits[neighbour].slot
        found += (slot != UNUSED) & _may_make_room(state, routes[slot], customer, steps)
        if found == len(nearby):
            break
    return found


@inline
def _option_of(state: State, slot: int, customer: int) -> int:
    route = state.plan.routes[slot]
    if not route.listed_as:
        at_start = _detour(state, DEPOT, customer, route.first)
        consider(state, slot, min(at_start, _detour(state, route.last, customer, DEPOT)))
        route.listed_as = state.counts.options
    return route.listed_as - 1


@inline
def _detour(state: State, before: int, customer: int, after: int) -> float:
    tail, head = state.plan.visits[before], state.plan.visits[after]
    leg = head.from_depot if before == DEPOT else tail.to_next
    return state.inbound[customer, tail.customer] + state.distances[customer, head.customer] - leg

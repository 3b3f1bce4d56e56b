"""The shortlist of `tuned`: the routes near a customer, each with a floor for its price."""

from sdvrp.alns.draft import Draft, Judge, Visitor, with_visitor
from sdvrp.alns.draft.links import Route
from sdvrp.alns.draft.proposal import Proposal
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.operators.placing.balance_prices import balance_price
from sdvrp.alns.operators.placing.shortlist import Shortlist
from sdvrp.alns.operators.placing.terms import Terms
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import inline, kernel

_RECENT_ROUTES = 12


@kernel
def list_nearby_routes(
    plan: Draft, judge: Judge, shortlist: Shortlist, visitor: Visitor, terms: Terms
) -> None:
    """Those of the nearest customers that have room for the visitor, and those just changed.

    A route's floor comes from its least detour beside those customers or the depot.
    """
    floors, customer = shortlist.floors, visitor.customer
    shortlist.clear()
    found = _find_nearby(plan, judge, shortlist.nearby, visitor, terms)
    for neighbour in shortlist.nearby[:found]:
        visit, route = plan.visits[neighbour], plan.route_of(neighbour)
        option = _option_of(plan, shortlist, visit.slot, customer)
        before = _detour(plan, route, visit.previous, customer, neighbour)
        after = _detour(plan, route, neighbour, customer, visit.next)
        floors[option] = min(floors[option], before, after)
    changes = plan.changed.size()
    for slot in plan.changed.items[max(changes - _RECENT_ROUTES, 0) : changes]:
        recent = with_visitor(plan, slot, visitor)
        if recent.route().stops and (judge.gate.may_carry(recent) or _may_upgrade(recent, terms)):
            _option_of(plan, shortlist, slot, customer)
    for option in range(shortlist.slots.size()):
        slot = shortlist.slots.items[option]
        shortlist.listed_as[slot] = 0
        floors[option] = _floor(plan, judge, plan.routes[slot], floors[option], terms)


@inline
def _find_nearby(
    plan: Draft, judge: Judge, nearby: Integers, visitor: Visitor, terms: Terms
) -> int:
    """Note the nearest customers whose routes may take the visitor, and count them.

    Most routes are too full. So their sums are checked first, with no branch that luck decides,
    and the slower rules see only the routes that have room.
    """
    neighbours, seen, found = plan.problem.neighbours[visitor.customer], 0, 0
    while seen < len(neighbours) and found < len(nearby):
        roomy = found
        while seen < len(neighbours) and roomy < len(nearby):
            neighbour, seen = neighbours[seen], seen + 1
            route = with_visitor(plan, plan.visits[neighbour].slot, visitor)
            has_room = judge.gate.has_room(route.cargo()) | _may_upgrade(route, terms)
            nearby[roomy], roomy = neighbour, roomy + (plan.serves(neighbour) & has_room)
        for neighbour in nearby[found:roomy]:
            route = with_visitor(plan, plan.visits[neighbour].slot, visitor)
            nearby[found] = neighbour
            found += _may_upgrade(route, terms) or not judge.gate.any_order.rules_out(route)
    return found


@inline
def _may_upgrade(route: Proposal, terms: Terms) -> bool:
    """Whether a spare vehicle would have room for the route with its visitor."""
    is_whole = route.visitor.steps == route.plan.problem.share_steps
    return is_whole & (route.cargo().load <= terms.upgrade_limit)


@inline
def _option_of(plan: Draft, shortlist: Shortlist, slot: int, customer: int) -> int:
    if not shortlist.listed_as[slot]:
        route, option = plan.routes[slot], shortlist.slots.size()
        at_start = _detour(plan, route, route.depot, customer, route.first)
        at_end = _detour(plan, route, route.last, customer, route.depot)
        shortlist.slots.push(slot)
        shortlist.floors[option], shortlist.listed_as[slot] = min(at_start, at_end), option + 1
    return shortlist.listed_as[slot] - 1


@inline
def _detour(plan: Draft, route: Route, before: int, customer: int, after: int) -> float:
    problem, tail, head = plan.problem, plan.visits[before], plan.visits[after]
    leg = head.from_depot if before == route.depot else tail.to_next
    leg_in = problem.inbound[customer, tail.customer]
    return leg_in + problem.distances[customer, head.customer] - leg


@inline
def _floor(plan: Draft, judge: Judge, route: Route, detour: float, terms: Terms) -> float:
    """The least that a detour of at least this length adds to the objective, recourse apart."""
    totals, aim, valley = plan.totals, terms.aim, terms.valley
    cost = aim.cost_weight * plan.problem.vehicles[route.vehicle].rate * detour
    if not is_balancing(aim) or totals.routes < 2:
        return cost
    # σ is lowest when the route has as much work as the others have on average.
    least = route.work + judge.measure.work_per_distance * detour
    others = (totals.work - route.work) / (totals.routes - 1)
    evenest = max(least, valley.centre if valley.stiffness else others)
    now = balance_price(totals, route, route.work, aim, valley)
    return cost + balance_price(totals, route, evenest, aim, valley) - now

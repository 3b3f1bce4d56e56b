"""What each route on the shortlist asks for taking a visit."""

from sdvrp.alns.draft import Draft, Judge, Visitor, with_visitor
from sdvrp.alns.draft.judging.vehicle_choice import route_cost
from sdvrp.alns.draft.links import NO_VEHICLE
from sdvrp.alns.draft.proposal import Proposal
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.operators.placing.balance_prices import present_balance_price
from sdvrp.alns.operators.placing.choosing import cheapest_place
from sdvrp.alns.operators.placing.gaps import Gap
from sdvrp.alns.operators.placing.shortlist import NOWHERE, Place, Shortlist
from sdvrp.alns.operators.placing.terms import Terms
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records


@kernel
def collect_offers(
    plan: Draft,
    judge: Judge,
    shortlist: Shortlist,
    least: Visitor,
    most_steps: int,
    terms: Terms,
    ceiling: float,
) -> None:
    """Price a customer's portions, from the least to the most, on every route of the shortlist.

    Prices above the ceiling are of no interest. So a route whose floor is above it is skipped,
    and so are the larger portions on a route once one has passed it. Each offer for a whole
    customer lowers the ceiling.
    """
    uneven = present_balance_price(plan.totals, terms.aim, terms.valley)
    is_whole = least.steps == plan.problem.share_steps
    for option in range(shortlist.slots.size()):
        slot, luck = shortlist.slots.items[option], terms.rng.bits[0]
        toll = terms.aim.vehicle_penalty * _breach_added(plan, slot, terms) - uneven
        # A floor is an estimate, not worth the risk where pricing a route takes little longer.
        is_short = is_whole and plan.routes[slot].stops <= terms.short_route
        is_hopeful = is_short or shortlist.floors[option] < ceiling
        for steps in range(least.steps, most_steps + 1):
            terms.rng.bits[0] = luck  # noise blurs the choice of place, not of share
            place, proposal = NOWHERE, with_visitor(plan, slot, Visitor(least.customer, steps))
            if is_hopeful:
                place = best_offer(proposal, judge, shortlist.gaps, terms, ceiling - toll)
            shortlist.note(option, steps, Place(place.price + toll, *place[1:]))
            is_hopeful = place.price + toll < ceiling
        if is_whole:
            ceiling = min(ceiling, shortlist.offers[option, least.steps].price)


@inline
def best_offer(
    proposal: Proposal, judge: Judge, gaps: Records[Gap], terms: Terms, ceiling: float
) -> Place:
    """On the route's own vehicle, or on another that would suit it better with this visit."""
    best = NOWHERE
    for vehicle in (proposal.vehicle, _other_vehicle(proposal, judge, terms, ceiling)):
        if vehicle != NO_VEHICLE and judge.gate.carries(proposal.on(vehicle)):
            place = cheapest_place(proposal.on(vehicle), judge, gaps, terms, ceiling)
            best = place if place.price < best.price else best
    return best


@inline
def _other_vehicle(proposal: Proposal, judge: Judge, terms: Terms, ceiling: float) -> int:
    plan, route, (customer, steps) = proposal.plan, proposal.route(), proposal.visitor
    is_lone = route.stops and not route.other_trips
    if not (terms.upgrade_limit and is_lone and steps == plan.problem.share_steps):
        return NO_VEHICLE
    trip = plan.problem.round_trip(route.depot, customer)
    other = judge.fleet.likeliest(proposal, judge, route.length, trip)
    if other in (NO_VEHICLE, route.vehicle):
        return NO_VEHICLE
    kind = plan.problem.vehicles[other]
    extra = route_cost(kind.fixed_cost, kind.rate, route.length) - route.cost
    may_pay = terms.aim.cost_weight * extra < ceiling or is_balancing(terms.aim)
    return other if may_pay else NO_VEHICLE


@inline
def _breach_added(plan: Draft, slot: int, terms: Terms) -> int:
    """What using this slot adds to the breach: of the limits on vehicles, or by a barred route."""
    if slot >= 2 * len(plan.in_use):
        return -int(plan.routes[slot].is_barred and not terms.is_lenient)
    opened = 1 + slot // len(plan.in_use)
    is_wanted = plan.totals.routes + opened <= plan.problem.min_vehicles
    return limits_passed(plan, plan.routes[slot].vehicle, opened) - int(is_wanted)


@inline
def limits_passed(plan: Draft, vehicle: int, opened: int) -> int:
    """How many of the limits on a type and on all routes so many new routes would pass."""
    lacking = plan.in_use[vehicle] + opened > plan.problem.vehicles[vehicle].available
    return int(lacking) + int(plan.totals.routes + opened > plan.problem.max_vehicles)

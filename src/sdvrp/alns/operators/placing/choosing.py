"""The best place for a visit on one route."""

import math
from typing import NamedTuple

from sdvrp.alns.draft import NOBODY, Judge, as_it_is
from sdvrp.alns.draft.judging.measures import Kind, added_work
from sdvrp.alns.draft.judging.vehicle_choice import route_cost
from sdvrp.alns.draft.links import bears_fixed_cost
from sdvrp.alns.draft.proposal import Proposal
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.operators.placing.gaps import Gap, Listing, list_gaps
from sdvrp.alns.operators.placing.shortlist import NOWHERE, Place
from sdvrp.alns.operators.placing.terms import Terms
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records

_TRIES = 2


class Choice(NamedTuple):
    price: float
    after: int


@inline
def cheapest_gap(proposal: Proposal, listing: Listing, terms: Terms) -> Choice:
    """Without asking the gate, and where a route's work is its length, as in the paper."""
    plan, route = proposal.plan, proposal.route()
    rate, best = plan.problem.vehicles[proposal.vehicle].rate, Choice(math.inf, NOBODY)
    for position in range(len(listing.gaps)):
        gap = listing.gaps[position]
        cost, length = rate * (gap.detour + gap.recourse), listing.length + gap.detour
        price = terms.price(plan.totals, route, cost, (route.work - route.length) + length)
        if price < best.price:
            best = Choice(price, gap.after)
    return Choice(best.price + terms.aim.cost_weight * _common_cost(proposal, listing), best.after)


@inline
def _common_cost(proposal: Proposal, listing: Listing) -> float:
    """What the visitor adds to the cost wherever it goes."""
    vehicle, distance = proposal.plan.problem.vehicles[proposal.vehicle], listing.length
    fixed_cost = vehicle.fixed_cost * bears_fixed_cost(proposal.route())
    cost = route_cost(fixed_cost, vehicle.rate, distance + listing.raised_recourse)
    return cost - proposal.route().cost


@kernel
def cheapest_allowed_gap(
    proposal: Proposal, judge: Judge, listing: Listing, terms: Terms, ceiling: float
) -> Choice:
    """For any problem. The gate may be slow, so it sees the gaps from the cheapest up.

    A long route that it refuses at two places is mostly too full for any, and is given up.
    """
    gaps = listing.gaps
    for position in range(len(gaps)):
        gap, there = gaps[position], proposal.at(gaps[position].after)
        gap.price = _price(there, judge, listing, gap, terms) if gap.detour < math.inf else math.inf
        if gap.price < ceiling and not terms.is_lenient and judge.gate.rules_out(there):
            gap.price = math.inf
    for _ in range(_TRIES if 0 < terms.short_route < proposal.route().stops else len(gaps)):
        best = gaps[0]
        for position in range(1, len(gaps)):
            best = gaps[position] if gaps[position].price < best.price else best
        if not best.price < ceiling:
            break
        if terms.is_lenient or terms.defers or judge.gate.allows_order(proposal.at(best.after)):
            return Choice(best.price, best.after)
        best.price = math.inf
    return Choice(math.inf, NOBODY)


@inline
def _price(proposal: Proposal, judge: Judge, listing: Listing, gap: Gap, terms: Terms) -> float:
    plan, route, work = proposal.plan, proposal.route(), proposal.route().work
    if is_balancing(terms.aim):
        length = listing.length - route.length + gap.detour
        recourse = listing.raised_recourse - route.recourse + gap.recourse
        minutes = judge.day.detour(proposal)
        work += added_work(judge.measure, proposal.added(), length, recourse, minutes)
    own_cost = plan.problem.vehicles[proposal.vehicle].rate * (gap.detour + gap.recourse)
    return terms.price(plan.totals, route, _common_cost(proposal, listing) + own_cost, work)


@inline
def cheapest_place(
    proposal: Proposal, judge: Judge, gaps: Records[Gap], terms: Terms, ceiling: float
) -> Place:
    """In either direction. A price above the ceiling is of no interest, and may be infinite."""
    best, steps = NOWHERE, proposal.visitor.steps
    is_plain = judge.measure.kind == Kind.LENGTH and not judge.gate.is_choosy
    for way in range(2 if terms.both_ways and _is_worth_turning(proposal, judge) else 1):
        driven = proposal.turned(way == 1)
        listing = list_gaps(driven, gaps)
        price, after, to_beat = math.inf, NOBODY, min(ceiling, best.price)
        if is_plain:
            price, after = cheapest_gap(driven, listing, terms)
        if not (is_plain and (price == math.inf or judge.gate.allows_order(driven.at(after)))):
            price, after = cheapest_allowed_gap(driven, judge, listing, terms, to_beat)
        if price < best.price:
            best = Place(price, driven.slot, steps, after, driven.backwards, driven.vehicle)
    return best


@inline
def _is_worth_turning(proposal: Proposal, judge: Judge) -> bool:
    """Direction must matter, and the route must do backwards before it has another visit."""
    plan, route, problem = proposal.plan, proposal.route(), proposal.plan.problem
    may_fail = proposal.cargo().load > problem.curves.of(proposal.vehicle).safe_load
    return (
        route.stops > 1
        and (may_fail or not problem.is_symmetric or judge.gate.is_choosy)
        and route.length_backwards < problem.no_road
        and not judge.gate.rules_out(as_it_is(plan, proposal.slot).turned(True))
    )

"""The places on a route where a visit could go, and what each adds to its length and recourse."""

from typing import NamedTuple

from sdvrp.alns.draft.links import onward
from sdvrp.alns.draft.proposal import Proposal
from sdvrp.alns.draft.walk import failure_cost
from sdvrp.recourse.curves import look_up
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost
from sdvrp.support.compiled import inline
from sdvrp.support.compiled.records import Records


class Gap:
    """A place between two stops."""

    after: int
    detour: float
    recourse: float
    """Beyond the `raised_recourse` of the listing."""
    price: float


class Listing(NamedTuple):
    gaps: Records[Gap]
    length: float
    """Of the route without the visitor, in the direction that was asked for."""
    raised_recourse: float
    """That of its own visits, if the visitor's demand came before them all."""


@inline
def list_gaps(proposal: Proposal, gaps: Records[Gap]) -> Listing:
    """One pass serves every place.

    The visits before a place keep their failures (`kept`), and those after it have their loads
    raised by the visitor's (`raised`), whichever place it is.
    """
    problem, visits, route = proposal.plan.problem, proposal.plan.visits, proposal.route()
    table, curve = problem.curves.table, problem.curves.of(proposal.vehicle)
    added = proposal.added()
    inbound, outbound = problem.inbound[added.node], problem.distances[added.node]
    to_depot, from_depot = outbound[route.depot], inbound[route.depot]
    here, ahead = route.depot, proposal.ahead_of(route.depot)
    leg, (g_up, h_up) = visits[ahead].from_depot, look_up(table, curve, added.load)
    load = kept = raised = g = h = empty = 0.0
    for position in range(route.stops + 1):
        # The visitor in this gap.
        gap, last, visit = gaps[position], visits[here], visits[ahead]
        leg_in, leg_out = inbound[last.customer], outbound[visit.customer]
        gap.after, gap.detour, gap.recourse = here, problem.detour(leg_in, leg_out, leg), 0.0
        if load + added.load > curve.safe_load:
            type1, type2 = failures_at_visit(g, h, g_up, h_up, added.no_demand)
            own = type1 * type1_cost(to_depot, from_depot)
            own += type2 * type2_cost(to_depot, visit.from_depot, leg_out)
            gap.recourse = kept - raised + own
            gap.recourse += empty * type2_cost(last.to_depot, from_depot, leg_in)
        if position == route.stops:
            break
        # On past the next visit, with its failures as they are and as they would be.
        kept += empty * type2_cost(last.to_depot, visit.from_depot, leg)
        here, (ahead, leg) = ahead, onward(visit, proposal.backwards)
        load += visit.load
        if load + added.load > curve.safe_load:
            g_before, h_before, (g, h) = g, h, look_up(table, curve, load)
            type1, empty = failures_at_visit(g_before, h_before, g, h, visit.no_demand)
            kept += failure_cost(visit, visits[ahead], leg, type1, 0.0)
            g_before, h_before, (g_up, h_up) = g_up, h_up, look_up(table, curve, load + added.load)
            type1, type2 = failures_at_visit(g_before, h_before, g_up, h_up, visit.no_demand)
            raised += failure_cost(visit, visits[ahead], leg, type1, type2)
    length = route.length_backwards if proposal.backwards else route.length
    return Listing(gaps[: route.stops + 1], length, raised)

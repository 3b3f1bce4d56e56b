"""What a removal can break. The stops that it joins may have no road, and without the triangle
inequality, or with a reload falling elsewhere, a route with fewer visits can be later."""

import math

from sdvrp.alns.draft.dice import Dice
from sdvrp.alns.draft.judging.judge import Judge
from sdvrp.alns.draft.links import NOBODY
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.proposal import as_it_is
from sdvrp.support.compiled import inline, kernel


@kernel
def mend(plan: Draft, judge: Judge, rng: Dice) -> None:
    """Remove customers until every route keeps its rules, and reprice the routes that changed."""
    is_whole = plan.problem.no_road == math.inf and not judge.gate.depends_on_order
    while not is_whole:  # removing a split customer, or a trip's last, changes another too
        is_whole = True
        for slot in plan.changed.items[: plan.changed.size()]:
            while True:
                customer = _in_the_way(plan, judge, slot, rng)
                if customer == NOBODY:
                    break
                is_whole &= (
                    customer != plan.routes[slot].split and not plan.routes[slot].other_trips
                )
                plan.remove(customer)
    judge.reprice_changed(plan)


@inline
def _in_the_way(plan: Draft, judge: Judge, slot: int, rng: Dice) -> int:
    """The customer before a missing road, or any if the gate bars the route, or else nobody."""
    route, index = plan.routes[slot], plan.routes[slot].first
    while index != route.depot:
        if plan.visits[index].to_next >= plan.problem.no_road:
            return plan.visits[index].customer
        index = plan.visits[index].next
    if judge.gate.depends_on_order:
        plan.set_aside(route)
        route.is_barred = False
        trip = as_it_is(plan, slot)
        if route.stops and not (
            judge.gate.has_room(trip.cargo()) and judge.gate.allows_order(trip)
        ):
            return plan.visits[rng.any_visit(plan, route)].customer
    return NOBODY

"""The last touches to the routes of a candidate: their vehicle, order and exact figures."""

from sdvrp.alns.draft.dice import Dice
from sdvrp.alns.draft.judging.judge import Judge
from sdvrp.alns.draft.judging.measures import exact_work
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.proposal import as_it_is
from sdvrp.alns.draft.reordering import AnyOrder
from sdvrp.alns.draft.score import Aim, imbalance, is_balancing, precise_imbalance, vehicle_breach
from sdvrp.support.compiled import inline, kernel


@kernel
def finish(
    plan: Draft, judge: Judge, ordering: AnyOrder, aim: Aim, both_ways: bool, rng: Dice
) -> None:
    measure, balancing = judge.measure, is_balancing(aim)
    # When only cost counts, padding never helps, and the answer alone needs reordering.
    reorders = plan.problem.no_padding and balancing
    # Where a change alters a route's work, the dearer choice may be the better for balance.
    may_turn = both_ways and (measure.ignores_direction or not balancing)
    if not (reorders or (balancing and measure.counts_reloads)):
        judge.fleet.choose_vehicles(plan, judge)
    if not balancing:
        judge.trips.combine(plan, judge, rng)
    for slot in plan.changed.items[: plan.changed.size()]:
        route = plan.routes[slot]
        if route.stops > 1 and reorders:
            ordering.reorder(plan, judge, slot)
        if route.stops > 1 and may_turn and _is_better_backwards(plan, judge, slot):
            plan.reverse(route)
            judge.reprice(plan, slot)
    for slot in plan.changed.items[: plan.changed.size()]:
        route = plan.routes[slot]
        if route.stops and (judge.law.is_fitted or measure.counts_reloads or route.is_barred):
            _settle(plan, judge, slot)
    _sum_up(plan)


@inline
def _is_better_backwards(plan: Draft, judge: Judge, slot: int) -> bool:
    route, backwards = plan.routes[slot], as_it_is(plan, slot).turned(True)
    if route.length_backwards >= plan.problem.no_road:
        return False
    now = route.length + judge.recourse_now(plan, slot)
    is_cheaper = route.length_backwards + judge.law.recourse(backwards) < now * (1 - 1e-12)
    return is_cheaper and judge.gate.allows_order(backwards)


@inline
def _settle(plan: Draft, judge: Judge, slot: int) -> None:
    """Put exact figures in the place of estimates."""
    route = plan.routes[slot]
    plan.add_up(route, -1)
    if route.is_barred:
        trip = as_it_is(plan, slot)
        route.is_barred = not (judge.gate.has_room(trip.cargo()) and judge.gate.allows_order(trip))
    error = judge.recourse_now(plan, slot) - route.recourse
    route.correction = plan.problem.vehicles[route.vehicle].rate * error
    route.work = exact_work(judge.measure, as_it_is(plan, slot))
    plan.add_up(route, 1)


@inline
def _sum_up(plan: Draft) -> None:
    totals = plan.totals
    totals.imbalance = imbalance(totals.work, totals.squares, totals.routes)
    if plan.problem.needs_recounts:
        plan.recount()
        totals.imbalance = precise_imbalance(plan)
    totals.mean_work, totals.finished_routes = totals.work / totals.routes, totals.routes
    totals.breach = vehicle_breach(plan) + totals.barred
    plan.waiting.keep(0)

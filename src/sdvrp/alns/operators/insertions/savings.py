"""The first plan of `tuned`: Clarke and Wright's savings (Operations Research 12(4), 1964)."""

import numpy as np

from sdvrp.alns.draft import Draft, Judge, Visitor, as_it_is, with_visitor
from sdvrp.alns.draft.encoding import blank_rows, read_plan
from sdvrp.alns.draft.problem_arrays import ProblemArrays
from sdvrp.model.fleet import route_cost
from sdvrp.model.problem import Problem, round_trips
from sdvrp.recourse.curves import Curves
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import inline, interpreted, kernel

_FEW_VISITS, _MOST_TRIES = 4, 2


def loads_to_try(problem: Problem, arrays: ProblemArrays) -> list[float]:
    """Limits on a route's mean load, each worth a plan. There are none for a mixed fleet.

    Left alone they fill a route to the brim, as any one join saves more than its reloads cost, and
    a large search is slow to open the routes that it then lacks. A reload costs about a round trip,
    so the loads that do best are those at which the cost of a unit, (1 + G)/load, has a minimum.
    """
    sizes, homes = set(arrays.vehicles["capacity"]), set(arrays.vehicles["depot"])
    if len(sizes) > 1 or len(homes) < len(problem.vehicles):
        return []
    vehicle, curve = arrays.vehicles[0], interpreted(Curves.of)(arrays.curves, 0)
    failures = arrays.curves.table[1 : int(vehicle.room * curve.rows_per_unit), 0]
    loads = np.arange(1, len(failures) + 1) / curve.rows_per_unit
    trip = float(np.median(round_trips(problem, problem.distances)))
    costs = route_cost(vehicle.fixed_cost, vehicle.rate, trip * (1 + failures)) / loads
    minima = loads[1:-1][(costs[1:-1] < costs[:-2]) & (costs[1:-1] <= costs[2:])]
    is_long = (minima > _FEW_VISITS * problem.demand.means.mean()) & (not problem.demand.is_certain)
    return [vehicle.room, *minima[is_long][:_MOST_TRIES][::-1].tolist()]


def build_by_savings(plan: Draft, judge: Judge, most_load: float) -> None:
    """Replace the plan. Those who must be split are left waiting."""
    if plan.totals.routes:
        read_plan(plan, judge, blank_rows(0))
    problem, last = plan.problem, plan.problem.customers + 1
    distances, homes = problem.distances, problem.vehicles["depot"]
    nearest = np.argmin(distances[homes] + problem.inbound[homes], axis=0)
    heads = problem.neighbours[1:last, 1:]
    tails = np.broadcast_to(problem.neighbours[1:last, :1], heads.shape)
    depots = homes[nearest[tails]]
    savings = distances[tails, depots] + distances[depots, heads] - distances[tails, heads]
    order = np.argsort(-savings, axis=None, kind="stable")
    _join_routes(plan, judge, nearest, tails.ravel()[order], heads.ravel()[order], most_load)


@kernel
def _join_routes(
    plan: Draft, judge: Judge, nearest: Integers, tails: Integers, heads: Integers, most_load: float
) -> None:
    """Give each customer a route from the nearest depot. Then try each tail and head in turn."""
    plan.waiting.keep(0)
    for customer in range(1, plan.problem.customers + 1):
        whole = Visitor(customer, plan.problem.share_steps)
        if judge.gate.carries(with_visitor(plan, nearest[customer], whole)):
            slot = plan.open_route(nearest[customer], customer)
            plan.link(whole, slot, plan.routes[slot].depot)
            judge.reprice(plan, slot)
        else:
            plan.waiting.push(customer)
    for pair in range(len(tails)):
        tail, head = tails[pair], heads[pair]
        if plan.totals.routes > plan.problem.min_vehicles and _can_meet(
            plan, tail, head, most_load
        ):
            _join_if_it_pays(plan, judge, tail, head)


@inline
def _can_meet(plan: Draft, tail: int, head: int, most_load: float) -> bool:
    """Whether two customers end different routes whose loads together keep the limit."""
    one, other = plan.route_of(tail), plan.route_of(head)
    return (
        plan.serves(tail)
        and plan.serves(head)
        and plan.visits[tail].slot != plan.visits[head].slot
        and one.vehicle == other.vehicle
        and tail in (one.first, one.last)
        and head in (other.first, other.last)
        and one.load + other.load <= most_load
    )


@inline
def _join_if_it_pays(plan: Draft, judge: Judge, tail: int, head: int) -> None:
    slot, other_slot, cost = plan.visits[tail].slot, plan.visits[head].slot, plan.totals.cost
    route, other = plan.routes[slot], plan.routes[other_slot]
    turns, other_turns = route.last != tail, other.first != head
    _turn_if(plan, judge, slot, turns)
    _turn_if(plan, judge, other_slot, other_turns)
    for target, after in ((slot, tail), (other_slot, other.depot)):  # the second undoes the first
        plan.move_tail(head, route.depot, target, after)
        judge.reprice(plan, slot)
        judge.reprice(plan, other_slot)
        joined, is_cheaper = as_it_is(plan, slot), plan.totals.cost < cost
        if is_cheaper and judge.gate.carries(joined) and judge.gate.allows_order(joined):
            return
    _turn_if(plan, judge, slot, turns and judge.gate.depends_on_order)
    _turn_if(plan, judge, other_slot, other_turns and judge.gate.depends_on_order)


@kernel
def _turn_if(plan: Draft, judge: Judge, slot: int, is_wanted: bool) -> None:
    if is_wanted:
        plan.reverse(plan.routes[slot])
        judge.reprice(plan, slot)

"""The first plan of `tuned`: Clarke and Wright's savings (Operations Research 12(4), 1964)."""

import numpy as np

from sdvrp.alns.draft.day.punctuality import is_on_time
from sdvrp.alns.draft.editing import link, move_tail, open_route, reverse
from sdvrp.alns.draft.pricing import reprice
from sdvrp.alns.draft.state import DEPOT, UNUSED, State
from sdvrp.alns.operators.candidate_routes import fits
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.references import by_reference


def pairs_by_saving(state: State) -> Integers:
    """Neighbouring customers, by how much driving from one to the other saves, most first."""
    heads = state.neighbours[1:, 1:]
    tails = np.broadcast_to(state.neighbours[1:, :1], heads.shape)
    savings = state.distances[tails, 0] + state.distances[0, heads] - state.distances[tails, heads]
    order = np.argsort(-savings, axis=None, kind="stable")
    return np.column_stack([tails.ravel()[order], heads.ravel()[order]])


@kernel
def build_by_savings(state: State, pairs: Integers) -> None:
    """Give each customer a route, then join routes. Those who must be split are left waiting."""
    state = by_reference(state)
    state.counts.waiting = 0
    for customer in range(1, state.facts.customers + 1):
        if fits(state, state.plan.routes[0], customer, state.facts.share_steps):
            slot = open_route(state, 0, customer)
            link(state, customer, state.facts.share_steps, slot, DEPOT)
            reprice(state, slot)
        else:
            state.waiting[state.counts.waiting].customer = customer
            state.counts.waiting += 1
    for pair in range(len(pairs)):
        tail, head = pairs[pair, 0], pairs[pair, 1]
        if state.plan.totals.routes > state.facts.min_vehicles and _can_meet(state, tail, head):
            _join_if_it_pays(state, tail, head)


@inline
def _can_meet(state: State, tail: int, head: int) -> bool:
    """Whether two customers end different routes whose loads one vehicle can carry."""
    one, other = state.plan.visits[tail], state.plan.visits[head]
    if one.slot == other.slot or min(one.slot, other.slot) == UNUSED:
        return False
    load = state.plan.routes[one.slot].load + state.plan.routes[other.slot].load
    at_ends = min(one.next, one.previous) == min(other.next, other.previous) == DEPOT
    return at_ends and load <= state.vehicles[0].load_limit


@inline
def _join_if_it_pays(state: State, tail: int, head: int) -> None:
    plan, cost = state.plan, state.plan.totals.cost
    slot, other_slot = plan.visits[tail].slot, plan.visits[head].slot
    if plan.routes[slot].last != tail:
        reverse(plan.visits, plan.routes[slot])
    if plan.routes[other_slot].first != head:
        reverse(plan.visits, plan.routes[other_slot])
    for target, after in ((slot, tail), (other_slot, int(DEPOT))):  # the second undoes the first
        move_tail(state, head, target, after)
        reprice(state, slot)
        reprice(state, other_slot)
        pays = plan.totals.cost < cost
        if (
            pays
            and fits(state, plan.routes[slot], DEPOT, state.facts.share_steps)
            and is_on_time(state, slot, False)
        ):
            return

"""Changes to the linked lists of a plan. They leave the routes' prices to `pricing.reprice`."""

from sdvrp.alns.draft.state import DEPOT, UNUSED, Draft, Route, State, Visit
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline, inner
from sdvrp.support.compiled.records import Records


@inline
def note_change(plan: Draft, slot: int) -> None:
    if not plan.routes[slot].changed:
        plan.routes[slot].changed = True
        plan.changed[plan.totals.changed] = slot
        plan.totals.changed += 1


@inline
def join(distances: Floats, visits: Records[Visit], route: Route, before: int, after: int) -> None:
    """Make one visit follow another. Either may be the depot."""
    tail, head = visits[before], visits[after]
    if before == DEPOT:
        route.first = after
    else:
        tail.next, tail.to_next = after, distances[tail.customer, head.customer]
    if after == DEPOT:
        route.last = before
    else:
        head.previous, head.to_previous = before, distances[head.customer, tail.customer]


@inner
def link(state: State, customer: int, steps: int, slot: int, after: int) -> None:
    """Add a visit to a route, after another visit or the depot."""
    visits, route = state.plan.visits, state.plan.routes[slot]
    index = customer if visits[customer].slot == UNUSED else customer + state.facts.customers
    visit, portion = visits[index], state.portions[customer, steps]
    visit.slot, visit.steps = slot, steps
    visit.load, visit.no_demand = portion.load, portion.no_demand
    onward = route.first if after == DEPOT else visits[after].next
    join(state.distances, visits, route, after, index)
    join(state.distances, visits, route, index, onward)
    _count_visit(state, visit, 1)


@inline
def unlink(state: State, index: int) -> None:
    visit = state.plan.visits[index]
    route = state.plan.routes[visit.slot]
    join(state.distances, state.plan.visits, route, visit.previous, visit.next)
    _count_visit(state, visit, -1)
    visit.slot = UNUSED


@inline
def _count_visit(state: State, visit: Visit, sign: int) -> None:
    route, portion = state.plan.routes[visit.slot], state.portions[visit.customer, visit.steps]
    note_change(state.plan, visit.slot)
    route.stops += sign
    route.load += sign * portion.load
    route.variance += sign * portion.variance
    route.key ^= portion.key
    if visit.steps < state.facts.share_steps:
        route.split = visit.customer if sign > 0 else 0


@inner
def remove(state: State, customer: int) -> None:
    """Take a customer out of the plan, both visits if it is split, to wait for insertion."""
    if state.plan.visits[customer].slot == UNUSED:
        return
    for index in range(customer, len(state.plan.visits), state.facts.customers):
        if state.plan.visits[index].slot != UNUSED:
            unlink(state, index)
    state.waiting[state.counts.waiting].customer = customer
    state.counts.waiting += 1


@inner
def move_tail(state: State, first: int, slot: int, after: int) -> None:
    """Move a whole visit and all that follow it to another route."""
    while first != DEPOT:
        customer, first = first, state.plan.visits[first].next
        unlink(state, customer)
        link(state, customer, state.facts.share_steps, slot, after)
        after = customer


@inline
def open_route(state: State, vehicle: int, hint: int) -> int:
    """An empty slot, given this vehicle type. Searching from a customer's number finds one fast."""
    routes, slot = state.plan.routes, state.facts.spare_slots + hint
    while routes[slot].stops or routes[slot].counted:
        slot = slot + 1 if slot + 1 < len(routes) else state.facts.spare_slots
    note_change(state.plan, slot)
    routes[slot].vehicle, routes[slot].late = vehicle, False
    return slot


@inner
def reverse(visits: Records[Visit], route: Route) -> None:
    index = route.first
    route.first, route.last = route.last, route.first
    while index != DEPOT:
        visit = visits[index]
        index = visit.next
        visit.next, visit.previous = visit.previous, visit.next
        visit.to_next, visit.to_previous = visit.to_previous, visit.to_next


@inner
def copy_routes(source: Draft, target: Draft, changes: Draft) -> None:
    """Make `target` equal `source`, given that they differ only in the routes `changes` notes."""
    slots = changes.changed[: changes.totals.changed]
    for slot in slots:
        index = target.routes[slot].first
        while index != DEPOT:
            target.visits[index].slot = UNUSED
            index = target.visits[index].next
    for slot in slots:
        noted = target.routes[slot].changed
        target.routes[slot] = source.routes[slot]
        target.routes[slot].changed = noted
        index = source.routes[slot].first
        while index != DEPOT:
            target.visits[index] = source.visits[index]
            index = source.visits[index].next
    for vehicle in range(len(source.in_use)):
        target.in_use[vehicle] = source.in_use[vehicle]
    old, new = target.totals, source.totals
    old.cost, old.work, old.squares = new.cost, new.work, new.squares
    old.routes, old.late, old.breach = new.routes, new.late, new.breach
    old.imbalance, old.mean_work = new.imbalance, new.mean_work
    old.finished_routes = new.finished_routes


@inline
def forget_changes(plan: Draft) -> None:
    for slot in plan.changed[: plan.totals.changed]:
        plan.routes[slot].changed = False
    plan.totals.changed = 0

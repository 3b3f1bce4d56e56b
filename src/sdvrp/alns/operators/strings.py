"""Taking visits out of routes: the steps that the removals of `tuned` share."""

from sdvrp.alns.draft.editing import note_change, remove
from sdvrp.alns.draft.pricing import discount
from sdvrp.alns.draft.random_draws import any_visit, between, uniform
from sdvrp.alns.draft.state import DEPOT, UNUSED, State
from sdvrp.alns.operators.candidate_routes import fits
from sdvrp.support.compiled import inline, inner

LONGEST_STRING = 10
_MOST_REMOVED = 16  # on average


@inner
def strings_around(state: State, seed: int, size: float) -> None:
    """After Christiaens and Vanden Berghe's string removal (Transportation Science, 2020).

    At size 1 it takes a little more than an average route's worth of customers.
    """
    plan = state.plan
    mean_stops = state.facts.customers / max(plan.totals.routes, 1)
    mean_removed = max(size * min(1 + 1.3 * mean_stops, _MOST_REMOVED), 2)
    longest = min(LONGEST_STRING, mean_removed, mean_stops)
    wanted = int(1 + uniform(state) * (4 * mean_removed / (1 + longest) - 1))
    for customer in state.neighbours[seed]:
        slot = plan.visits[customer].slot
        if slot != UNUSED and not plan.routes[slot].changed:
            stops = plan.routes[slot].stops
            length = int(1 + uniform(state) * min(stops, longest))
            spared = between(state, 1, stops - length) if 1 < length < stops else 0
            remove_string(state, customer, length, spared if uniform(state) < 0.5 else 0)
            wanted -= 1
            if wanted <= 0:
                break
    _dissolve_pairs(state)


@inner
def remove_string(state: State, through: int, length: int, spared: int) -> None:
    """Remove consecutive visits around one, sparing a run in their midst."""
    visits, first, last = state.plan.visits, through, through
    for _ in range(length + spared - 1):
        before, after = visits[first].previous, visits[last].next
        if before != DEPOT and (after == DEPOT or uniform(state) < 0.5):
            first = before
        elif after != DEPOT:
            last = after
    gap = between(state, 1, max(length - 1, 1))
    for position in range(length + spared):
        if first != DEPOT:
            customer, first = visits[first].customer, visits[first].next
            if not gap <= position < gap + spared:
                remove(state, customer)


@inline
def _dissolve_pairs(state: State) -> None:
    """Free the split customers of some changed routes, whose best share is now another."""
    for slot in state.plan.changed[: state.plan.totals.changed]:
        if state.plan.routes[slot].split and uniform(state) < 0.7:
            remove(state, state.plan.routes[slot].split)


@inline
def force_vehicle(state: State, slot: int, vehicle: int) -> None:
    note_change(state.plan, slot)
    discount(state.plan, state.plan.routes[slot])
    state.plan.routes[slot].vehicle = vehicle
    shed_excess(state, slot)


@inner
def shed_excess(state: State, slot: int) -> None:
    visits, route = state.plan.visits, state.plan.routes[slot]
    while route.stops and not fits(state, route, DEPOT, state.facts.share_steps):
        remove(state, visits[any_visit(state, route)].customer)

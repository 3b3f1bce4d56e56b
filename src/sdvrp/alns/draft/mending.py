"""What a removal can break. The stops that it joins may have no road, and without the triangle
inequality, or with a reload falling elsewhere, a route with fewer visits can be later."""

import math

from sdvrp.alns.draft.day.punctuality import is_on_time
from sdvrp.alns.draft.day.spans import forget_spans, is_timed
from sdvrp.alns.draft.editing import remove
from sdvrp.alns.draft.pricing import discount
from sdvrp.alns.draft.random_draws import any_visit
from sdvrp.alns.draft.state import DEPOT, State
from sdvrp.support.compiled import inline, inner, optional


@inner
def mend_changed_routes(state: State) -> None:
    """Remove customers until every route keeps its rules. An insertion then never breaks one."""
    plan, is_whole = state.plan, state.facts.no_road == math.inf and not is_timed(state)
    while not is_whole:  # removing a split customer changes another route too
        is_whole = True
        for slot in plan.changed[: plan.totals.changed]:
            while index := _before_missing_road(state, slot) or _to_save_time(state, slot):
                is_whole &= plan.visits[index].steps == state.facts.share_steps
                remove(state, plan.visits[index].customer)


@inline
def _before_missing_road(state: State, slot: int) -> int:
    visits, index = state.plan.visits, state.plan.routes[slot].first
    while index != DEPOT and visits[index].to_next < state.facts.no_road:
        index = visits[index].next
    return index


@optional("day", otherwise=DEPOT)
@inline
def _to_save_time(state: State, slot: int) -> int:
    """A visit to remove, or the depot if the route is on time."""
    route = state.plan.routes[slot]
    discount(state.plan, route)
    forget_spans(state, slot)
    route.late = False
    return DEPOT if is_on_time(state, slot, False) else any_visit(state, route)

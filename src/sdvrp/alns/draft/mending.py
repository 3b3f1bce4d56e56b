"""What a removal can break: taking a visit out joins two stops, which may have no road."""

import math

from sdvrp.alns.draft.editing import remove
from sdvrp.alns.draft.state import DEPOT, State
from sdvrp.compiled import inner


@inner
def mend_changed_routes(state: State) -> None:
    """Remove customers until every route keeps its rules. An insertion then never breaks one."""
    plan, is_whole = state.plan, state.facts.no_road == math.inf
    while not is_whole:  # removing a split customer changes another route too
        is_whole = True
        for slot in plan.changed[: plan.totals.changed]:
            index = plan.routes[slot].first
            while index != DEPOT and plan.visits[index].to_next < state.facts.no_road:
                index = plan.visits[index].next
            if index != DEPOT:
                remove(state, plan.visits[index].customer)
                is_whole = False

"""The kernels behind `PlanView`. They are compiled only when a user's operator first runs."""

import math

from sdvrp.alns.draft.day.punctuality import is_on_time_with
from sdvrp.alns.draft.day.spans import gap_in_time, spans_in_time
from sdvrp.alns.draft.editing import remove
from sdvrp.alns.draft.pricing import reprice_changed
from sdvrp.alns.draft.state import DEPOT, Aim, State
from sdvrp.alns.operators.balance_prices import present_balance_price
from sdvrp.alns.operators.candidate_routes import consider_all_routes, consider_new_routes, fits
from sdvrp.alns.operators.gaps import weighs_gaps_later
from sdvrp.alns.operators.insertion_prices import collect_offers, make_offer
from sdvrp.alns.operators.placement import Place, insert, nowhere
from sdvrp.support.compiled import inline, kernel, optional
from sdvrp.support.compiled.references import by_reference


@kernel
def remove_and_reprice(state: State, customer: int) -> None:
    state = by_reference(state)
    remove(state, customer)
    reprice_changed(state)


@kernel
def offer_everywhere(state: State, customer: int, steps: int, aim: Aim) -> None:
    """Collect an offer from each route, as it is driven now, and from a new one of each type."""
    state = by_reference(state)
    consider_all_routes(state, False)
    consider_new_routes(state, 1)
    both_ways, state.facts.both_ways = state.facts.both_ways, False
    collect_offers(state, customer, steps, steps, aim, math.inf)
    # Of several routes, only those that could win have been checked against the clock.
    for option in range(state.counts.options if weighs_gaps_later(state) else 0):
        if state.offers[option, steps].price == math.inf:
            make_offer(
                state, option, (customer, steps), aim, (math.inf, present_balance_price(state, aim))
            )
    state.facts.both_ways = both_ways


@kernel
def insert_if_it_fits(state: State, customer: int, steps: int, slot: int, after: int) -> bool:
    state = by_reference(state)
    route = state.plan.routes[slot]
    if not (
        fits(state, route, customer, steps) and _is_on_time(state, slot, customer, steps, after)
    ):
        return False
    insert(state, customer, Place(0.0, slot, steps, after, False, route.vehicle), nowhere())
    return True


@optional("day", otherwise=True)
@inline
def _is_on_time(state: State, slot: int, customer: int, steps: int, after: int) -> bool:
    route = state.plan.routes[slot]
    ahead = route.first if after == DEPOT else state.plan.visits[after].next
    spans_in_time(state, slot, False)
    return gap_in_time(state, after, ahead, False, customer, steps) and is_on_time_with(
        state, route, False, after, customer, steps
    )

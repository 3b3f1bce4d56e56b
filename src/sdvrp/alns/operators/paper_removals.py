"""The paper's four removals. Each takes a tenth to a fifth of the customers."""

import math

from sdvrp.alns.draft.editing import join, remove
from sdvrp.alns.draft.measures import added_work
from sdvrp.alns.draft.pricing import reprice_changed
from sdvrp.alns.draft.random_draws import any_customer, between
from sdvrp.alns.draft.recourse_walk import curve_of, walk
from sdvrp.alns.draft.score import imbalance
from sdvrp.alns.draft.state import UNUSED, State
from sdvrp.support.compiled import inline, inner

NAMES = ("worst balance", "random", "worst travel", "worst recourse")
_BALANCE, _TRAVEL, _RECOURSE = range(3)


@inner
def apply(state: State, number: int) -> None:
    if number == 0:
        worst_balance(state)
    elif number == 1:
        at_random(state)
    elif number == 2:
        worst_travel(state)
    else:
        worst_recourse(state)


@inner
def worst_balance(state: State) -> None:
    _remove_worst(state, _BALANCE)


@inline
def at_random(state: State) -> None:
    for _ in range(_how_many(state)):
        remove(state, any_customer(state))


@inner
def worst_travel(state: State) -> None:
    _remove_worst(state, _TRAVEL)


@inner
def worst_recourse(state: State) -> None:
    _remove_worst(state, _RECOURSE)


@inline
def _how_many(state: State) -> int:
    least = math.ceil(state.facts.customers / 10)
    return between(state, least, max(least, state.facts.customers // 5))


@inner
def _remove_worst(state: State, measure: int) -> None:
    """Again and again, remove the customer whose removal improves a measure most."""
    for _ in range(_how_many(state)):
        worst, greatest = 0, -math.inf
        for customer in range(1, state.facts.customers + 1):
            if state.plan.visits[customer].slot != UNUSED:
                gain = _gains(state, customer)[measure]
                if gain > greatest:
                    worst, greatest = customer, gain
        remove(state, worst)
        reprice_changed(state)


@inline
def _gains(state: State, customer: int) -> tuple[float, float, float]:
    """What σ, travel and recourse would fall by without a customer."""
    visits, totals = state.plan.visits, state.plan.totals
    work, squares, routes = totals.work, totals.squares, totals.routes
    saved_length = saved_recourse = 0.0
    for index in range(customer, len(visits), state.facts.customers):
        if visits[index].slot != UNUSED:
            route = state.plan.routes[visits[index].slot]
            new_length, new_recourse = _without(state, index)
            length, recourse = route.length - new_length, route.recourse - new_recourse
            saved = added_work(state, customer, visits[index].load, length, recourse, 0.0)
            saved = route.work if route.stops == 1 else saved
            work, squares = work - saved, squares + (route.work - saved) ** 2 - route.work**2
            routes -= route.stops == 1
            saved_length, saved_recourse = saved_length + length, saved_recourse + recourse
    sigma = imbalance(totals.work, totals.squares, totals.routes)
    return sigma - imbalance(work, squares, routes), saved_length, saved_recourse


@inner
def _without(state: State, index: int) -> tuple[float, float]:
    """The length and recourse of a visit's route if it skipped that visit."""
    visits, visit = state.plan.visits, state.plan.visits[index]
    route, before, after = state.plan.routes[visit.slot], visit.previous, visit.next
    join(state.distances, visits, route, before, after)
    curve = curve_of(state.vehicles[route.vehicle])
    length, _, recourse, _ = walk(visits, state.curves, curve, route, False)
    join(state.distances, visits, route, before, index)
    join(state.distances, visits, route, index, after)
    return length, recourse

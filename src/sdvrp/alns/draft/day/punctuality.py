"""Whether a route keeps the rule of the working day.

Spans rule out most places, and bounds settle most of the others. The rest are timed exactly, by
the evaluator's own kernel, and remembered by hash.
"""

import math

from sdvrp.alns.draft.convolution import ordered_key
from sdvrp.alns.draft.day.spans import spans_in_time
from sdvrp.alns.draft.state import DEPOT, UNUSED, Route, State
from sdvrp.recourse.timing.bounds import PUNCTUAL, UNSURE, judge
from sdvrp.recourse.timing.punctuality import is_punctual, quick_duration
from sdvrp.support.compiled import inline, inner, optional

# What a memo holds in place of a duration.
_LATE, _NOT_MEASURED = -1.0, math.inf


@optional("day", otherwise=True)
@inline
def is_on_time(state: State, slot: int, backwards: bool) -> bool:
    route = state.plan.routes[slot]
    return route.stops == 0 or (
        spans_in_time(state, slot, backwards)
        and is_on_time_with(state, route, backwards, UNUSED, DEPOT, 0)
    )


@inner
def is_on_time_with(
    state: State, route: Route, backwards: bool, after: int, customer: int, steps: int
) -> bool:
    """For a route with one more visit, which has passed the check of spans."""
    day, load = state.day, route.load + state.portions[customer, steps].load
    if day.timing.is_exact and load <= state.vehicles[route.vehicle].safe_load:
        return True
    key = wind_up(state, route, backwards, after, customer, steps)
    dispersion, memo = day.clock.day.dispersion, day.memos[key % len(day.memos)]
    if dispersion > 0 or (dispersion < 0 and memo.key != key):
        verdict = judge(day.clock, day.risks, route.vehicle)
        if verdict != UNSURE:
            return verdict == PUNCTUAL
    if memo.key != key:
        memo.key, memo.value = key, _NOT_MEASURED if is_punctual(day.clock) else _LATE
    return memo.value >= 0


@optional("day", otherwise=0.0)
@inline
def expected_duration(state: State, route: Route) -> float:
    """Exact, for a route that is on time."""
    key = wind_up(state, route, False, UNUSED, DEPOT, 0)
    memo = state.day.memos[key % len(state.day.memos)]
    if memo.key != key or memo.value == _NOT_MEASURED:
        memo.key, memo.value = key, quick_duration(state.day.clock)
    return memo.value


@inner
def wind_up(
    state: State, route: Route, backwards: bool, after: int, customer: int, steps: int
) -> int:
    """Put a route into the clockwork, with one more visit unless that comes after UNUSED."""
    visits, trip, index = state.plan.visits, state.day.clock.trip, DEPOT
    trip.stops, trip.capacity = 0, state.vehicles[route.vehicle].capacity
    key, onward = trip.capacity, route.last if backwards else route.first
    while True:
        if index == after:
            key = _add_stop(state, key, customer, steps)
        if onward == DEPOT:
            return key + 1
        index, visit = onward, visits[onward]
        key = _add_stop(state, key, visit.customer, visit.steps)
        onward = visit.previous if backwards else visit.next


@inline
def _add_stop(state: State, key: int, customer: int, steps: int) -> int:
    clock, portion = state.day.clock, state.portions[customer, steps]
    stop = clock.stops[clock.trip.stops]
    stop.node, stop.load, stop.no_demand = customer, portion.load, portion.no_demand
    stop.first_atom, stop.end_atom, stop.variance = (
        portion.first_atom,
        portion.end_atom,
        portion.variance,
    )
    clock.trip.stops += 1
    return ordered_key(key, portion)


@optional("day")
@inline
def set_lenient(state: State, is_lenient: bool) -> None:
    state.day.timing.is_lenient = is_lenient


@optional("day", otherwise=False)
@inline
def is_lenient(state: State) -> bool:
    return state.day.timing.is_lenient

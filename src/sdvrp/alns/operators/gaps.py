"""The price of one gap between two stops, and the choice among a route's gaps.

For the paper's problem each gap is priced as the scan passes it. With a working day, or another
measure of balance, the gaps are noted first, and only the cheapest are checked against the clock.
"""

import math

from sdvrp.alns.draft.day.punctuality import is_lenient, is_on_time_with
from sdvrp.alns.draft.day.spans import gap_in_time, is_timed, spans_in_time
from sdvrp.alns.draft.measures import added_work
from sdvrp.alns.draft.random_draws import uniform
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.draft.state import DEPOT, LENGTH, Aim, Gap, Route, State
from sdvrp.alns.operators.balance_prices import balance_price
from sdvrp.support.compiled import inline, inner, optional


@inline
def gap_price(state: State, route: Route, cost: float, new_work: float, aim: Aim) -> float:
    price = aim.cost_weight * cost
    if is_balancing(aim):
        price += balance_price(state, route, new_work, aim)
    if aim.noise:  # a new route gets the most, or noise would open far too many
        price += aim.noise * (uniform(state) if route.stops else 1.0)
    return price


@optional("day", otherwise=True)
@inline
def is_worth_scanning(state: State, slot: int, backwards: bool) -> bool:
    """A route is turned round only if it is in time that way before it has another visit."""
    return spans_in_time(state, slot, backwards) or not backwards


@optional("extras", otherwise=False)
@inline
def weighs_gaps_later(state: State) -> bool:
    return is_timed(state) or state.facts.measure != LENGTH


@optional("extras", otherwise=0)
@inline
def note_gap(
    state: State,
    gaps: int,
    place: tuple[int, int, bool],
    visitor: tuple[int, int],
    detour: float,
    recourse: float,
) -> int:
    """Note the gap between two visits, unless it is surely late, and count those noted."""
    gap = state.extras.gaps[gaps]
    gap.after, gap.detour, gap.recourse = place[0], detour, recourse
    return gaps + _may_be_in_time(state, gap, place, visitor)


@optional("day", otherwise=True)
@inline
def _may_be_in_time(
    state: State, gap: Gap, place: tuple[int, int, bool], visitor: tuple[int, int]
) -> bool:
    here, ahead, backwards = place
    if not (gap_in_time(state, here, ahead, backwards, *visitor) or is_lenient(state)):
        return False
    quickest, customer = state.day.quickest, visitor[0]
    last, onward = state.plan.visits[here].customer, state.plan.visits[ahead].customer
    gap.minutes = quickest[last, customer] + quickest[customer, onward] - quickest[last, onward]
    return True


@optional("extras", otherwise=(math.inf, DEPOT))
@inner
def best_gap(
    state: State,
    route: Route,
    count: int,
    visitor: tuple[int, int, bool],
    changes: tuple[float, float, float],
    aim: Aim,
    ceiling: float,
) -> tuple[float, int]:
    """The cheapest noted gap that is on time. `changes` holds the cost, length and recourse that
    every gap adds alike."""
    gaps, rate = state.extras.gaps, state.vehicles[route.vehicle].rate
    customer, load = visitor[0], state.portions[visitor[0], visitor[1]].load
    for index in range(count):
        gap, work = gaps[index], route.work
        if is_balancing(aim):
            length, recourse = changes[1] + gap.detour, changes[2] + gap.recourse
            work += added_work(state, customer, load, length, recourse, gap.minutes)
        gap.price = gap_price(
            state, route, changes[0] + rate * (gap.detour + gap.recourse), work, aim
        )
    while True:
        best = gaps[0]
        for index in range(1, count):
            best = gaps[index] if gaps[index].price < best.price else best
        if not best.price < ceiling:
            return math.inf, DEPOT
        if _is_on_time(state, route, best.after, visitor):
            return best.price, best.after
        best.price = math.inf


@optional("day", otherwise=True)
@inline
def _is_on_time(state: State, route: Route, after: int, visitor: tuple[int, int, bool]) -> bool:
    customer, steps, backwards = visitor
    return is_lenient(state) or is_on_time_with(state, route, backwards, after, customer, steps)

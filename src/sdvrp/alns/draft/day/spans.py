"""The classical check of time windows and a shift, which takes constant time for each place.

It sees a day with no reloads and the least demand, so a route that fails it is surely late.
"""

import math

from sdvrp.alns.draft.state import DEPOT, Span, State
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE
from sdvrp.support.compiled import inline, inner, optional

Times = tuple[float, float, float]


@optional("day", otherwise=False)
@inline
def is_timed(state: State) -> bool:
    return True


@optional("day")
@inline
def forget_spans(state: State, slot: int) -> None:
    state.day.spanned[0, slot] = state.day.spanned[1, slot] = 0


@inline
def _times(span: Span) -> Times:
    return span.duration, span.earliest, span.latest


@inline
def _joined(first: Times, driving: float, second: Times) -> Times:
    """One span after another. If that is too late for the second, it takes for ever."""
    lead = first[0] + driving
    if first[1] + lead > second[2] + TIME_TOLERANCE:
        return math.inf, 0.0, 0.0
    waiting = max(second[1] - lead - first[2], 0.0)
    earliest = max(second[1] - lead, first[1]) - waiting
    return lead + waiting + second[0], earliest, min(second[2] - lead, first[2])


@inline
def _keeps_shift(state: State, whole: Times) -> bool:
    return whole[0] < math.inf and whole[0] <= state.day.clock.day.shift + TIME_TOLERANCE


@inline
def spans_in_time(state: State, slot: int, backwards: bool) -> bool:
    """Whether a route passes the check, with its spans brought up to date."""
    if not state.day.spanned[int(backwards), slot]:
        _span(state, slot, backwards)
    return state.day.spanned[int(backwards), slot] > 0


@inner
def _span(state: State, slot: int, backwards: bool) -> None:
    day, visits, route, way = state.day, state.plan.visits, state.plan.routes[slot], int(backwards)
    head = tail = _times(day.alone[DEPOT, 0])
    forth, back = (route.last, route.first) if backwards else (route.first, route.last)
    before = after = DEPOT
    for _ in range(route.stops):
        one, other = visits[forth], visits[back]
        head = _joined(
            head, day.quickest[before, one.customer], _times(day.alone[one.customer, one.steps])
        )
        tail = _joined(
            _times(day.alone[other.customer, other.steps]),
            day.quickest[other.customer, after],
            tail,
        )
        for span, times in ((day.heads[way, forth], head), (day.tails[way, back], tail)):
            span.duration, span.earliest, span.latest = times
        before, after = one.customer, other.customer
        forth, back = (one.previous, other.next) if backwards else (one.next, other.previous)
    whole = _joined(head, day.quickest[before, DEPOT], _times(day.alone[DEPOT, 0]))
    day.spanned[way, slot] = 1 if _keeps_shift(state, whole) else -1


@inline
def gap_in_time(
    state: State, here: int, ahead: int, backwards: bool, customer: int, steps: int
) -> bool:
    """Whether a route whose spans are up to date passes with a visit between two of its own."""
    day, visits, way = state.day, state.plan.visits, int(backwards)
    driving_in = day.quickest[visits[here].customer, customer]
    head = _joined(_times(day.heads[way, here]), driving_in, _times(day.alone[customer, steps]))
    driving_on = day.quickest[customer, visits[ahead].customer]
    return _keeps_shift(state, _joined(head, driving_on, _times(day.tails[way, ahead])))


@inline
def least_duration(state: State, slot: int) -> float:
    """Of a day with no reloads and the least demand, or 0 if even that is late."""
    day, last = state.day, state.plan.routes[slot].last
    if not spans_in_time(state, slot, False):
        return 0.0
    return day.heads[0, last].duration + day.quickest[state.plan.visits[last].customer, DEPOT]

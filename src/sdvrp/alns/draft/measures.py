"""A route's work under the measures other than its length.

While a plan is being rebuilt, `duration` and, with histories, `driven` are estimates.
"""

from sdvrp.alns.draft.convolution import exact_recourse
from sdvrp.alns.draft.day.punctuality import expected_duration
from sdvrp.alns.draft.day.spans import least_duration
from sdvrp.alns.draft.recourse_walk import curve_of, walk
from sdvrp.alns.draft.state import DRIVEN, DURATION, LENGTH, LOAD, Route, State
from sdvrp.support.compiled import inline, inner, optional


@optional("extras", otherwise=0.0)
@inner
def other_work(state: State, slot: int) -> float:
    route, measure = state.plan.routes[slot], state.facts.measure
    if measure == DRIVEN:
        curve = curve_of(state.vehicles[state.facts.types + route.vehicle])
        return route.length + walk(state.plan.visits, state.curves, curve, route, False)[2]
    if measure == DURATION:
        return _rough_duration(state, slot)
    return route.load * state.facts.unit if measure == LOAD else 1.0 * route.stops


@optional("extras", otherwise=0.0)
@inline
def settled_work(state: State, route: Route) -> float:
    """The exact work of a finished route."""
    if state.facts.measure == DURATION and not route.late:
        return expected_duration(state, route)
    if state.facts.measure == DRIVEN and state.facts.histories:
        return route.length + exact_recourse(state, route, False, state.facts.types + route.vehicle)
    return route.work


@inline
def added_work(
    state: State, customer: int, load: float, length: float, recourse: float, minutes: float
) -> float:
    """About what a visit adds, given what it adds to the length, the recourse and the driving."""
    measure = state.facts.measure
    if measure <= DRIVEN:
        return length if measure == LENGTH else length + recourse
    if measure == DURATION:
        return minutes + _added_time(state, customer, load, recourse)
    return load * state.facts.unit if measure == LOAD else 1.0


@optional("day", otherwise=0.0)
@inline
def _rough_duration(state: State, slot: int) -> float:
    day, route = state.day, state.plan.routes[slot]
    unloading = day.clock.day.per_unit * route.load * (day.clock.day.dispersion != 0)
    least = least_duration(state, slot) or day.timing.pace * route.length
    return least + unloading + day.timing.pace * route.recourse


@optional("day", otherwise=0.0)
@inline
def _added_time(state: State, customer: int, load: float, recourse: float) -> float:
    clock = state.day.clock
    return (
        clock.hours[customer].service + clock.day.per_unit * load + state.day.timing.pace * recourse
    )

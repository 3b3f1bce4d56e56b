"""A route's work: the measure of it that is balanced.

While a plan is being rebuilt, `duration` is an estimate, and so is `driven` under a fitted law.
"""

from enum import IntEnum, auto

from sdvrp.alns.draft.judging.day import NoDay
from sdvrp.alns.draft.judging.laws import ClosedForm, law_of
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.problem_arrays import ProblemArrays, curves_of
from sdvrp.alns.draft.proposal import Proposal
from sdvrp.alns.draft.walk import walk
from sdvrp.model.problem import Problem
from sdvrp.recourse.portions import Portion, Portions
from sdvrp.support.compiled import Bundle, inline


class Kind(IntEnum):
    LENGTH = auto()
    DRIVEN = auto()
    DURATION = auto()
    LOAD = auto()
    STOPS = auto()


class Measure(Bundle):
    kind: Kind
    counts_reloads: bool
    ignores_direction: bool
    work_per_distance: float
    """The least work that a unit of distance adds."""
    unit: float
    every_reload: ClosedForm
    """The law, under the rule that `driven` counts by."""
    day: NoDay


def measure_of(
    problem: Problem, arrays: ProblemArrays, portions: Portions, law: ClosedForm, day: NoDay
) -> Measure:
    kind = Kind[problem.rules.balance.upper()]
    if kind is Kind.DRIVEN and problem.rules.recourse == "first-failure":
        problem = problem.with_rules(recourse="all-failures")
        law = law_of(problem, curves_of(problem), portions)
    is_a_count = kind in (Kind.LOAD, Kind.STOPS)
    return Measure(
        kind=kind,
        counts_reloads=kind in (Kind.DRIVEN, Kind.DURATION),
        ignores_direction=is_a_count or (kind is Kind.LENGTH and arrays.is_symmetric),
        work_per_distance=kind in (Kind.LENGTH, Kind.DRIVEN),
        unit=problem.unit,
        every_reload=law,
        day=day,
    )


@inline
def estimated_work(measure: Measure, plan: Draft, slot: int) -> float:
    """That of one trip. Those of a vehicle add up."""
    route = plan.routes[slot]
    if measure.kind == Kind.LENGTH:
        return route.length
    if measure.kind == Kind.DRIVEN:
        walked = walk(plan.visits, route, measure.every_reload.curves, route.vehicle, False)
        return route.length + walked.recourse
    if measure.kind == Kind.DURATION:
        return measure.day.rough_duration(plan, slot)
    return route.load * measure.unit if measure.kind == Kind.LOAD else 1.0 * route.stops


@inline
def exact_work(measure: Measure, finished: Proposal) -> float:
    route = finished.route()
    if measure.kind == Kind.DURATION and not route.is_barred:
        return measure.day.duration(finished)
    if measure.kind == Kind.DRIVEN and measure.every_reload.is_fitted:
        driven = 0.0
        for number in range(1 + route.other_trips):
            trip = finished.trip(number)
            driven += trip.route().length + measure.every_reload.recourse(trip)
        return driven
    return route.work


@inline
def added_work(
    measure: Measure, visit: Portion, length: float, recourse: float, minutes: float
) -> float:
    """About what a visit adds, given what it adds to the length, the recourse and the driving."""
    if measure.kind == Kind.LENGTH:
        return length
    if measure.kind == Kind.DRIVEN:
        return length + recourse
    if measure.kind == Kind.DURATION:
        return minutes + measure.day.time_at_stop(visit, recourse)
    return visit.load * measure.unit if measure.kind == Kind.LOAD else 1.0

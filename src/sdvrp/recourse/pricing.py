"""The exact price of one route."""

from collections.abc import Sequence

import numpy as np

from sdvrp.model.demand.tails import TableTails, Tails
from sdvrp.model.plan import Route, Visit
from sdvrp.model.problem import Problem, depot_of, vehicle_of
from sdvrp.model.result import PricedRoute, PricedVisit
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.convolution import running_totals, subset_totals
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost
from sdvrp.recourse.tails import (
    failure_sums,
    overflow_probability,
    reload_probability,
)
from sdvrp.recourse.timing.timetable import timetable
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import interpreted


def price_route(problem: Problem, route: Route) -> PricedRoute:
    """A route's length, and its expected failures and their cost visit by visit."""
    vehicle, rule = vehicle_of(problem, route), problem.rules.recourse
    capacity, depot = vehicle.capacity, depot_of(problem, vehicle)
    nodes = np.array([depot, *route.customers, depot])
    legs = problem.distances[nodes[:-1], nodes[1:]]
    to_depot, from_depot = (
        problem.distances[nodes[1:-1], depot],
        problem.distances[depot, nodes[1:]],
    )
    cost1 = interpreted(type1_cost)(to_depot, from_depot[:-1])
    cost2 = interpreted(type2_cost)(to_depot, from_depot[1:], legs[1:])
    cost2[np.isinf(cost2)] = 0  # a missing road makes the length infinite, whatever a reload saves
    tails = prefix_tails(problem, route.visits)
    no_demand = no_demand_probabilities(problem, route.visits)

    def failures(rule: RecourseRule) -> tuple[Floats, Floats]:
        g, h = failure_sums(tails, capacity, rule)
        return interpreted(failures_at_visit)(g[:-1], h[:-1], g[1:], h[1:], no_demand)

    type1, type2 = failures(rule)
    all_type1, all_type2 = (type1, type2) if rule == "all-failures" else failures("all-failures")
    loads = np.cumsum(visit_means(problem, route.visits))
    columns = np.column_stack([legs[:-1], loads, type1, type2, cost1, cost2]).tolist()
    length, recourse = float(legs.sum()), float(type1 @ cost1 + type2 @ cost2)
    all_recourse = float(all_type1 @ cost1 + all_type2 @ cost2)
    reloads = np.maximum(all_type1 + all_type2 * (nodes[2:] != depot), 0)
    times = timetable(problem, route.visits, vehicle) if problem.day and length < np.inf else None
    measures = {
        "length": length,
        "driven": length + (recourse if rule == "classical" else all_recourse),
        "duration": times.duration if times else np.inf,
        "load": float(loads[-1]) * problem.unit,
        "stops": float(len(route.visits)),
    }
    return PricedRoute(
        capacity=capacity,
        visits=tuple(
            PricedVisit(*visit, *row) for visit, row in zip(route.visits, columns, strict=True)
        ),
        length=length,
        recourse=recourse,
        all_failures_recourse=all_recourse,
        load=float(loads[-1]),
        failure_probability=reload_probability(tails, capacity, rule, no_demand[-1]),
        confidence=float(1 - overflow_probability(tails, capacity)[-1]),
        vehicle=vehicle.name,
        fixed_cost=vehicle.fixed_cost,
        rate=vehicle.rate,
        measure=measures[problem.rules.balance],
        timetable=times,
        reloads=tuple(reloads.tolist()),
    )


def visit_means(problem: Problem, visits: Sequence[Visit]) -> Floats:
    return np.array([problem.means[customer] * share for customer, share in visits])


def prefix_tails(problem: Problem, visits: Sequence[Visit]) -> Tails:
    """The demand of the first 0, 1, 2, … visits."""
    if not problem.demand.has_closed_form:
        return TableTails(running_totals(problem.demand, visits))
    return problem.demand.total(np.cumsum([0, *visit_means(problem, visits)]))


def subset_tails(problem: Problem, visits: Sequence[Visit]) -> Tails:
    """The demand of each subset of the visits, indexed by bit mask."""
    if not problem.demand.has_closed_form:
        return TableTails(subset_totals(problem.demand, visits))
    members = np.arange(2 ** len(visits))[:, None] >> np.arange(len(visits)) & 1
    return problem.demand.total(members @ visit_means(problem, visits))


def no_demand_probabilities(problem: Problem, visits: Sequence[Visit]) -> Floats:
    """For each visit, the chance that it meets no demand at all."""
    if not problem.demand.has_closed_form:
        return np.array([problem.demand.table_of(visit)[0] for visit in visits])
    return 1 - problem.demand.total(visit_means(problem, visits)).exceeds(np.zeros(1))[0]

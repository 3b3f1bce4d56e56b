"""The exact price of one route."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sdvrp.model.fleet import Vehicle
from sdvrp.model.plan import Route, Visit
from sdvrp.model.problem import Problem, depot_of, vehicle_of
from sdvrp.model.result import PricedRoute, PricedVisit
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost
from sdvrp.recourse.timing.timetable import timetable
from sdvrp.recourse.totals import no_demand_probabilities, prefix_totals
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import interpreted

_MOST_REMEMBERED = 5000
_remembered: dict[Problem, dict[Route, PricedRoute]] = {}


@contextmanager
def remembering_prices(problem: Problem) -> Iterator[None]:
    """The plans of one search share most of their routes, so meanwhile each is priced once."""
    _remembered[problem] = {}
    try:
        yield
    finally:
        _remembered.pop(problem, None)


def price_route(problem: Problem, route: Route) -> PricedRoute:
    """A route's length, and its expected failures and their cost visit by visit."""
    known = _remembered.get(problem, {})
    if (priced := known.get(route)) is None:
        if len(known) > _MOST_REMEMBERED:
            known.clear()
        priced = known[route] = _price(problem, route)
    return priced


class _Trip(NamedTuple):
    visits: list[PricedVisit]
    way_home: float
    recourse: float
    all_failures_recourse: float
    reloads: list[float]
    reloading: Floats
    """For each kind of day, the chance of any reload."""
    confidence: float


def _price(problem: Problem, route: Route) -> PricedRoute:
    vehicle, rule = vehicle_of(problem, route), problem.rules.recourse
    trips = [_price_trip(problem, vehicle, visits) for visits in route.by_trip]
    visits, reloading = [*trips[0].visits], trips[0].reloading
    for earlier, trip in pairwise(trips):
        first, *rest = trip.visits
        visits += [first._replace(distance=earlier.way_home + first.distance), *rest]
        reloading = reloading + (1 - reloading) * trip.reloading
    length = float(np.sum([*(visit.distance for visit in visits), trips[-1].way_home]))
    recourse = sum(trip.recourse for trip in trips)
    all_recourse = sum(trip.all_failures_recourse for trip in trips)
    load, is_timed = sum(trip.visits[-1].cumulative_mean for trip in trips), length < np.inf
    times = (
        timetable(problem, route.visits, vehicle, route.trips) if problem.day and is_timed else None
    )
    measures = {
        "length": length,
        "driven": length + (recourse if rule == "classical" else all_recourse),
        "duration": times.duration if times else np.inf,
        "load": load * problem.unit,
        "stops": float(len(visits)),
    }
    return PricedRoute(
        capacity=vehicle.capacity,
        visits=tuple(visits),
        length=length,
        recourse=recourse,
        all_failures_recourse=all_recourse,
        load=load,
        failure_probability=float(problem.demand.chances @ reloading),
        confidence=min(trip.confidence for trip in trips),
        vehicle=vehicle.name,
        fixed_cost=vehicle.fixed_cost,
        rate=vehicle.rate,
        measure=measures[problem.rules.balance],
        timetable=times,
        reloads=tuple(each for trip in trips for each in trip.reloads),
        depot=depot_of(problem, vehicle),
        trips=route.trips,
    )


def _price_trip(problem: Problem, vehicle: Vehicle, visits: Sequence[Visit]) -> _Trip:
    capacity, depot, rule = vehicle.capacity, depot_of(problem, vehicle), problem.rules.recourse
    nodes = np.array([depot, *(visit.customer for visit in visits), depot])
    legs = problem.distances[nodes[:-1], nodes[1:]]
    to_depot = problem.distances[nodes[1:-1], depot]
    from_depot = problem.distances[depot, nodes[1:]]
    cost1 = interpreted(type1_cost)(to_depot, from_depot[:-1])
    cost2 = interpreted(type2_cost)(to_depot, from_depot[1:], legs[1:])
    cost2[np.isinf(cost2)] = 0  # a missing road makes the length infinite, whatever a reload saves
    totals = prefix_totals(problem.demand, visits)
    no_demand = no_demand_probabilities(problem.demand, visits)

    def failures(rule: RecourseRule) -> tuple[Floats, Floats]:
        g, h = totals.sums(capacity, rule)
        sums = g[:, :-1], h[:, :-1], g[:, 1:], h[:, 1:]
        type1, type2 = interpreted(failures_at_visit)(*sums, no_demand)
        return totals.chances @ type1, totals.chances @ type2

    type1, type2 = failures(rule)
    all_type1, all_type2 = (type1, type2) if rule == "all-failures" else failures("all-failures")
    loads = np.cumsum(visit_means(problem, visits))
    columns = np.column_stack([legs[:-1], loads, type1, type2, cost1, cost2]).tolist()
    g, h = totals.first_failure(capacity, rule)
    return _Trip(
        visits=[PricedVisit(*visit, *row) for visit, row in zip(visits, columns, strict=True)],
        way_home=float(legs[-1]),
        recourse=float(type1 @ cost1 + type2 @ cost2),
        all_failures_recourse=float(all_type1 @ cost1 + all_type2 @ cost2),
        reloads=np.maximum(all_type1 + all_type2 * (nodes[2:] != depot), 0).tolist(),
        # Coming home just empty is no reload, unless it was so before a last order of nothing.
        reloading=g[:, -1] - h[:, -1] + h[:, -2] * no_demand[:, -1],
        confidence=float(1 - totals.overflow(capacity)[-1]),
    )


def visit_means(problem: Problem, visits: Sequence[Visit]) -> Floats:
    return np.array([problem.means[customer] * share for customer, share in visits])

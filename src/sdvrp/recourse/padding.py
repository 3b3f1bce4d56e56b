"""Padding: the cost that a route wastes by visiting its customers in a poor order."""

from collections.abc import Sequence

import numpy as np

from sdvrp.model.limits import limits_of
from sdvrp.model.plan import Route, Visit, nodes_of
from sdvrp.model.problem import Problem, depot_of, driven_by, vehicle_of
from sdvrp.model.result import PricedRoute, as_planned
from sdvrp.recourse.curves import Curves, tabulate
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.recourse.ordering import (
    MOST_VISITS_ORDERED_EXACTLY,
    best_order,
    empty_stops,
    improve_order,
)
from sdvrp.recourse.pricing import price_route, visit_means
from sdvrp.recourse.timing.punctual_order import make_order_punctual
from sdvrp.recourse.timing.timetable import clockworks
from sdvrp.recourse.totals import no_demand_probabilities, totals_of_subsets
from sdvrp.support.compiled import interpreted

_ROUNDING_NOISE = 1e-9


def reorderings(problem: Problem, routes: Sequence[PricedRoute]) -> list[tuple[Route, float]]:
    """Each route with each of its trips in the cheapest order found, and what that saves.

    The order is the best of all for up to 8 visits, and comes from local search beyond. Only
    orders that are punctual, and keep the limit on distance, count.
    """
    sorter = _Sorter(problem, routes)

    def reorder(priced: PricedRoute) -> tuple[Route, float]:
        route, cost = as_planned(problem, priced), priced.cost
        noise = _ROUNDING_NOISE * abs(cost - priced.fixed_cost) + 1e-15 * priced.fixed_cost
        for trip in range(len(route.by_trip) if priced.length < np.inf else 0):
            other = sorter.with_trip_in_order(route, trip)
            if other != route and (price := price_route(problem, other).cost) < cost - noise:
                route, cost = other, price
        return route, priced.cost - cost if cost < priced.cost else 0.0

    return [reorder(route) for route in routes]


class _Sorter:
    """The tables and the room that it takes to order the trips of some routes."""

    def __init__(self, problem: Problem, routes: Sequence[PricedRoute]) -> None:
        loads: dict[int, float] = {}
        for route in routes:
            if len(route.visits) > MOST_VISITS_ORDERED_EXACTLY:
                loads[route.capacity] = max(route.load, loads.get(route.capacity, 0))
        self._problem, self._capacities = problem, list(loads)
        self._curves = tabulate(problem.demand, problem.rules.recourse, list(loads.items()))
        odometer = problem.odometer if MostDistance.applies(problem) else None
        self._stops = empty_stops(max((len(each.visits) for each in routes), default=0), odometer)

    def with_trip_in_order(self, route: Route, trip: int) -> Route:
        problem, stops, visits = self._problem, self._stops, route.by_trip[trip]
        vehicle, first = vehicle_of(problem, route), sum(map(len, route.by_trip[:trip]))
        size, stops.depot[0] = len(visits), depot_of(problem, vehicle)
        nodes = nodes_of(route, int(stops.depot[0]))
        legs = problem.odometer[nodes[:-1], nodes[1:]]
        elsewhere = np.delete(legs, slice(first + trip, first + trip + size + 1)).sum()
        limit_to = interpreted(type(stops.length).limit_to)
        limit_to(stops.length, limits_of(problem, vehicle).distance - float(elsewhere), size)
        self._find_cheapest(visits, vehicle.capacity)
        if (stops.order[:size] == np.arange(size)).all():
            return route
        if problem.day:
            cheapest = stops.order[:size].copy()
            for clock in clockworks(problem, route.visits, vehicle, route.trips):
                stops.order[:size] = cheapest
                make_order_punctual(problem.distances, stops, clock, first)
                if not clock.trip.undecided:
                    break
        ordered = list(route.visits)
        ordered[first : first + size] = [visits[stop] for stop in stops.order[:size]]
        return driven_by(problem, vehicle, ordered, route.trips)

    def _find_cheapest(self, visits: Sequence[Visit], capacity: int) -> None:
        problem, stops, size = self._problem, self._stops, len(visits)
        chances, no_demand = problem.demand.chances, no_demand_probabilities(problem.demand, visits)
        stops.nodes[:size] = [visit.customer for visit in visits]
        stops.means[:size] = visit_means(problem, visits)
        stops.no_demand[:size] = chances @ no_demand
        if size <= MOST_VISITS_ORDERED_EXACTLY:
            g, h = totals_of_subsets(problem.demand, visits).sums(capacity, problem.rules.recourse)
            stops.sums[: 2**size] = np.column_stack([chances @ g, chances @ h])
            stops.idle[: 2**size, :size] = (chances * h.T) @ no_demand
            best_order(problem.distances, stops, size)
        else:
            curve = interpreted(Curves.of)(self._curves, self._capacities.index(capacity))
            improve_order(problem.distances, self._curves.table, curve, stops, size)

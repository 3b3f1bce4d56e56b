"""Padding: the cost that a route wastes by visiting its customers in a poor order."""

from collections.abc import Sequence

import numpy as np

from sdvrp.model.limits import limits_of
from sdvrp.model.plan import Route
from sdvrp.model.problem import Problem, depot_of, driven_by, vehicle_of
from sdvrp.model.result import PricedRoute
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
    """Each route in the cheapest order found, with what that saves.

    The order is the best of all for up to 8 visits, and comes from local search beyond. Only
    orders that are punctual, and keep the limit on distance, count.
    """
    greatest_loads: dict[int, float] = {}
    for route in routes:
        if len(route.visits) > MOST_VISITS_ORDERED_EXACTLY:
            greatest_loads[route.capacity] = max(route.load, greatest_loads.get(route.capacity, 0))
    curves = tabulate(problem.demand, problem.rules.recourse, list(greatest_loads.items()))
    chances = problem.demand.chances
    most_visits = max((len(route.visits) for route in routes), default=0)
    stops = empty_stops(most_visits, problem.odometer if MostDistance.applies(problem) else None)

    def reorder(priced: PricedRoute) -> tuple[Route, float]:
        vehicle = vehicle_of(problem, priced)
        route = driven_by(problem, vehicle, [visit[:2] for visit in priced.visits])
        if priced.length == np.inf:
            return route, 0.0
        size = len(route.visits)
        stops.depot[0], stops.nodes[:size] = depot_of(problem, vehicle), route.customers
        limit_to = interpreted(type(stops.length).limit_to)
        limit_to(stops.length, limits_of(problem, vehicle).distance, size)
        stops.means[:size] = visit_means(problem, route.visits)
        no_demand = no_demand_probabilities(problem.demand, route.visits)
        stops.no_demand[:size] = chances @ no_demand
        if size <= MOST_VISITS_ORDERED_EXACTLY:
            totals = totals_of_subsets(problem.demand, route.visits)
            g, h = totals.sums(priced.capacity, problem.rules.recourse)
            stops.sums[: 2**size] = np.column_stack([chances @ g, chances @ h])
            stops.idle[: 2**size, :size] = (chances * h.T) @ no_demand
            best_order(problem.distances, stops, size)
        else:
            curve = interpreted(Curves.of)(curves, list(greatest_loads).index(priced.capacity))
            improve_order(problem.distances, curves.table, curve, stops, size)
        if problem.day and (stops.order[:size] != np.arange(size)).any():
            cheapest = stops.order[:size].copy()
            for clock in clockworks(problem, route.visits, vehicle):
                stops.order[:size] = cheapest
                make_order_punctual(problem.distances, stops, clock)
                if not clock.trip.undecided:
                    break
        other = driven_by(problem, vehicle, [route.visits[stop] for stop in stops.order[:size]])
        saving = 0.0 if other == route else priced.cost - price_route(problem, other).cost
        noise = _ROUNDING_NOISE * abs(priced.cost - priced.fixed_cost)
        return (other, saving) if saving > noise + 1e-15 * priced.fixed_cost else (route, 0.0)

    return [reorder(route) for route in routes]

"""Putting a route's visits in their cheapest order, where padding is forbidden."""

import numpy as np

from sdvrp.alns.draft.judging.judge import Judge
from sdvrp.alns.draft.links import NO_SLOT
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.proposal import as_it_is
from sdvrp.model.limits import limits_of
from sdvrp.model.problem import Problem
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.recourse.ordering import (
    MOST_VISITS_ORDERED_EXACTLY,
    Stops,
    best_order,
    empty_stops,
    improve_order,
    least_cost_from,
)
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel


class AnyOrder(Bundle):
    """Padding is allowed, so a route stays in the order that the operators gave it."""

    @inline
    def reorder(self, plan: Draft, judge: Judge, slot: int) -> None:
        pass


class CheapestOrder(AnyOrder):
    stops: Stops
    """Room to work."""
    entries: Integers
    """Where each of the stops is among the plan's visits."""
    longest: Floats
    """The limit on distance of each type of vehicle."""

    @kernel
    def reorder(self, plan: Draft, judge: Judge, slot: int) -> None:
        route, stops, index = plan.routes[slot], self.stops, plan.routes[slot].first
        stops.depot[0] = route.depot
        earlier_stops, elsewhere = _other_trips(plan, slot, stops)
        stops.length.limit_to(self.longest[route.vehicle] - elsewhere, route.stops)
        for stop in range(route.stops):
            visit, self.entries[stop] = plan.visits[index], index
            stops.nodes[stop], stops.means[stop] = visit.customer, visit.load
            stops.no_demand[stop], index = visit.no_demand, visit.next
        if _find_order(plan, judge, slot, stops):
            judge.day.keep_order_punctual(as_it_is(plan, slot), earlier_stops, stops)
            for stop in stops.order[: route.stops]:
                plan.join(route, index, self.entries[stop])
                index = self.entries[stop]
            plan.join(route, index, route.depot)
        judge.reprice(plan, slot)


def ordering_of(problem: Problem) -> AnyOrder:
    if not problem.rules.no_padding:
        return AnyOrder()
    stops = empty_stops(problem.size, problem.odometer if MostDistance.applies(problem) else None)
    longest = np.array([limits_of(problem, each).distance for each in problem.vehicles], float)
    return CheapestOrder(stops, np.zeros(problem.size, np.int64), longest)


@inline
def _other_trips(plan: Draft, slot: int, stops: Stops) -> tuple[int, float]:
    """How many stops its vehicle makes before this trip, and how far it drives on all others."""
    other, so_far, earlier_stops, length = plan.first_trip(slot), 0, 0, 0.0
    while other != NO_SLOT:
        trip = plan.routes[other]
        if other == slot:
            earlier_stops = so_far
        else:
            last, index = trip.depot, trip.first
            for _ in range(trip.stops + 1):
                visit = plan.visits[index]
                length += stops.length.leg(last, visit.customer)
                last, index = visit.customer, visit.next
        other, so_far = trip.later, so_far + trip.stops
    return earlier_stops, length


@kernel
def _find_order(plan: Draft, judge: Judge, slot: int, stops: Stops) -> bool:
    """False if no order is cheaper. Of those that cost the same, the search has chosen one."""
    roads, curves, route = plan.problem.roads, plan.problem.curves, plan.routes[slot]
    if route.stops > MOST_VISITS_ORDERED_EXACTLY:
        improve_order(roads, curves.table, curves.of(route.vehicle), stops, route.stops)
        return True
    judge.law.sum_subsets(as_it_is(plan, slot), stops)
    least = best_order(roads, stops, route.stops)
    for stop in range(route.stops):
        stops.trial[stop] = stop
    return not least >= least_cost_from(roads, stops, route.stops) * (1 - 1e-10)

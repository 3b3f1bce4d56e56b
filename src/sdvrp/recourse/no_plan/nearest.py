"""The plan for the vehicles at hand that comes nearest to keeping the limits.

The search keeps every limit on a route, and takes vehicles too many where it must. A planner wants
to know the reverse. So the routes too many are dissolved, and each of their customers goes where
it passes the limits least.
"""

from collections import Counter
from typing import Any

import numpy as np

from sdvrp.model.limits import limits_of, load_amounts, who_may_serve
from sdvrp.model.plan import Plan, Visit
from sdvrp.model.problem import Problem, depot_of, driven_by, vehicle_of
from sdvrp.model.result import Result
from sdvrp.recourse.limits import load_limits, most_vehicles

_Tour = tuple[int, list[Visit]]
"""The index of a type, and its visits."""


def within_the_fleet(closest: Result) -> Plan:
    problem, tours = closest.problem, _tours_at_hand(closest)
    shares = Counter[int]()
    for _, visits in tours:
        shares.update(dict(visits))
    waiting = [customer for customer in problem.customers if shares[customer] < 1 - 1e-9]
    for _, visits in tours:
        visits[:] = [visit for visit in visits if visit.customer not in waiting]
    strain = _Strain(problem)
    for customer in sorted(waiting, key=lambda each: -problem.means[each]):
        offers = [strain.offer(tour, customer) for tour in tours]
        best = offers.index(min(offers))
        tours[best][1].insert(offers[best][-1], Visit(customer))
    return Plan(driven_by(problem, problem.vehicles[kind], visits) for kind, visits in tours)


def _tours_at_hand(closest: Result) -> list[_Tour]:
    """The longest routes for which there are vehicles, and an empty one for each spare type."""
    problem, tours = closest.problem, list[_Tour]()
    types, most = problem.vehicles, most_vehicles(problem)
    wanted = [
        (types.index(vehicle_of(problem, route)), [Visit(*visit[:2]) for visit in route.visits])
        for route in sorted(closest.routes, key=lambda route: -len(route.visits))
    ]
    wanted += [(kind, []) for kind in reversed(range(len(types)))]
    in_use = Counter[int]()
    for kind, visits in wanted:
        if len(tours) < most and in_use[kind] < (types[kind].count or most):
            tours.append((kind, visits))
            in_use[kind] += 1
    return tours


class _Strain:
    """How far a route is beyond its limits, each as a part of the limit. Time is left out."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._may_serve = problem, who_may_serve(problem)
        self._amounts = np.column_stack([problem.means, load_amounts(problem)])
        limits = [limits_of(problem, each) for each in problem.vehicles]
        rows = zip(limits, load_limits(problem), strict=True)
        self._limits = np.array([(x.stops, x.distance, room, *x.loads) for x, room in rows])

    def offer(self, tour: _Tour, customer: int) -> tuple[float, float, int]:
        """The strain and the length that a customer adds at its nearest place, and that place."""
        (kind, visits), roads = tour, self._problem.odometer
        depot = depot_of(self._problem, self._problem.vehicles[kind])
        nodes = np.array([depot, *(visit.customer for visit in visits), depot])
        legs = roads[nodes[:-1], nodes[1:]]
        detours = roads[nodes[:-1], customer] + roads[customer, nodes[1:]] - legs.clip(max=1e300)
        place = int(detours.argmin())
        loads = [visit.share for visit in visits] @ self._amounts[nodes[1:-1]]
        before = np.r_[len(visits), legs.sum(), loads].clip(max=1e200)
        after = before + np.r_[1, min(detours[place], 1e200), self._amounts[customer]]
        added = self._excess(kind, after) - self._excess(kind, before)
        return added + (not self._may_serve[kind, customer]), float(detours[place]), place

    def _excess(self, kind: int, used: Any) -> float:
        return float((used / self._limits[kind].clip(min=1e-9) - 1).clip(min=0).sum())

"""A route's planned length is at most so much. Reloads do not count."""

from collections.abc import Iterator
from typing import Self

import numpy as np

from sdvrp.model.limits import LIMIT_TOLERANCE, limits_of
from sdvrp.model.problem import Problem, depot_of
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.gate.rule import END, RouteView, Rule, excess
from sdvrp.recourse.portions import Portions
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, kernel


class MostDistance(Rule):
    depends_on_order = favours_short_orders = True

    limits: Floats
    depots: Integers
    odometer: Floats

    @classmethod
    def title(cls) -> str:
        return "a limit on distance"

    @staticmethod
    def applies(problem: Problem) -> bool:
        return any(limits_of(problem, each).distance < np.inf for each in problem.vehicles)

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        return cls(
            np.array([limits_of(problem, each).distance for each in problem.vehicles])
            + LIMIT_TOLERANCE,
            np.array([depot_of(problem, each) for each in problem.vehicles]),
            problem.odometer,
        )

    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        for use in route.limits:
            if use.name == "distance" and use.is_broken and route.length < np.inf:
                yield f"has a distance of {excess(use)}."

    @inline
    def allows(self, route: RouteView) -> bool:
        return self.length(route) <= self.limits[route.cargo().vehicle]

    @kernel
    def length(self, route: RouteView) -> float:
        depot, length = self.depots[route.cargo().vehicle], 0.0
        for number in range(route.cargo().trips):
            trip = route.trip(number)
            stop, last = trip.first(), depot
            while stop != END:
                node, stop = trip.portion(stop).node, trip.following(stop)
                length, last = length + self.odometer[last, node], node
            length += self.odometer[last, depot]
        return length

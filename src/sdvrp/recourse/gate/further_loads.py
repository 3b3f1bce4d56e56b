"""Further loads, such as volume beside weight. They are known, and a visit takes its share."""

from collections.abc import Iterator
from typing import Self

import numpy as np

from sdvrp.model.limits import LIMIT_TOLERANCE, limits_of, load_amounts
from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.gate.rule import END, RouteView, Rule, excess
from sdvrp.recourse.portions import Portions
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline


class FurtherLoads(Rule):
    bars_supersets = True

    limits: Floats
    """By type of vehicle and load."""
    amounts: Floats
    """By load and the row of a portion."""

    @classmethod
    def title(cls) -> str:
        return "a limit on a further load"

    @staticmethod
    def applies(problem: Problem) -> bool:
        return any(each.max_loads for each in problem.vehicles)

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        limits = np.array([limits_of(problem, each).loads for each in problem.vehicles])
        rows, shares = portions.grid["row"], np.linspace(0, 1, problem.rules.share_steps + 1)
        amounts = np.zeros((len(problem.loads), rows.max() + 1))
        amounts[:, rows] = load_amounts(problem).T[:, : len(rows), None] * shares
        return cls(limits + LIMIT_TOLERANCE, amounts)

    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        for use in route.limits:
            if use.name in route.loads and use.is_broken:
                yield f"carries a {use.name} of {excess(use)}."

    @inline
    def allows(self, route: RouteView) -> bool:
        for load in range(len(self.amounts)):
            if self.total(route, load) > self.limits[route.cargo().vehicle, load]:
                return False
        return True

    @inline
    def total(self, route: RouteView, load: int) -> float:
        stop, total = route.first(), 0.0
        while stop != END:
            total += self.amounts[load, route.portion(stop).row]
            stop = route.following(stop)
        return total

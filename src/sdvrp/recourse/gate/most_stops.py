"""A route has at most so many visits."""

from collections.abc import Iterator
from typing import Self

import numpy as np

from sdvrp.model.limits import limits_of
from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.gate.rule import Cargo, Rule
from sdvrp.recourse.portions import Portions
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline


class MostStops(Rule):
    bars_supersets = True

    limits: Floats

    @classmethod
    def title(cls) -> str:
        return "a limit on stops"

    @staticmethod
    def applies(problem: Problem) -> bool:
        return any(limits_of(problem, each).stops < np.inf for each in problem.vehicles)

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        return cls(np.array([limits_of(problem, each).stops for each in problem.vehicles], float))

    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        for use in route.limits:
            if use.name == "stops" and use.is_broken:
                yield f"has {use.used:g} stops, {use.used - use.limit:g} more than its limit."

    @inline
    def has_room(self, cargo: Cargo) -> bool:
        return cargo.stops + cargo.other_stops <= self.limits[cargo.vehicle]

"""The limits on a route's demand: the chance constraint, and the greatest load factor."""

from collections.abc import Iterator
from typing import Self

import numpy as np

from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.gate.rule import Cargo, Rule, on_trip, unlike
from sdvrp.recourse.limits import (
    certainty_is_impossible,
    greatest_overflow,
    load_factor_limit,
    load_limits,
)
from sdvrp.recourse.portions import Portions
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline


class MeanLoad(Rule):
    """Under a closed form both are one limit on the mean. Otherwise `Confidence` has to help."""

    limits: Floats

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        return cls(np.array(load_limits(problem)))

    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        rules = problem.rules
        if certainty_is_impossible(problem) and route.load > 0:
            yield "cannot reach a confidence of 1, as its demand has no maximum."
        elif 1 - route.confidence > greatest_overflow(problem) + 1e-15:
            yield (
                "stays within twice its capacity with probability "
                f"{unlike(route.confidence, rules.confidence)}, "
                f"below the confidence {rules.confidence:.15g}."
            )
        for number, visits in enumerate(route.by_trip, 1):
            if (load := visits[-1].cumulative_mean) > load_factor_limit(problem, route.capacity):
                yield (
                    f"has a mean load of {load * problem.unit:g}{on_trip(route, number)}, "
                    f"more than {rules.max_load_factor:g} times its capacity "
                    f"{route.capacity * problem.unit:g}."
                )

    @inline
    def has_room(self, cargo: Cargo) -> bool:
        return cargo.load <= self.limits[cargo.vehicle]

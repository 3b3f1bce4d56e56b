"""A trip holds at most one split customer."""

from collections.abc import Iterator

from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.gate.rule import Cargo, Rule, on_trip
from sdvrp.support.compiled import inline

SHARE_TOLERANCE = 1e-6


class OneSplit(Rule):
    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        for number, visits in enumerate(route.by_trip, 1):
            split = {visit.customer for visit in visits if visit.share < 1 - SHARE_TOLERANCE}
            if len(split) > 1:
                names = ", ".join(problem.ids[customer] for customer in sorted(split))
                held = f"{len(split)} split customers ({names}){on_trip(route, number)}"
                yield f"holds {held}, but may hold one."

    @inline
    def has_room(self, cargo: Cargo) -> bool:
        return cargo.splits <= 1

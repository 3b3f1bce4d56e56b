"""A route holds at most one split customer."""

from collections.abc import Iterator

from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.gate.rule import Cargo, Rule
from sdvrp.support.compiled import inline

SHARE_TOLERANCE = 1e-6


class OneSplit(Rule):
    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        split = {visit.customer for visit in route.visits if visit.share < 1 - SHARE_TOLERANCE}
        if len(split) > 1:
            names = ", ".join(problem.ids[customer] for customer in sorted(split))
            yield f"holds {len(split)} split customers ({names}), but may hold one."

    @inline
    def has_room(self, cargo: Cargo) -> bool:
        return cargo.splits <= 1

"""The whole front of a small problem, from one search of the boxes of `balance`.

A plan is wanted until one is known that is as cheap and as even.
"""

import math
from contextlib import suppress

import numpy as np

from sdvrp.mip.balance.goals import Wanted, sigma_limit
from sdvrp.mip.balance.tree import Tree
from sdvrp.mip.least_cost import cheapest_plan
from sdvrp.mip.partition import Partition
from sdvrp.mip.proof import Budget, Stopped, require_keepable
from sdvrp.mip.routes.admission import balance_objection, listing_objection
from sdvrp.mip.routes.counting import count_routes
from sdvrp.mip.routes.listing import list_measured_routes
from sdvrp.mip.solver import MEMORY_GB
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.result import Progress, Result
from sdvrp.model.tradeoff import Front, non_dominated
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.support.errors import InfeasibleError, InputError
from sdvrp.support.interrupts import deferred_interrupt

# Imbalances that differ by less than this part count as equal.
_RESOLUTION = 1e-6
_NOISE = 1e-9
_MOST_ORDERS = 100_000


def exact_front(
    problem: Problem, *, seconds: float | None = None, progress: Progress | None = None
) -> Front:
    """Every non-dominated plan. At `seconds` or Ctrl-C, those found, with `proven` false."""
    require_keepable(problem, seconds)
    if objection := listing_objection(problem) or balance_objection(problem):
        raise InputError(f"an exact front does not apply: {objection}")
    require_possible(problem)
    proven = False
    with deferred_interrupt() as interrupt, suppress(Stopped):
        archive = _Archive(problem, Budget(seconds, interrupt, progress))
        _search(archive)
        proven = True
    if not archive.plans:
        raise InfeasibleError(
            "no plan keeps the rules" if proven else "it stopped before any plan was found"
        )
    return Front(
        plans=archive.plans,
        seconds=archive.budget.spent,
        proven=proven,
        interrupted=interrupt.is_set(),
    )


def _search(archive: "_Archive") -> None:
    def check(count: float) -> None:
        if count > _MOST_ORDERS:
            raise InputError(
                "an exact front is for tiny problems: "
                f"this one has more than {_MOST_ORDERS:,} routes, counting every order"
            )
        archive.check()

    problem = archive.problem
    check(count_routes(problem, _MOST_ORDERS, measured=True))
    routes = list_measured_routes(Partition(problem), check)
    cheapest = cheapest_plan(problem, archive.budget, MEMORY_GB)
    if cheapest.best:
        archive.offer(cheapest.best.plan)
    Tree(problem, routes, archive, cheapest.bound, MEMORY_GB).search()


class _Archive:
    """The plans found that no other beats, as a `Goal`."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.budget, self._note = problem, budget, "listing routes"
        self.plans: tuple[Result, ...] = ()
        self._steps, self._ceilings = np.array([math.inf]), np.array([math.inf])

    def wanted(self, greatest_measure: float) -> Wanted:
        limit = sigma_limit(self.problem, greatest_measure)
        is_reached = np.r_[True, self._steps[:-1] < limit]
        return Wanted(1.0, 0.0, self._steps[is_reached].clip(max=limit), self._ceilings[is_reached])

    def offer(self, plan: Plan) -> None:
        if not (result := evaluate(self.problem, plan)).violations:
            self.plans = non_dominated([*self.plans, result])
            steps, costs = zip(*sorted((_step(p), p.cost) for p in self.plans), strict=True)
            self._steps = np.array([*steps, math.inf])
            self._ceilings = np.minimum.accumulate([math.inf, *costs]) * (1 - _NOISE)

    def report(self, bound: float, stage: str) -> None:
        points = sum(plan.cost * (1 - _RESOLUTION) <= bound for plan in self.plans)
        self._note = f"{points} point(s) proven, the next costs at least {bound:.2f}"

    def check(self) -> None:
        self.budget.check(self._note)


def _step(plan: Result) -> float:
    """The least σ that counts as no more even than this plan's."""
    return plan.imbalance * (1 - _RESOLUTION) - _NOISE * max(r.measure for r in plan.routes)

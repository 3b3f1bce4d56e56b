"""The whole front of a tiny problem, proven by set partitioning over routes in every order.

Each point is the cheapest plan that is more even than the point before. A limit ε on σ is not
linear, but where the mean length lies between `low` and `high`, it implies

    Σ (length − low)·(length − high) ≤ Σ ε²    over the plan's routes,

which is exact at either end. So a window of means is split until its cheapest plan keeps ε.
"""

import heapq
import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from sdvrp.arrays import Floats, Integers
from sdvrp.errors import InfeasibleError, InputError
from sdvrp.interrupts import deferred_interrupt
from sdvrp.mip.highs import FOR_PROOFS, add_rows, watch_mip
from sdvrp.mip.partition import Partition, chosen
from sdvrp.mip.proof import NUMERICAL_TROUBLE, Budget, Stopped
from sdvrp.mip.routes.counting import count_routes
from sdvrp.mip.routes.listing import list_measured_routes
from sdvrp.mip.scale import Tier, cost_scale, tiers
from sdvrp.plan import Plan
from sdvrp.problem import Problem
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.limits import most_vehicles, require_possible
from sdvrp.result import Progress, Result
from sdvrp.tradeoff import Front, non_dominated

# Imbalances that differ by less than this part count as equal.
_RESOLUTION = 1e-6
_NOISE = 1e-9
_MOST_ORDERS = 100_000


class _Window(NamedTuple):
    bound: float
    """On the cost of the plans that keep ε and have their mean length here."""
    low: float
    high: float


def exact_front(
    problem: Problem, *, seconds: float | None = None, progress: Progress | None = None
) -> Front:
    """Every non-dominated plan. At `seconds` or Ctrl-C, those found, with `proven` false."""
    require_possible(problem)
    found: list[Result] = []
    proven = False
    with deferred_interrupt() as interrupt, suppress(Stopped):
        budget = Budget(seconds, interrupt, progress)
        _Sweep(problem, budget, found).run()
        proven = True
    if not found:
        raise InfeasibleError(
            "no plan keeps the rules" if proven else "it stopped before any plan was found"
        )
    return Front(
        plans=non_dominated(found),
        seconds=budget.spent,
        proven=proven,
        interrupted=interrupt.is_set(),
    )


class _Sweep:
    """Proves one point after another, and adds each plan that it meets to `found`."""

    def __init__(self, problem: Problem, budget: Budget, found: list[Result]) -> None:
        self.problem, self.budget, self.found = problem, budget, found
        self.partition, self.note, self.scale = Partition(problem), "", cost_scale(problem)

        def check(count: float) -> None:
            if count > _MOST_ORDERS:
                raise InputError(
                    "an exact front is for tiny problems: "
                    f"this one has more than {_MOST_ORDERS:,} routes, counting every order"
                )
            budget.check("listing routes")

        check(count_routes(problem, _MOST_ORDERS, measured=True))
        self.items, self.costs, measures = list_measured_routes(self.partition, check)
        self.lengths = measures[:, 0]

    def run(self) -> None:
        if not len(self.costs):
            return
        shortest, longest = float(self.lengths.min()), float(self.lengths.max())
        limit, points = self.problem.rules.max_imbalance, 0
        epsilon = longest if limit is None else limit + _NOISE * limit
        windows = [_Window(0.0, shortest, longest)]
        while windows and epsilon >= 0:
            even = (plan for plan in self.found if plan.imbalance <= epsilon)
            best = min(even, key=lambda plan: plan.cost, default=None)
            if best and windows[0].bound >= best.cost * (1 - _NOISE):
                noise = _NOISE * (max(route.measure for route in best.routes) or 1)
                epsilon, points = best.imbalance * (1 - _RESOLUTION) - noise, points + 1
                continue
            self.note = f"{points} point(s) proven, the next costs at least {windows[0].bound:.2f}"
            for window in self._solve(heapq.heappop(windows), epsilon):
                heapq.heappush(windows, window)

    def _solve(self, window: _Window, epsilon: float) -> list[_Window]:
        """What is left of a window once its cheapest plan is known."""
        _, low, high = window
        bound, plan = self._cheapest(low, high, epsilon)
        if bound == math.inf:
            return []
        if plan is None:
            raise Stopped(NUMERICAL_TROUBLE)
        if plan.imbalance <= epsilon and not plan.violations:
            return [_Window(plan.cost, low, high)]
        margin = (high - low) / 10
        middle = min(
            max(sum(r.measure for r in plan.routes) / len(plan.routes), low + margin), high - margin
        )
        if not low < middle < high:
            raise Stopped(NUMERICAL_TROUBLE)
        return [_Window(bound, low, middle), _Window(bound, middle, high)]

    def _cheapest(self, low: float, high: float, epsilon: float) -> tuple[float, Result | None]:
        """A bound on the plans that meet a window's three rows, and the cheapest of them."""
        scale = max(math.hypot(epsilon, (high - low) / 2), _NOISE * high / 1000) or 1.0
        above, below = (self.lengths - low) / scale, (high - self.lengths) / scale
        slack = above * below + (epsilon / scale) ** 2  # at most 1, so few routes can make up much
        usable = np.flatnonzero(slack >= -most_vehicles(self.problem))
        rows = np.array([above, below, slack])[:, usable]
        for tier in tiers(self.costs[usable], self.scale):
            bound, plan = self._choose(usable[tier.columns], rows[:, tier.columns], tier)
            if bound <= tier.ceiling:
                break
        return bound, plan

    def _choose(self, columns: Integers, rows: Floats, tier: Tier) -> tuple[float, Result | None]:
        """The same for the plans of these columns."""
        if not len(columns):
            return math.inf, None
        items, unit, plans = self.items[columns], tier.scale / 1000, []
        highs = self.partition.model(items, self.costs[columns] / unit, **FOR_PROOFS)
        add_rows(highs, np.zeros(3), np.full(3, math.inf), rows)

        def on_solution(values: Floats) -> None:
            plans.append(evaluate(self.problem, Plan(self.partition.routes(items[chosen(values)]))))
            if not plans[-1].violations:
                self.found.append(plans[-1])

        bound = watch_mip(
            highs,
            cutoff=math.inf,
            seconds=self.budget.left,
            on_bound=lambda _: self.budget.check(self.note),
            on_solution=on_solution,
        )
        self.budget.check(self.note)
        return bound * unit, plans[-1] if plans else None

"""The state of a proof: the best plan, the best bound, and the time that is left."""

import copy
import math
from threading import Event

import numpy as np

from sdvrp.mip.scale import OPTIMAL_GAP, cost_scale, gap_base
from sdvrp.model.fleet import route_cost
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.result import Progress, Result
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.padding import reorderings
from sdvrp.support.checks import number
from sdvrp.support.compiled import clock
from sdvrp.support.errors import InputError

NUMERICAL_TROUBLE = "HiGHS could not cope with the scale of the model's numbers."
# The search aims well inside the promised gap, which leaves room for HiGHS's tolerances.
_AIMED_GAP = OPTIMAL_GAP / 4
_SECONDS_BETWEEN_REPORTS = 0.2
# Of the cost of its travel, in the evaluator's price of a plan.
_ROUNDING = 1e-14
# Each has its own limit on load and its own tables, which are made before any glance at the clock.
_MOST_CAPACITIES_IN_TIME = 1000


def balance_counts(problem: Problem, alpha: float) -> bool:
    return alpha < 1 or problem.rules.max_imbalance is not None


def require_keepable(problem: Problem, seconds: float | None) -> None:
    """Raise InputError if merely setting up would overrun a limit on time."""
    if seconds is not None and (capacities := len(problem.fleet)) > _MOST_CAPACITIES_IN_TIME:
        raise InputError(
            f"a proof cannot keep a limit on time with {capacities:,} different capacities: "
            f"give at most {_MOST_CAPACITIES_IN_TIME:,}, or no limit"
        )


class Stopped(Exception):
    """The work cannot go on. The message says why, and what was proven so far stands."""


class Budget:
    """A time limit and Ctrl-C, with reports of progress."""

    def __init__(self, seconds: float | None, interrupt: Event, progress: Progress | None) -> None:
        self.limit = math.inf if seconds is None else number("seconds", seconds)
        self.interrupt, self._progress = interrupt, progress
        self._started, self._reported = clock(), -math.inf
        self._ends = self.limit

    @property
    def spent(self) -> float:
        return clock() - self._started

    @property
    def left(self) -> float:
        return self._ends - self.spent

    def part(self, share: float) -> "Budget":
        """A budget that ends once this share of what is left is spent."""
        part = copy.copy(self)
        part._ends = self.spent + share * self.left
        return part

    def check(self, note: str) -> None:
        """Raise Stopped if the budget is used up. Now and then this also passes the note on."""
        if self._progress and self.spent >= self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported = self.spent
            timed = 0 < self.limit < math.inf
            self._progress(min(self.spent / self.limit, 1) if timed else None, note)
        if self.interrupt.is_set() or self.left <= 0:
            raise Stopped("It was interrupted." if self.interrupt.is_set() else "Time ran out.")


class Proof:
    """Closes in on the least objective: plans bring it down, and bounds push it up."""

    def __init__(self, problem: Problem, alpha: float, budget: Budget) -> None:
        self.problem, self.alpha, self.budget = problem, number("alpha", alpha, 0, 1), budget
        self.best: Result | None = None
        self.scale, self.stage = cost_scale(problem), "starting"
        self.topic = ""
        """What a note on progress begins with, where this proof is a step in another."""
        self.tie_is_open = False
        """At alpha = 0: the least imbalance is proven, but not yet the least cost that has it."""
        self.most_imbalance = math.inf
        """A limit that, unlike the rule, has no tolerance that grows with the routes."""
        # Whatever fails, someone drives away from each customer.
        way = math.fsum(np.delete(problem.distances[i], i).min() for i in problem.customers)
        self.bound = alpha * min(route_cost(v.fixed_cost, v.rate, way) for v in problem.vehicles)

    @property
    def objective(self) -> float:
        return self.best.objective if self.best else math.inf

    @property
    def cutoff(self) -> float:
        """Only plans below this are worth looking for."""
        return self.objective - self.tolerance if self.best else math.inf

    @property
    def tolerance(self) -> float:
        """Objectives that differ by less count as equal."""
        return _AIMED_GAP * self._base

    @property
    def gap(self) -> float:
        return (self.objective - self.bound) / self._base if self.best else math.inf

    @property
    def closed(self) -> bool:
        """The best plan is optimal, or there is provably none."""
        return self.bound == math.inf or self.gap <= 2 * _AIMED_GAP

    def offer(self, plan: Plan | Result) -> Result:
        """Price a plan, in an allowed order, and `consider` it."""
        result = evaluate(self.problem, plan, alpha=self.alpha)
        if result.padding and self.problem.rules.no_padding:
            return self.offer(Plan(route for route, _ in reorderings(self.problem, result.routes)))
        self.consider(result)
        return result

    def consider(self, result: Result) -> None:
        """Keep the best plan that keeps the rules. Raises Stopped if it refutes the bound."""
        if self.allows(result) and result.objective < self.objective:
            self.best = result
            noise = _ROUNDING * sum(route.rate * route.length for route in result.routes)
            if self.bound - self.objective > OPTIMAL_GAP * self._base + noise:
                self.bound = 0.0
                raise Stopped(NUMERICAL_TROUBLE)
            self.raise_bound(self.bound)

    def allows(self, result: Result) -> bool:
        return not result.violations and result.imbalance <= self.most_imbalance

    def raise_bound(self, bound: float) -> None:
        self.bound = min(max(self.bound, float(bound)), self.objective)

    def check(self) -> None:
        """Raise Stopped if the budget is used up."""
        self.budget.check(self._note)

    @property
    def _base(self) -> float:
        return gap_base(self.objective, self.scale)

    @property
    def _note(self) -> str:
        plan = f"best {self.objective:.2f}, gap {self.gap:.3%}" if self.best else "no plan yet"
        return f"{self.topic}{self.stage}: bound {self.bound:.2f}, {plan}"

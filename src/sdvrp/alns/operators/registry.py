"""An operator is a kernel with a name, and with a word on the problems that it suits.

A removal takes `(plan, judge, rng)`. An insertion takes `(plan, judge, shortlist, brief)`, and
places all the customers who wait.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from sdvrp.model.limits import has_limits, has_trips
from sdvrp.model.problem import Problem, has_costs
from sdvrp.recourse.limits import load_limit
from sdvrp.support.compiled import kernel

_TINY, _SMALL = 20, 99
_SEVERAL_ORDERS, _MANY_ORDERS = 3, 8


class Situation(NamedTuple):
    problem: Problem
    is_balancing: bool

    @property
    def is_tiny(self) -> bool:
        """Few orders of insertion exist, and greed reaches the same few plans."""
        return self.problem.size <= _TINY

    @property
    def holds_many_orders(self) -> bool:
        return bool(self.problem.capacity > _MANY_ORDERS * self.problem.demand.means.mean())

    @property
    def has_two_fillings(self) -> bool:
        """A long route does best with nearly one load or nearly two, and seldom gets from one to
        the other by steps. A large problem has no time for leaps."""
        problem, mean = self.problem, self.problem.demand.means.mean()
        may_reload = load_limit(problem, problem.capacity) > 1.3 * problem.capacity
        return bool(
            may_reload and problem.capacity > _SEVERAL_ORDERS * mean and problem.size <= _SMALL
        )

    @property
    def is_rugged(self) -> bool:
        day, law = self.problem.day, self.problem.demand
        return day is not None and not law.is_certain and self.holds_many_orders

    @property
    def greed_misleads(self) -> bool:
        """Unless the law `sums_by_mean`, it ranks places by a fit, which errs on short routes."""
        problem, rules = self.problem, self.problem.rules
        limits = [rules.min_vehicles, rules.max_vehicles, *(v.count for v in problem.vehicles)]
        is_rough = not (problem.demand.sums_by_mean or self.holds_many_orders)
        types_differ = has_costs(problem) or (len(problem.vehicles) > 1 and has_limits(problem))
        has_more_choices = has_trips(problem) or len(problem.depots) > 1
        return any(limits) or types_differ or has_more_choices or is_rough or self.is_tiny

    @property
    def allows_splits(self) -> bool:
        return self.problem.rules.share_steps > 1


class Operator(NamedTuple):
    name: str
    apply: Callable[..., None]
    suits: Callable[[Situation], bool]
    """Elsewhere it would have nothing to do, or only cost time."""
    is_stand_in: bool
    """It serves on any problem, if the user has left out all others."""
    goes_with: str
    """Whoever leaves that operator out does not expect this variant of it."""
    is_compiled_for: Callable[[Problem], bool]
    """At least wherever it may suit. Problems that compile the same operators share their code."""


def operator(
    suits: Callable[[Situation], bool] = lambda _: True,
    *,
    is_stand_in: bool = False,
    goes_with: str = "",
    is_compiled_for: Callable[[Problem], bool] = lambda _: True,
) -> Callable[[Any], Operator]:
    """Compile a function as an operator. Its name is the function's, with spaces."""

    def register(function: Any) -> Operator:
        name = function.__name__.replace("_", " ")
        return Operator(name, kernel(function), suits, is_stand_in, goes_with, is_compiled_for)

    return register

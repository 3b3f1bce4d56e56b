"""Where exact work is cheap enough to do at once.

Convolving a route's tables takes about as many products as its stops, times its load, times the
atoms of a visit. So each limit here is one on a route's stops times its load.
"""

import math

from sdvrp.model.problem import Problem
from sdvrp.recourse.day_kinds import DayKinds

TINY = 10
_PRODUCTS_FOR_A_VERDICT = 1e6
_LEAST_PRODUCTS, _PRODUCTS_AT_A_HUNDRED = 3000, 5000


def judged_exactly_up_to(problem: Problem, by_kind: DayKinds) -> float:
    """A tiny problem must reach its optimum, which may keep a rule by a hair."""
    if problem.demand.is_certain:
        return math.inf
    return _size_for(_PRODUCTS_FOR_A_VERDICT, problem, by_kind) if problem.size <= TINY else -1.0


def priced_exactly_up_to(problem: Problem, by_kind: DayKinds) -> float:
    """A smaller problem meets the same routes more often, so each is worth more work."""
    rules = problem.rules
    is_limited = rules.max_imbalance is not None and rules.balance in ("driven", "duration")
    if problem.size <= TINY or is_limited:
        return math.inf
    products = max(_PRODUCTS_AT_A_HUNDRED * (100 / problem.size) ** 4, _LEAST_PRODUCTS)
    return _size_for(products, problem, by_kind)


def _size_for(products: float, problem: Problem, by_kind: DayKinds) -> float:
    atoms = (len(by_kind.atoms) - 1) / problem.size
    return products / atoms if atoms else math.inf

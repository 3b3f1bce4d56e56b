"""How much a route may carry, and the problems that this makes impossible."""

import math
from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.demand.tails import LOAD_TOLERANCE
from sdvrp.model.limits import limits_of
from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.recourse.tails import overflow_level, overflow_probability
from sdvrp.recourse.timing.reach import ample_orders
from sdvrp.recourse.totals import prefix_totals
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InfeasibleError

PROBABILITY_TOLERANCE = 1e-12
# A bisection finds each, and many parts of a solver ask for it.
_LIMITS = WeakKeyDictionary[Problem, dict[int, float]]()


def load_limit(problem: Problem, capacity: int) -> float:
    """The greatest mean demand of a route: the quantile Λ*, or less under `max_load_factor`.

    Unless the law `sums_by_mean` there is no such quantile, and this limit is not enough.
    """
    known = _LIMITS.setdefault(problem, {})
    if capacity not in known:
        by_chance = _chance_limit(problem, capacity)
        known[capacity] = min(by_chance, load_factor_limit(problem, capacity))
    return known[capacity]


def load_limits(problem: Problem) -> list[float]:
    """The `load_limit` of each type of vehicle."""
    return [load_limit(problem, vehicle.capacity) for vehicle in problem.vehicles]


def load_factor_limit(problem: Problem, capacity: int) -> float:
    return (problem.rules.max_load_factor or math.inf) * capacity * (1 + LOAD_TOLERANCE)


def greatest_overflow(problem: Problem) -> float:
    """The greatest P(D > 2C) that the chance constraint allows."""
    slack = 0 if problem.demand.has_closed_form else PROBABILITY_TOLERANCE  # chances can tie
    return 1 - problem.rules.confidence + slack


def certainty_is_impossible(problem: Problem) -> bool:
    """The rules ask for certainty of a law with no largest value, so any demand breaks them."""
    return problem.rules.confidence == 1 and not problem.demand.is_bounded


def keeps_chance_constraint(problem: Problem, visits: Sequence[Visit], capacity: int) -> bool:
    overflow = prefix_totals(problem.demand, visits).overflow(capacity)[-1]
    return bool(overflow <= greatest_overflow(problem))


def carries_alone(problem: Problem, visit: Visit, capacity: int) -> bool:
    return problem.means[visit.customer] * visit.share <= load_limit(problem, capacity) and (
        problem.demand.sums_by_mean or keeps_chance_constraint(problem, [visit], capacity)
    )


def surely_carried(problem: Problem, capacity: int) -> Any:
    """For each customer, whether a bound shows that a vehicle `carries_alone` all of it."""
    law = problem.demand
    is_rarely_above = ample_orders(law, problem.rules.confidence) <= overflow_level(capacity)
    return (law.means <= load_limit(problem, capacity)) & (law.sums_by_mean | is_rarely_above)


def most_vehicles(problem: Problem) -> int:
    """How many routes a plan can have: the fleet, the rules and the visits to go round."""
    visits = problem.size * min(problem.rules.share_steps, 2)
    fleet = sum(vehicle.available or visits for vehicle in problem.fleet)
    return min(visits, fleet, problem.rules.max_vehicles or visits)


def largest_first(problem: Problem) -> list[int]:
    """The capacity of each trip that the fleet can make, with no more of a type than visits."""
    visits = 2 * problem.size
    return [
        each.capacity
        for each in reversed(problem.vehicles)
        for _ in range(min((each.count or visits) * limits_of(problem, each).trips, visits))
    ]


def most_trips(problem: Problem) -> int:
    """Of any one route."""
    return max(limits_of(problem, each).trips for each in problem.vehicles)


def least_vehicles(problem: Problem) -> int:
    """A lower bound on the number of routes. Raises if some customer is too large to serve."""
    return math.ceil(_least_trips(problem) / most_trips(problem))


def _least_trips(problem: Problem) -> int:
    # The largest vehicles first, and then as many more of the largest as it takes.
    vehicles = largest_first(problem) + [problem.capacity] * (2 * problem.size)
    doubtful = 1 + np.flatnonzero(~surely_carried(problem, vehicles[0]))
    routes_needed = [_routes_needed(problem, each, vehicles[:2]) for each in doubtful.tolist()]
    room = np.cumsum([load_limit(problem, capacity) for capacity in vehicles]) * (1 + 1e-9)
    by_load = int(np.searchsorted(room, problem.means.sum())) + 1
    by_splits = 2 * routes_needed.count(2)  # a trip holds at most one split customer
    too_large_to_share = int((problem.means > load_limit(problem, problem.capacity) / 2).sum())
    return max(by_load, by_splits, too_large_to_share if problem.rules.share_steps == 1 else 1)


def _routes_needed(problem: Problem, customer: int, two_largest: list[int]) -> int:
    def fits(share: float, capacity: int) -> bool:
        return carries_alone(problem, Visit(customer, share), capacity)

    (first, second), steps = two_largest, problem.rules.share_steps
    if fits(1, first):
        return 1
    if any(fits(k / steps, first) and fits((steps - k) / steps, second) for k in range(1, steps)):
        return 2
    raise InfeasibleError(_too_large(problem, customer, two_largest))


def _too_large(problem: Problem, customer: int, two_largest: list[int]) -> str:
    """Why the two largest vehicles cannot serve a customer."""
    if certainty_is_impossible(problem):
        return f"no route reaches a confidence of 1, as {problem.demand.name} demand has no maximum"
    steps, mean = problem.rules.share_steps, problem.means[customer]
    first_limit, second_limit = (load_limit(problem, capacity) for capacity in two_largest)
    routes, room = "one route, and splits are forbidden", first_limit
    if steps > 1:
        routes, room = "two routes", first_limit + second_limit
    if not problem.demand.sums_by_mean and mean <= room:
        reason = "its demand is too often above twice the capacity"
        reason += " or the limit on load" * bool(problem.rules.max_load_factor)
    elif mean <= room:
        reason = f"no shares in steps of 1/{steps} fit both, and --share-steps sets others"
    else:
        reason = (
            f"its mean demand is {mean * problem.unit:g}, and "
            f"{'they carry' if steps > 1 else 'a route carries'} at most {room * problem.unit:g}"
        )
    return f"customer {problem.ids[customer]} is too large for {routes}: {reason}"


def _chance_limit(problem: Problem, capacity: int) -> float:
    demand, level = problem.demand, overflow_level(capacity)
    if demand.is_certain:
        return level * (1 + LOAD_TOLERANCE)
    if not demand.sums_by_mean:
        return _cantelli_limit(demand, level, problem.rules.confidence)

    def allowed(mean: float) -> bool:
        overflow = overflow_probability(demand.total(np.array([mean])), capacity)[0]
        return bool(overflow <= greatest_overflow(problem))

    low, high = 0.0, float(level)
    if certainty_is_impossible(problem):
        return low
    while allowed(high) and high < 1e18:
        low, high = high, 2 * high
    # A smooth law's limit is left just short, so that rounding never breaks the rule.
    for _ in range(80 if demand.is_bounded else 44):
        middle = (low + high) / 2
        low, high = (middle, high) if allowed(middle) else (low, middle)
    # Certain demand steps just past the load that meets the level exactly, which is allowed.
    return low * (1 - LOAD_TOLERANCE / (4 if demand.is_bounded else 1))


def _cantelli_limit(demand: Demand, level: int, confidence: float) -> float:
    # A mean m above the level needs (m − level)² ≤ variance·(1 − μ)/μ, by Cantelli's inequality.
    # No route's variance exceeds dispersion·m + swing·m², where the kinds of day make the swing.
    served, odds = demand.means > 0, (1 - confidence) / confidence
    means, between = demand.means[served], variances_between_kinds(demand)[served]
    dispersion = np.max((demand.variances[served] - between) / means, initial=1)
    steadiness = 1 - odds * np.max(between / means**2, initial=0)
    half = dispersion * (1 - confidence) / confidence / 2
    if steadiness < 1e-6:
        return float(demand.means.sum()) * (1 + 1e-9)
    root = math.sqrt(half * (half + 2 * level) + (1 - steadiness) * level**2)
    return float(level + half + root) / float(steadiness) * (1 + 1e-9)


def variances_between_kinds(demand: Demand) -> Floats:
    """The part of each customer's variance that the kind of day explains."""
    return demand.chances @ (demand.means_by_kind - demand.means) ** 2

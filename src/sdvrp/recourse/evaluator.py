"""The exact price of a plan, and the rules that it breaks."""

import math
from dataclasses import replace

import numpy as np

from sdvrp.errors import InputError
from sdvrp.objective import objective_weights
from sdvrp.plan import Plan, Route
from sdvrp.problem import Problem
from sdvrp.recourse.padding import reorderings
from sdvrp.recourse.pricing import price_route, visit_means
from sdvrp.recourse.violations import violations
from sdvrp.result import Result

# Pricing takes a term for each refill, so absurd loads would never finish.
_MOST_REFILLS = 10_000


def evaluate(problem: Problem, plan: Plan | Result, *, alpha: float = 1.0) -> Result:
    """Price a plan exactly and check it against the problem's rules.

    A plan that breaks rules is priced all the same, and `violations` lists them.
    """
    cost_weight, imbalance_weight = objective_weights(problem, alpha)
    plan = with_capacities(problem, plan)
    routes = tuple(price_route(problem, route) for route in plan.routes)
    travel = math.fsum(route.length for route in routes)
    recourse = math.fsum(route.recourse for route in routes)
    imbalance = objective = math.inf
    if travel < math.inf:
        imbalance = float(np.std([route.length for route in routes])) if routes else 0.0
        objective = cost_weight * (travel + recourse) + imbalance_weight * imbalance
    result = Result(
        problem=problem,
        plan=plan,
        alpha=float(alpha),
        routes=routes,
        cost=travel + recourse,
        travel=travel,
        recourse=recourse,
        all_failures_cost=travel + math.fsum(route.all_failures_recourse for route in routes),
        imbalance=imbalance,
        objective=objective,
        padding=math.fsum(saving for _, saving in reorderings(problem, routes)),
        violations=(),
    )
    return replace(result, violations=violations(result))


def with_capacities(problem: Problem, plan: Plan | Result) -> Plan:
    """The plan with a capacity on every route. Raises if it cannot be priced for this problem."""
    if not isinstance(plan, Plan | Result):
        raise InputError(f"plan must be an sdvrp.Plan or a result, not {type(plan).__name__}")
    routes = (plan.plan if isinstance(plan, Result) else plan).routes
    for number, route in enumerate(routes, 1):
        if max(route.customers) > problem.size:
            raise InputError(
                f"route {number} visits customer {max(route.customers)}, "
                f"but the problem has {problem.size} customers"
            )
        if route.capacity is None and len(problem.fleet) > 1:
            raise InputError(f"route {number} must state its capacity, as the fleet has several")
        load = visit_means(problem, route.visits).sum()
        if load > _MOST_REFILLS * (route.capacity or problem.capacity):
            raise InputError(f"route {number} carries over {_MOST_REFILLS:,} times its capacity")
    return Plan(Route(route.visits, route.capacity or problem.capacity) for route in routes)

"""The exact price of a plan, and the rules that it breaks."""

import math
from dataclasses import replace

import numpy as np

from sdvrp.model.limits import limits_of
from sdvrp.model.plan import Plan, Route, nodes_of
from sdvrp.model.problem import Problem, depot_of, driven_by, vehicle_of
from sdvrp.model.result import LimitUse, PricedRoute, Result
from sdvrp.recourse.objective import objective_weights
from sdvrp.recourse.padding import reorderings
from sdvrp.recourse.pricing import price_route, visit_means
from sdvrp.recourse.violations import violations
from sdvrp.support.errors import InputError
from sdvrp.support.frozen import FrozenDict

# Pricing takes a term for each refill, so absurd loads would never finish.
_MOST_REFILLS = 10_000


def evaluate(problem: Problem, plan: Plan | Result, *, alpha: float = 1.0) -> Result:
    """Price a plan exactly and check it against the problem's rules.

    A plan that breaks rules is priced all the same, and `violations` lists them.
    """
    cost_weight, imbalance_weight = objective_weights(problem, alpha)
    plan = with_capacities(problem, plan)
    routes = tuple(_priced(problem, route) for route in plan.routes)
    travel = math.fsum(route.length for route in routes)
    recourse = math.fsum(route.recourse for route in routes)
    cost, imbalance, objective = math.fsum(route.cost for route in routes), math.inf, math.inf
    if cost < math.inf:
        imbalance = float(np.std([route.measure for route in routes])) if routes else 0.0
        objective = cost_weight * cost + imbalance_weight * imbalance
    result = Result(
        problem=problem,
        plan=plan,
        alpha=float(alpha),
        routes=routes,
        cost=cost,
        travel=travel,
        recourse=recourse,
        all_failures_cost=math.fsum(route.all_failures_cost for route in routes),
        imbalance=imbalance,
        objective=objective,
        padding=math.fsum(saving for _, saving in reorderings(problem, routes)),
        violations=(),
    )
    return replace(result, violations=violations(result))


def _priced(problem: Problem, route: Route) -> PricedRoute:
    """A route's price, and how near it is to each of its limits."""
    vehicle = vehicle_of(problem, route)
    limits, depot = limits_of(problem, vehicle), depot_of(problem, vehicle)
    loads = {
        name: max(math.fsum(amounts[c - 1] * share for c, share in trip) for trip in route.by_trip)
        for name, amounts in problem.loads.items()
    }
    nodes = nodes_of(route, depot)
    legs = problem.odometer[nodes[:-1], nodes[1:]]
    uses = (
        LimitUse("stops", len(route.visits), limits.stops),
        LimitUse("distance", float(legs.sum()), limits.distance),
        *map(LimitUse, loads, loads.values(), limits.loads),
    )
    in_force = tuple(use for use in uses if use.limit < math.inf)
    return replace(price_route(problem, route), loads=FrozenDict(loads), limits=in_force)


def with_capacities(problem: Problem, plan: Plan | Result) -> Plan:
    """The plan with a capacity on every route. Raises if it cannot be priced for this problem."""
    if not isinstance(plan, Plan | Result):
        raise InputError(f"plan must be an sdvrp.Plan or a result, not {type(plan).__name__}")
    routes = (plan.plan if isinstance(plan, Result) else plan).routes
    complete = []
    for number, route in enumerate(routes, 1):
        if max(route.customers) > problem.size:
            raise InputError(
                f"route {number} visits customer {max(route.customers)}, "
                f"but the problem has {problem.size} customers"
            )
        try:
            vehicle = vehicle_of(problem, route)
        except InputError as error:
            raise InputError(f"route {number} {error}") from None
        if visit_means(problem, route.visits).sum() > _MOST_REFILLS * vehicle.capacity:
            raise InputError(f"route {number} carries over {_MOST_REFILLS:,} times its capacity")
        complete.append(driven_by(problem, vehicle, route.visits, route.trips))
    return Plan(complete)

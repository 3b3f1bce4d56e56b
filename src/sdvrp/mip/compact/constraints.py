"""The constraints of the paper's formulation, in its order and with its numbers."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import pyomo.environ as pyo

from sdvrp.model.limits import LIMIT_TOLERANCE, bar

# Pyomo has no types.
Model = Any
Relation = Any


def add_constraints(model: Model) -> None:
    """Add each rule below to the model, under its own name."""

    def add(rule: Callable[..., Relation], *sets: Any) -> None:
        def checked(model: Model, *index: int) -> Relation:
            model.check()
            return rule(model, *index[: len(sets)])

        model.add_component(rule.__name__, pyo.Constraint(*sets, rule=checked))

    N, M = model.N, model.M
    add(one_or_two_vehicles, N)  # (3)
    add(leaves_as_it_enters, N, M)  # (4)
    add(enters_at_most_once, N, M)
    model.no_subtours = pyo.ConstraintList()  # (5), filled between solves
    add(chance_constraint, M)  # (6)
    add(share_only_where_visited, N, M)  # (7)
    add(shares_sum_to_one, N)  # (8)
    add(share_meets_complement, N, model.K)
    # (9) and (10) are the domain of x.
    add(route_length, M)  # (11)
    add(mean_length)  # (12)
    add(same_mean_at_most, M)
    add(same_mean_at_least, M)
    add(no_mean_if_unused, M)
    add(variance)  # (13)
    add(same_sigma_at_most, M)
    add(no_sigma_if_unused, M)
    model.tangents = pyo.ConstraintList()  # the rest of (13), filled between solves
    add(one_split_customer, M)  # assumption 7
    add(fleet_size, model.Capacities)
    add(vehicles_of_a_type, model.Types)
    add(number_of_routes)
    add(most_stops, M)  # the limits on a route, which the paper does not have
    add(most_distance, M)
    add(further_load, model.Loads, M)
    add(who_may_serve_whom, N, M)
    # These two hold for one search only.
    model.region = pyo.Constraint(pyo.NonNegativeIntegers)
    model.excluded = pyo.ConstraintList()


def one_or_two_vehicles(model: Model, i: int) -> Relation:
    return 1, sum(model.visits[i, m] for m in model.M), 2


def leaves_as_it_enters(model: Model, i: int, m: int) -> Relation:
    return sum(model.x[i, j, m] for j in model.V if (i, j, m) in model.x) == model.visits[i, m]


def enters_at_most_once(model: Model, i: int, m: int) -> Relation:
    return model.visits[i, m] <= model.used[m]


def chance_constraint(model: Model, m: int) -> Relation:
    load = sum(model.demand[i] * model.y[i, m] for i in model.N)
    return load <= model.vehicles[m].load_limit * model.used[m]


def share_only_where_visited(model: Model, i: int, m: int) -> Relation:
    shares = sum(model.takes[i, k, m] for k in model.K if (i, k, m) in model.takes)
    return shares == model.visits[i, m]


def shares_sum_to_one(model: Model, i: int) -> Relation:
    return sum(model.y[i, m] for m in model.M) == 1


def share_meets_complement(model: Model, i: int, k: int) -> Relation:
    """Follows from (3) and (8) where x is whole, and tightens the LP."""
    if 2 * k >= model.steps:
        return pyo.Constraint.Skip
    return _takers(model, i, k) == _takers(model, i, model.steps - k)


def route_length(model: Model, m: int) -> Relation:
    arcs = ((i, j) for i in model.V for j in model.V if (i, j, m) in model.x)
    return model.w[m] == sum(model.d[i][j] * model.x[i, j, m] for i, j in arcs)


def mean_length(model: Model) -> Relation:
    """The mean, once for each vehicle in use, adds up to the total length."""
    return sum(model.mean_of[m] for m in model.M) == sum(model.w[m] for m in model.M)


def same_mean_at_most(model: Model, m: int) -> Relation:
    return model.mean_of[m] <= model.mean


def same_mean_at_least(model: Model, m: int) -> Relation:
    return model.mean_of[m] >= model.mean - model.longest * (1 - model.used[m])


def no_mean_if_unused(model: Model, m: int) -> Relation:
    return model.mean_of[m] <= model.longest * model.used[m]


def variance(model: Model) -> Relation:
    """Σ (w − mean)² ≤ Σ σ² over the vehicles in use, divided by σ."""
    return sum(model.square[m] for m in model.M) <= sum(model.sigma_of[m] for m in model.M)


def same_sigma_at_most(model: Model, m: int) -> Relation:
    return model.sigma_of[m] <= model.sigma


def no_sigma_if_unused(model: Model, m: int) -> Relation:
    return model.sigma_of[m] <= model.sigma.ub * model.used[m]


def one_split_customer(model: Model, m: int) -> Relation:
    split = sum(model.visits[i, m] for i in model.N) - sum(
        model.takes[i, model.steps, m] for i in model.N if (i, model.steps, m) in model.takes
    )
    return split <= model.used[m]


def fleet_size(model: Model, capacity: int) -> Relation:
    available = dict(model.problem.fleet)[capacity] or len(model.M)
    used = sum(model.used[m] for m in model.M if model.vehicles[m].capacity == capacity)
    return used <= available


def vehicles_of_a_type(model: Model, name: str) -> Relation:
    """Where types share a capacity, `fleet_size` limits only their sum."""
    own = [m for m in model.M if model.vehicles[m].kind.name == name]
    kind = model.vehicles[own[0]].kind
    if kind.count in (None, dict(model.problem.fleet)[kind.capacity]):
        return pyo.Constraint.Skip
    return sum(model.used[m] for m in own) <= kind.count


def number_of_routes(model: Model) -> Relation:
    least = model.problem.rules.min_vehicles or 1
    most = max(model.problem.rules.max_vehicles or len(model.M), least)
    return least, sum(model.used[m] for m in model.M), most


def most_stops(model: Model, m: int) -> Relation:
    stops = ((1, model.visits[i, m]) for i in model.N)
    return _sum_within(model, m, stops, model.vehicles[m].limits.stops)


def most_distance(model: Model, m: int) -> Relation:
    arcs = ((i, j) for i in model.V for j in model.V if (i, j, m) in model.x)
    legs = ((model.problem.odometer[i, j], model.x[i, j, m]) for i, j in arcs)
    return _sum_within(model, m, legs, model.vehicles[m].limits.distance)


def further_load(model: Model, name: str, m: int) -> Relation:
    shares = ((model.problem.loads[name][i - 1], model.y[i, m]) for i in model.N)
    return _sum_within(model, m, shares, model.vehicles[m].kind.max_loads.get(name, math.inf))


def who_may_serve_whom(model: Model, i: int, m: int) -> Relation:
    if not bar(model.problem, model.vehicles[m].kind, i):
        return pyo.Constraint.Skip
    return model.visits[i, m] == 0


def _sum_within(model: Model, m: int, terms: Iterable[tuple[float, Any]], limit: float) -> Relation:
    """Σ amount · variable ≤ limit · used, divided by the limit, as HiGHS needs numbers near 1."""
    if limit == math.inf:
        return pyo.Constraint.Skip
    limit, far_too_much = limit + LIMIT_TOLERANCE, 2 * model.steps
    parts = (min(float(amount) / limit, far_too_much) * variable for amount, variable in terms)
    return sum(parts) <= model.used[m]


def _takers(model: Model, i: int, k: int) -> Any:
    return sum(model.takes[i, k, m] for m in model.M if (i, k, m) in model.takes)

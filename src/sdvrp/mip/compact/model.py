"""The sets, data, variables and objective of the paper's formulation."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyomo.environ as pyo

from sdvrp.mip.compact.constraints import Model, add_constraints
from sdvrp.mip.compact.regions import sigma_limit
from sdvrp.mip.compact.scope import horizon, least_rate
from sdvrp.mip.compact.vehicles import longest_route, vehicles
from sdvrp.mip.proof import balance_counts
from sdvrp.model.fleet import route_cost
from sdvrp.model.problem import Problem
from sdvrp.recourse.objective import objective_weights


def build(problem: Problem, alpha: float, scale: float, check: Callable[[], object]) -> Model:
    """The model without any cut. All work on it calls `model.check` often, which may raise."""
    model = pyo.ConcreteModel(name="sdvrp")
    model.problem, model.alpha, model.vehicles = problem, alpha, vehicles(problem)
    model.balanced = balance_counts(problem, alpha)
    model.check = check
    _add_sets(model, problem)
    _add_data(model, problem, scale)
    _add_variables(model)
    _add_shorthands(model)
    cost_weight, sigma_weight = weights(model, problem, alpha)
    model.objective = pyo.Objective(  # (1) and (2)
        expr=model.cost_unit * (cost_weight * model.cost + sigma_weight * model.sigma)
    )
    add_constraints(model)
    return model


def weights(model: Model, problem: Problem, alpha: float) -> tuple[float, float]:
    """What the objective, in the model's unit of cost, multiplies its cost and its σ by."""
    cost_weight, sigma_weight = objective_weights(problem, alpha)
    return cost_weight, sigma_weight * model.unit / model.cost_unit


def _add_sets(model: Model, problem: Problem) -> None:
    model.steps = problem.rules.share_steps
    model.N = pyo.RangeSet(problem.size, doc="customers")
    model.V = pyo.RangeSet(0, problem.size, doc="nodes: the depot and the customers")
    model.M = pyo.RangeSet(0, len(model.vehicles) - 1, doc="vehicles")
    model.K = pyo.RangeSet(model.steps, doc="shares, in steps of the grid")
    model.Capacities = pyo.Set(initialize=[vehicle.capacity for vehicle in problem.fleet])
    model.Types = pyo.Set(initialize=[vehicle.name for vehicle in problem.vehicles])
    model.Loads = pyo.Set(initialize=list(problem.loads), doc="further loads, such as volume")


def _add_data(model: Model, problem: Problem, scale: float) -> None:
    # HiGHS's tolerances are absolute, so very long or very short distances get another unit.
    digits = math.floor(math.log10(scale))
    model.unit = 1.0 if digits in (1, 2) else 10.0 ** (digits - 1)
    model.cost_unit = model.unit * least_rate(problem)
    model.scale, model.horizon = scale, horizon(problem, model.alpha, scale)
    roads = problem.distances
    roads = np.where(np.isfinite(roads), roads.clip(max=model.horizon), math.inf)
    model.d = (roads / model.unit).tolist()
    model.demand = problem.means.tolist()
    model.longest = longest_route(problem, roads) / model.unit


def _add_variables(model: Model) -> None:
    V, N, M, K = model.V, model.N, model.M, model.K
    model.x = pyo.Var(V, V, M, domain=pyo.Binary, dense=False, doc="(9) m drives from i to j")
    model.takes = pyo.Var(N, K, M, domain=pyo.Binary, dense=False, doc="m takes k steps of i")
    for m, vehicle in enumerate(model.vehicles):
        model.check()
        for i in V:
            for j in V:
                if i != j and (i == 0) == (j == vehicle.first) and model.d[i][j] < math.inf:
                    model.x.add((i, j, m))
        for i in N:
            for k in vehicle.first_steps if i == vehicle.first else K:
                model.takes.add((i, k, m))
    lengths = 0, model.longest
    model.w = pyo.Var(M, bounds=lengths, doc="the planned length of m's route")
    model.mean = pyo.Var(bounds=lengths, doc="the mean length of the routes in use")
    model.mean_of = pyo.Var(M, bounds=lengths, doc="the mean if m is in use, or else 0")
    most = min(model.longest / 2, sigma_limit(model, model.problem))
    model.sigma = pyo.Var(bounds=(0, most), doc="the imbalance")
    model.sigma_of = pyo.Var(M, bounds=lengths, doc="at most sigma if m is in use, or else 0")
    model.square = pyo.Var(M, bounds=(0, None), doc="at least (w − mean)² / sigma")
    powers = range(3 if model.balanced else 0)
    model.moment = pyo.Var(powers, doc="the sum of this power of the lengths of priced routes")


def _add_shorthands(model: Model) -> None:
    def visits(model: Model, i: int, m: int) -> Any:
        model.check()
        return sum(model.x[j, i, m] for j in model.V if (j, i, m) in model.x)

    def y(model: Model, i: int, m: int) -> Any:
        model.check()
        shares = (k for k in model.K if (i, k, m) in model.takes)
        return sum(k / model.steps * model.takes[i, k, m] for k in shares)

    def used(model: Model, m: int) -> Any:
        return model.x[0, model.vehicles[m].first, m]

    def room(model: Model, m: int) -> Any:
        load = sum(model.demand[i] * model.y[i, m] for i in model.N)
        return model.vehicles[m].load_limit * model.used[m] - load

    def cost(m: int) -> Any:
        vehicle = model.vehicles[m]
        fixed, rate = vehicle.fixed_cost / model.cost_unit, vehicle.rate / least_rate(model.problem)
        return route_cost(fixed * model.used[m], rate, model.w[m] + model.recourse[m])

    model.visits = pyo.Expression(model.N, model.M, rule=visits, doc="m visits i")
    model.y = pyo.Expression(model.N, model.M, rule=y, doc="m's share of i")
    model.used = pyo.Expression(model.M, rule=used, doc="m leaves the depot")
    model.room = pyo.Expression(model.M, rule=room, doc="the mean demand that m could still take")
    model.recourse = pyo.Expression(model.M, initialize=0, doc="set by the prefix cuts")
    model.cost = pyo.Expression(expr=sum(map(cost, model.M)))

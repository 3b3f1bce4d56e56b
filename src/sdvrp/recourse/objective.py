"""The weighted objective: α·cost + (1 − α)·w·σ."""

from sdvrp.model.fleet import route_cost
from sdvrp.model.problem import Problem, round_trips
from sdvrp.support.checks import number


def imbalance_weight(problem: Problem) -> float:
    """The factor w that puts imbalance on the scale of cost. It depends on the data alone.

    It is a rough estimate of a plan's cost over a typical route's measure.
    """
    cost, capacity = min(_rough_plans(problem))
    typical = _typical_measure(problem, capacity)
    return float(cost / typical) if cost and typical else 1.0


def _rough_plans(problem: Problem) -> list[tuple[float, int]]:
    """For each type, the cost of carrying all the demand straight out in full loads."""
    trips, means = round_trips(problem, problem.distances), problem.demand.means
    plans = []
    for vehicle in problem.vehicles:
        routes = max(means.sum() / vehicle.capacity, 1)
        distance = max(trips @ means / vehicle.capacity, trips.max())
        cost = route_cost(routes * vehicle.fixed_cost, vehicle.rate, distance)
        plans.append((cost, vehicle.capacity))
    return plans


def _typical_measure(problem: Problem, capacity: int) -> float:
    demand, day, measure = problem.demand.means.sum(), problem.day, problem.rules.balance
    routes = max(demand / capacity, 1)
    load = problem.unit * demand / routes
    if measure == "duration" and day:
        serving = day.service.sum() / routes + day.service_per_unit * load
        return round_trips(problem, day.durations).mean() + serving
    by_measure = {"load": load, "stops": problem.size / routes}
    return by_measure.get(measure, round_trips(problem, problem.distances).mean())


def objective_weights(problem: Problem, alpha: float) -> tuple[float, float]:
    """What the objective multiplies cost and imbalance by."""
    alpha = number("alpha", alpha, 0, 1)
    return alpha, (1 - alpha) * imbalance_weight(problem)

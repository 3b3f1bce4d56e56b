"""The weighted objective: α·cost + (1 − α)·w·σ."""

from sdvrp.checks import number
from sdvrp.problem import Problem


def imbalance_weight(problem: Problem) -> float:
    """The factor w that puts imbalance on the scale of cost. It depends on the data alone."""
    round_trips = problem.distances[0, 1:] + problem.distances[1:, 0]
    if not round_trips.any():
        return 1.0
    radial_cost = round_trips @ problem.demand.means / problem.capacity
    return float(max(radial_cost, round_trips.max()) / round_trips.mean())


def objective_weights(problem: Problem, alpha: float) -> tuple[float, float]:
    """What the objective multiplies cost and imbalance by."""
    alpha = number("alpha", alpha, 0, 1)
    return alpha, (1 - alpha) * imbalance_weight(problem)

"""Drives the trucks through random days. It shares no formula with the evaluator it checks."""

import math

import numpy as np

from sdvrp.checks import Floats, whole_number
from sdvrp.demand import Fixed, NegativeBinomial, Tables
from sdvrp.plan import Plan, Route, Visit
from sdvrp.problem import Problem
from sdvrp.recourse.evaluator import with_capacities
from sdvrp.result import Result, Simulation
from sdvrp.rules import RecourseRule

MAX_DAYS = 100_000_000
_DEMANDS_AT_A_TIME = 2_000_000


def simulate(
    problem: Problem, plan: Plan | Result, *, days: int = 10_000, seed: int = 1
) -> Simulation:
    """Drive a plan through `days` random days, and report what they cost."""
    days = whole_number("days", days, 2, MAX_DAYS)
    rng = np.random.default_rng(whole_number("seed", seed))
    routes = with_capacities(problem, plan).routes
    costs, under_rule = np.zeros(days), 0.0
    batch = _DEMANDS_AT_A_TIME // problem.size
    for start in range(0, days, batch):
        these = costs[start : start + batch]
        orders = _Orders(problem, len(these), rng)
        for route in routes:
            demands = [orders.draw(visit) for visit in route.visits]
            these += _drive(problem, route, demands, "all-failures")
            under_rule += _drive(problem, route, demands, problem.rules.recourse).sum()
    deviation = float(costs.std(ddof=1))
    costs.flags.writeable = False
    return Simulation(
        days=days,
        mean=float(costs.mean()),
        standard_error=deviation / math.sqrt(days),
        standard_deviation=deviation,
        percentile_95=float(np.percentile(costs, 95)),
        mean_under_rule=float(under_rule / days),
        costs=costs,
    )


class _Orders:
    """The customers' demands over some days."""

    def __init__(self, problem: Problem, days: int, rng: np.random.Generator) -> None:
        self.problem, self.days, self.rng = problem, days, rng
        self.left_for_partner: dict[Visit, Floats] = {}

    def draw(self, visit: Visit) -> Floats:
        law, mean = self.problem.demand, self.problem.means[visit.customer] * visit.share
        if isinstance(law, Tables):
            return self._from_table(law.probabilities[visit.customer - 1], visit)
        if isinstance(law, Fixed):
            return np.full(self.days, mean)
        if isinstance(law, NegativeBinomial):
            extra = law.dispersion - 1
            return 1.0 * self.rng.poisson(self.rng.gamma(mean / extra, extra, self.days))
        return 1.0 * self.rng.poisson(mean, self.days)

    def _from_table(self, table: Floats, visit: Visit) -> Floats:
        # Paired routes divide one order between them, which matters to the spread of a day's cost.
        customer, share = visit
        left = self.left_for_partner.pop(Visit(customer, round(share, 6)), None)
        if left is not None:
            return left
        order = self.rng.choice(len(table), self.days, p=table)
        taken = self.rng.binomial(order, share)
        if share < 1:
            self.left_for_partner[Visit(customer, round(1 - share, 6))] = 1.0 * (order - taken)
        return 1.0 * taken


def _drive(problem: Problem, route: Route, demands: list[Floats], rule: RecourseRule) -> Floats:
    """The distance that one vehicle covers on each day."""
    distance, full = problem.distances, float(route.capacity or 0)
    stops, crumb = (*route.customers, 0), 1e-12 * full
    driven = np.full(len(demands[0]), distance[0, stops[0]])
    on_board = np.full(len(driven), full)
    counted = np.ones(len(driven), dtype=bool)
    for here, onward, demand in zip(stops, stops[1:], demands, strict=False):
        reloads = np.maximum(np.ceil((demand - on_board - crumb) / full), 0)
        on_board += reloads * full - demand
        empty = (on_board <= crumb) & (rule != "classical")
        on_board[empty] = full
        if rule == "first-failure":
            reloads, empty = counted * np.minimum(reloads, 1), counted & empty & (reloads == 0)
            counted &= (reloads == 0) & ~empty
        driven += reloads * (distance[here, 0] + distance[0, here])
        driven += np.where(empty, distance[here, 0] + distance[0, onward], distance[here, onward])
    return driven

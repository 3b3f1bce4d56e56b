"""`explore`: one run that feeds an archive, and aims at its gaps with bounds on σ."""

import math

import numpy as np

from sdvrp.alns.audit import audited, priced, pricing_seconds
from sdvrp.alns.draft.encoding import to_routes
from sdvrp.alns.plan_search import (
    default_iterations,
    require_within_limits,
)
from sdvrp.alns.presets import Preset
from sdvrp.alns.schedule import anneal, anneal_in_rounds, cooling_for, round_length
from sdvrp.alns.searcher import Searcher, aim_for
from sdvrp.alns.steering.stopping import Budget
from sdvrp.alns.steering.temperature import Cooling
from sdvrp.alns.timekeeper import Timekeeper
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.result import Progress
from sdvrp.model.tradeoff import Front, non_dominated
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.recourse.pricing import remembering_prices
from sdvrp.support.checks import whole_number
from sdvrp.support.interrupts import deferred_interrupt

_CHEAPEST_SHARE, _WEIGHTED_SHARE = 0.25, 0.35
_ALPHAS = (0.9, 0.7, 0.5, 0.3, 0.1)
_DEFAULT_SEARCHES = 3
_FEWEST_EPISODES = 30
_GRACE_SECONDS = 0.5


def explore(
    problem: Problem,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    progress: Progress | None = None,
) -> Front:
    """One run in this process. `sdvrp.front` explains the arguments."""
    budget = Budget(seconds, iterations)
    require_possible(problem)
    most_plans = min(max(20_000 // problem.size, 20), 200)
    searcher = Searcher(problem, Preset(), 1.0, whole_number("seed", seed), most_plans)
    searcher.start()
    timekeeper, extent = Timekeeper(searcher, budget, progress), searcher.plans.archive.extent
    pricing = 0.0 if seconds is None else pricing_seconds(searcher)
    budget.reserve = lambda: extent.points * pricing
    if not budget.is_limited:
        budget.iterations = _DEFAULT_SEARCHES * default_iterations(searcher, balancing=True)
    with deferred_interrupt() as budget.interrupt, remembering_prices(problem):
        anneal_in_rounds(timekeeper, _CHEAPEST_SHARE)
        _sweep_weights(timekeeper)
        searcher.plans.pool.margins[0] = -math.inf  # the episodes are too short to recombine
        while timekeeper.spent < 1:
            _aim_at_a_gap(timekeeper)
        points = _affordable(extent.points, budget, pricing)
        results = [priced(problem, _archived(searcher, point), 1.0) for point in points]
        if all(result.violations for result in results):
            searcher.aim = aim_for(problem, 1.0, problem.rules.max_imbalance)
            results = [audited(searcher, 1.0)]
            require_within_limits(results[0])
    return Front(
        plans=non_dominated(result for result in results if not result.violations),
        seconds=budget.elapsed,
        iterations=searcher.iteration,
        interrupted=budget.interrupt.is_set(),
    )


def _sweep_weights(timekeeper: Timekeeper) -> None:
    searcher = timekeeper.searcher
    for step, alpha in enumerate(_ALPHAS, 1):
        searcher.aim = aim_for(searcher.problem, alpha, searcher.problem.rules.max_imbalance)
        anneal_in_rounds(timekeeper, _CHEAPEST_SHARE + _WEIGHTED_SHARE * step / len(_ALPHAS))


def _aim_at_a_gap(timekeeper: Timekeeper) -> None:
    """Look for the cheapest plan that is more even than one of the archive's."""
    searcher, rng = timekeeper.searcher, timekeeper.searcher.rng
    points = searcher.plans.archive.points[: searcher.plans.archive.extent.points]
    until = min(timekeeper.spent + (1 - _CHEAPEST_SHARE - _WEIGHTED_SHARE) / _FEWEST_EPISODES, 1)
    if len(points) == 0:  # no plan keeps the user's limits yet
        anneal(timekeeper, round_length(searcher), until, cooling_for(searcher, 1))
        return
    # Past the most even plan lies one more gap, down to σ = 0.
    costs, sigmas = points["cost"], np.append(points["imbalance"], 0)
    widths = np.append(np.diff(costs), max(np.ptp(costs) / len(costs), searcher.spacing))
    promise = np.sqrt(widths * -np.diff(sigmas)) + 1e-12
    gap = int(rng.choice(len(points), p=promise / promise.sum()))
    bound = sigmas[gap] - (sigmas[gap] - sigmas[gap + 1]) * rng.uniform(0.001, 1) ** 2
    searcher.aim = aim_for(searcher.problem, 1.0, float(bound))
    searcher.start(_archived(searcher, min(gap + int(rng.integers(2)), len(points) - 1)))
    hot = math.exp(rng.uniform(math.log(1 / 4), math.log(2)))
    anneal(timekeeper, round_length(searcher) // 8, until, Cooling(hot, cold=0.05))


def _affordable(points: int, budget: Budget, pricing: float) -> list[int]:
    """The points, evenly thinned if pricing them all would take well past the time limit."""
    time_for = (budget.seconds + _GRACE_SECONDS - budget.elapsed) / pricing if pricing else points
    count = min(points, max(int(time_for), 2))
    return np.linspace(0, points - 1, count).round().astype(int).tolist()


def _archived(searcher: Searcher, point: int) -> Plan:
    archive = searcher.plans.archive
    return Plan(to_routes(searcher.problem, archive.plans[archive.points[point].shelf]))

"""Rounded capacity cuts: a set of customers is entered as often as its demand needs routes."""

from collections.abc import Callable

import numpy as np

from sdvrp.arrays import Floats
from sdvrp.compiled import interpreted
from sdvrp.mip.generation.arc_rows import ArcRows, free_rows
from sdvrp.mip.generation.subset_rows import Flags
from sdvrp.mip.routes.cuts import right_side
from sdvrp.problem import Problem
from sdvrp.recourse.limits import load_limit

_LEAST_VIOLATION = 0.03
_CUTS_IN_A_ROUND = 30
_MOST_SEEDS = 100
# How much a customer's demand, beside the flow to it, draws it into a growing set.
_PULLS_OF_DEMAND = 0.0, 1.0


def violated_capacity_cuts(
    problem: Problem, flows: Floats, rng: np.random.Generator, check: Callable[[], object]
) -> ArcRows:
    """`flows` says how often the LP's solution drives each arc."""
    loads = problem.means / (load_limit(problem, problem.capacity) or 1)
    seeds = 1 + rng.permutation(problem.size)[:_MOST_SEEDS]
    grown = [_grow(flows, loads, seeds, pull, rng, check) for pull in _PULLS_OF_DEMAND]
    sets = np.unique(np.vstack(grown), axis=0)
    needed = interpreted(right_side)(sets @ loads)
    violations = needed - ((~sets @ flows) * sets).sum(axis=1)
    best = np.argsort(-violations, kind="stable")[:_CUTS_IN_A_ROUND]
    best = best[violations[best] > _LEAST_VIOLATION]
    return free_rows(problem, ~sets[best], sets[best])._replace(lower=needed[best])


def _grow(
    flows: Floats,
    loads: Floats,
    seeds: np.ndarray,
    pull: float,
    rng: np.random.Generator,
    check: Callable[[], object],
) -> Flags:
    """Grow a set from each seed, greedily, and return the most violated that was one step away."""
    both_ways, inflow, rows = flows + flows.T, flows.sum(axis=0), np.arange(len(seeds))
    inside, ties = np.zeros((len(seeds), len(loads)), bool), np.zeros((len(seeds), len(loads)))
    best, worst = inside.copy(), np.zeros(len(seeds))
    entered, load, added = np.zeros(len(seeds)), np.zeros(len(seeds)), seeds
    noise = 0.02 * rng.random(ties.shape)
    for _ in range(len(loads) - 2):
        check()
        entered += inflow[added] - ties[rows, added]
        load += loads[added]
        inside[rows, added] = True
        ties += both_ways[added]
        growth = np.where(inside, np.inf, inflow - ties)
        growth[:, 0] = np.inf
        violations = interpreted(right_side)(load[:, None] + loads) - entered[:, None] - growth
        last = violations.argmax(axis=1)
        better = violations[rows, last] > worst + 1e-6
        best[better], worst[better] = inside[better], violations[rows, last][better]
        best[better, last[better]] = True
        added = (growth - pull * loads + noise).argmin(axis=1)
    return best

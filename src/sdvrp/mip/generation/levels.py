"""Mean loads as whole numbers, so that routes with the same load can be compared.

Where the means have a common step, a level is one load. Otherwise they are rounded, and a level
stands for a narrow range of loads.
"""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.mip.rules import most_load
from sdvrp.model.demand.tails import LOAD_TOLERANCE
from sdvrp.model.problem import Problem
from sdvrp.support.arrays import Floats, Integers

# Exact levels are worth more of them than rounded ones. A state is a level with a visit.
_MOST_EXACT_LEVELS, _MOST_EXACT_STATES = 4000, 3_000_000
_MOST_ROUNDED_LEVELS, _MOST_ROUNDED_STATES = 2500, 150_000
_FEWEST_LEVELS = 100


class Levels(NamedTuple):
    step: float
    """The load that one level stands for."""
    least: Floats
    """For routes without and with a split visit, the least load at each level, or ∞."""
    most: Floats

    @property
    def are_exact(self) -> bool:
        return bool((self.most <= self.least * (1 + LOAD_TOLERANCE)).all())

    def weights(self, means: Floats) -> Integers:
        return _weights(means, self.step)


def load_levels(problem: Problem) -> Levels:
    """The levels that the largest vehicle can reach."""
    steps, limit = problem.rules.share_steps, most_load(problem)
    step = _step(problem, limit)
    count = int(limit / step) + problem.size + 1  # each visit may be rounded up
    visits = np.outer(problem.demand.means, np.arange(1, steps + 1) / steps)
    weights = _weights(visits, step)
    least, most = _least_loads(visits, weights, count), -_least_loads(-visits, weights, count)
    count = 1 + np.flatnonzero((least <= limit).any(axis=0))[-1]
    return Levels(step, least[:, :count], most[:, :count])


def _weights(means: Floats, step: float) -> Integers:
    """Each visit climbs at least one level, so no path comes back to a state."""
    return np.round(means / step).clip(1, 1e9).astype(np.int64)


def _step(problem: Problem, limit: float) -> float:
    means, steps = problem.demand.means, problem.rules.share_steps
    positive, visits = means[means > 0], problem.size * steps * len(problem.vehicles)
    if not len(positive) or not limit:
        return 1.0
    # Between two loads there must be a level for each customer with no demand.
    parts = steps * (1 + len(means) - len(positive))
    most = min(_MOST_EXACT_LEVELS, _MOST_EXACT_STATES / visits)
    for divisor in range(1, int(most * positive.min() / parts / limit) + 1):
        multiples = positive / positive.min() * divisor
        if np.allclose(multiples, multiples.round(), rtol=LOAD_TOLERANCE / 20, atol=0):
            return float(positive.min() / divisor / parts)
    rounded = min(_MOST_ROUNDED_LEVELS, _MOST_ROUNDED_STATES / problem.size, most / 2)
    return float(limit / max(rounded, _FEWEST_LEVELS))


def _least_loads(visits: Floats, weights: Integers, count: int) -> Floats:
    """A knapsack: each customer is left out, served whole, or served in part."""
    loads = np.full((2, count), math.inf)
    loads[0, 0] = 0
    for means, climbs in zip(visits, weights.clip(max=count), strict=True):
        before = loads.copy()
        for share, (mean, climb) in enumerate(zip(means, climbs, strict=True), 1):
            is_whole = share == len(means)
            target = loads[:, climb:] if is_whole else loads[1:, climb:]
            np.minimum(target, before[: len(target), : count - climb] + mean, out=target)
    return loads

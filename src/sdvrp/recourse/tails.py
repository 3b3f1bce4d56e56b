"""The sums G and H that each rule takes of the distribution of a route's demand."""

import math

import numpy as np

from sdvrp.model.demand.tails import Tails
from sdvrp.model.rules import RecourseRule
from sdvrp.support.arrays import Floats

_NEGLIGIBLE = 1e-17


def failure_sums(tails: Tails, capacity: int, rule: RecourseRule) -> tuple[Floats, Floats]:
    """G and H of each demand: sums over the levels C, 2C, … at which a vehicle runs out."""
    g, h = _failures_at(tails, np.array([float(capacity)]), rule)
    if rule == "first-failure":
        return g[0], h[0]
    g_sum, h_sum, last = g[0], h[0], 1
    while g[-1].max() > _NEGLIGIBLE:
        more = min(last + 1, math.ceil(1e6 / len(g_sum)))
        g, h = _failures_at(tails, capacity * (last + 1.0 + np.arange(more)), rule)
        g_sum, h_sum, last = g_sum + g.sum(axis=0), h_sum + h.sum(axis=0), last + more
    return g_sum, h_sum


def first_failure(tails: Tails, capacity: int, rule: RecourseRule) -> tuple[Floats, Floats]:
    """G and H of the first load alone."""
    g, h = _failures_at(tails, np.array([float(capacity)]), rule)
    return g[0], h[0]


def overflow_level(capacity: int) -> int:
    """The demand that the chance constraint wants a route to stay within."""
    return 2 * capacity


def overflow_probability(tails: Tails, capacity: int) -> Floats:
    """The chance that the chance constraint limits: P(D > 2C)."""
    return tails.exceeds(np.array([float(overflow_level(capacity))]))[0]


def _failures_at(tails: Tails, levels: Floats, rule: RecourseRule) -> tuple[Floats, Floats]:
    exceeded = tails.exceeds(levels)
    if rule == "classical":
        return exceeded, np.zeros_like(exceeded)
    reached = tails.reaches(levels)
    return reached, reached - exceeded

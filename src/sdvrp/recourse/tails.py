"""The distribution of a route's demand, and the sums G and H that each rule takes of it."""

import math
from typing import Protocol

import numpy as np
from scipy import special

from sdvrp.model.demand import Demand, Fixed, NegativeBinomial, Tables
from sdvrp.model.rules import RecourseRule
from sdvrp.support.arrays import Floats

# Sums of shares carry rounding noise: loads this close, in relative terms, are equal.
LOAD_TOLERANCE = 1e-12
_NEGLIGIBLE = 1e-17


class Tails(Protocol):
    """Several random demands D. Each method maps m whole levels t to an (m, demands) array."""

    def reaches(self, levels: Floats) -> Floats:
        """P(D ≥ t)."""

    def exceeds(self, levels: Floats) -> Floats:
        """P(D > t)."""


class WholeTails(Tails):
    """Demands that are whole numbers."""

    def exceeds(self, levels: Floats) -> Floats:
        return self.reaches(levels + 1)


class PoissonTails(WholeTails):
    """Poisson demands. A `dispersion` other than 1 stretches them to that variance over mean."""

    def __init__(self, means: Floats, dispersion: float = 1) -> None:
        self.means, self.dispersion = means, dispersion

    def reaches(self, levels: Floats) -> Floats:
        stretched = (levels[:, None] - 0.5) / self.dispersion + 0.5
        return special.gammainc(stretched, self.means / self.dispersion)


class NegativeBinomialTails(WholeTails):
    def __init__(self, means: Floats, dispersion: float) -> None:
        self.successes, self.miss = means / (dispersion - 1), 1 - 1 / dispersion

    def reaches(self, levels: Floats) -> Floats:
        tails = special.betainc(levels[:, None], self.successes, self.miss)
        return np.where(self.successes > 1e-300, tails, 0)


class FixedTails(Tails):
    def __init__(self, demands: Floats) -> None:
        self.demands = demands

    def reaches(self, levels: Floats) -> Floats:
        return 1.0 * (self.demands >= levels[:, None] * (1 - LOAD_TOLERANCE))

    def exceeds(self, levels: Floats) -> Floats:
        return 1.0 * (self.demands > levels[:, None] * (1 + LOAD_TOLERANCE))


class TableTails(WholeTails):
    """Demands given by their probabilities of 0, 1, 2, … units."""

    def __init__(self, tables: list[Floats]) -> None:
        self.at_least = np.zeros((1 + max(map(len, tables)), len(tables)))
        for column, table in enumerate(tables):
            self.at_least[: len(table), column] = np.cumsum(table[::-1])[::-1]

    def reaches(self, levels: Floats) -> Floats:
        return self.at_least[np.minimum(levels, len(self.at_least) - 1).astype(np.int64)]


def closed_form(demand: Demand, means: Floats) -> Tails:
    """The demands of sets of visits whose means add up to `means`.

    Tables have no closed form. For them this is a fitted law, which only a search may use.
    """
    if isinstance(demand, Fixed):
        return FixedTails(means)
    if isinstance(demand, NegativeBinomial):
        return NegativeBinomialTails(means, demand.dispersion)
    if isinstance(demand, Tables):
        return PoissonTails(means, max(demand.dispersion, 0.01))
    return PoissonTails(means)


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


def reload_probability(
    prefixes: Tails, capacity: int, rule: RecourseRule, no_demand_at_last: float
) -> float:
    """The chance that a route's vehicle reloads. Coming home exactly empty is no reload."""
    g, h = _failures_at(prefixes, np.array([float(capacity)]), rule)
    return float(g[0, -1] - h[0, -1] + h[0, -2] * no_demand_at_last)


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

"""Boxes of plans, in which an LP can see σ.

With K routes and a mean measure from m₀ to m₁, V = Σ (w − m₀)(w − m₁)/K is linear in the routes,
and lies below σ² by at most (m₁ − m₀)²/4. With σ from s₀ to s₁, the chord of the square root gives
σ ≥ (V + s₀s₁)/(s₀ + s₁). Both errors shrink with the square of a side.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.routes.columns import Measured
from sdvrp.support.arrays import Floats

# Where the means spread over this many σ, V says nothing, and would only add rounding to a bound.
_BLIND = 20
_ROUNDING = 1e-9
_NARROWEST = 1e-11


class Side(NamedTuple):
    low: float
    high: float

    @property
    def radius(self) -> float:
        return (self.high - self.low) / 2

    def within(self, low: float, high: float) -> "Side":
        return Side(max(self.low, low), min(self.high, high))

    def parts(self, at: float | None = None) -> tuple["Side", "Side"]:
        middle = self.low + self.radius if at is None else at
        return Side(self.low, middle), Side(middle, self.high)


class Box(NamedTuple):
    routes: int
    mean: Side
    sigma: Side

    @property
    def is_empty(self) -> bool:
        return min(self.mean.radius, self.sigma.radius) < 0

    def holds(self, measures: Floats) -> Any:
        """Which columns have no route too far from the mean: one lies within σ·√(K − 1) of it."""
        reach = self.sigma.high * math.sqrt(self.routes - 1) if self.routes > 1 else 0
        reach += _NARROWEST * self.mean.high
        is_far = (measures < self.mean.low - reach) | (measures > self.mean.high + reach)
        return ~(is_far[:, 0] | is_far[:, -1])

    def around(self, measures: Floats) -> "Box":
        """The part that plans of these columns can reach."""
        least, most = float(np.nanmin(measures)), float(np.nanmax(measures))
        widest = (most - least) / 2 * (self.routes > 1)
        return Box(self.routes, self.mean.within(least, most), self.sigma.within(0, widest))

    def constant(self, sigma_weight: float) -> float:
        """What a plan's objective has at least, beyond the costs of its `linear` columns."""
        least, most = self.sigma
        if self._is_blind:
            return sigma_weight * least
        return sigma_weight * (least * most - self.mean.radius**2) / (least + most)

    def linear(self, columns: Measured, cost_weight: float, sigma_weight: float) -> Measured:
        """The columns with their part of the objective, and their entries in the box's four rows.

        These keep the mean and V within the box, and each adds up to 0 or more over a plan.
        """
        (low, high), (least, most), radius = self.mean, self.sigma, self.mean.radius
        above, below, square, routes = np.zeros((4, len(columns.costs)))
        for measures in columns.figures.T:
            is_route = ~np.isnan(measures)
            over, under = np.where(is_route, [measures - low, high - measures], 0)
            above, below, square = above + over, below + under, square - over * under
            routes += is_route
        unit, centred = math.hypot(most, radius) or 1.0, (square + routes * radius**2).clip(0)
        rows = above * unit, below * unit, routes * most**2 - square, centred - routes * least**2
        entries = np.column_stack(rows) / unit**2 + _ROUNDING
        slope = 0 if self._is_blind else sigma_weight / (least + most) / self.routes
        return Measured(columns.items, cost_weight * columns.costs + slope * centred, entries)

    @property
    def sigma_error(self) -> float:
        """About the most by which the wider side lets `linear` understate σ."""
        return max(self.mean.radius, self.sigma.radius) ** 2 / (sum(self.sigma) or math.inf)

    def by_mean(self) -> list["Box"]:
        parts = self.mean.parts() if self._can_halve(self.mean) else ()
        return [self._replace(mean=part) for part in parts]

    def by_sigma(self, at: float | None = None) -> list["Box"]:
        parts = self.sigma.parts(at) if at or self._can_halve(self.sigma) else ()
        return [self._replace(sigma=part) for part in parts]

    @property
    def _is_blind(self) -> bool:
        return self.mean.radius >= _BLIND * self.sigma.high

    def _can_halve(self, side: Side) -> bool:
        return side.radius > _NARROWEST * self.mean.high

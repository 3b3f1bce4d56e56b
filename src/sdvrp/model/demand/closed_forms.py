"""The laws under which the demand of any visits depends only on the sum of their means."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.model.demand.law import Demand
from sdvrp.model.demand.tails import FixedTails, NegativeBinomialTails, Tails
from sdvrp.model.plan import Visit
from sdvrp.support.arrays import Floats, frozen_array, refreeze
from sdvrp.support.checks import number

MAX_DISPERSION = 100_000


@dataclass(frozen=True, eq=False, init=False)
class _ClosedForm(Demand):
    has_closed_form = sums_by_mean = True
    is_bounded = False
    means: Floats

    def __init__(self, means: ArrayLike) -> None:
        means = frozen_array("demand", means, 1)
        refreeze(self, {"means": means, "variances": self.dispersion * means})

    def table_of(self, visit: Visit) -> Floats:
        """For a random law, as far as its chances matter."""
        mean, dispersion = self._mean_of(visit), self.dispersion
        units = np.arange(1, mean + 10 * (dispersion * mean) ** 0.5 + 40 * dispersion)
        return -np.diff(self.total(np.array([mean])).reaches(units)[:, 0], prepend=1, append=0)

    def _mean_of(self, visit: Visit) -> float:
        return self.means[visit.customer - 1] * visit.share


class Poisson(_ClosedForm):
    """A visit with share s to a customer with mean λ meets Poisson(sλ) demand."""

    name, dispersion = "poisson", 1.0

    def draw(self, visit: Visit, days: int, rng: np.random.Generator) -> tuple[Floats, None]:
        return 1.0 * rng.poisson(self._mean_of(visit), days), None


class Fixed(_ClosedForm):
    """A visit with share s to a customer with mean λ meets a demand of exactly sλ."""

    name, dispersion = "fixed", 0.0
    is_certain = is_bounded = True

    def total(self, means: Floats) -> Tails:
        return FixedTails(means)

    def draw(self, visit: Visit, days: int, rng: np.random.Generator) -> tuple[Floats, None]:
        return np.full(days, self._mean_of(visit)), None


@dataclass(frozen=True, eq=False, init=False)
class NegativeBinomial(_ClosedForm):
    """Demand whose variance is `dispersion` times its mean, so more variable than Poisson."""

    name = "negative-binomial"
    dispersion: float

    def __init__(self, means: ArrayLike, dispersion: float) -> None:
        vars(self)["dispersion"] = number("dispersion", dispersion, 1, MAX_DISPERSION, above=True)
        super().__init__(means)

    def total(self, means: Floats) -> Tails:
        return NegativeBinomialTails(means, self.dispersion)

    def draw(self, visit: Visit, days: int, rng: np.random.Generator) -> tuple[Floats, None]:
        extra = self.dispersion - 1
        return 1.0 * rng.poisson(rng.gamma(self._mean_of(visit) / extra, extra, days)), None

"""What the evaluator, the simulator and the solvers may ask of a law of demand."""

from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.model.demand.tails import PoissonTails, Tails
from sdvrp.model.plan import Visit
from sdvrp.support.arrays import Floats, frozen_array, refreeze


class Kind(NamedTuple):
    """A kind of day."""

    chance: float
    law: "Demand"


class Demand:
    """A new law states its means and variances, and answers `table_of` and `draw`."""

    name: ClassVar[str]
    has_closed_form: ClassVar[bool] = False
    """The total demand of any visits depends only on the sum of their means.

    It is then certain, or Poisson, or negative binomial.
    """
    is_certain: ClassVar[bool] = False
    is_bounded = True
    sums_by_mean = False
    """`total` is exact. It is under a closed form, and under a mixture of multiples of one."""
    splits_by_thinning: ClassVar[bool] = False
    """Each unit of an order falls to a visit with share s with probability s."""

    means: Floats
    variances: Floats
    dispersion: float
    """Variance over mean for all customers together: 1 for Poisson demand."""
    days: Floats | None = None
    """The recorded days, if any: a row for each, in units, with NaN where there is no record.

    A customer with no record on any day has the Poisson table of a default demand.
    """
    day_names: tuple[str, ...] = ()

    def __init__(self, means: ArrayLike, variances: ArrayLike) -> None:
        means, variances = frozen_array("demand", means, 1), np.array(variances, dtype=np.float64)
        dispersion = float(variances.sum() / means.sum()) if means.any() else 1.0
        refreeze(self, {"means": means, "variances": variances, "dispersion": dispersion})

    @cached_property
    def kinds(self) -> tuple[Kind, ...]:
        """The kinds of day, on each of which customers are independent."""
        return (Kind(1.0, self),)

    @cached_property
    def chances(self) -> Floats:
        return frozen_array("chances", [kind.chance for kind in self.kinds], 1)

    @cached_property
    def means_by_kind(self) -> Floats:
        return frozen_array("demand", [kind.law.means for kind in self.kinds], 2)

    @cached_property
    def levels(self) -> Floats:
        """Each kind's demand over that of a mean day."""
        totals = self.means_by_kind.sum(axis=1)
        return totals / self.means.sum() if self.means.any() else np.ones(len(totals))

    @cached_property
    def common_law(self) -> "Demand | None":
        """One whose closed form serves every kind, if there is one."""
        first = self.kinds[0].law
        forms = {(type(law), law.dispersion) for _, law in self.kinds}
        return first if first.has_closed_form and len(forms) == 1 else None

    def total(self, means: Floats) -> Tails:
        """The demands of sets of visits whose means add up to these.

        Unless `sums_by_mean`, it is a fitted law, which only a search may use.
        """
        return PoissonTails(means, max(self.dispersion, 0.01))

    def table_of(self, visit: Visit) -> Floats:
        """The probabilities that a visit meets a demand of 0, 1, 2, … units."""
        raise NotImplementedError

    def draw(
        self, visit: Visit, days: int, rng: np.random.Generator
    ) -> tuple[Floats, Floats | None]:
        """A visit's demand on random days, and its partner's if that depends on it."""
        raise NotImplementedError

    __setstate__ = refreeze

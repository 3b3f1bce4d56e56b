"""The laws of demand. Each holds one entry for each customer, the depot left out."""

import copy
import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.support.arrays import Floats, frozen_array, refreeze
from sdvrp.support.checks import number
from sdvrp.support.errors import InputError

MAX_DISPERSION = 100_000
# Convolution is quadratic in the length of a table. Larger quantities take a coarser unit.
MAX_TABLE_DEMAND = 10_000


@dataclass(frozen=True, eq=False, init=False)
class Demand:
    """What every law has: a name, and each customer's mean demand."""

    name: ClassVar[str]
    has_closed_form: ClassVar[bool] = True
    """The total demand of any visits depends only on the sum of their means."""
    is_certain: ClassVar[bool] = False
    means: Floats

    def __init__(self, means: ArrayLike) -> None:
        object.__setattr__(self, "means", frozen_array("demand", means, 1))

    __setstate__ = refreeze


class Poisson(Demand):
    """A visit with share s to a customer with mean λ meets Poisson(sλ) demand."""

    name = "poisson"


class Fixed(Demand):
    """A visit with share s to a customer with mean λ meets a demand of exactly sλ."""

    name = "fixed"
    is_certain = True


@dataclass(frozen=True, eq=False, init=False)
class NegativeBinomial(Demand):
    """Demand whose variance is `dispersion` times its mean, so more variable than Poisson."""

    name = "negative-binomial"
    dispersion: float

    def __init__(self, means: ArrayLike, dispersion: float) -> None:
        super().__init__(means)
        dispersion = number("dispersion", dispersion, 1, MAX_DISPERSION, above=True)
        object.__setattr__(self, "dispersion", dispersion)


@dataclass(frozen=True, eq=False, init=False)
class Tables(Demand):
    """For each customer, the probabilities of a demand of 0, 1, 2, … units.

    Each unit falls to a visit with share s with probability s.
    """

    name = "tables"
    has_closed_form = False
    probabilities: tuple[Floats, ...]
    variances: Floats
    days: Floats | None = None
    """The recorded days, if any: a row for each, in units, with NaN where there is no record.

    A customer with no record on any day has the Poisson table of a default demand.
    """
    day_names: tuple[str, ...] = ()
    day_dates: tuple[datetime.date, ...] = ()
    """Empty unless every day's date is known. The days then run from the earliest."""

    def __init__(self, probabilities: Iterable[ArrayLike]) -> None:
        tables = tuple(_table(customer, row) for customer, row in enumerate(probabilities, 1))
        super().__init__([table @ np.arange(len(table)) for table in tables])
        variances = [
            table @ (np.arange(len(table)) - mean) ** 2
            for table, mean in zip(tables, self.means, strict=True)
        ]
        object.__setattr__(self, "probabilities", tables)
        object.__setattr__(self, "variances", frozen_array("variances", variances, 1))

    @classmethod
    def from_history(cls, observations: Iterable[ArrayLike]) -> "Tables":
        """The frequencies of each customer's observed demands, which are whole numbers.

        Rows that are equally long are taken as the same days, which `simulate` can replay.
        """
        rows = [_observed(customer, row) for customer, row in enumerate(observations, 1)]
        tables = cls(np.bincount(row.astype(np.int64)) / len(row) for row in rows)
        return tables._on_days(np.transpose(rows)) if len(set(map(len, rows))) == 1 else tables

    def _on_days(
        self, days: Floats, names: Sequence[str] = (), dates: Sequence[datetime.date] = ()
    ) -> "Tables":
        """These tables, with the days that they were counted from."""
        tables = copy.copy(self)
        names = names or [f"day {number}" for number in range(1, len(days) + 1)]
        refreeze(tables, {"days": days, "day_names": tuple(names), "day_dates": tuple(dates)})
        return tables

    @property
    def dispersion(self) -> float:
        """Variance over mean for all customers together: 1 for Poisson demand."""
        return float(self.variances.sum() / self.means.sum()) if self.means.any() else 1.0


def _table(customer: int, probabilities: ArrayLike) -> Floats:
    name = f"the probabilities of customer {customer}"
    table = np.trim_zeros(frozen_array(name, probabilities, 1), "b")
    if abs(table.sum() - 1) > 1e-6:
        raise InputError(f"{name} sum to {table.sum():g}, not 1")
    number(f"the largest demand of customer {customer}", len(table) - 1, 0, MAX_TABLE_DEMAND)
    return frozen_array(name, table / table.sum(), 1)


def _observed(customer: int, observations: ArrayLike) -> Floats:
    name = f"the history of customer {customer}"
    demands = frozen_array(name, observations, 1)
    if (demands % 1).any() or demands.max() > MAX_TABLE_DEMAND:
        raise InputError(f"{name} must hold whole numbers up to {MAX_TABLE_DEMAND:,}")
    return demands

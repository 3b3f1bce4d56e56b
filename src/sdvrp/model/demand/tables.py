"""Demand from a table of probabilities for each customer, such as a history's frequencies."""

import copy
import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.model.demand.law import Demand
from sdvrp.model.plan import Visit
from sdvrp.support.arrays import Floats, frozen_array, refreeze
from sdvrp.support.checks import number
from sdvrp.support.errors import InputError

# Convolution is quadratic in the length of a table. Larger quantities take a coarser unit.
MAX_TABLE_DEMAND = 10_000


@dataclass(frozen=True, eq=False, init=False)
class Tables(Demand):
    """For each customer, the probabilities of a demand of 0, 1, 2, … units.

    Each unit falls to a visit with share s with probability s.
    """

    name = "tables"
    splits_by_thinning = True
    means: Floats
    probabilities: tuple[Floats, ...]
    day_dates: tuple[datetime.date, ...] = ()
    """Empty unless every day's date is known. The days then run from the earliest."""

    def __init__(self, probabilities: Iterable[ArrayLike]) -> None:
        tables = tuple(_table(customer, row) for customer, row in enumerate(probabilities, 1))
        means = [table @ np.arange(len(table)) for table in tables]
        variances = [
            table @ (np.arange(len(table)) - mean) ** 2
            for table, mean in zip(tables, means, strict=True)
        ]
        object.__setattr__(self, "probabilities", tables)
        super().__init__(means, variances)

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

    def table_of(self, visit: Visit) -> Floats:
        from sdvrp.model.demand.thinning import thin

        table = self.probabilities[visit.customer - 1]
        if visit.share == 1:
            return table
        thin(table.copy(), visit.share, thinned := np.zeros(len(table)))
        return thinned

    def draw(self, visit: Visit, days: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        table = self.probabilities[visit.customer - 1]
        order = rng.choice(len(table), days, p=table)
        taken = rng.binomial(order, visit.share)
        return 1.0 * taken, 1.0 * (order - taken)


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

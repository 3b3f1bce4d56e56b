"""The three laws that recorded days can give."""

from collections.abc import Iterable

import numpy as np

from sdvrp.model.demand import MAX_TABLE_DEMAND, Demand, Fixed, Mixture, Tables
from sdvrp.model.history.fit import fitted_kinds
from sdvrp.model.history.frequencies import frequencies, poisson_table
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError


def own_tables(observations: Iterable[Floats], default_mean: float) -> Tables:
    """Each customer's frequencies, from orders in units. One with no order has the default."""
    observations = list(observations)
    if max(each.max(initial=0) for each in observations) > MAX_TABLE_DEMAND * (1 + 1e-12):
        raise InputError(
            f"with --growth, an order is over {MAX_TABLE_DEMAND:,} units; give a larger --unit"
        )
    default = np.ones(1) if all(map(len, observations)) else poisson_table(default_mean)
    return Tables(frequencies(each) if len(each) else default for each in observations)


def law_of_history(tables: Tables, model: str) -> Demand:
    """From the customers' own tables, which hold the days that they were counted from."""
    if model == "independent":
        return tables
    if (days := tables.days) is None:
        raise InputError(
            f"--history-model {model} needs to know which orders fell on one day; "
            "give the history dates, or give --history-model independent"
        )
    if model == "recorded":
        filled = np.where(np.isnan(days), tables.means, days)
        return Mixture._of_history(tables, [(1 / len(days), Fixed(day)) for day in filled])
    kinds = fitted_kinds(days, tables.means)
    return Mixture._of_history(tables, kinds) if len(kinds) > 1 else tables

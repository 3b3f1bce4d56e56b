"""One customer's table of probabilities."""

import numpy as np

from sdvrp.model.demand import MAX_TABLE_DEMAND
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_NEGLIGIBLE = 1e-15


def frequencies(quantities: Floats, weights: Floats | None = None) -> Floats:
    """A table with the mean of these quantities: one between two units counts partly as each."""
    whole = np.rint(quantities)
    quantities = np.where(np.abs(quantities - whole) <= 1e-12 * quantities, whole, quantities)
    weights = np.ones(len(quantities)) if weights is None else weights
    below = quantities.astype(np.int64)
    above, size = weights * (quantities - below), below.max() + 2
    table = np.bincount(below, weights - above, size) + np.bincount(below + 1, above, size)
    return table / weights.sum()


def poisson_table(mean: float) -> Floats:
    """For a customer who has no record."""
    if not mean:
        return np.ones(1)
    from scipy.stats import poisson

    if not (largest := poisson.isf(_NEGLIGIBLE, mean)) <= MAX_TABLE_DEMAND:
        raise InputError(
            f"--default-demand may come to over {MAX_TABLE_DEMAND:,} units; give a larger --unit"
        )
    return np.asarray(poisson.pmf(np.arange(largest + 1), mean))

"""A share of an order from a table: each unit falls to the visit with that probability."""

from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import kernel

# A chance this far below the likeliest one changes no figure, even in its last digit.
_NEGLIGIBLE = 1e-40


@kernel
def thin(table: Floats, share: float, thinned: Floats) -> None:
    for order in range(len(table)):
        if table[order] > 0:
            add_share(order, table[order], share, thinned)


@kernel
def add_share(order: int, chance: float, share: float, thinned: Floats) -> None:
    """Spread the chance of one order over the units that may fall to the visit."""
    _add_binomial(order, share, chance / _add_binomial(order, share, 0.0, thinned), thinned)


@kernel
def _add_binomial(order: int, share: float, peak: float, thinned: Floats) -> float:
    """Add binomial chances, the likeliest scaled to `peak`. Returns their sum for a peak of 1."""
    likeliest, odds = min(int((order + 1) * share), order), share / (1 - share)
    whole, units, term = 0.0, likeliest, 1.0
    while term > _NEGLIGIBLE:
        thinned[units] += peak * term
        whole += term
        term *= odds * (order - units) / (units + 1)
        units += 1
    units, term = likeliest, 1.0
    while units > 0 and term > _NEGLIGIBLE:
        term *= units / (odds * (order - units + 1))
        units -= 1
        thinned[units] += peak * term
        whole += term
    return whole

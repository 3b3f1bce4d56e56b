"""Demand from tables of probabilities: thinning for a share, convolution along a route."""

from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from sdvrp.checks import Floats
from sdvrp.compiled import kernel
from sdvrp.demand import Tables
from sdvrp.plan import Visit


def visit_table(demand: Tables, visit: Visit) -> Floats:
    """The probabilities of the demand that a visit meets."""
    table = demand.probabilities[visit.customer - 1]
    if visit.share == 1:
        return table
    thinned = np.zeros(len(table))
    _thin(table.copy(), visit.share, thinned)
    return thinned


def running_totals(demand: Tables, visits: Iterable[Visit]) -> list[Floats]:
    """The probabilities of the demand of the first 0, 1, 2, … visits."""
    tables = (visit_table(demand, visit) for visit in visits)
    return list(accumulate(tables, np.convolve, initial=np.ones(1)))


def subset_totals(demand: Tables, visits: Iterable[Visit]) -> list[Floats]:
    """The probabilities of the demand of each subset of the visits, indexed by bit mask."""
    totals: list[Floats] = [np.ones(1)]
    for visit in visits:
        table = visit_table(demand, visit)
        totals += [_quick_sum(total, table) for total in totals]
    return totals


def _quick_sum(one: Floats, other: Floats) -> Floats:
    """The table of a sum. Long tables go through the FFT, which is off by about 1e-16."""
    if len(one) * len(other) < 250_000:
        return np.convolve(one, other)
    size = len(one) + len(other) - 1
    padded = 1 << size.bit_length()
    return np.fft.irfft(np.fft.rfft(one, padded) * np.fft.rfft(other, padded), padded)[:size]


@kernel
def _thin(table: Floats, share: float, thinned: Floats) -> None:
    # Horner's rule for Σ table[t]·(1 − share + share·z)^t, whose coefficients are the answer.
    for done in range(len(table)):
        for units in range(done, 0, -1):
            thinned[units] = (1 - share) * thinned[units] + share * thinned[units - 1]
        thinned[0] = (1 - share) * thinned[0] + table[len(table) - 1 - done]

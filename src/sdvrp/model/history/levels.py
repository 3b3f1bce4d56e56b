"""How busy each recorded day was for everyone, as against what chance alone would do.

`days` has a row for each day and a column for each customer, with NaN for no record.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.support.arrays import Floats

SIGNIFICANCE = 0.01
# A customer whose variance over mean is more than this many times the usual counts for less in a
# day's total, so that one bulk order or slip of the pen is not taken for everyone's busy day.
_ERRATIC = 5
_QUIETEST = 0.01
_MOST_ALLOWANCE = 1.1
_EXCEPTIONAL = 8  # times the median distance from the median level
_FEWEST_RECORDS = 3


class Levels(NamedTuple):
    of_days: Floats
    """With a mean of 1."""
    responses: Floats
    """How far each customer follows the level: 1 is in proportion, and 0 a standing order."""

    def for_customers(self, levels: Floats) -> Floats:
        """The factor on each customer's mean, in a row for each of these levels."""
        return 1 + np.outer(levels - 1, self.responses)


class _Spread(NamedTuple):
    recorded: Floats
    """1 or 0."""
    means: Floats
    deviations: Floats
    """From the customer's mean, and 0 where there is no record."""
    variances: Floats


def _spread(days: Floats) -> _Spread:
    recorded = 1.0 * ~np.isnan(days)
    counts = recorded.sum(axis=0)
    means = np.nansum(days, axis=0) / counts.clip(1)
    deviations = np.nan_to_num(days - means)
    deviations[np.abs(deviations) < 1e-9 * means] = 0
    variances = (deviations**2).sum(axis=0) / (counts - 1).clip(1)
    varies, weights = variances > 0, np.ones(len(means))
    if varies.any():
        dispersions = variances[varies] / means[varies]
        weights[varies] = np.minimum(1, _ERRATIC * np.median(dispersions) / dispersions)
    return _Spread(recorded, weights * means, weights * deviations, weights**2 * variances)


def _over_pairs(values: Floats) -> float:
    """The sum of the products of two different customers' values on one day."""
    return float((values.sum(axis=1) ** 2).sum() - (values**2).sum()) / 2


def move_together(days: Floats) -> bool:
    """Whether the totals vary more than independent customers' would, beyond chance.

    The excess is a sum over pairs of customers. Were each one's days shuffled, it would have a mean
    of 0 and the variance and skew below, so a gamma law stands in for the shuffles.
    """
    from scipy.special import gammaincc

    recorded, _, deviations, variances = _spread(days)
    counts, free = recorded.sum(axis=0), 1 - 1 / len(days)
    excess, second = _over_pairs(deviations), recorded * variances
    variance = free * _over_pairs(second)
    if len(days) < 3 or excess <= 0 or variance <= 1e-12 * (second**2).sum():
        return False
    cubes = (deviations**3).sum(axis=0) * counts / ((counts - 1) * (counts - 2)).clip(1)
    sums, squares = recorded @ variances, recorded @ variances**2
    triples = (sums**3 - 3 * sums * squares + 2 * recorded @ variances**3).sum()
    third = free * (triples + (1 - 2 / len(days)) * _over_pairs(recorded * cubes))
    shape = 4 / max(third / variance**1.5, 0.01) ** 2
    return bool(gammaincc(shape, shape + excess * math.sqrt(shape / variance)) < SIGNIFICANCE)


def closed_days(days: Floats) -> NDArray[np.bool_]:
    """Those on which nobody ordered, unless customers order so rarely that chance explains it."""
    recorded, is_empty = ~np.isnan(days), np.nansum(days, axis=1) == 0
    idle = (days[~is_empty] == 0).sum(axis=0) / recorded[~is_empty].sum(axis=0).clip(1)
    return is_empty & (np.where(recorded, idle, 1).prod(axis=1) * len(days) < 1)


def day_levels(days: Floats) -> Levels:
    """The days' levels, and each customer's response to them."""
    spread = _spread(days)
    levels = _shrunk(spread)
    # A huge day would pass for proof that the small differences among the others are real too.
    apart = np.abs(levels - np.median(levels))
    is_ordinary = apart <= _EXCEPTIONAL * np.median(apart)
    if not is_ordinary.all() and is_ordinary.sum() > 2:
        levels[is_ordinary] = levels[is_ordinary].mean() * _shrunk(_spread(days[is_ordinary]))
    # Nobody follows so far as to vary more than it did, or to order nothing on the quietest day.
    varies = np.sqrt(spread.variances) / spread.means.clip(1e-12) / levels.std()
    most = np.minimum(varies, (1 - levels.min() / 2) / (1 - levels.min()))
    has_records = spread.recorded.sum(axis=0) > _FEWEST_RECORDS
    return Levels(levels, np.where(has_records, _responses(spread).clip(0, most), 1))


def _shrunk(spread: _Spread) -> Floats:
    """Each day's total over its usual one, drawn towards 1 until only the common part is left."""
    recorded, means, deviations, variances = spread
    if (excess := _over_pairs(deviations)) <= 1e-12 * variances.sum():
        return np.ones(len(recorded))
    common = excess / _over_pairs(recorded * means)  # the variance of the level
    usual = (recorded @ means).clip(1e-12)
    noise = recorded @ (variances - common * means**2).clip(0) / usual**2
    swings = deviations.sum(axis=1) / usual * np.sqrt(common / (common + noise))
    # Days to come differ from the recorded mean by more than the days that it was taken from.
    common *= min((len(swings) + 1) / (len(swings) - 1), _MOST_ALLOWANCE)
    levels = (1 + (swings - swings.mean()) * math.sqrt(common) / swings.std()).clip(_QUIETEST)
    return levels / levels.mean()


def _responses(spread: _Spread) -> Floats:
    """Each customer's slope on the others' level, taken for 1 as far as its days leave it open."""
    recorded, means, deviations, _ = spread
    usual = (recorded @ means)[:, None] - means
    others = recorded * (deviations.sum(axis=1)[:, None] - deviations) / usual.clip(1e-12)
    squares, counts = (others**2).sum(axis=0), recorded.sum(axis=0)
    known = (means > 0) & (squares > 1e-12) & (counts > _FEWEST_RECORDS)
    responses = np.ones(len(means))
    if known.sum() < 2:
        return responses
    own, others, squares = deviations[:, known] / means[known], others[:, known], squares[known]
    slopes = (own * others).sum(axis=0) / squares
    misses = (own - slopes * others) ** 2
    errors = misses.sum(axis=0) / (counts[known] - 2) / squares
    errors = np.maximum(errors, (misses * others**2).sum(axis=0) / squares**2)
    if (typical := np.average(slopes, weights=means[known])) <= 0:
        return responses
    offsets, errors = slopes / typical - 1, errors / typical**2
    weights = 1 / (errors + np.median(errors) + 1e-12) ** 2
    real = max(np.average(offsets**2 - errors, weights=weights), 1e-6)
    responses[known] += offsets * real / (real + errors)
    return responses

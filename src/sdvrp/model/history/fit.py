"""The fit: from recorded days to a few kinds of day, each with a table for every customer."""

import math

import numpy as np

from sdvrp.model.demand import MAX_TABLE_DEMAND, Tables
from sdvrp.model.history.frequencies import frequencies, poisson_table
from sdvrp.model.history.grouping import grouped
from sdvrp.model.history.levels import closed_days, day_levels, move_together
from sdvrp.support.arrays import Floats

_STOPS_OF_A_ROUTE = 8
_MOST_STRETCH = 1.5


def fitted_kinds(days: Floats, means: Floats) -> list[tuple[float, Tables]]:
    """The chance and the tables of each kind, quietest first; none for independent customers.

    Args:
        days: Orders in units, with a row for each day and NaN for no record.
        means: Each customer's, which the kinds keep. One with no record has Poisson demand.
    """
    if not move_together(days):
        return []
    is_closed = closed_days(days)
    days, open_share = days[~is_closed], float(1 - is_closed.mean())
    if move_together(days):
        levels = day_levels(days)
        on_days = levels.for_customers(levels.of_days)
        chances, centres = grouped(levels.of_days, _blur(days, on_days))
        on_kinds = levels.for_customers(centres)
    else:  # closing is all that they have in common
        chances, on_days, on_kinds = np.ones(1), np.ones(days.shape), np.ones((1, len(means)))
    customers = zip(days.T, means / open_share, on_days.T, on_kinds.T, strict=True)
    laws = map(Tables, zip(*(_tables(*each, chances) for each in customers), strict=True))
    kinds = list(zip((open_share * chances).tolist(), laws, strict=True))
    return [(1 - open_share, Tables([[1.0]] * len(means))), *kinds] if open_share < 1 else kinds


def _blur(days: Floats, factors: Floats) -> float:
    """By what part of its mean a route's load varies among days of one level."""
    counts = (~np.isnan(days)).sum(axis=0).clip(1)
    means = np.nansum(days, axis=0) / counts
    variances = np.nansum((days - factors * means) ** 2, axis=0) / counts
    swings = np.sqrt(variances[means > 0]) / means[means > 0]
    return float(np.median(swings)) / math.sqrt(min(len(swings), _STOPS_OF_A_ROUTE))


def _tables(
    orders: Floats, mean: float, on_days: Floats, on_kinds: Floats, chances: Floats
) -> list[Floats]:
    """One customer's table on each kind of day, given the factors on its mean."""
    recorded = ~np.isnan(orders)
    orders, on_days = orders[recorded], on_days[recorded]
    if not orders.any():
        return [poisson_table(mean * factor) for factor in on_kinds]
    # A quiet day says little of a customer's own variation, so days count by their levels.
    weights = on_days / on_days.sum()
    own: Floats = orders / on_days
    own *= mean / (weights @ own)
    squares = mean**2 * (1 + orders.var(ddof=len(orders) > 1) / orders.mean() ** 2)
    variation = on_days.var() / on_days.mean() ** 2
    parts = np.outer(on_kinds, own) % 1
    rounding = chances @ (parts * (1 - parts)) @ weights
    own = _with_mean_square(own, weights, (squares - rounding) / (1 + variation))
    return [frequencies((own * factor).clip(0, MAX_TABLE_DEMAND), weights) for factor in on_kinds]


def _with_mean_square(own: Floats, weights: Floats, wanted: float) -> Floats:
    """Drawn in or out about their mean, to keep the customer's variance. No order stays none."""
    ordered = own > 0
    centre = np.average(own[ordered], weights=weights[ordered])
    offsets = np.where(ordered, own - centre, 0)
    if (variance := weights @ offsets**2) < 1e-18 * centre**2:
        return own
    stretch = math.sqrt(max(1 + (wanted - weights @ own**2) / variance, 0))
    return own + (min(stretch, _MOST_STRETCH, centre / -offsets.min()) - 1) * offsets

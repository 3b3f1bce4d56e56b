"""The demand of some visits by its first three moments, which add up along a route.

That takes the same time in pallets and in kilograms.
"""

import math

import numpy as np

from sdvrp.recourse.day_kinds import Order
from sdvrp.support.compiled import inline

_FAR = 6  # standard deviations
_LEAST_SKEW, _MOST_SKEW = 1e-3, 2.0


class Moments:
    load: float
    variance: float
    third: float


@inline
def clear_moments(moments: Moments) -> None:
    moments.load = moments.variance = moments.third = 0.0


@inline
def add_order(moments: Moments, order: Order) -> None:
    moments.load += order.load
    moments.variance += order.variance
    moments.third += order.third_moment


@inline
def chance_of_reaching(moments: Moments, units: int) -> float:
    """About P(D ≥ units): that of a shifted gamma law, by Wilson and Hilferty's cube root."""
    spare, variance = units - 0.5 - moments.load, moments.variance
    if spare**2 >= _FAR**2 * variance:
        return 1.0 * (spare < 0)
    deviation = math.sqrt(variance)
    z, skew = spare / deviation, moments.third / (variance * deviation)
    if abs(skew) > _LEAST_SKEW:
        skew = min(max(skew, -_MOST_SKEW), _MOST_SKEW)
        z = 6 / skew * (np.cbrt(max(1 + skew * z / 2, 0.0)) - 1) + skew / 6
    return math.erfc(z / math.sqrt(2)) / 2

"""The scale of a problem, which sets the tolerance of a proof and the unit that HiGHS counts in.

HiGHS's tolerances are absolute, and it errs where a model's numbers lie far apart. So no model
holds a cost far above its scale. If the bound shows that the optimum needs one, the scale grows.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sdvrp.model.fleet import route_cost
from sdvrp.model.problem import Problem
from sdvrp.support.arrays import Floats

OPTIMAL_GAP = 1e-6
# An objective can be 0 where balance alone counts, so a gap is relative to at least this × scale.
_LEAST_OBJECTIVE = 0.01
_WIDEST_TIER = 1000


def cost_scale(problem: Problem) -> float:
    """What `distance_scale` costs on the vehicle that drives it cheapest, but not for nothing."""
    return min(filter(None, trip_costs(problem)), default=1.0)


def trip_costs(problem: Problem) -> list[float]:
    """What `distance_scale` costs on each type of vehicle."""
    way = distance_scale(problem)
    return [route_cost(each.fixed_cost, each.rate, way) for each in problem.vehicles]


def distance_scale(problem: Problem) -> float:
    """The shortest way to the farthest customer and back, which no plan can avoid.

    A huge mark on a road that has a way round leaves it as it is. Where it would be 0, it is the
    shortest road that is not free.
    """
    roads, depots = problem.distances, list(problem.depots)
    farthest = (_from_nearest(depots, roads) + _from_nearest(depots, roads.T)).max()
    return float(farthest or min(roads[(roads > 0) & (roads < math.inf)], default=1))


def gap_base(objective: float, scale: float) -> float:
    """What a gap is a part of."""
    return max(objective, _LEAST_OBJECTIVE * scale)


class Tier(NamedTuple):
    """The columns that HiGHS can weigh against one another."""

    columns: Any
    """An index into the costs."""
    scale: float
    ceiling: float
    """The least cost of a column that is left out, and so of any plan that has one."""


def tiers(costs: Floats, scale: float) -> Iterator[Tier]:
    """Ever more of the columns. Take the next tier only once the bound has reached the ceiling."""
    while (dear := costs > _WIDEST_TIER * scale).any():
        ceiling = float(costs[dear].min())
        yield Tier(~dear, scale, ceiling)
        scale = ceiling
    yield Tier(slice(None), scale, math.inf)


def _from_nearest(depots: list[int], roads: Floats) -> Floats:
    paths = roads[depots].min(axis=0)
    while ((shorter := np.min(paths[:, None] + roads, axis=0)) < paths).any():
        paths = shorter
    return paths

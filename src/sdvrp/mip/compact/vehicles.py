"""The vehicles of the compact model, named so that no two are interchangeable."""

from typing import NamedTuple

import numpy as np

from sdvrp.mip.rules import most_load, most_visits
from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import Limits, limits_of
from sdvrp.model.problem import Problem
from sdvrp.recourse.limits import load_limits
from sdvrp.recourse.tails import overflow_level
from sdvrp.support.arrays import Floats


class PossibleRoute(NamedTuple):
    """The route, if any, that begins at `first` with a vehicle of this type.

    Two routes begin at one customer only if they split it, so each customer has a vehicle for the
    larger shares and one for the smaller. These 2n can drive every plan, and nearly always in
    just one way.
    """

    first: int
    first_steps: range
    """The shares of `first` that it may take, in steps of the grid."""
    capacity: int
    load_limit: float
    fixed_cost: float
    rate: float
    kind: Vehicle
    limits: Limits


def vehicles(problem: Problem) -> list[PossibleRoute]:
    steps = problem.rules.share_steps
    larger, smaller = range((steps + 1) // 2, steps + 1), range(1, steps // 2 + 1)
    # Where nobody orders on most days, the quantile has no end, and HiGHS could not take it.
    ample = overflow_level(problem.capacity) + float(problem.means.sum())
    limits = [min(limit, ample) for limit in load_limits(problem)]
    kinds = list(zip(problem.vehicles, limits, strict=True))
    return [
        PossibleRoute(
            first,
            shares,
            kind.capacity,
            limit,
            kind.fixed_cost,
            kind.rate,
            kind,
            limits_of(problem, kind),
        )
        for first in problem.customers
        for shares in (larger, smaller)
        for kind, limit in kinds
        if shares
    ]


def longest_route(problem: Problem, distances: Floats) -> float:
    """An upper bound on the length of a route, if its roads were this long."""
    visits = most_visits(problem, most_load(problem))
    roads = np.where(np.isfinite(distances), distances, 0)
    legs = np.sort(roads[1:].max(axis=1))[::-1]
    return float(roads[0].max() + legs[:visits].sum())

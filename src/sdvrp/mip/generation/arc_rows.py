"""Rows that count drives from one set of nodes to another: the fleet, capacity cuts and branches.

Their prices only change the costs of arcs, so they make labelling no harder.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sdvrp.arrays import Floats, Integers
from sdvrp.mip.generation.subset_rows import Flags
from sdvrp.problem import Problem
from sdvrp.recourse.limits import least_vehicles, most_vehicles


class ArcRows(NamedTuple):
    """Vehicles of `types` drive from `tails` to `heads` between `lower` and `upper` times."""

    tails: Flags
    heads: Flags
    types: Flags
    lower: Floats
    upper: Floats

    def take(self, which: Any) -> "ArcRows":
        return ArcRows(*(part[which] for part in self))

    def entries(self, vehicles: Integers, routes: Integers) -> Floats:
        """For each row of customers that ends with 0, what it adds to each of these rows."""
        tails, heads = self.tails.T.copy(), self.heads.T.copy()
        drives, before = np.zeros((len(routes), len(self.lower))), routes[:, -1]
        for customers in routes.T:
            drives += tails[before] & heads[customers] & (before != customers)[:, None]
            before = customers
        return drives * self.types.T[vehicles]

    def arc_prices(self, duals: Floats, vehicle: int) -> Floats:
        return (self.tails.T * (duals * self.types[:, vehicle])) @ self.heads


def joined(parts: Sequence[ArcRows]) -> ArcRows:
    return ArcRows(*map(np.concatenate, zip(*parts, strict=True)))


def free_rows(problem: Problem, tails: Flags, heads: Flags) -> ArcRows:
    """Rows for every type of vehicle, with no limits yet."""
    types = np.ones((len(tails), len(problem.vehicles)), bool)
    return ArcRows(tails, heads, types, np.zeros(len(tails)), np.full(len(tails), math.inf))


def fleet_rows(problem: Problem) -> ArcRows:
    """The number of routes, and then that of each type."""
    count, most = len(problem.vehicles), most_vehicles(problem)
    depot = np.tile(np.arange(problem.size + 1) == 0, (count + 1, 1))
    types = np.vstack([np.ones(count, bool), np.eye(count, dtype=bool)])
    lower = np.r_[max(least_vehicles(problem), problem.rules.min_vehicles or 0), np.zeros(count)]
    upper = np.array([most, *(each.count or math.inf for each in problem.vehicles)], float)
    return ArcRows(depot, ~depot, types, lower, upper)

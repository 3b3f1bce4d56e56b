"""Rows that count drives from one set of nodes to another: the fleet, capacity cuts and branches.

Their prices only change the costs of arcs, so they make labelling no harder.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.generation.subset_rows import Flags
from sdvrp.mip.routes.cuts import right_side
from sdvrp.mip.rules import relative_loads
from sdvrp.model.problem import Problem
from sdvrp.recourse.limits import least_vehicles, most_vehicles
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import interpreted

_LEAST_VIOLATION = 0.03
_CUTS_IN_A_ROUND = 30
_MOST_SEEDS = 100
# How much a customer's demand, beside the flow to it, draws it into a growing set.
_PULLS_OF_DEMAND = 0.0, 1.0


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


def violated_capacity_cuts(
    problem: Problem, flows: Floats, rng: np.random.Generator, check: Callable[[], object]
) -> ArcRows:
    """A set of customers is entered at least as often as its demand needs routes.

    `flows` says how often the LP's solution drives each arc.
    """
    loads = relative_loads(problem)
    seeds = 1 + rng.permutation(problem.size)[:_MOST_SEEDS]
    grown = [_grow(flows, loads, seeds, pull, rng, check) for pull in _PULLS_OF_DEMAND]
    sets = np.unique(np.vstack(grown), axis=0)
    needed = interpreted(right_side)(sets @ loads)
    violations = needed - ((~sets @ flows) * sets).sum(axis=1)
    best = np.argsort(-violations, kind="stable")[:_CUTS_IN_A_ROUND]
    best = best[violations[best] > _LEAST_VIOLATION]
    return free_rows(problem, ~sets[best], sets[best])._replace(lower=needed[best])


def _grow(
    flows: Floats,
    loads: Floats,
    seeds: Integers,
    pull: float,
    rng: np.random.Generator,
    check: Callable[[], object],
) -> Flags:
    """Grow a set from each seed, greedily, and return the most violated that was one step away."""
    both_ways, inflow, rows = flows + flows.T, flows.sum(axis=0), np.arange(len(seeds))
    inside, ties = np.zeros((len(seeds), len(loads)), bool), np.zeros((len(seeds), len(loads)))
    best, worst = inside.copy(), np.zeros(len(seeds))
    entered, load, added = np.zeros(len(seeds)), np.zeros(len(seeds)), seeds
    noise = 0.02 * rng.random(ties.shape)
    for _ in range(len(loads) - 2):
        check()
        entered += inflow[added] - ties[rows, added]
        load += loads[added]
        inside[rows, added] = True
        ties += both_ways[added]
        growth = np.where(inside, np.inf, inflow - ties)
        growth[:, 0] = np.inf
        violations = interpreted(right_side)(load[:, None] + loads) - entered[:, None] - growth
        last = violations.argmax(axis=1)
        better = violations[rows, last] > worst + 1e-6
        best[better], worst[better] = inside[better], violations[rows, last][better]
        best[better, last[better]] = True
        added = (growth - pull * loads + noise).argmin(axis=1)
    return best

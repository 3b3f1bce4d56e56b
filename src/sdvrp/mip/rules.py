"""The gate's rules in a proof, which must ignore none.

Each method names those that it builds in, as `BUILT_IN`. The list of routes puts its columns to the
gate for the others, and every other method refuses them.
"""

from collections.abc import Collection

import numpy as np

from sdvrp.model.demand.tails import LOAD_TOLERANCE
from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import limits_of
from sdvrp.model.problem import Problem, depot_of
from sdvrp.recourse.gate.rule import Rule
from sdvrp.recourse.gate.rules import rules_for
from sdvrp.recourse.limits import load_limit
from sdvrp.support.arrays import Floats


def other_rules(problem: Problem, built_in: Collection[type[Rule]]) -> list[type[Rule]]:
    return [rule for rule in rules_for(problem) if rule not in built_in]


def relative_loads(problem: Problem) -> Floats:
    """Each node's mean demand, as a part of what the largest vehicle may carry."""
    return problem.means[: 1 + problem.size] / (load_limit(problem, problem.capacity) or 1)


def from_home(problem: Problem, vehicle: Vehicle, by_node: Floats) -> Floats:
    """An array or a matrix as a type of vehicle sees it: its home is node 0, and the only depot."""
    if len(problem.depots) == 1:
        return by_node
    nodes = np.r_[depot_of(problem, vehicle), 1 : 1 + problem.size]
    own = by_node[np.ix_(*[nodes] * by_node.ndim)]
    own.flags.writeable = by_node.flags.writeable  # or kernels would be compiled again
    return own


def most_load(problem: Problem) -> float:
    """The greatest mean demand that any trip can have."""
    return min(load_limit(problem, problem.capacity), problem.means.sum() * (1 + LOAD_TOLERANCE))


def most_visits(problem: Problem, limit: float) -> int:
    """Of a trip whose mean demand keeps this limit."""
    loads = np.sort(problem.demand.means).cumsum()
    whole = int(np.searchsorted(loads, limit * (1 + 1e-12), side="right"))
    stops = max(limits_of(problem, each).stops for each in problem.vehicles)
    return int(max(min(whole + (problem.rules.share_steps > 1), problem.size, stops), 1))

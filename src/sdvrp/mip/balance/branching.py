"""A node of the tree, and the ways to divide it."""

import math
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.balance.boxes import Box
from sdvrp.mip.balance.goals import Wanted
from sdvrp.mip.routes.columns import Measured
from sdvrp.mip.routes.relaxation import Relaxation
from sdvrp.model.problem import Problem
from sdvrp.support.arrays import Floats, Integers

_FIRST_PAIRS = 500_000
# A box is halved while what it hides of σ is worth more than this part of the gap.
_NEGLIGIBLE = 0.25
# And while its means spread over more than this part of σ, for a limit on σ to bite.
_NARROW = 0.15
_FRACTIONAL = 0.01


class Node(NamedTuple):
    """The plans in a box that some columns make."""

    bound: float
    least_cost: float
    box: Box
    pool: Measured
    which: Integers
    """The columns of the pool that are left, the most promising first."""
    cuts: Floats
    pairs: int
    """How many pairs of routes to try. It is 0 once no column needs a partner."""
    limit: float = math.inf
    """Plans from this objective on are another node's."""
    or_more_routes: bool = False


def first_pairs(problem: Problem) -> int:
    return _FIRST_PAIRS if problem.rules.share_steps > 1 else 0


def if_too_wide(box: Box, wanted: Wanted, gap: float) -> list[Box]:
    """Parts of a box whose width, and not the LP's fractions, keeps its bound down."""
    steps = wanted.steps[(box.sigma.low < wanted.steps) & (wanted.steps < box.sigma.high)]
    if len(steps) and box.mean.radius < box.sigma.high:
        return box.by_sigma(float(steps[len(steps) // 2]))
    if wanted.sigma_weight * box.sigma_error > _NEGLIGIBLE * gap:
        return box.by_sigma() if box.sigma.radius > box.mean.radius else box.by_mean()
    return box.by_mean() if box.mean.radius > _NARROW * box.sigma.high else []


def by_columns(node: Node, lp: Relaxation) -> list[Node]:
    """Two parts that each lack some columns. There are none if no customer has a choice."""
    nodes = lp.partition.nodes[node.pool.items[node.which]]
    for parts in _together_or_apart(nodes, lp), _with_or_without(nodes):
        if parts and not any(kept.all() for kept in parts):
            return [node._replace(which=node.which[kept]) for kept in parts]
    return []


def _together_or_apart(nodes: Integers, lp: Relaxation) -> list[Any]:
    """Ryan and Foster's rule, for two customers whom the LP half joins: in one column, or not."""
    served, values = lp.support()
    together = (served * values) @ served.T
    doubt = np.triu(np.minimum(together, 1 - together), 1)
    one, other = ((nodes == each).any(axis=1) for each in divmod(int(doubt.argmax()), len(doubt)))
    return [one == other, ~(one & other)] if doubt.max() > _FRACTIONAL else []


def _with_or_without(nodes: Integers) -> list[Any]:
    """For the most promising column that has a rival, where the LP mixes only orders or types."""
    ascending = np.sort(nodes, axis=1)
    columns_of = np.bincount(ascending[np.diff(ascending, prepend=0) > 0], minlength=1)
    column = (columns_of[nodes] > 1).any(axis=1).argmax()
    is_rival = np.isin(nodes, nodes[column][nodes[column] > 0]).any(axis=1)
    is_itself = np.arange(len(nodes)) == column
    return [~is_itself, ~is_rival | is_itself]

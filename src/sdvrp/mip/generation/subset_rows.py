"""Subset-row cuts with limited memory.

Of any three customers, only one route of a plan can serve two or more whole. A route that leaves
the cut's *memory* between two of them is not counted, which keeps labels comparable.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.support.arrays import Floats, Integers

Flags = NDArray[np.bool_]

_LEAST_VIOLATION = 0.03
_CUTS_IN_A_ROUND, _CUTS_AT_A_CUSTOMER = 40, 4
_CANDIDATES = 1000


class SubsetRows(NamedTuple):
    """A row of nodes for each cut."""

    subsets: Flags
    memories: Flags

    def take(self, which: Any) -> "SubsetRows":
        return SubsetRows(self.subsets[which], self.memories[which])

    def entries(self, routes: Integers, is_whole: Flags) -> Floats:
        """For each row of customers, and each cut, the pairs of visits that it counts."""
        subsets, memories = self.subsets.T.copy(), self.memories.T.copy()
        pairs = np.zeros((len(routes), len(self.subsets)))
        is_odd = np.zeros(pairs.shape, bool)
        for customers, whole in zip(routes.T, is_whole.T, strict=True):
            visited = subsets[customers * whole]
            pairs += is_odd & visited
            is_odd = is_odd & memories[customers] ^ visited
        return pairs


def with_violated(
    cuts: SubsetRows, routes: Integers, is_whole: Flags, values: Floats, check: Callable[[], object]
) -> SubsetRows | None:
    """The cuts, with some more that this solution violates, or None if there are none."""
    served = np.zeros((len(routes), cuts.subsets.shape[1]))
    served[np.arange(len(routes))[:, None], routes * is_whole] = 1
    served[:, 0] = 0
    memories = {row.tobytes(): (row, memory) for row, memory in zip(*cuts, strict=True)}
    uses = np.zeros(served.shape[1], np.int64)
    for triple in _violated_triples(served, values, check):
        if uses.sum() == 3 * _CUTS_IN_A_ROUND:
            break
        if uses[triple].max() < _CUTS_AT_A_CUSTOMER:
            uses[triple] += 1
            subset = np.zeros(len(uses), bool)
            subset[triple] = True
            counted = served[:, triple].sum(axis=1) > 1
            _, known = memories.get(subset.tobytes(), (subset, subset))
            needed = _memory(subset, routes[counted], is_whole[counted])
            memories[subset.tobytes()] = subset, known | needed
    return SubsetRows(*map(np.array, zip(*memories.values(), strict=True))) if uses.any() else None


def _violated_triples(served: Floats, values: Floats, check: Callable[[], object]) -> Integers:
    """The most violated first."""
    weighted = served.T * values
    pairs, triples, violations = weighted @ served, [], []
    for first in range(1, len(pairs)):
        check()
        later, own = slice(first + 1, None), served[:, first] > 0
        all_three = weighted[later][:, own] @ served[own, later]
        total = pairs[first, later, None] + pairs[first, later] + pairs[later, later]
        excess = np.triu(total - 2 * all_three - 1, 1)
        second, third = np.nonzero(excess > _LEAST_VIOLATION)
        triples.append(first + np.column_stack([0 * second, second + 1, third + 1]))
        violations.append(excess[second, third])
    order = np.argsort(-np.concatenate(violations), kind="stable")
    return np.concatenate(triples)[order[:_CANDIDATES]]


def _memory(subset: Flags, routes: Integers, is_whole: Flags) -> Flags:
    """The customers that these routes pass between their two closest visits to the subset."""
    memory = subset.copy()
    for route, whole in zip(routes, is_whole, strict=True):
        places = np.flatnonzero(subset[route] & whole)
        closest = np.diff(places).argmin()
        memory[route[places[closest] : places[closest + 1]]] = True
    return memory

"""Dividing a node: some number of drives is at most k in one child, and above k in the other."""

import math
from dataclasses import replace

import numpy as np

from sdvrp.mip.generation.arc_rows import ArcRows, fleet_rows, free_rows, joined
from sdvrp.mip.generation.master import Master, Node
from sdvrp.problem import Problem

_LEAST_FRACTION, _FAR_FROM_WHOLE = 1e-3, 0.15
_EDGES_TRIED, _SETS_TRIED = 12, 6


def by_fleet(problem: Problem, node: Node, master: Master) -> list[Node]:
    """Divide on a number of routes that is far from whole, which does more than any cut."""
    rows, support = fleet_rows(problem), master.support()
    counts = support.values @ rows.entries(support.paths[:, 0], support.customers)
    for place in np.flatnonzero(np.abs(counts - counts.round()) > _FAR_FROM_WHOLE)[:1]:
        return [_child(node, side) for side in _either_side(rows.take([place]), counts[place])]
    return []


def children(problem: Problem, node: Node, master: Master) -> list[Node]:
    """By strong branching: the division that lifts both LPs most, if any count is fractional."""
    support = master.support()
    flows = support.flows(problem.size + 1)
    tails, heads = np.nonzero(np.triu(flows + flows.T))
    ends = np.eye(len(flows), dtype=bool)[tails] | np.eye(len(flows), dtype=bool)[heads]
    kinds = [
        (fleet_rows(problem), len(problem.vehicles) + 1),
        (free_rows(problem, ends, ends), _EDGES_TRIED),
        (_clusters(problem, flows), _SETS_TRIED),
    ]
    divisions = []
    for rows, tried in kinds:
        counts = support.values @ rows.entries(support.paths[:, 0], support.customers)
        fractions = np.abs(counts - counts.round())
        for place in np.argsort(-fractions, kind="stable")[:tried]:
            if fractions[place] > _LEAST_FRACTION:
                divisions.append(_either_side(rows.take([place]), counts[place]))

    def gain(sides: list[ArcRows]) -> float:
        rises = (master.value_with(side) - master.value for side in sides)
        return math.prod(max(rise, 1e-3 * master.unit * _LEAST_FRACTION) for rise in rises)

    return [_child(node, side) for side in max(divisions, key=gain, default=[])]


def _clusters(problem: Problem, flows: np.ndarray) -> ArcRows:
    """How often the solution enters each group of customers, as the closest groups are merged."""
    apart = np.minimum(problem.distances, problem.distances.T)[1:, 1:]
    is_road = np.isfinite(apart)
    if problem.size < 3:
        return free_rows(problem, *np.zeros((2, 0, len(flows)), bool))
    from scipy.cluster.hierarchy import linkage

    apart = np.where(is_road, apart, apart[is_road].max())
    groups = list(np.eye(len(flows), dtype=bool)[1:])
    for one, other, *_ in linkage(apart[np.triu_indices(problem.size, 1)], "average"):
        groups.append(groups[int(one)] | groups[int(other)])
    sets = np.array(groups[problem.size :])
    return free_rows(problem, ~sets, sets)


def _either_side(row: ArcRows, count: float) -> list[ArcRows]:
    return [
        row._replace(lower=np.zeros(1), upper=np.floor([count])),
        row._replace(lower=np.ceil([count]), upper=np.full(1, math.inf)),
    ]


def _child(node: Node, row: ArcRows) -> Node:
    lasting, cuts = (
        node.rows.take(slice(node.lasting_rows)),
        node.rows.take(slice(node.lasting_rows, None)),
    )
    return replace(node, rows=joined([lasting, row, cuts]), lasting_rows=node.lasting_rows + 1)

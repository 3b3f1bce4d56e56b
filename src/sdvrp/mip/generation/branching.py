"""Dividing a node: some number of drives is at most k in one child, and above k in the other."""

import math
from dataclasses import replace

import numpy as np

from sdvrp.mip.generation.arc_rows import ArcRows, fleet_rows, free_rows, joined
from sdvrp.mip.generation.master import TOLERANCE, Master, Node, Support
from sdvrp.model.problem import Problem, depot_of
from sdvrp.support.arrays import Floats

_LEAST_FRACTION, _FAR_FROM_WHOLE = 1e-3, 0.15
_EDGES_TRIED, _HOMES_TRIED, _CLUSTERS_TRIED = 12, 6, 6

Division = tuple[ArcRows, ArcRows]


def by_fleet(problem: Problem, node: Node, master: Master) -> list[Node]:
    """Divide on a number of routes that is far from whole, which does more than any cut."""
    divisions = _divisions(fleet_rows(problem), master.support(), 1, _FAR_FROM_WHOLE)
    return [_child(node, side) for division in divisions for side in division]


def by_strong_branching(problem: Problem, node: Node, master: Master) -> list[Node]:
    """Try some divisions on the present paths, and take the one that lifts both LPs most."""
    support = master.support()
    divisions = [
        *_divisions(fleet_rows(problem), support, len(problem.vehicles) + 1),
        *_divisions(_edges(problem, support.flows(problem.size + 1)), support, _EDGES_TRIED),
        *_divisions(_homes(problem), support, _HOMES_TRIED),
        *_divisions(_clusters(problem), support, _CLUSTERS_TRIED),
    ]

    def gain(division: Division) -> float:
        rises = ((master.value_with(side) - master.value) / master.unit for side in division)
        return math.prod(max(rise, TOLERANCE) for rise in rises)

    return [_child(node, side) for side in max(divisions, key=gain)] if divisions else []


def _divisions(
    rows: ArcRows, support: Support, most: int, least_fraction: float = _LEAST_FRACTION
) -> list[Division]:
    """On those rows whose counts are farthest from whole."""
    counts = support.values @ rows.entries(support.paths[:, 0], support.customers)
    fractions = np.abs(counts - counts.round())
    return [
        (
            rows.take([place])._replace(lower=np.zeros(1), upper=np.floor(counts[[place]])),
            rows.take([place])._replace(lower=np.ceil(counts[[place]]), upper=np.full(1, math.inf)),
        )
        for place in np.argsort(-fractions, kind="stable")[:most]
        if fractions[place] > least_fraction
    ]


def _edges(problem: Problem, flows: Floats) -> ArcRows:
    """The drives between two nodes, either way."""
    alone = np.eye(len(flows), dtype=bool)
    ends = np.logical_or(*alone[np.array(np.nonzero(np.triu(flows + flows.T)))])
    return free_rows(problem, ends, ends)


def _homes(problem: Problem) -> ArcRows:
    """The drives to each customer by the vehicles of each depot, if there is a choice."""
    homes = np.array([depot_of(problem, each) for each in problem.vehicles])
    depots = np.unique(homes) if np.ptp(homes) else homes[:0]
    heads = np.tile(np.eye(problem.size + 1, dtype=bool)[1:], (len(depots), 1))
    types = np.repeat(depots[:, None] == homes, problem.size, axis=0)
    return free_rows(problem, ~heads, heads)._replace(types=types)


def _clusters(problem: Problem) -> ArcRows:
    """The drives into each group of customers, as the closest groups are merged."""
    from scipy.cluster.hierarchy import linkage  # slow to load, and most proofs never get here

    roads = problem.distances[np.ix_(problem.customers, problem.customers)]
    apart = np.minimum(roads, roads.T)
    apart = apart.clip(max=apart[apart < math.inf].max())[np.triu_indices(problem.size, 1)]
    groups = list(np.eye(problem.size + 1, dtype=bool)[1:])
    for one, other, *_ in linkage(apart, "average") if len(apart) else []:
        groups.append(groups[int(one)] | groups[int(other)])
    sets = np.array(groups)[problem.size :]
    return free_rows(problem, ~sets, sets)


def _child(node: Node, row: ArcRows) -> Node:
    lasting = node.lasting_rows
    rows = joined([node.rows.take(slice(lasting)), row, node.rows.take(slice(lasting, None))])
    return replace(node, rows=rows, lasting_rows=lasting + 1)

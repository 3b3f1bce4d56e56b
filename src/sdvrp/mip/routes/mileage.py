"""A limit on distance in the list of routes: bounds on the length of sets of visits.

A set can keep the limit although a part of it does not, since a visit may be a short cut. So sets
are dropped only by the shortest ways, on which leaving a visit out never hurts. The gate judges
the orders.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.mip.rules import from_home
from sdvrp.model.fleet import Vehicle
from sdvrp.support.arrays import Floats, Integers


class Mileage:
    def __init__(self, partition: Partition, check: Callable[[], object]) -> None:
        self._problem, self._nodes, self._check = partition.problem, partition.nodes, check
        odometer = partition.problem.odometer
        self._all_shortest = shortest_ways(odometer, np.zeros(len(odometer)), check)

    def take(self, vehicle: Vehicle) -> None:
        """From now on, measure the routes of this type."""
        self.shortest = from_home(self._problem, vehicle, self._all_shortest)

    def bound(
        self, items: Integers, without: Integers, items_below: Integers, below: Floats
    ) -> tuple[Floats, Floats]:
        """For each set, the least length with each of its visits last, and the least in all."""
        nodes, is_first = self._nodes[items], not items_below.shape[1]
        lengths: Any = self.shortest[0, nodes] if is_first else np.full(items.shape, np.inf)
        for place in range(items_below.shape[1]):
            self._check()
            leg = self.shortest[self._nodes[items_below[without, place]], nodes]
            lengths = np.minimum(lengths, below[without, place] + leg)
        return lengths, (lengths + self.shortest[nodes, 0]).min(axis=1)


def shortest_ways(roads: Floats, halts: Floats, check: Callable[[], object]) -> Floats:
    """By way of any nodes, with a halt at each: Floyd and Warshall's method."""
    ways = roads.copy()
    for node, halt in enumerate(halts):
        check()
        np.minimum(ways, ways[:, node, None] + halt + ways[node], out=ways)
    return ways

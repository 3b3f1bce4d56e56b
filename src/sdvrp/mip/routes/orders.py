"""The orders of sets of visits, built from their ends.

The smaller sets tell exactly how short, and at best how early, the beginning of an order can be.
So an end is dropped as soon as no beginning can save it.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.routes.sets import Batch, Sets, type1_failures
from sdvrp.recourse.ordering import step_cost
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import interpreted, kernel

_STEPS_AT_ONCE = 100_000


class Orders(NamedTuple):
    """Whole orders, or their ends."""

    sets: Integers
    """The place of each one's set in its batch."""
    rest: Integers
    """The index of the set of the visits that are still to be put in front."""
    items: Integers
    distances: Floats
    """With the recourse of each rule of the `Sets`."""
    latest: Floats
    """On the easier day, the latest arrival at the first of the items."""
    spare: Floats
    """On that day, how long the visits in front may take."""
    room: Floats
    """Under a limit on distance, how long the way to the first of the items may be."""

    def take(self, which: Any) -> "Orders":
        return Orders(*(array[which] for array in self))


def orders_within(
    sets: Sets, batch: Batch, most: Floats, check: Callable[[], object]
) -> Iterator[Orders]:
    """The orders that may keep the rules, and are within their set's `most`, which may fall."""

    def complete(ends: Orders, above: Batch, size: int) -> Iterator[Orders]:
        step = max(_STEPS_AT_ONCE // size, 1)
        for first in range(0, len(ends.sets), step):
            check()
            below = sets.below[size - 1]
            longer = _step_back(sets, ends.take(slice(first, first + step)), above, below, most)
            yield from complete(longer, below, size - 1) if size > 1 else [longer]

    wanted = np.flatnonzero(most > -math.inf)
    latest = np.full(len(wanted), sets.timing.closes[0] if sets.timing else math.inf)
    items: Any = np.zeros((len(wanted), 0), np.int32)
    distances = np.zeros((len(wanted), batch.layer.g.shape[1]))
    room = np.full(len(wanted), sets.longest)
    ends = Orders(wanted, wanted, items, distances, latest, batch.times.most_busy[wanted], room)
    return complete(ends, batch, batch.layer.items.shape[1])


def _step_back(sets: Sets, ends: Orders, above: Batch, below: Batch, most: Floats) -> Orders:
    """Each end with each of the remaining visits in front."""
    (layer, times, lengths), nodes, roads = above, sets.partition.nodes, sets.distances
    end, place = np.divmod(np.arange(len(ends.sets) * layer.items.shape[1]), layer.items.shape[1])
    origin, index, later, distances, latest, spare, room = ends.take(end)
    item, rest = layer.items[index, place], layer.without[index, place]
    node, onward = nodes[item], nodes[later[:, 0]] if later.shape[1] else np.zeros_like(index)

    type2 = layer.type2[index, place]
    type1 = interpreted(type1_failures)(below.layer.g[rest], layer.g[index], type2)
    _add_steps(roads, node, onward, np.zeros_like(type1), type2, distances)
    least = layer.served[index, place] + distances[:, 0]
    _add_steps(roads, node, node, type1, np.zeros_like(type2), distances)
    if layer.items.shape[1] == 1:
        distances += roads[0, node, None]
    kept = (least <= most[origin]) & (least < math.inf)
    if timing := sets.timing:
        leg = timing.quickest[node, onward]
        ready, busy = times.ready[index, place], times.busy[index, place]
        kept &= (ready < math.inf) & (ready + leg <= latest) & (busy + leg <= spare)
        takes = leg + timing.service[item]
        latest, spare = np.minimum(latest - takes, timing.closes[node]), spare - takes
    if sets.mileage and sets.longest < math.inf:
        room = room - sets.odometer[node, onward]
        kept &= lengths[index, place] <= room
    items = np.column_stack([item, later])
    return Orders(origin, rest, items, distances, latest, spare, room).take(kept)


@kernel
def _add_steps(
    roads: Floats, nodes: Integers, onward: Integers, type1: Floats, type2: Floats, totals: Floats
) -> None:
    for row in range(len(nodes)):
        for rule in range(totals.shape[1]):
            step = step_cost(roads, nodes[row], onward[row], type1[row, rule], type2[row, rule])
            totals[row, rule] += step

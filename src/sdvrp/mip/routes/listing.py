"""Every route that keeps the rules, each in its cheapest order.

Routes are built by size. The failures at a visit depend on which visits came before, not on their
order, so the best orders of the smaller routes give those of the larger ones.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from sdvrp.arrays import Floats, Integers
from sdvrp.compiled import kernel
from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.demands import VisitDemands
from sdvrp.recourse.failures import failures_at_visit
from sdvrp.recourse.limits import greatest_overflow, load_limit
from sdvrp.recourse.ordering import step_cost
from sdvrp.recourse.tails import failure_sums, overflow_probability

# Candidate routes looked at between two glances at the clock.
_BATCH = 200_000


class Columns(NamedTuple):
    items: Integers
    """A row of `Partition` items for each column."""
    costs: Floats

    def take(self, which: Any) -> "Columns":
        return Columns(self.items[which], self.costs[which])


class _Level(NamedTuple):
    """Sets of equally many visits. The last five arrays have an entry for each visit of a set."""

    keys: Integers
    """Ascending: the index of the set without its last item, then that item."""
    loads: Floats
    g: Floats
    h: Floats
    items: Integers
    """Ascending, so a split visit comes last."""
    without: Integers
    """The index of the set without this visit, one level down."""
    previous: Integers
    """The place there of the visit that is best made just before this one."""
    served: Floats
    """The least cost of serving the set with this visit last, short of driving on."""
    type2: Floats


def stack(parts: Sequence[Columns], check: Callable[[], object] = lambda: None) -> Columns:
    width = max((part.items.shape[1] for part in parts), default=1)
    items = np.zeros((sum(len(part.costs) for part in parts), width), np.int32)
    first = 0
    for part in parts:
        check()
        items[first : first + len(part.costs), : part.items.shape[1]] = part.items
        first += len(part.costs)
    return Columns(items, np.concatenate([np.zeros(0), *(part.costs for part in parts)]))


def list_routes(partition: Partition, check: Callable[[int], object]) -> Columns:
    """All routes for each type of vehicle. `check` is told often how many there are so far."""
    demands, parts, count = VisitDemands(partition), [], 0
    for vehicle in range(len(partition.problem.vehicles)):
        for part in _Lister(partition, demands, vehicle).batches():
            is_driven = np.isfinite(part.costs)  # or each order has a missing road
            parts.append(part if is_driven.all() else part.take(is_driven))
            count += len(part.costs)
            check(count)
    return stack(parts, lambda: check(count))


class _Lister:
    def __init__(self, partition: Partition, demands: VisitDemands, vehicle: int) -> None:
        self.problem, self.partition, self.demands = partition.problem, partition, demands
        self.vehicle = partition.first_vehicle + vehicle
        self.capacity = self.problem.vehicles[vehicle].capacity
        self.limit = load_limit(self.problem, self.capacity)
        zero, nothing = np.zeros(1), np.zeros((1, 0), np.int32)
        self.levels = [_level(np.zeros(1, np.int64), zero, (zero, zero), nothing, nothing)]

    def batches(self) -> Iterator[Columns]:
        visits = self.partition.first_vehicle
        size = max(_BATCH // max(visits, self.demands.longest_table**2 // 100, 100), 1)
        while True:
            parents, grown = np.flatnonzero(self._can_grow(self.levels[-1])), []
            for first in range(0, len(parents), size):
                grown.append(self._extend(parents[first : first + size]))
                yield self._price(grown[-1])
            if not any(self._can_grow(level).any() for level in grown):
                return
            self.levels.append(_Level(*map(np.concatenate, zip(*grown, strict=True))))

    def _can_grow(self, level: _Level) -> Any:
        """Which sets have no split visit, after which no item may come."""
        return (level.items[:, -1:] <= self.problem.size).all(axis=1)

    def _extend(self, parents: Integers) -> _Level:
        """The allowed sets that add one later item to one of these."""
        below, visits = self.levels[-1], self.partition.first_vehicle
        sets, rules = below.items[parents], self.problem.rules
        loads = below.loads[parents, None] + self.demands.means[:visits]
        fits = (loads <= self.limit) & (np.arange(visits) > sets.max(axis=1, initial=0)[:, None])
        for customers in sets.T:
            fits &= self.partition.nodes[:visits] != customers[:, None]
        row, added = np.nonzero(fits)
        tails, which = self.demands.extended(sets, row, added, loads[fits])
        allowed = overflow_probability(tails, self.capacity) <= greatest_overflow(self.problem)
        g, h = failure_sums(tails, self.capacity, rules.recourse) if len(row) else np.zeros((2, 0))

        parent = parents[row]
        wanted = below.without[parent].astype(np.int64) * visits + added[:, None]
        found = np.searchsorted(below.keys, wanted).clip(max=len(below.keys) - 1)
        # Only rounding, right at a limit, can allow a set and forbid a part of it.
        kept = allowed[which] & (below.keys[found] == wanted).all(axis=1)
        return _level(
            (parent * visits + added)[kept],
            loads[fits][kept],
            (g[which][kept], h[which][kept]),
            np.column_stack([sets[row], added])[kept],
            np.column_stack([found, parent])[kept],
        )

    def _price(self, level: _Level) -> Columns:
        """Fill in the level's costs, and read off each set's best order from its end."""
        distances, nodes = self.problem.distances, self.partition.nodes
        _serve(distances, nodes, self.demands.no_demand, self.levels[-1], level)
        totals = level.served + distances[nodes[level.items], 0]
        rows, place, backwards = np.arange(len(totals)), totals.argmin(axis=1), []
        for each in (level, *self.levels[:0:-1]):
            backwards.append(each.items[rows, place])
            rows, place = each.without[rows, place], each.previous[rows, place]
        vehicles = np.full(len(totals), self.vehicle, np.int32)
        return Columns(np.column_stack([vehicles, *backwards[::-1]]), totals.min(axis=1))


def _level(
    keys: Integers, loads: Floats, sums: tuple[Floats, Floats], items: Any, without: Any
) -> _Level:
    items, without = items.astype(np.int32), without.astype(np.int32)
    previous: Any = np.zeros(items.shape, np.int8)
    served, type2 = np.zeros((2, *items.shape))
    return _Level(keys, loads, *sums, items, without, previous, served, type2)


@kernel
def _serve(
    distances: Floats, nodes: Integers, no_demand: Floats, below: _Level, level: _Level
) -> None:
    for index in range(len(level.keys)):
        for last in range(level.items.shape[1]):
            item, rest = level.items[index, last], level.without[index, last]
            node, size = nodes[item], below.items.shape[1]
            arrival = np.inf if size else distances[0, node]
            for place in range(size):
                origin, type2 = nodes[below.items[rest, place]], below.type2[rest, place]
                cost = below.served[rest, place] + step_cost(distances, origin, node, 0.0, type2)
                if cost < arrival:
                    arrival, level.previous[index, last] = cost, place
            type1, level.type2[index, last] = failures_at_visit(
                below.g[rest], below.h[rest], level.g[index], level.h[index], no_demand[item]
            )
            level.served[index, last] = arrival + step_cost(distances, node, node, type1, 0.0)

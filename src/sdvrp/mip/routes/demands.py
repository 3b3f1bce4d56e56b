"""The demand of many routes at once, each a known set of visits with one visit more."""

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.model.demand.tails import TableTails, Tails, WholeTails
from sdvrp.recourse.convolution import running_totals
from sdvrp.recourse.portions import portions_of
from sdvrp.support.arrays import Floats, Integers


class VisitDemands:
    """The demand of each visit that a route can hold, indexed by its item."""

    def __init__(self, partition: Partition) -> None:
        self.partition, self.portions = partition, portions_of(partition.problem)
        self.by_item = self.portions.grid[partition.nodes, partition.steps]
        self.means, self.no_demand = self.by_item["load"].copy(), self.by_item["no_demand"].copy()
        self._law = partition.problem.demand
        self._tables = np.zeros((0, 1))
        if not self._law.has_closed_form:
            visits = map(partition.visit, range(1, partition.first_vehicle))
            tables = [self._law.table_of(visit) for visit in visits]
            self._tables = np.zeros((1 + len(tables), max(map(len, tables))))
            for row, table in zip(self._tables[1:], tables, strict=True):
                row[: len(table)] = table

    @property
    def longest_table(self) -> int:
        return self._tables.shape[1]

    def extended(
        self, sets: Integers, parent: Integers, added: Integers, loads: Floats
    ) -> tuple[Tails, Integers]:
        """The distinct demands of `sets[parent]` with `added`, and which is each route's."""
        if self._law.has_closed_form:
            distinct, which = np.unique(loads, return_inverse=True)
            return self._law.total(distinct), which
        totals = [running_totals(self._law, map(self.partition.visit, row))[-1] for row in sets]
        return _Sums(TableTails(totals), self._tables, parent, added), np.arange(len(parent))


class _Sums(WholeTails):
    """Sums of two demands, convolved only at the levels that are asked for."""

    def __init__(self, sets: Tails, tables: Floats, parent: Integers, added: Integers) -> None:
        self.sets, self.tables, self.parent, self.added = sets, tables, parent, added

    def reaches(self, levels: Floats) -> Floats:
        units = np.arange(self.tables.shape[1])
        rests = (self.sets.reaches(np.maximum(level - units, 0)) for level in levels)
        return np.array([(self.tables @ rest)[self.added, self.parent] for rest in rests])

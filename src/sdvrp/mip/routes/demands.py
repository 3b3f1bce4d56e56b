"""The demand of many routes at once, each a known set of visits with one visit more."""

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.model.demand import Tables
from sdvrp.model.demand.tails import TableTails, Tails, WholeTails
from sdvrp.recourse.convolution import running_totals
from sdvrp.recourse.pricing import no_demand_probabilities
from sdvrp.support.arrays import Floats, Integers


class VisitDemands:
    """The demand of each visit that a route can hold, indexed by its item."""

    def __init__(self, partition: Partition) -> None:
        self.partition, self._law = partition, partition.problem.demand
        visits = [partition.visit(item) for item in range(1, partition.first_vehicle)]
        self.means = partition.problem.means[partition.nodes] * partition.shares
        self.no_demand = np.r_[1, no_demand_probabilities(partition.problem, visits)]
        self._tables = np.zeros((0, 1))
        if isinstance(self._law, Tables):
            self._tables = np.zeros((1 + len(visits), max(map(len, self._law.probabilities))))
            for row, visit in zip(self._tables[1:], visits, strict=True):
                table = self._law.table_of(visit)
                row[: len(table)] = table

    @property
    def longest_table(self) -> int:
        return self._tables.shape[1]

    def extended(
        self, sets: Integers, parent: Integers, added: Integers, loads: Floats
    ) -> tuple[Tails, Integers]:
        """The distinct demands of `sets[parent]` with `added`, and which is each route's."""
        if not isinstance(self._law, Tables):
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

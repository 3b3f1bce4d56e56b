"""The demand of many routes at once, each a known set of visits with one visit more."""

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.model.demand import Demand
from sdvrp.model.demand.tails import JoinedTails, TableTails, Tails, WholeTails
from sdvrp.recourse.convolution import running_totals
from sdvrp.recourse.portions import portions_of
from sdvrp.recourse.totals import Totals
from sdvrp.support.arrays import Floats, Integers


class VisitDemands:
    """The demand of each visit that a route can hold, indexed by its item."""

    def __init__(self, partition: Partition) -> None:
        self.partition, self.portions = partition, portions_of(partition.problem)
        self.by_item = self.portions.grid[partition.nodes, partition.steps]
        self.means, self._law = self.by_item["load"].copy(), partition.problem.demand
        orders, rows = self.portions.by_kind.orders, self.by_item["row"]
        self._means_by_kind, self.no_demand = orders["load"][rows], orders["no_demand"][rows]
        """By item and kind of day."""
        self._tables = {
            kind: self._tables_of(law)
            for kind, (_, law) in enumerate(self._law.kinds)
            if not law.has_closed_form
        }

    @property
    def table_widths(self) -> list[int]:
        """For each kind of day that takes convolutions."""
        return [tables.shape[1] for tables in self._tables.values()]

    def extended(
        self, sets: Integers, parent: Integers, added: Integers, loads: Floats
    ) -> tuple[Totals, Integers]:
        """The distinct demands of `sets[parent]` with `added`, and which is each route's."""
        law = self._law
        if law.sums_by_mean:
            distinct, which = np.unique(loads, return_inverse=True)
            return totals_at(law, distinct), which
        means = (self._means_by_kind[sets].sum(axis=1)[parent] + self._means_by_kind[added]).T
        if law.common_law:
            return Totals(law.common_law.total(means.ravel()), law.chances), np.arange(len(parent))
        visits, parts = [list(map(self.partition.visit, row)) for row in sets], list[Tails]()
        for kind, (_, own) in enumerate(law.kinds):
            if own.has_closed_form:
                parts.append(own.total(means[kind]))
            else:
                totals = TableTails([running_totals(own, row)[-1] for row in visits])
                parts.append(_Sums(totals, self._tables[kind], parent, added))
        return Totals(JoinedTails(parts), law.chances), np.arange(len(parent))

    def _tables_of(self, law: Demand) -> Floats:
        visits = map(self.partition.visit, range(1, self.partition.first_vehicle))
        tables = [law.table_of(visit) for visit in visits]
        rows = np.zeros((1 + len(tables), max(map(len, tables))))
        for row, table in zip(rows[1:], tables, strict=True):
            row[: len(table)] = table
        return rows


def totals_at(law: Demand, loads: Floats) -> Totals:
    """The demands at these mean loads, under a law that `sums_by_mean`."""
    assert law.common_law is not None
    return Totals(law.common_law.total(np.outer(law.levels, loads).ravel()), law.chances)


class _Sums(WholeTails):
    """Sums of two demands, convolved only at the levels that are asked for."""

    def __init__(self, sets: Tails, tables: Floats, parent: Integers, added: Integers) -> None:
        self.sets, self.tables, self.parent, self.added = sets, tables, parent, added

    def reaches(self, levels: Floats) -> Floats:
        units = np.arange(self.tables.shape[1])
        rests = (self.sets.reaches(np.maximum(level - units, 0)) for level in levels)
        return np.array([(self.tables @ rest)[self.added, self.parent] for rest in rests])

"""The demand of some of a route's visits together, on each kind of day."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.demand.tails import JoinedTails, TableTails, Tails
from sdvrp.model.plan import Visit
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.convolution import running_totals, subset_totals
from sdvrp.recourse.tails import failure_sums, first_failure, overflow_probability
from sdvrp.support.arrays import Floats


class Totals(NamedTuple):
    """The demands of some sets of visits. Each array has a row for each kind of day."""

    tails: Tails
    """Those of the first kind, then those of the second, and so on."""
    chances: Floats

    def sums(self, capacity: int, rule: RecourseRule) -> tuple[Floats, Floats]:
        """G and H."""
        g, h = failure_sums(self.tails, capacity, rule)
        return self._by_kind(g), self._by_kind(h)

    def first_failure(self, capacity: int, rule: RecourseRule) -> tuple[Floats, Floats]:
        g, h = first_failure(self.tails, capacity, rule)
        return self._by_kind(g), self._by_kind(h)

    def overflow(self, capacity: int) -> Floats:
        """The chance that the chance constraint limits, over all kinds."""
        return self.chances @ self._by_kind(overflow_probability(self.tails, capacity))

    def _by_kind(self, figures: Floats) -> Floats:
        return figures.reshape(len(self.chances), -1)


def prefix_totals(law: Demand, visits: Sequence[Visit]) -> Totals:
    """Of the first 0, 1, 2, … visits."""
    means = np.cumsum(np.pad(means_of(law, visits), ((0, 0), (1, 0))), axis=1)
    return _totals(law, means, lambda kind: running_totals(kind, visits))


def totals_of_subsets(law: Demand, visits: Sequence[Visit]) -> Totals:
    """Indexed by bit mask."""
    members = np.arange(2 ** len(visits))[:, None] >> np.arange(len(visits)) & 1
    means = (members @ means_of(law, visits).T).T
    return _totals(law, means, lambda kind: subset_totals(kind, visits))


def no_demand_probabilities(law: Demand, visits: Sequence[Visit]) -> Floats:
    """For each kind of day and each visit, the chance that it meets no demand at all."""
    means = means_of(law, visits)
    if law.common_law:
        return 1 - law.common_law.total(means.ravel()).exceeds(np.zeros(1)).reshape(means.shape)
    return np.array(
        [
            no_demand_probabilities(kind, visits)[0]
            if kind.has_closed_form
            else [kind.table_of(visit)[0] for visit in visits]
            for _, kind in law.kinds
        ]
    )


def means_of(law: Demand, visits: Sequence[Visit]) -> Floats:
    """For each kind of day and each visit."""
    customers = np.array([visit.customer for visit in visits], dtype=np.int64)
    return law.means_by_kind[:, customers - 1] * [visit.share for visit in visits]


def _totals(law: Demand, means: Floats, tables: Callable[[Demand], list[Floats]]) -> Totals:
    if law.common_law:  # hundreds of recorded days take one call
        return Totals(law.common_law.total(means.ravel()), law.chances)
    parts = [
        kind.total(own) if kind.has_closed_form else TableTails(tables(kind))
        for (_, kind), own in zip(law.kinds, means, strict=True)
    ]
    return Totals(JoinedTails(parts), law.chances)

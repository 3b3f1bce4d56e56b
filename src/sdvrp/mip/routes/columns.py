"""Routes as the columns of a model."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from sdvrp.support.arrays import Floats, Integers

_SAME_MEASURE = 4e-15


class Columns(NamedTuple):
    items: Integers
    """A row of `Partition` items for each column."""
    costs: Floats

    def take(self, which: Any) -> "Columns":
        return Columns(self.items[which], self.costs[which])


class Measured(NamedTuple):
    """Columns for when balance counts."""

    items: Integers
    costs: Floats
    figures: Floats
    """A row for each column: its routes' measures, padded with NaN, or its entries in a box."""

    def take(self, which: Any) -> "Measured":
        return Measured(self.items[which], self.costs[which], self.figures[which])


AnyColumns = TypeVar("AnyColumns", Columns, Measured)


def stack(parts: Sequence[AnyColumns], check: Callable[[], object] = lambda: None) -> AnyColumns:
    width = max((part.items.shape[1] for part in parts), default=1)
    items: Any = np.zeros((sum(len(part.costs) for part in parts), width), np.int32)
    first = 0
    for part in parts:
        check()
        items[first : first + len(part.costs), : part.items.shape[1]] = part.items
        first += len(part.costs)
    figures = map(np.concatenate, zip(*(part[1:] for part in parts), strict=True))
    return type(parts[0])(items, *figures) if parts else cast(Any, Columns(items, np.zeros(0)))


def measure_classes(measures: Floats) -> Integers:
    """A number for each measure. Those that differ by rounding alone share theirs."""
    distinct, which = np.unique(measures, return_inverse=True)
    return np.cumsum(np.diff(distinct, prepend=0) > _SAME_MEASURE * distinct, dtype=np.int64)[which]

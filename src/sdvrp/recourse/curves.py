"""G and H tabulated over the mean load Λ, for kernels that price millions of routes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.demand.tails import LOAD_TOLERANCE
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.tails import failure_sums
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import Bundle, inline
from sdvrp.support.compiled.records import Records, records

# Linear interpolation at this spacing is off by about 2e-6 of a failure.
_POINTS_PER_DEVIATION = 128
_MOST_POINTS = 100_000
_NEGLIGIBLE_FAILURES = 1e-7


class Curve(NamedTuple):
    """Where one capacity's rows of (G, H) lie in a table."""

    first_row: int
    rows_per_unit: float
    safe_load: float
    """Up to this load, failure is too unlikely to price."""
    stepwise: bool
    """Fixed demand: even rows are multiples of the capacity, odd rows the loads between."""


class Curves(Bundle):
    """Several curves, and the table that they share."""

    table: Floats
    rows: Records[Curve]

    @inline
    def of(self, index: int) -> Curve:
        row = self.rows[index]
        return Curve(row.first_row, row.rows_per_unit, row.safe_load, row.stepwise)


def tabulate(
    law: Demand, rule: RecourseRule, greatest_loads: Sequence[tuple[int, float]]
) -> Curves:
    """A curve for each of these capacities, valid up to its greatest load."""
    stepwise = law.is_certain
    curves, blocks, first_row = {}, [np.empty((0, 2))], 0
    for capacity, greatest in dict.fromkeys(greatest_loads):
        step = capacity / 2 if stepwise else _smooth_step(law, capacity, greatest)
        loads = step * np.arange(math.ceil(greatest / step) + 3)
        tails = law.total(loads)
        g, h = failure_sums(tails, capacity, rule)
        safe_load = loads[np.flatnonzero(g <= _NEGLIGIBLE_FAILURES)[-1]]
        if stepwise and safe_load >= step:  # an odd row stands for all loads short of the next
            safe_load = capacity * (1 + LOAD_TOLERANCE * (1 if safe_load >= capacity else -2))
        curves[capacity, greatest] = first_row, 1 / step, safe_load, stepwise
        blocks.append(np.column_stack([g, h]))
        first_row += len(loads)
    rows = records(Curve, len(greatest_loads))
    rows[:] = [curves[each] for each in greatest_loads]
    return Curves(np.concatenate(blocks), rows)


def _smooth_step(law: Demand, capacity: int, greatest: float) -> float:
    dispersion = law.dispersion
    if law.sums_by_mean:  # under levels, the busiest kind of day has the steepest curve
        dispersion = law.kinds[0].law.dispersion / law.levels.max() ** 2
    dispersion = min(max(dispersion, 0.01), capacity)
    return max(math.sqrt(dispersion * capacity) / _POINTS_PER_DEVIATION, greatest / _MOST_POINTS)


@inline
def look_up(table: Floats, curve: Curve, load: float) -> tuple[float, float]:
    """G and H at a mean load."""
    if load <= curve.safe_load:
        return 0.0, 0.0
    position = load * curve.rows_per_unit
    if curve.stepwise:
        below = 2 * int(position * (1 + LOAD_TOLERANCE) / 2)
        row = curve.first_row + below + int(position > below * (1 + LOAD_TOLERANCE))
        return table[row, 0], table[row, 1]
    row, part = curve.first_row + int(position), position - int(position)
    g, h = table[row, 0], table[row, 1]
    return g + part * (table[row + 1, 0] - g), h + part * (table[row + 1, 1] - h)

"""A fixed sample of days, on which a search can count how often a route goes wrong.

Most routes are far from the limit, so the first few days settle them. The days lie side by side as
32-bit numbers, so that the processor takes eight at a time.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.problem import Problem
from sdvrp.recourse.convolution import Atom
from sdvrp.recourse.day_kinds import DayKinds, Form
from sdvrp.recourse.portions import Portions
from sdvrp.recourse.timing.drawing import counted_width, draw
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, records

Singles = NDArray[np.float32]

_DAYS_TO_BAR, _USUAL_DAYS, _MOST_DAYS, _MOST_ORDERS = 128, 1024, 8192, 10_000_000
_FEWEST_BAD_DAYS, _ENOUGH_BAD_DAYS = 6, 40
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2
_NEGLIGIBLE = 1e-8


class Part:
    """A visit's part of its customer's order D is about share·D + scatter·√D·(a normal number)."""

    customer: int
    share: float
    scatter: float


class Sample(Bundle):
    orders: Singles
    """By customer and day. Row 0 is room for a split visit."""
    parts: Records[Part]
    """By the row of a visit."""
    luck: Singles
    """A normal number for each day. One serves all, as a trip has one split visit at most."""
    is_in_units: bool

    @inline
    def days(self) -> int:
        return len(self.luck)

    @inline
    def row_for(self, visit: int, first: int, end: int) -> int:
        """The row of `orders` that holds a visit's demand on these days."""
        part = self.parts[visit]
        if part.share == 1:
            return part.customer
        self._split(part, first, end)
        return 0

    @kernel
    def _split(self, part: Part, first: int, end: int) -> None:
        wholes, luck = self.orders[part.customer, first:end], self.luck[first:end]
        share, scatter = np.float32(part.share), np.float32(part.scatter)
        taken = self.orders[0, first:end]
        for day in range(len(taken)):
            units = share * wholes[day] + scatter * np.sqrt(wholes[day]) * luck[day]
            units = np.rint(units) if self.is_in_units else units
            taken[day] = min(max(units, np.float32(0)), wholes[day])


def _days_to_judge(risk: float, customers: int) -> int:
    """A power of two. If even the most could not show so small a risk, a few can bar routes."""
    most = min(_MOST_DAYS, max(1 << (_MOST_ORDERS // customers).bit_length(), _USUAL_DAYS))
    if risk * most < _FEWEST_BAD_DAYS:
        return _DAYS_TO_BAR
    return min(max(1 << int(_ENOUGH_BAD_DAYS / risk).bit_length(), _USUAL_DAYS), most)


def sample_of(problem: Problem, portions: Portions, risk: float) -> Sample:
    """Enough days to judge a rule that may fail with this chance. Every call gives the same."""
    law, by_kind, rng = problem.demand, portions.by_kind, np.random.default_rng(0)
    days = _days_to_judge(risk, problem.size)
    # Steps of the golden ratio give each kind its part of any run of days.
    kinds = np.searchsorted(np.cumsum(law.chances)[:-1], np.arange(1, days + 1) * _GOLDEN_RATIO % 1)
    orders = np.zeros((problem.size + 1, days), np.float32)
    width = counted_width(law.means_by_kind.max(), law.kinds[0].law.dispersion)
    room = records(Atom, 2 + int(width) * law.sums_by_mean)
    wholes = np.ascontiguousarray(portions.grid["row"][1:, -1])
    for kind in np.unique(kinds).tolist():
        spread = np.empty((problem.size, (kinds == kind).sum()), np.float32)
        _spread_evenly(by_kind, wholes, kind, rng.random(problem.size), room, spread)
        orders[1:, kinds == kind] = rng.permuted(spread, axis=1)
    luck = rng.standard_normal(days, np.float32)
    is_in_units = bool((by_kind.kinds["form"] != Form.CERTAIN).any())
    return Sample(orders, _parts(problem, portions), luck, is_in_units)


def _parts(problem: Problem, portions: Portions) -> Records[Part]:
    """The scatter gives each visit its own variance."""
    rows, steps = portions.grid["row"][1:, 1:], problem.rules.share_steps
    variances = (portions.by_kind.orders["variance"] @ problem.demand.chances)[rows]
    shares, means = np.arange(1, steps + 1) / steps, problem.demand.means[:, None]
    extra = np.maximum(variances - shares**2 * variances[:, -1:], 0)
    parts = records(Part, len(portions.by_kind.orders))
    parts["customer"][rows], parts["share"][rows] = portions.grid["node"][1:, 1:], shares
    parts["scatter"][rows] = np.sqrt(extra / np.where(means > 0, means, 1))
    return parts


@kernel
def _spread_evenly(
    by_kind: DayKinds, rows: Integers, kind: int, luck: Floats, room: Records[Atom], out: Singles
) -> None:
    """Give each customer its orders at evenly spaced chances, which errs less than drawing them."""
    is_certain, days = by_kind.kinds[kind].form == Form.CERTAIN, out.shape[1]
    for index in range(len(rows)):
        atoms = draw(by_kind, rows[index], kind, _NEGLIGIBLE, room).atoms
        at, reached = 0, atoms[0].chance
        for day in range(days):
            while reached * days < day + luck[index] and at + 1 < len(atoms):
                at, reached = at + 1, reached + atoms[at + 1].chance
            certain = by_kind.orders[rows[index], kind].load
            out[index, day] = certain if is_certain else atoms[at].units


@inline
def count_above(values: Singles, limit: float) -> int:
    count, single = np.int32(0), np.float32(limit)
    for day in range(len(values)):
        count = np.int32(count + (values[day] > single))
    return int(count)


@inline
def count_below(values: Singles, limit: float) -> int:
    count, single = np.int32(0), np.float32(limit)
    for day in range(len(values)):
        count = np.int32(count + (values[day] < single))
    return int(count)

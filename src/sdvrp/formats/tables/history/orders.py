"""The orders in a history's table, line by line, with a word on each that is left out."""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain, count, pairwise
from typing import NamedTuple

import numpy as np

from sdvrp.formats.ids import Names, loose, some
from sdvrp.formats.tables import dates, headers
from sdvrp.formats.tables.blocks import Block, blocks
from sdvrp.formats.tables.history.layouts import Layout, unexplained_columns
from sdvrp.formats.tables.history.left_out import NAMELESS, RETURNS, LeftOut, Marks, returned
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.errors import InputError

STRANGER = -1
"""The node of an id that is not in the customers' table."""

_MOST_REMEMBERED = 20_000

_Turn = tuple[object, ...]


class Occasion(NamedTuple):
    """The day of an order, before its date is read."""

    label: str
    """As the file writes it, without a time of day."""
    turn: _Turn = ()
    """What tells apart days with one label, such as two Mondays."""


class Orders(NamedTuple):
    """Arrays with an entry for each line, since an export may have millions."""

    nodes: Integers
    """The depot's lines are among them, as node 0, and so are those of strangers."""
    days: Integers
    """Positions among the occasions."""
    quantities: Floats
    """NaN where there is no record."""
    occasions: list[Occasion]

    def where(self, kept: np.ndarray) -> "Orders":
        return Orders(self.nodes[kept], self.days[kept], self.quantities[kept], self.occasions)


def read_orders(
    sheet: Sheet, header: Row, layout: Layout, ids: Sequence[str], decimal: str | None
) -> Orders:
    table = _Table(sheet, header, layout, ids, decimal)
    nodes, days, quantities = array("q"), array("q"), array("d")
    occasions = defaultdict[tuple[str, _Turn], int](count().__next__)
    for row, node, occasion, quantity in table.lines():
        if quantity < 0:
            if node != STRANGER:
                table.left_out.add(RETURNS, row, -quantity)
        else:
            nodes.append(node)
            days.append(occasions[occasion])
            quantities.append(quantity)
    table.tell()
    return Orders(
        np.array(nodes), np.array(days), np.array(quantities), list(map(Occasion._make, occasions))
    )


_Line = tuple[int, int, tuple[str, _Turn], float]
"""The number of its row, a node, the two parts of an `Occasion`, and a quantity."""


class _Table:
    def __init__(
        self, sheet: Sheet, header: Row, layout: Layout, ids: Sequence[str], decimal: str | None
    ) -> None:
        self.sheet, self.header, self.layout = sheet, header, layout
        self.left_out = LeftOut(sheet.source)
        self._numerals = Numerals(sheet, header, layout.quantities, decimal)
        self._node_of, self._depot = cache(Names(ids).find), loose(ids[0])
        # Typed, since a workbook's number may read otherwise than the same text.
        self._plain = lru_cache(_MOST_REMEMBERED, typed=True)(self._plain_quantity)
        self._strangers: dict[str, None] = {}
        self._filled: set[int] = set()
        self._last_row = header.number

    def lines(self) -> Iterator[_Line]:
        if self.layout.id is None:
            return self._by_customers_columns()
        return self._by_days_columns() if self.layout.is_wide else self._by_rows()

    def tell(self) -> None:
        self._tell_of_columns()
        self.left_out.tell()
        if strangers := list(self._strangers):
            source = self.sheet.source
            warn(f"{source}: left out, as it is not among the customers: {some(strangers, 1)}")

    def _by_customers_columns(self) -> Iterator[_Line]:
        nodes, first_use = dict[int, int](), dict[int, int]()
        for column in self.layout.quantities:
            name = self.header.cells[column]
            if (node := self._node_of(name)) is not None:
                if first_use.setdefault(node, column) != column and node:
                    raise InputError(f"{self.header.place}: {quoted(name)} has two columns")
                nodes[column] = node
            elif not headers.is_totals_label(name):
                nodes[column], self._strangers[name] = STRANGER, None
        for row in self._rows():
            if not headers.is_totals_label(label := row.cell(self.layout.date)):
                day = dates.day_of(label)
                occasion = day, () if dates.is_date(day) else (row.number,)
                for column, node in nodes.items():
                    yield row.number, node, occasion, self._quantity(row, column, node)

    def _by_days_columns(self) -> Iterator[_Line]:
        first_use = dict[int, int]()
        for row in self._rows():
            if (node := self._node_of(name := row.cell(self.layout.id))) is None:
                if not self._is_a_strangers(row):
                    continue
                node = STRANGER
            if (first := first_use.setdefault(node, row.number)) != row.number and node > 0:
                raise InputError(f"{row.place}: {quoted(name)} is in row {first} too")
            for column in self.layout.quantities:
                occasion = self.header.cells[column], (column,)
                yield row.number, node, occasion, self._quantity(row, column, node)

    def _by_rows(self) -> Iterator[_Line]:
        layout, (column,) = self.layout, self.layout.quantities
        marks, seen = Marks(self.header, layout), Counter[tuple[int, str, _Turn]]()
        # Nothing but their order tells one Monday from the next, unless the weeks are numbered.
        has_weeks = not set(layout.periods) <= {"year", "month"}
        recurs = cache(lambda label: not label or (dates.is_weekday(label) and not has_weeks))
        for block in self._blocks():
            names, marked = block.column(layout.id), marks.against(block)
            periods = [*zip(*map(block.column, layout.periods.values()), strict=True)]
            periods = periods or [()] * len(names)
            nodes, quantities = map(self._node_of, names), map(self._plain, block.column(column))
            lines = zip(block.numbers, nodes, layout.days(block), quantities, strict=True)
            for line, (row, node, label, quantity) in enumerate(lines):
                if node is None:
                    is_named = names[line] in self._strangers or self._is_a_strangers(
                        block.row(line)
                    )
                    if is_named and not (quantity is None or line in marked or recurs(label)):
                        yield row, STRANGER, (label, periods[line]), quantity
                    continue
                if quantity is None:
                    quantity = self._quantity(block.row(line), column, node)
                if line in marked:
                    self.left_out.add(marked[line], row, abs(quantity))
                elif not node and quantity > 0 and loose(names[line]) != self._depot:
                    self.left_out.add(NAMELESS, row, quantity)  # a till's customer 0
                else:
                    turn: _Turn = periods[line]
                    if recurs(label):
                        seen[node, label, turn] += 1
                        turn = (*turn, seen[node, label, turn])
                    yield row, node, (label, turn), quantity

    def _is_a_strangers(self, row: Row) -> bool:
        """Take note of a row that is no customer's. It may also be a total, or nobody's."""
        if headers.is_totals_label(next(filter(None, row.cells))):
            return False
        if name := row.cell(self.layout.id):
            self._strangers[name] = None
        elif row.number == self._last_row and not row.cell(self.layout.date):
            note(f"{row.place}: taken for a total and left out, as it has no id")
        else:
            quantities = (self._quantity(row, column, 0) for column in self.layout.quantities)
            if stated := [abs(each) for each in quantities if not math.isnan(each)]:
                self.left_out.add(NAMELESS, row.number, sum(stated))
        return bool(name)

    def _plain_quantity(self, cell: str) -> float | None:
        quantity = self._numerals.plain(cell)
        return math.nan if quantity is None and headers.is_no_figure(cell) else quantity

    def _quantity(self, row: Row, column: int, node: int) -> float:
        """NaN for no record. Only a customer's line is a fault where it holds no number."""
        cell = row.cell(column)
        if (quantity := self._plain(cell)) is not None:
            return quantity
        if not cell.startswith("-") and (size := returned(cell)):
            row = row._replace(cells=[*row.cells[:column], f"-{size}"])
        under = "" if self.layout.is_long else f" under {quoted(self.header.cells[column])}"
        try:
            return self._numerals.read(row, column, f"the demand{under}", signed=True)
        except InputError:
            if node > 0:
                raise
            return math.nan

    def _rows(self) -> Iterator[Row]:
        return (row for block in self._blocks() for row in block.rows())

    def _blocks(self) -> Iterator[Block]:
        """Keeping track of the columns that hold anything, and of which row is the last."""
        found = chain(blocks(self.sheet, self.header, self.layout.id or 0), [None])
        for block, following in pairwise(found):
            assert block
            blank = set(range(block.width)) - self._filled
            self._filled.update(column for column in blank if any(block.column(column)))
            if following is None:
                self._last_row = block.numbers[-1]
            yield block

    def _tell_of_columns(self) -> None:
        header, layout = self.header, self.layout
        used = {layout.id, layout.date, *layout.quantities, *layout.periods.values()}
        filled, unused = self._filled - used, set(unexplained_columns(header)) - used
        if unused and layout.is_wide:
            names = some([header.cells[column] for column in sorted(unused)], 3)
            warn(f"{header.place}: left out, as it is not a day: the column {names}")
        others = {*(() if layout.is_wide else unused), *headers.columns_of(header, "demand")}
        if idle := [header.cells[column] for column in sorted(others & filled)]:
            note(f"{header.place}: not used: the column {some(idle, 3)}")
        # A blank heading on the far left is a row number's.
        if blank := [c for c in sorted(filled) if c and not header.cell(c)]:
            warn(
                f"{header.place}: left out, as its heading is blank or merged with its "
                f"neighbour's: the column {some(list(map(_letters, blank)), 6)}; "
                "give each day one column"
            )
        items = [header.cells[c] for c in sorted(filled) if headers.is_of_a_line(header.cell(c))]
        if items and layout.is_long and layout.date is None:
            warn(
                f"{header.place}: no column holds dates, so each line counts as a day, though "
                f"{quoted(items[0])} suggests that they are parts of orders; "
                "--columns date=HEADING says which lines add up"
            )


def _letters(column: int) -> str:
    """A column as a spreadsheet names it."""
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)

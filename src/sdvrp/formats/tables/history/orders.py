"""The orders in a history's table, with a word on each row and column that is left out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sdvrp.formats.ids import Names, some
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.history.layouts import Layout, unexplained_columns
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError

_NO_RECORD = {"", "-", "–", "—", "na", "n/a", "#n/a", "null"}


class Order(NamedTuple):
    node: int
    label: str
    """The day, as the file writes it."""
    turn: tuple[object, ...]
    """What tells apart days with one label, such as two Mondays."""
    quantity: float | None
    """None where there is no record."""


def read_orders(
    sheet: Sheet, header: Row, layout: Layout, ids: Sequence[str], decimal: str | None
) -> Iterator[Order]:
    numerals, names = Numerals(sheet, header, layout.quantities, decimal), Names(ids)

    def quantity(row: Row, column: int) -> float | None:
        if row.cell(column).lower() in _NO_RECORD:
            return None
        is_long = layout.id is not None and not layout.is_wide
        under = "" if is_long else f" under {quoted(header.cells[column])}"
        return numerals.read(row, column, f"the demand{under}")

    rows = _checked_rows(sheet, header, layout)
    if layout.id is None:
        nodes = _customer_columns(header, layout, names)
        for row in rows:
            if not headers.is_totals_label(row.cell(layout.date)):
                for node, column in nodes.items():
                    yield Order(node, row.cell(layout.date), (row.number,), quantity(row, column))
        return
    periods, seen = headers.columns_of(header, "date"), Counter[tuple[object, ...]]()
    for node, row in _customer_rows(sheet.source, rows, layout, names):
        if layout.is_wide:
            for column in layout.quantities:
                yield Order(node, header.cells[column], (column,), quantity(row, column))
        else:
            day = (row.cell(layout.date), *map(row.cell, periods))
            seen[node, day] += 1
            turn = (*day, seen[node, day])
            yield Order(node, day[0], turn, quantity(row, layout.quantities[0]))


def _checked_rows(sheet: Sheet, header: Row, layout: Layout) -> Iterator[Row]:
    """The table's rows, and then what there is to say of the columns that are not used."""
    used, filled = {layout.id, layout.date, *layout.quantities}, set[int]()
    for row in sheet.body(header):
        filled.update(column for column, cell in enumerate(row.cells) if cell)
        yield row
    unused = [c for c in unexplained_columns(header) if c not in used]
    if unused and layout.is_wide:
        names = some([header.cells[column] for column in unused], 3)
        warn(f"{header.place}: left out, as it is not a day: the column {names}")
    others = (*unused * (not layout.is_wide), *headers.columns_of(header, "demand"))
    if idle := [header.cells[column] for column in others if column in filled - used]:
        note(f"{header.place}: not used: the column {some(idle, 3)}")
    # A blank heading on the far left is a row number's.
    if blank := [c for c in sorted(filled - used) if c and not header.cell(c)]:
        warn(
            f"{header.place}: left out, as its heading is blank or merged with its neighbour's: "
            f"the column {some(list(map(_letters, blank)), 6)}; give each day one column"
        )


def _letters(column: int) -> str:
    """A column as a spreadsheet names it."""
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _customer_columns(header: Row, layout: Layout, names: Names) -> dict[int, int]:
    columns, strangers = dict[int, int](), []
    for column in layout.quantities:
        name = header.cells[column]
        if (node := names.find(name)) is None:
            strangers += [] if headers.is_totals_label(name) else [name]
        elif node and columns.setdefault(node, column) != column:
            raise InputError(f"{header.place}: {quoted(name)} has two columns")
    _warn_of_strangers(header.source, strangers)
    return columns


def _customer_rows(
    source: str, rows: Iterator[Row], layout: Layout, names: Names
) -> Iterator[tuple[int, Row]]:
    strangers, first_use = dict[str, None](), dict[int, int]()
    nameless = None
    for row in rows:
        if nameless:  # only the last row may be an unlabelled total
            raise InputError(f"{nameless.place}: the id is empty")
        name = row.cell(layout.id)
        if node := names.find(name):
            if layout.is_wide and (first := first_use.setdefault(node, row.number)) != row.number:
                raise InputError(f"{row.place}: {quoted(name)} is in row {first} too")
            yield node, row
        elif node is None and not headers.is_totals_label(next(filter(None, row.cells))):
            if not name and row.cell(layout.date):
                raise InputError(f"{row.place}: the id is empty")
            nameless = None if name else row
            strangers[name] = None
    if nameless:
        note(f"{nameless.place}: taken for a total and left out, as it has no id")
    _warn_of_strangers(source, list(filter(None, strangers)))


def _warn_of_strangers(source: str, names: Sequence[str]) -> None:
    if names:
        warn(f"{source}: left out, as it is not among the customers: {some(names, 1)}")

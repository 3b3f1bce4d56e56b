"""A matrix with ids along its first row and first column. A row is "from"."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sdvrp.formats.ids import Names
from sdvrp.formats.tables.headers import locate_table
from sdvrp.formats.tables.matrix.cells import Between, Quantity, prepare_row, read_cells
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import has_digit, quoted
from sdvrp.support.errors import InputError


class MismatchError(InputError):
    """The labels are not the ids, so the table may have another layout."""


def read_labelled(
    path: Path, sheets: Sequence[Sheet], ids: Sequence[str], decimal: str | None, quantity: Quantity
) -> Between | None:
    """The table may have further places."""
    names = Names(ids)

    def is_header(_: Sheet, row: Row) -> bool:
        return 2 * len({names.find(cell) for cell in row.cells} - {None}) > len(ids)

    found = locate_table(path, sheets, is_header)
    if found is None:
        return None
    sheet, header, _ = found
    label, shift = _label_column(sheet, header, names)
    columns = _columns(header, label, shift, ids, names)
    numerals = Numerals(sheet, header, columns, decimal)
    values, first_use = np.empty((len(ids), len(ids))), dict[int, int]()
    for row in sheet.body(header, extra_cells=shift, ragged=True):
        if (node := names.find(row.cell(label))) is None:
            continue
        if (first := first_use.setdefault(node, row.number)) != row.number:
            raise MismatchError(f"{row.place}: {quoted(ids[node])} is in row {first} too")
        prepare_row(row, columns[node], max(columns) + 1, sheet.delimiter)
        values[node] = read_cells(
            numerals, row, columns, quantity, lambda to: f" to {quoted(ids[to])}"
        )
    if lacking := [name for node, name in enumerate(ids) if node not in first_use]:
        raise MismatchError(f"{sheet.source}: the matrix has no row for {quoted(lacking[0])}")
    return Between(sheet.source, values, lambda start, _: f"{sheet.source}, row {first_use[start]}")


def _label_column(sheet: Sheet, header: Row, names: Names) -> tuple[int, int]:
    """Which column holds the ids, and 1 if the header leaves out the corner above it, as R does."""
    below = [row for row in sheet.top() if row.number > header.number]
    shift = int(bool(below) and all(any(row.cells[len(header.cells) :]) for row in below))
    if names.find(header.cells[0]) is not None and below and not has_digit(header.cells[0]):
        # Blank cells can hide that the rows are longer.
        shift |= below[0].cells[0] == header.cells[0] and header.cells.count(header.cells[0]) == 1
    # Distances can look like ids, but they stand under an id themselves.
    labels = (
        column
        for column, heading in enumerate(header.cells)
        if names.find(heading) is None
        and any(names.find(row.cell(column)) is not None for row in below)
    )
    return 0 if shift else next(labels, 0), shift


def _columns(header: Row, label: int, shift: int, ids: Sequence[str], names: Names) -> list[int]:
    columns: dict[int, int] = {}
    for column, cell in enumerate(header.cells, shift):
        node = names.find(cell) if column != label else None
        if node is not None and columns.setdefault(node, column) != column:
            raise MismatchError(f"{header.place}: {quoted(cell)} heads two columns")
    if lacking := [name for node, name in enumerate(ids) if node not in columns]:
        raise MismatchError(f"{header.place}: the matrix has no column for {quoted(lacking[0])}")
    return [columns[node] for node in range(len(ids))]

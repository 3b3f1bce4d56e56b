"""A square of numbers with no labels, with numbers for labels, or with ids along one side only."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sdvrp.formats.ids import Names
from sdvrp.formats.instance import Instance
from sdvrp.formats.tables.headers import first_table
from sdvrp.formats.tables.matrix import cells
from sdvrp.formats.tables.matrix.cells import Between, Quantity, is_figure, is_numbering
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError


class _Line(NamedTuple):
    """The outline of a row of figures, since a large matrix is too much to hold as text."""

    number: int
    indent: int
    first: str
    width: int


class _Square(NamedTuple):
    sheet: Sheet
    lines: list[_Line]
    start: int
    """The column of the first value."""
    labels: Sequence[str]
    positions: list[int] | None
    """Of the nodes, where the labels are their ids."""


def read_unlabelled(
    path: Path, sheets: Sequence[Sheet], instance: Instance, decimal: str | None, quantity: Quantity
) -> Between | None:
    def first_square(sheet: Sheet) -> list[tuple[_Square, Floats]]:
        for square in _squares(sheet, instance):
            if _has_diagonal(values := _values(square, decimal, quantity)):
                return [(square, values)]
        return []

    if not (found := first_table(path, sheets, first_square)):
        return None
    (sheet, lines, _, labels, positions), values = found
    sheet.announce()
    order = positions or cells.in_table_order(sheet.source, values, instance, labels)
    return Between(
        sheet.source,
        values[np.ix_(order, order)],
        lambda start, _: f"{sheet.source}, row {lines[order[start]].number}",
    )


def size_of_square(sheets: Sequence[Sheet]) -> int | None:
    """The rows of a table of nothing but numbers, if it has as many columns."""
    for sheet in sheets:
        with suppress(InputError):
            lines, _, _ = _outline(sheet)
            is_bare = all(is_figure(line.first) for line in lines)
            if is_bare and 1 < len(lines) == max(line.width for line in lines):
                return len(lines)
    return None


def _squares(sheet: Sheet, instance: Instance) -> Iterator[_Square]:
    """Each way to take the first row and column, as labels or not, that leaves a square."""
    lines, above, first = _outline(sheet)
    names = Names(instance.ids)
    for header, rows in ((above, lines), (first, lines[1:])):
        size = len(rows)
        if size < 2:
            continue
        indent, width = min(line.indent for line in rows), max(line.width for line in rows)
        side = [line.first if line.indent == indent else "" for line in rows]
        is_header = rows is not lines or len(header) in (size, size + 1)  # else a title
        sides = [header[-size:]] if is_header else []
        # With a blank diagonal, a triangle has an empty column.
        if width - indent in (size, size - 1) and all(map(is_figure, side)):
            start = indent if width - indent == size or not indent else indent - 1
            yield from _with_labels(_Square(sheet, rows, start, (), None), sides, names, instance)
        if width - indent - 1 in (size, size - 1):
            square = _Square(sheet, rows, indent + 1, (), None)
            yield from _with_labels(square, [*sides, side], names, instance)


def _with_labels(
    square: _Square, sides: list[list[str]], names: Names, instance: Instance
) -> Iterator[_Square]:
    """The square, if each side of labels is either the ids or a mere numbering."""
    size, by_id = len(square.lines), []
    for side in sides:
        if len(side) != size:
            return
        if positions := cells.positions_by_id(side, names, len(instance.ids)):
            by_id.append(positions)
        elif not is_numbering(side):
            return
    if by_id and by_id[0] == by_id[-1]:
        yield square._replace(positions=by_id[0])
    elif not by_id and size == cells.places_in_file(instance):
        yield square._replace(labels=sides[0] if sides else ())


def _outline(sheet: Sheet) -> tuple[list[_Line], list[str], list[str]]:
    """The rows of figures, the filled cells of the row above them, and those of their first."""
    lines, above, first = list[_Line](), list[str](), list[str]()
    for row in sheet.rows():
        filled = [column for column, cell in enumerate(row.cells) if cell]
        cells = [row.cells[column] for column in filled]
        sample = cells[1:20] or cells
        if 2 * sum(map(is_figure, sample)) >= len(sample) + (not lines):
            lines.append(_Line(row.number, filled[0], cells[0], filled[-1] + 1))
            first = first or cells
        elif not lines:
            above = cells
    return lines, above, first


def _values(square: _Square, decimal: str | None, quantity: Quantity) -> Floats:
    sheet, size = square.sheet, len(square.lines)
    columns, stop = list(range(square.start, square.start + size)), square.start + size
    numerals = Numerals(sheet, Row(sheet.source, square.lines[0].number - 1, []), columns, decimal)
    positions = {line.number: position for position, line in enumerate(square.lines)}
    # Spaces cannot show blank cells, so each row of an upper triangle starts at its diagonal.
    is_flush = all(
        line.width == stop - k and (square.start > line.indent or line.first == "0")
        for k, line in enumerate(square.lines)
    )
    values = np.empty((size, size))
    for row in sheet.rows():
        if (position := positions.get(row.number)) is not None:
            row.cells[square.start : square.start] = [""] * (position * is_flush)
            cells.prepare_row(row, columns[position], stop, sheet.delimiter)
            values[position] = cells.read_cells(
                numerals, row, columns, quantity, lambda k: f" in column {columns[k] + 1}"
            )
    return values


def _has_diagonal(values: Floats) -> bool:
    """Whether a place is nearest to itself, or has one mark there. If not, labels were misread."""
    diagonal, top = values.diagonal(), values[0, 1:]
    is_numbered = len(top) > 1 and top[0] <= 1 and (np.diff(top) == 1).all()
    if np.isnan(diagonal[0]) and is_numbered and (top == values[1:, 0]).all():
        return False  # a blank corner, with labels beside and below it
    if not np.nan_to_num(diagonal, posinf=0).any() or len(set(diagonal)) == 1:
        return True
    return bool((values >= diagonal[:, None]).all())

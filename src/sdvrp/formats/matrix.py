"""A table of distances, with ids along its first row and first column. A row is "from"."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sdvrp.checks import Floats
from sdvrp.distances import distance_matrix
from sdvrp.errors import InputError
from sdvrp.formats.companions import open_tables
from sdvrp.formats.headers import locate_table
from sdvrp.formats.instance import Instance, clear_diagonal, nearest
from sdvrp.formats.names import Names
from sdvrp.formats.numerals import Numerals
from sdvrp.formats.options import ReadOptions
from sdvrp.formats.sheets import Row, Sheet
from sdvrp.formats.text import has_digit, quoted


def read_matrix(
    path: Path, sheets: Sequence[Sheet], ids: Sequence[str], decimal: str | None
) -> Floats:
    """The distances between these nodes, in their order. The table may have more."""
    names = Names(ids)

    def is_header(_: Sheet, row: Row) -> bool:
        return 2 * len({names.find(cell) for cell in row.cells} - {None}) > len(ids)

    found = locate_table(path, sheets, is_header)
    if found is None:
        raise InputError(
            f"{path}: no row lists the ids, such as {quoted(ids[0])} and {quoted(ids[1])}; "
            "a matrix has them along its first row and first column"
        )
    sheet, header, _ = found
    label, shift = _label_column(sheet, header, names)
    columns = _columns(header, label, shift, ids, names)
    numerals = Numerals(sheet, header, columns, decimal)
    matrix, first_use = np.empty((len(ids), len(ids))), dict[int, int]()
    for row in sheet.body(header, extra_cells=shift):
        if (node := names.find(row.cell(label))) is None:
            continue
        if (first := first_use.setdefault(node, row.number)) != row.number:
            raise InputError(f"{row.place}: {quoted(ids[node])} is in row {first} too")
        if not has_digit(row.cell(columns[node])):  # a blank or a dash
            row.cells.extend([""] * (columns[node] + 1 - len(row.cells)))
            row.cells[columns[node]] = "0"
        matrix[node] = numerals.read_many(
            row, columns, lambda to: f"the distance to {quoted(ids[to])}"
        )
    if lacking := [name for node, name in enumerate(ids) if node not in first_use]:
        raise InputError(f"{sheet.source}: the matrix has no row for {quoted(lacking[0])}")
    clear_diagonal(sheet.source, matrix)
    return matrix


def _label_column(sheet: Sheet, header: Row, names: Names) -> tuple[int, int]:
    """Which column holds the ids, and 1 if the header leaves out the corner above it, as R does."""
    below = [row for row in sheet.top() if row.number > header.number]
    shift = int(bool(below) and all(any(row.cells[len(header.cells) :]) for row in below))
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
            raise InputError(f"{header.place}: {quoted(cell)} heads two columns")
    if lacking := [name for node, name in enumerate(ids) if node not in columns]:
        raise InputError(f"{header.place}: the matrix has no column for {quoted(lacking[0])}")
    return [columns[node] for node in range(len(ids))]


def read_distances(instance: Instance, options: ReadOptions) -> Floats:
    matrix, rounding = instance.distances, instance.rounding
    if options.matrix:
        path, rounding = Path(options.matrix), None
        matrix = read_matrix(path, open_tables(path, options), instance.ids, options.decimal)
    elif matrix is None:
        assert instance.coordinates is not None
        matrix = distance_matrix(instance.coordinates, geographic=instance.geographic)
    if options.round is not None:
        rounding = nearest if options.round else None
    if rounding:
        matrix.flags.writeable = True
        for row in matrix:  # in place, as a copy of a large matrix would double the memory
            row[:] = rounding(row)
    matrix.flags.writeable = False
    return matrix

"""A list of pairs: one row for each road, with its two ends and its value."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sdvrp.formats.ids import Names
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.options.times import MINUTES_IN
from sdvrp.formats.tables.headers import find_heading, heading_words, locate_table
from sdvrp.formats.tables.matrix import cells
from sdvrp.formats.tables.matrix.cells import DISTANCE, DURATION, Between, Quantity, is_figure
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.tables.times.headings import unit_in
from sdvrp.formats.text import has_digit, note, quoted, require_usable, warn
from sdvrp.support.errors import InputError

_ENDS = {
    "from": "from origin orig source src start i o input von origine origen desde depart 起点",
    "to": "to destination dest target dst end j d nach ziel destino hasta arrivee 终点",
}
_OF_AN_END = {"lat", "latitude", "lon", "lng", "long", "longitude", "x", "y", "id", "index"}
_MOST_COLUMNS = 50


class _Ends(NamedTuple):
    start: int
    end: int


def read_pairs(
    path: Path,
    sheets: Sequence[Sheet],
    instance: Instance,
    options: ReadOptions,
    quantity: Quantity,
    *,
    by_headings: bool,
) -> Between | None:
    """The ends are told by their headings, or else are the first two columns of ids."""
    names, top = Names(instance.ids), cache(Sheet.top)

    def recognise(sheet: Sheet, row: Row) -> _Ends | None:
        below = [each for each in top(sheet) if each.number > row.number]
        if by_headings:
            return _headed_ends(row, below, names, options.headings)
        return _bare_ends(row, below, names)

    found = locate_table(path, sheets, recognise)
    if found is None:
        return None
    sheet, header, ends = found
    if not by_headings:  # the row found is the first pair
        above = [row for row in top(sheet) if row.number < header.number]
        if above and any(map(is_figure, filter(None, above[-1].cells[ends.start :]))):
            return None
        bare = Row(sheet.source, header.number - 1, [""] * len(header.cells))
        header = above[-1] if above and len(above[-1].cells) == len(header.cells) else bare
    column = _value_column(sheet, header, ends, options, quantity)
    if quantity.name == DURATION.name:
        quantity = _with_unit(header, column, quantity)
    start, end, value = (_name(header, each) for each in (*ends, column))
    table = _read(sheet, header, ends, column, instance, options.decimal, quantity)
    note(f"{sheet.source}: a list of pairs from {start} to {end}, with {value} as {quantity.name}")
    return table


def _headed_ends(
    header: Row, below: list[Row], names: Names, headings: Mapping[str, str]
) -> _Ends | None:
    def fit(column: int) -> tuple[int, int, int]:
        cells = [row.cell(column) for row in below]
        known = sum(names.find(cell) is not None for cell in cells)
        return known if 2 * known > len(cells) else 0, sum(map(str.isdecimal, cells)), known

    if not 3 <= sum(map(bool, header.cells)) <= _MOST_COLUMNS:
        return None
    ends = []
    for role, synonyms in _ENDS.items():
        columns = _given(header, headings.get(role)) or [
            column
            for column, heading in enumerate(header.cells)
            if _words(heading) & set(synonyms.split())
            and column not in ends
            and not names.find(heading)
        ]
        if not columns:
            return None
        ends.append(max(columns, key=fit))
    has_values = any(
        has_digit(row.cell(c)) for row in below for c in range(len(header.cells)) if c not in ends
    )
    return _Ends(*ends) if has_values and all(any(fit(end)) for end in ends) else None


def _bare_ends(first: Row, below: list[Row], names: Names) -> _Ends | None:
    rows = [first, *below]
    if len(first.cells) > _MOST_COLUMNS:
        return None
    ends = [
        column
        for column in range(len(first.cells) - 1)
        if all(names.find(row.cell(column)) is not None for row in rows)
    ]
    is_list = ends[:2] in ([0, 1], [1, 2]) and len(first.cells) <= ends[1] + 3
    return _Ends(*ends[:2]) if is_list and len(rows) > 2 else None


def _value_column(
    sheet: Sheet, header: Row, ends: _Ends, options: ReadOptions, quantity: Quantity
) -> int:
    if given := _given(header, options.headings.get(quantity.name)):
        return given[0]
    below = [row for row in sheet.top() if row.number > header.number]
    columns = [
        column
        for column, heading in enumerate(header.cells)
        if column not in ends
        and (heading or column > max(ends))
        and not _words(heading) & _OF_AN_END
        and any(has_digit(row.cell(column)) and is_figure(row.cell(column)) for row in below)
    ]
    telling = [column for column in columns if _words(header.cells[column]) & quantity.words]
    if len(likely := telling or columns) != 1:
        rivals = " and ".join(_name(header, column) for column in likely)
        fault = f"{rivals} could each be" if likely else "no column of numbers holds"
        raise InputError(
            f"{sheet.source}: {fault} the {quantity.name}; give --columns {quantity.name}=HEADING"
        )
    if options.matrix == options.durations:  # the file is read twice, for a column each time
        both = DISTANCE.words | DURATION.words
        columns = [column for column in columns if not _words(header.cells[column]) & both]
    if unused := [_name(header, column) for column in columns if column not in likely]:
        warn(
            f"{sheet.source}: {_name(header, likely[0])} is used, and not {', '.join(unused)}; "
            f"--columns {quantity.name}=HEADING chooses another"
        )
    return likely[0]


def _with_unit(header: Row, column: int, quantity: Quantity) -> Quantity:
    heading = header.cell(column)
    if _words(heading) & DISTANCE.words and not _words(heading) & DURATION.words:
        warn(f"{header.source}: {quoted(heading)} is taken as a time; for distances give --speed")
    elif (unit := unit_in(heading)) in MINUTES_IN:
        if quantity.unit not in (None, unit):
            warn(f"{header.source}: {quoted(heading)} is read in {quantity.unit}, as you give")
        return quantity._replace(unit=quantity.unit or unit)
    return quantity


def _read(
    sheet: Sheet,
    header: Row,
    ends: _Ends,
    column: int,
    instance: Instance,
    decimal: str | None,
    quantity: Quantity,
) -> Between:
    labels = dict.fromkeys(row.cell(end) for row in sheet.body(header) for end in ends)
    nodes, numbering = _nodes(sheet.source, list(labels), instance)
    size = len(numbering or instance.ids)
    values, rows = np.full((size, size), np.nan), np.zeros((size, size), np.int32)
    numerals = Numerals(sheet, header, [column], decimal)
    for row in sheet.body(header):
        start, end = (nodes.get(row.cell(each)) for each in ends)
        if start is None or end is None:
            continue
        (value,) = cells.read_cells(numerals, row, [column], quantity, lambda _: "")
        if rows[start, end] and not np.array_equal(value, values[start, end], equal_nan=True):
            raise InputError(
                f"{row.place}: the road from {quoted(row.cell(ends.start))} to "
                f"{quoted(row.cell(ends.end))} has another {quantity.name} "
                f"in row {rows[start, end]}"
            )
        values[start, end], rows[start, end] = value, row.number
    if numbering:
        order = cells.in_table_order(sheet.source, values, instance, numbering)
        values, rows = values[np.ix_(order, order)], rows[np.ix_(order, order)]
    elif np.count_nonzero(rows) < size * (size - 1) and (strangers := labels.keys() - nodes.keys()):
        warn(
            f"{sheet.source}: left out, as they are not among the customers: "
            f"{len(strangers):,} place(s), such as {quoted(max(strangers))}"
        )
    return Between(
        sheet.source,
        values,
        lambda *road: f"{sheet.source}, row {rows[road]}" if rows[road] else sheet.source,
    )


def _nodes(source: str, labels: list[str], instance: Instance) -> tuple[dict[str, int], list[str]]:
    """What each label stands for: a node, or else a place in the numbering that comes with it."""
    for label in labels:
        require_usable(label)
    names = Names(instance.ids)
    nodes = {label: node for label in labels if (node := names.find(label)) is not None}
    lacking = set(range(len(instance.ids))) - set(nodes.values())
    numbering = sorted(labels, key=lambda label: (len(label), label))
    is_numbered = len(labels) == cells.places_in_file(instance) and cells.is_numbering(numbering)
    if is_numbered and not cells.positions_by_id(numbering, names, len(instance.ids)):
        return {label: position for position, label in enumerate(numbering)}, numbering
    if lacking:
        raise InputError(f"{source}: no pair has {quoted(instance.ids[min(lacking)])}")
    return nodes, []


def _given(header: Row, heading: str | None) -> list[int]:
    column = find_heading(header, heading or "")
    return [] if column is None else [column]


def _words(heading: str) -> set[str]:
    """Also those of FromID, and of fromid."""
    found = set(heading_words(heading))
    return found | {re.sub("(?<=..)(id|node|name)$", "", word) for word in found}


def _name(header: Row, column: int) -> str:
    return quoted(header.cell(column)) if header.cell(column) else f"column {column + 1}"

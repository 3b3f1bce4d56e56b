"""What the cells of one worksheet hold, as text. Empty cells cost nothing, however many."""

import datetime
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element

from sdvrp.formats.tables.number_formats import shown_time
from sdvrp.formats.text import Unusable

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_")
_WIDEST_GAP = 30


class DamageError(Exception):
    """The XML of a sheet is well formed, but makes no sense."""


class StoredNumber(str):
    """The digits of a cell that holds a number, so its decimal mark is in no doubt."""

    __slots__ = ()


class _Formatted(str):
    """A cell whose number format makes a time of it."""

    shown: str


class _FormattedNumber(_Formatted, StoredNumber):
    pass


def shown(cell: str) -> str:
    """A cell as a person sees it, where times are wanted: 2.375 may be shown as 09:00."""
    return cell.shown if isinstance(cell, _Formatted) else cell


@dataclass
class Worksheet:
    rows: dict[int, list[str]] = field(default_factory=dict)
    """The rows that hold anything, by their number."""
    merged: dict[int, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))
    """For a row, the column and the top row of each label that is merged down into it."""
    remarks: list[str] = field(default_factory=list)
    """Where what is read differs from what a person sees."""


def read_worksheet(source: str, sheet: Any, *, awaits_calculation: bool) -> Worksheet:
    scan = _Scan(source, sheet)
    if awaits_calculation and not scan.has_results:  # some programs store 0 for every formula
        for row, column in scan.formulas:
            scan.cells[row][column] = scan.uncalculated(row, column)
    positions = _positions({column for cells in scan.cells.values() for column in cells})
    found = Worksheet(remarks=_unseen(scan, list(positions)))
    for number, cells in sorted(scan.cells.items()):
        found.rows[number] = [""] * (positions[max(cells)] + 1)
        for column, text in cells.items():
            found.rows[number][positions[column]] = text
    _merge(scan, positions, found)
    return found


class _Scan:
    """One pass through a sheet's XML.

    openpyxl's own rows fill every gap, and tell neither what is hidden or merged nor whether a
    formula has a value. So only the cells go through its parser.
    """

    def __init__(self, source: str, sheet: Any) -> None:
        from defusedxml.ElementTree import iterparse
        from openpyxl.worksheet._reader import WorkSheetParser

        self.source, self.sheet, book = source, sheet, sheet.parent
        self.cells: dict[int, dict[int, str]] = defaultdict(dict)
        self.formulas: list[tuple[int, int]] = []
        self.has_results = False
        self.hidden_rows, self.struck_rows = set[int](), set[int]()
        self.hidden_columns: list[range] = []
        self.merges: list[str] = []
        self._styles: dict[int, tuple[str, bool]] = {}
        self._parser = WorkSheetParser(None, sheet._shared_strings, True, book.epoch)
        self._parser.date_formats = book._date_formats
        self._parser.timedelta_formats = book._timedelta_formats
        with sheet._get_source() as xml:
            for _, element in iterparse(xml):
                self._take(element)

    def uncalculated(self, row: int, column: int) -> Unusable:
        name = _cell_name(row, column)
        return Unusable(
            f"{name}: a formula that was never calculated",
            f"{self.source}, cell {name}: its formula was never calculated; "
            "open the workbook in a spreadsheet program, recalculate it and save it",
        )

    def _take(self, element: Element) -> None:
        if element.tag == f"{_MAIN}row":
            self._parser.row_counter = _index(element.get("r", self._parser.row_counter + 1))
            self._parser.col_counter = 0
            if _is_hidden(element, "ht"):
                self.hidden_rows.add(self._parser.row_counter)
            for cell in element.iterfind(f"{_MAIN}c"):
                self._take_cell(cell)
            element.clear()
        elif element.tag == f"{_MAIN}col" and _is_hidden(element, "width"):
            first, last = _index(element.get("min", "")), _index(element.get("max", ""))
            self.hidden_columns.append(range(first, last + 1))
        elif element.tag == f"{_MAIN}mergeCell":
            self.merges.append(element.get("ref", ""))

    def _take_cell(self, element: Element) -> None:
        cell = self._parser.parse_cell(element)
        row, column, value = cell["row"], cell["column"], cell["value"]
        if (formula := element.findtext(f"{_MAIN}f")) is not None:
            is_stored = value is not None or (
                element.get("t") == "str" and element.find(f"{_MAIN}v") is not None
            )
            if not is_stored:
                if not _is_column_total(formula, row, column):
                    self.cells[row][column] = self.uncalculated(row, column)
                return
            if not _is_column_total(formula, row, column):
                self.formulas.append((row, column))
            self.has_results |= element.findtext(f"{_MAIN}v") != "0"
        if value is None:
            return
        number_format, is_struck = self._style(cell["style_id"] or 0)
        if cell["data_type"] == "e":
            fault = f"{self.source}, cell {_cell_name(row, column)}: it holds the error {value}"
            self.cells[row][column] = Unusable(value, fault)
        elif text := _text(value, number_format):
            if time := shown_time(value, number_format):
                text = (_FormattedNumber if isinstance(text, StoredNumber) else _Formatted)(text)
                text.shown = time
            self.cells[row][column] = text
        if is_struck:
            self.struck_rows.add(row)

    def _style(self, style: int) -> tuple[str, bool]:
        """The number format, and whether the font is struck through."""
        if style not in self._styles:
            from openpyxl.cell.read_only import ReadOnlyCell

            cell = ReadOnlyCell(self.sheet, 1, 1, None, style_id=style)
            try:
                self._styles[style] = cell.number_format, bool(cell.font.strike)
            except IndexError:  # a style that the workbook does not define
                self._styles[style] = "General", False
        return self._styles[style]


def _text(value: object, number_format: str) -> str:
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), str(value)).strip()
    digits = repr(value).removesuffix(".0")
    if digits.isdecimal() and re.fullmatch("0+", number_format):  # 7 shown as 007
        digits = digits.zfill(len(number_format))
    return StoredNumber(digits)


def _index(stated: str | int) -> int:
    """The number of a row or a column."""
    try:
        return int(float(stated))
    except (ValueError, OverflowError):
        raise DamageError from None


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or element.get(size) == "0"


def _is_column_total(formula: str, row: int, column: int) -> bool:
    """A sum or the like of the cells above it, which is no part of the data."""
    span = re.fullmatch(r"\w+\((?:\d+,)?([A-Z]+)\d+:\1(\d+)\)", formula.replace("$", ""))
    return span is not None and span[1] == _cell_name("", column) and int(span[2]) < row


def _cell_name(row: int | str, column: int) -> str:
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(column)}{row}"


def _positions(columns: set[int]) -> dict[int, int]:
    """Each column's place in a row. A wide gap shrinks, so that a far cell makes no long rows."""
    positions, previous, position = {}, 0, -1
    for column in sorted(columns):
        position += min(column - previous, _WIDEST_GAP)
        positions[column], previous = position, column
    return positions


def _unseen(scan: _Scan, columns: list[int]) -> list[str]:
    hidden = [c for c in columns if any(c in span for span in scan.hidden_columns)]
    kinds: dict[str, Sequence[object]] = {
        "hidden row(s)": sorted(scan.hidden_rows & scan.cells.keys()),
        "hidden column(s)": [_cell_name("", column) for column in hidden],
        "row(s) with struck-through cells": sorted(scan.struck_rows & scan.cells.keys()),
    }
    return [
        f"{len(found)} {kind} are read like any other: {_first_few(found)}; "
        "delete those that should not count"
        for kind, found in kinds.items()
        if found
    ]


def _merge(scan: _Scan, positions: dict[int, int], found: Worksheet) -> None:
    """A label holds for each row that it spans. A quantity might be each row's, or their sum."""
    from openpyxl.utils import range_boundaries

    numbers, quantities = list(found.rows), []
    for span in scan.merges:
        column, top, _, bottom = range_boundaries(span)
        if None in (column, top, bottom):
            raise DamageError
        text = scan.cells.get(top, {}).get(column, "")
        below = numbers[bisect_right(numbers, top) : bisect_left(numbers, bottom + 1)]
        if isinstance(text, StoredNumber) and column > min(scan.cells[top]):
            quantities.append(span)
        elif text:
            for row in below:
                found.merged[row].append((positions[column], top))
    if quantities:
        found.remarks.append(
            f"a number in merged cells counts for the first of them only: {_first_few(quantities)}"
        )


def _first_few(places: Sequence[object]) -> str:
    return ", ".join(map(str, places[:5])) + (", …" if len(places) > 5 else "")

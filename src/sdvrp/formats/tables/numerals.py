"""Numbers as people type them: decimal commas, and marks between thousands."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np

from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.tables.worksheet import StoredNumber
from sdvrp.formats.text import NUMBER, parse_number, plain_numbers, quoted, warn
from sdvrp.support.arrays import Floats
from sdvrp.support.checks import LARGEST_NUMBER
from sdvrp.support.errors import InputError

_GROUPED = {
    "point": re.compile(r"[+-]?[1-9]\d{0,2}([, '’]\d{2})*([, '’]\d{3})+(\.\d*)?"),
    "comma": re.compile(r"[+-]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?"),
}
_DEGREE_MARKS = re.compile(r"[°º'’\"\u2032\u2033]+\s*")
_CELLS_OF_EVIDENCE = 50_000
_SIMPLE = re.compile(r"-?\d{1,9}(?:([.,])\d+)?", re.ASCII)
_MARKS = {".": "point", ",": "comma"}


class Numerals:
    """Reads the numbers in some columns of a table.

    Only a number such as 1,234 has two readings. The option settles it, or else the other numbers
    in its column, those in the other columns, or the custom that goes with the file's delimiter.
    """

    def __init__(
        self, sheet: Sheet, header: Row, columns: Iterable[int], decimal: str | None
    ) -> None:
        self._sheet, self._header, self._decimal = sheet, header, decimal
        self._columns = list(columns)
        self._customary = "comma" if sheet.delimiter == ";" else "point"
        self._has_warned = False

    def read(self, row: Row, column: int, name: str, *, signed: bool = False) -> float:
        cell = row.cell(column)
        readings = {} if isinstance(cell, StoredNumber) else _readings(cell)
        if len(set(readings.values())) > 1:
            cell = readings[self._settle(row, column, name)]
        elif readings:
            cell = next(iter(readings.values()))
        return parse_number(row.place, name, cell, signed=signed)

    def read_many(self, row: Row, columns: Sequence[int], name: Callable[[int], str]) -> Floats:
        """Numbers that are not negative, quickly where they are plain."""
        cells = [row.cell(column) for column in columns]
        joined = "\0".join(cells)
        if "." not in joined and ("," not in joined or self._only_mark == "comma"):
            values = plain_numbers(joined.replace(",", ".").split("\0"))
        else:
            values = plain_numbers(cells) if self._only_mark == "point" else None
        if values is None:
            values = np.array([self.read(row, c, name(k)) for k, c in enumerate(columns)])
        return values

    def plain(self, cell: str) -> float | None:
        """A quick way through a long column: the number, or None if it needs `read`."""
        if found := _SIMPLE.fullmatch(cell):
            mark = found[1]
            is_clear = not mark or isinstance(cell, StoredNumber) or cell[-4:-3] != mark
            if is_clear or self._only_mark == _MARKS[mark]:
                return float(cell.replace(",", "."))
        readings = {} if isinstance(cell, StoredNumber) else _readings(cell)
        values = {float(text) for text in readings.values()}
        if len(values) > 1:
            marks = {self._decimal} if self._decimal else self._all_evidence
            values = {float(readings[mark]) for mark in marks if mark}
        return values.pop() if len(values) == 1 and abs(*values) <= LARGEST_NUMBER else None

    @cached_property
    def _only_mark(self) -> str | None:
        marks = {self._decimal} if self._decimal else self._all_evidence or {self._customary}
        return next(iter(marks)) if len(marks) == 1 else None

    def _settle(self, row: Row, column: int, name: str) -> str:
        if self._decimal:
            return self._decimal
        cell, customary = row.cell(column), self._customary
        own = self._evidence[column]
        marks = own or self._all_evidence
        if not marks and ("," in cell) == (customary == "comma"):
            return customary
        if len(marks) != 1:
            raise InputError(
                f"{row.place}: {name} {quoted(cell)} may have decimals or thousands; "
                "give --decimal point or --decimal comma"
            )
        (mark,) = marks
        if not own and mark != customary and not self._has_warned:
            self._has_warned = True
            warn(f"{row.place}: {quoted(cell)} is read with a decimal {mark}, like other columns")
        return mark

    @cached_property
    def _evidence(self) -> dict[int, set[str]]:
        """For each column, the decimal marks that its numbers leave no doubt about."""
        marks = defaultdict[int, set[str]](set)
        body = (row for row in self._sheet.rows() if row.number > self._header.number)
        for row in islice(body, _CELLS_OF_EVIDENCE // len(self._columns) + 1):
            for column in self._columns:
                cell = row.cell(column)
                if not isinstance(cell, StoredNumber) and len(readings := _readings(cell)) == 1:
                    marks[column].update(readings)
        return marks

    @cached_property
    def _all_evidence(self) -> set[str]:
        return set().union(*self._evidence.values())


def small_number(row: Row, column: int, name: str) -> float:
    """A number that is never in the thousands, such as a share, so any mark is decimal."""
    cell = _plain_characters(row.cell(column))
    value = parse_number(row.place, name, cell.removesuffix("%").strip().replace(",", "."))
    return value / 100 if cell.endswith("%") else value


def degrees(row: Row, column: int, name: str, hemispheres: str) -> float:
    """A latitude or a longitude, such as -4.83, 4,83° W, W4.83 or 4°49'48"W."""
    cell = _plain_characters(row.cell(column)).replace(",", ".")
    cell = re.sub(rf"^([{hemispheres}])\s*(\d.*)", r"\2\1", cell)
    side = cell[-1] if re.fullmatch(rf"\d[^-]*[{hemispheres}]", cell) else ""
    parts = _DEGREE_MARKS.sub("°", cell.removesuffix(side).strip()).removesuffix("°").split("°", 2)
    whole = parse_number(row.place, name, parts[0].strip(), signed=True)
    rest = sum(parse_number(row.place, name, p) / 60**k for k, p in enumerate(parts[1:], 1))
    is_negative = cell.startswith("-") or side == hemispheres[1]
    return -(abs(whole) + rest) if is_negative else whole + rest


@lru_cache(maxsize=4096)
def _readings(cell: str) -> dict[str, str]:
    """The cell in plain notation, under each decimal mark that makes a number of it."""
    cell, readings = _plain_characters(cell), {}
    for mark, sign, other in (("point", ".", ","), ("comma", ",", ".")):
        digits = re.sub(f"[{other} '’]", "", cell) if _GROUPED[mark].fullmatch(cell) else cell
        if other not in digits and NUMBER.fullmatch(plain := digits.replace(sign, ".")):
            readings[mark] = plain
    return readings


def _plain_characters(cell: str) -> str:
    """Without full-width digits, special spaces, typographic minus or Excel's leading quote."""
    if not cell.isascii():
        # Only characters of another width: ½ and ² must not turn into digits.
        cell = "".join(
            unicodedata.normalize("NFKC", each)
            if each.isspace() or unicodedata.east_asian_width(each) == "F"
            else each
            for each in cell.replace("−", "-")
        )
    return cell.removeprefix("'")

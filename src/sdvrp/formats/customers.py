"""A planner's table of customers: id, a place, and a mean demand."""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from sdvrp.checks import Floats
from sdvrp.errors import InputError
from sdvrp.formats import headers, margins
from sdvrp.formats.instance import Instance, require_one_depot, require_within_limit
from sdvrp.formats.numerals import Numerals, degrees
from sdvrp.formats.options import ReadOptions
from sdvrp.formats.sheets import Row, Sheet
from sdvrp.formats.text import has_digit, quoted, warn
from sdvrp.problem import MAX_CUSTOMERS

_ROLES = ("id", "x", "y", "lat", "lon", "demand")
_MOST_ROWS = 2 * MAX_CUSTOMERS  # with room for subtotals
_GLOBE = (("the longitude", "EW", 180), ("the latitude", "NS", 90))


def read_customers(path: Path, sheets: Sequence[Sheet], options: ReadOptions) -> Instance:
    def is_header(_: Sheet, row: Row) -> bool:
        return not _lacking(headers.roles_in(row, _ROLES), options)

    def has_places(sheet: Sheet, row: Row) -> bool:  # unlike a history in the same workbook
        return is_header(sheet, row) and bool(headers.roles_in(row, ("x", "lon")))

    found = headers.locate_table(path, sheets, has_places)
    found = found or headers.locate_table(path, sheets, is_header)
    if found is None:
        raise headers.missing_columns(path, sheets, _ROLES, lambda seen: _lacking(seen, options))
    table = _Table(*found[:2], options)
    rows = table.node_rows()
    ids, depot = table.ids(rows), table.depot(rows)
    return Instance(
        name=path.stem,
        ids=ids,
        means=table.means(rows, depot),
        coordinates=table.coordinates(rows),
        geographic=table.geographic,
    ).with_depot(path, depot)


def _lacking(roles: set[str], options: ReadOptions) -> str:
    """The columns that a header still needs, in words."""
    needs = [] if "id" in roles else ["a column id"]
    if not ({"x", "y"} <= roles or {"lat", "lon"} <= roles or options.matrix):
        partners = {"x": "y", "y": "x", "lat": "lon", "lon": "lat"}
        halves = [f"a column {other}" for one, other in partners.items() if one in roles]
        needs.append(halves[0] if halves else "columns x and y or lat and lon (or give --matrix)")
    if "demand" not in roles and not options.history:
        needs.append("a column demand (or give --history)")
    return ", and ".join(needs)


class _Table:
    def __init__(self, sheet: Sheet, header: Row, options: ReadOptions) -> None:
        self.sheet, self.header, self.options = sheet, header, options
        roles = headers.roles_in(header, _ROLES)
        self.geographic = {"lat", "lon"} <= roles
        if self.geographic and {"x", "y"} <= roles:
            warn(f"{header.place}: lat and lon are used, and x and y are not")
        axes = ("lon", "lat") if self.geographic else ("x", "y") if {"x", "y"} <= roles else ()
        self.axes = [self._column(axis) for axis in axes]
        self.id = self._column("id")
        self.demand = None if options.history else self._column("demand")
        self.figures = self.axes + ([] if self.demand is None else [self.demand])
        self.numerals = Numerals(sheet, header, self.figures, options.decimal)

    def node_rows(self) -> list[Row]:
        """The body without its totals, and without notes below them or below a gap."""
        rows = list(islice(self.sheet.body(self.header), _MOST_ROWS))
        if len(rows) == _MOST_ROWS:
            require_within_limit(self.sheet.source, len(rows))
        figures = self.figures
        rows = margins.without_units(rows, self.id)
        rows = margins.without_notes(rows) if figures else rows
        rows = rows if self.options.matrix else margins.without_subtotals(rows, self.axes)
        rows = margins.without_total(rows, self.id, figures[-1] if figures else None, self.numerals)
        require_within_limit(self.sheet.source, len(rows))
        if not rows:
            raise InputError(f"{self.header.place}: no depot and no customers follow the header")
        return rows

    def ids(self, rows: list[Row]) -> list[str]:
        first_use: dict[str, Row] = {}
        for row in rows:
            name = str(row.cell(self.id))
            if not name:
                raise InputError(f"{row.place}: the id is empty")
            if (first := first_use.setdefault(name, row)) is not row:
                raise InputError(f"{row.place}: the id {quoted(name)} is in row {first.number} too")
        return list(first_use)

    def depot(self, rows: list[Row]) -> int:
        """The row named "depot" in its id, its name or its type, or else the first."""
        labels = [headers.column_of(self.header, role) for role in ("id", "name", "kind")]
        named, like_one = [], []
        for node, row in enumerate(rows):
            names = [headers.folded(row.cell(column)) for column in labels]
            if "depot" in names:
                named.append(node)
            elif re.fullmatch(r"depot\W*\d+", names[0]) or (
                names[0].startswith("depot") and self.demand and not row.cell(self.demand)
            ):
                like_one.append(node)
        depots = [quoted(rows[node].cell(self.id)) for node in sorted(named + like_one)]
        require_one_depot(self.sheet.source, depots)
        return named[0] if named else 0

    def means(self, rows: list[Row], depot: int) -> Floats | None:
        if self.demand is None:
            return None
        return np.array(
            [
                0.0
                if node == depot and not has_digit(row.cell(self.demand))
                else self.numerals.read(row, self.demand, f"the demand of {self._name(row)}")
                for node, row in enumerate(rows)
            ]
        )

    def coordinates(self, rows: list[Row]) -> Floats | None:
        unplaced = [row for row in rows if not self._has_place(row)]
        if self.options.matrix and unplaced:
            if len(unplaced) < len(rows):
                warn(f"{unplaced[0].place}: no coordinates here, so those of all rows are left out")
            return None
        return np.array([self._point(row) for row in rows])

    def _point(self, row: Row) -> list[float]:
        if not self.geographic:
            axes = zip(self.axes, "xy", strict=True)
            return [self.numerals.read(row, column, name, signed=True) for column, name in axes]
        point = []
        for column, (name, hemispheres, limit) in zip(self.axes, _GLOBE, strict=True):
            point.append(degrees(row, column, name, hemispheres))
            if abs(point[-1]) > limit:
                raise InputError(f"{row.place}: {name} {point[-1]:g} is not within ±{limit}")
        return point

    def _column(self, role: str) -> int:
        column = headers.column_of(self.header, role)
        assert column is not None
        return column

    def _name(self, row: Row) -> str:
        return quoted(row.cell(self.id))

    def _has_place(self, row: Row) -> bool:
        return any(row.cell(column) for column in self.axes)

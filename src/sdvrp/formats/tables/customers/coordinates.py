"""Where a table's rows are: coordinates in two columns, or both in one cell."""

import re
from collections.abc import Sequence

from sdvrp.formats.tables import headers
from sdvrp.formats.tables.numerals import Numerals, degrees
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import NUMBER, note, quoted, warn
from sdvrp.support.errors import InputError

GLOBE, PLANE = ("lon", "lat"), ("x", "y")
_DEGREES = (("the longitude", "EW", 180), ("the latitude", "NS", 90))
_AXIS_WORDS = {
    "lat": {"lat", "latitude", "latitud", "latitudine", "enlem", "широта", "위도", "緯度"},
    "lon": {"lon", "long", "lng", "longitude", "longitud", "longitudine", "boylam", "долгота"}
    | {"경도", "経度"},
    "x": {"x", "cx", "easting"},
    "y": {"y", "cy", "northing"},
}
_PAIR_WORDS = re.compile(r"coord|koord|geo|gps|lat|lng|lon|wkt|point|position|locat|ubicaci|坐标")
_WKT = re.compile(r"(?:SRID=\d+;)?POINT\s*\((.*)\)", re.IGNORECASE)
_COORDINATE = re.compile(r"[NSEW]?\s*[-+−]?\.?\d[\d.,°º'’\"\u2032\u2033 ]*[NSEW]?")
_SEPARATORS = (r"\s*[;/|]\s*", r",\s+", r"\s*,\s*", r"(?<=[NSEW])\s+", r"\s+(?=[EW])", r"\s+")


class Places:
    """The coordinates of a table. `columns` is empty where it has none."""

    def __init__(self, header: Row, rows: Sequence[Row]) -> None:
        roles = headers.roles_in(header, GLOBE + PLANE)
        given = {r for c in range(len(header.cells)) for r in headers.assigned_roles(header, c)}
        systems = [axes for axes in (GLOBE, PLANE) if set(axes) <= roles]
        axes = next((axes for axes in systems if given & set(axes)), systems[0] if systems else ())
        if len(systems) > 1 and not given & set(axes):
            warn(f"{header.place}: lat and lon are used, and x and y are not")
        self.geographic = axes == GLOBE
        self.columns = [headers.sole_column(header, axis) or 0 for axis in axes]
        self._order = None
        if len(set(self.columns)) == 1:
            order = headers.assigned_roles(header, self.columns[0])
            if not order:
                order = _pair_axes(header, self.columns[0], rows)
                heading = quoted(header.cells[self.columns[0]])
                note(f"{header.place}: the column {heading} is taken as {' and '.join(order)}")
            order = tuple(role for role in dict.fromkeys(order) if role in axes)
            self._order = [order.index(axis) if axis in order else 0 for axis in axes]
        else:
            for axis in axes:
                headers.column_of(header, axis)  # warns of a heading that only hints at it

    def has_place(self, row: Row) -> bool:
        return any(map(row.cell, self.columns))

    def point(self, row: Row, numerals: Numerals) -> list[float]:
        """As (x, y), or as (longitude, latitude)."""
        if self._order:
            cell = row.cell(self.columns[0])
            if not (pair := _pair(cell)):
                raise InputError(f"{row.place}: a place needs two coordinates, not {quoted(cell)}")
            cells = [pair[part] for part in self._order]
            if self.geographic and re.search("[NS]", cells[0]):  # the letters outrank the order
                cells.reverse()
            row, columns = row._replace(cells=cells), [0, 1]
        else:
            columns = self.columns
        if self.geographic:
            return [_angle(row, c, *axis) for c, axis in zip(columns, _DEGREES, strict=True)]
        axes = zip(columns, PLANE, strict=True)
        return [numerals.read(row, column, name, signed=True) for column, name in axes]


def is_figure(cell: str) -> bool:
    """A number or a pair of them, which no header holds."""
    return bool(NUMBER.fullmatch(cell) or _pair(cell))


def has_places(header: Row) -> bool:
    return any(len(headers.roles_in(header, axes)) == 2 for axes in (GLOBE, PLANE))


def with_places(header: Row, rows: Sequence[Row]) -> Row:
    """The header with coordinates found under longer headings, or as pairs in one column."""
    named = [set(headers.heading_words(heading)) for heading in header.cells]
    for axes in (GLOBE, PLANE):
        found = [[c for c, words in enumerate(named) if words & _AXIS_WORDS[axis]] for axis in axes]
        if list(map(len, found)) == [1, 1] and found[0] != found[1]:
            for axis, (column,) in zip(axes, found, strict=True):
                header = headers.assigned(header, column, axis)
            return header
    pairs = [
        column
        for column, heading in enumerate(header.cells)
        if _PAIR_WORDS.search(headers.folded(heading)) or named[column] >= set(PLANE)
        if 2 * sum(bool(_pair(row.cell(column))) for row in rows) >= len(rows) > 0
    ]
    if len(pairs) != 1:
        return header
    return headers.assigned(header, pairs[0], *_pair_axes(header, pairs[0], rows))


def _pair_axes(header: Row, column: int, rows: Sequence[Row]) -> tuple[str, ...]:
    """What the two numbers in a cell are, in their order."""
    heading, cells = header.cells[column], [row.cell(column) for row in rows]
    spelt = " ".join(headers.heading_words(heading))
    is_wkt = any(map(_WKT.fullmatch, cells))
    if (lat := re.search("lat", spelt)) and (lon := re.search("lon|lng", spelt)):
        return GLOBE if is_wkt or lon.start() < lat.start() else GLOBE[::-1]
    pairs = [pair for cell in cells if (pair := _pair(cell))]
    text = " ".join(map(" ".join, pairs))
    first, second = (max(_whole(pair[part]) for pair in pairs) for part in (0, 1))
    if set(spelt.split()) >= set(PLANE) or max(first, second) > 180 or min(first, second) > 90:
        return PLANE
    if re.search(r"[NSEW°]|[.,]\d{3}", text) or re.search(r"gps|\bgeo(?!m)", spelt):
        return GLOBE if is_wkt or first > 90 else GLOBE[::-1]
    raise InputError(
        f"{header.place}: the column {quoted(heading)} may hold degrees or places on a plane; "
        "give --columns lat=HEADING,lon=HEADING in the cell's order, or x=HEADING,y=HEADING"
    )


def _whole(coordinate: str) -> float:
    return float(re.findall(r"\d*(?=[.,]\d)|\d+", coordinate)[0] or 0)


def _pair(cell: str) -> list[str]:
    inside = wkt[1] if (wkt := _WKT.fullmatch(cell)) else cell.strip("()[]{}")
    for separator in _SEPARATORS:
        parts = re.split(separator, inside.strip())
        if len(parts) == 2 and all(map(_COORDINATE.fullmatch, parts)):
            return parts
    return []


def _angle(row: Row, column: int, name: str, hemispheres: str, limit: int) -> float:
    angle = degrees(row, column, name, hemispheres)
    if abs(angle) > limit:
        hint = "; are latitude and longitude swapped?" if abs(angle) <= 180 else ""
        raise InputError(f"{row.place}: {name} {angle:g} is not within ±{limit}{hint}")
    return angle

"""Finding a table's header, and its columns under the names that people give them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import TypeVar

from sdvrp.formats.ids import some
from sdvrp.formats.tables import trade_words
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import quoted, warn
from sdvrp.support.errors import InputError

Found = TypeVar("Found")

FLEET_ROLES = ("capacity", "count", "fixed_cost", "rate")
"""Only the fleet has these, though the customers' demand may be headed like its capacity."""

# In order of preference, as `key` spells them.
_NAMES = "name customername customer clientname client storename store shopname shop site location"
_NAMES += " outlet account nom nombre cliente kunde kundenname 客户 客户名称 名称 门店"
_IDS = "id customerid customerno customernumber customercode custid custno clientid storeid shopid"
_IDS += (
    " siteid locationid nodeid stopid accountno code identifier kundennr kundennummer 客户编号 编号"
)
_SYNONYMS = {
    "id": f"{_IDS} {_NAMES} node label stop ref reference number no nr 序号",
    "name": _NAMES,
    "kind": "type kind role nodetype",
    "x": "x xcoord xcoordinate coordx coordinatex xpos posx xposition easting x坐标 横坐标",
    "y": "y ycoord ycoordinate coordy coordinatey ypos posy yposition northing y坐标 纵坐标",
    "lat": "lat latitude latitud breitengrad breite 纬度",
    "lon": "lon longitude lng long longitud langengrad lange 经度",
    "demand": "demand meandemand averagedemand avgdemand expecteddemand dailydemand demands mean "
    "average avg lambda quantity qty amount load volume weight units pallets cases orders order "
    "ordersize delivered demande demanda quantite cantidad bedarf nachfrage menge 需求 需求量 数量",
    "date": "date day deliverydate orderdate week period datum tag jour fecha 日期 "
    "timestamp datetime",
    "route": "route routeno routenumber vehicle truck tour",
    "stop": "stop stopno stopnumber sequence seq position order",
    "customer": f"customer {_IDS} {_NAMES}",
    "share": "share fraction",
    "capacity": "capacity vehiclecapacity",
}
# A longer header counts if it has one of these words: "Qty per day", "GPS latitude".
_TELLING_WORDS = {
    "id": {"id", "name"},
    "lat": {"lat", "latitude"},
    "lon": {"lon", "lng", "longitude"},
    "demand": {"quantity", "qty"},
    "date": {"date"},
}
FIGURES = ("x", "y", "lat", "lon", "demand")
_NO_FIGURE = {"", "-", "–", "—", "na", "n/a", "#n/a", "null"}
_TOTALS = re.compile(
    r"\W*(grand |sub-? ?)?(total[es]?|totaux|sum|summe|suma|gesamt\w*|average|mean|[合总小]计)\b"
)


class Assigned(str):
    """A heading whose roles are settled, whatever it says. A cell may hold both coordinates."""

    roles: tuple[str, ...]


def assigned(header: Row, column: int, *roles: str) -> Row:
    cells = header.cells + [""] * (column + 1 - len(header.cells))
    cells[column] = heading = Assigned(cells[column])
    heading.roles = (*assigned_roles(header, column), *roles)
    return header._replace(cells=cells)


def assigned_roles(header: Row, column: int) -> tuple[str, ...]:
    heading = header.cell(column)
    return heading.roles if isinstance(heading, Assigned) else ()


def with_headings(header: Row, headings: Mapping[str, str]) -> Row:
    """The header with the roles that `--columns` gives, for those headings that it has."""
    for role, heading in headings.items():
        if role not in FLEET_ROLES and (column := find_heading(header, heading)) is not None:
            header = assigned(header, column, "kind" if role == "type" else role)
    return header


def find_heading(header: Row, heading: str) -> int | None:
    """As typed, or else in spite of case, spacing and a unit in brackets."""
    for spelling in (str.strip, _letters, key):
        cells = [spelling(cell) for cell in header.cells]
        if (wanted := spelling(heading)) and wanted in cells:
            return cells.index(wanted)
    return None


def locate_table(
    path: Path, sheets: Sequence[Sheet], recognise: Callable[[Sheet, Row], Found | None]
) -> tuple[Sheet, Row, Found] | None:
    """The first sheet with a row that `recognise` takes for the header."""

    def headers_in(sheet: Sheet) -> Iterator[tuple[Sheet, Row, Found]]:
        return ((sheet, row, found) for row in sheet.top() if (found := recognise(sheet, row)))

    return first_table(path, sheets, headers_in)


def first_table(
    path: Path, sheets: Sequence[Sheet], look: Callable[[Sheet], Iterable[Found]]
) -> Found | None:
    """The first that `look` finds. A sheet that it cannot read counts only if no other has one."""
    faults, tables = [], list[Found]()
    for sheet in sheets:
        try:
            found = look(sheet)
        except InputError as fault:  # perhaps only under this delimiter
            faults.append(fault)
            continue
        tables += islice(found, 1)
        if tables and sheet.delimiter:
            break
    if len(tables) > 1:
        warn(f"{path}: {len(tables)} sheets hold such a table, and the first is taken")
    if faults and not tables:
        raise faults[0]
    return tables[0] if tables else None


def roles_in(header: Row, roles: Iterable[str]) -> set[str]:
    return {role for role in roles if _matches(header, role)}


def columns_of(header: Row, role: str) -> list[int]:
    """All that may have this role, the likeliest first."""
    matches = _matches(header, role)
    return sorted(matches, key=matches.__getitem__)


def column_of(header: Row, role: str) -> int | None:
    """The column with this role, and a warning if a figure's heading only hints at it."""
    column = sole_column(header, role)
    if column is not None and role in FIGURES and not is_plain(header, column, role):
        warn(f"{header.place}: the column {quoted(header.cells[column])} is taken as {role}")
    return column


def is_plain(header: Row, column: int, role: str) -> bool:
    return role in assigned_roles(header, column) or (
        key(header.cells[column]) in _SYNONYMS[role].split()
    )


def sole_column(header: Row, role: str) -> int | None:
    """The column with this role. Several that could hold the same figure are an error."""
    matches = _matches(header, role)
    if not matches:
        return None
    best, rank = min(matches.items(), key=lambda match: match[1])
    is_figure = role in FIGURES
    rivals = [c for c, r in matches.items() if r == rank or (is_figure and rank[0] == r[0])]
    if len(rivals) > 1 and role not in ("name", "kind", "date"):
        cure = f"give --columns {role}=HEADING" if is_figure or role == "id" else "rename one"
        raise rival_columns(header, rivals, role, cure)
    return best


def rival_columns(header: Row, rivals: Sequence[int], role: str, cure: str) -> InputError:
    names = " and ".join(quoted(header.cells[column]) for column in rivals[:2])
    return InputError(f"{header.place}: the columns {names} could each be {role}; {cure}")


def missing_columns(
    path: Path, sheets: Sequence[Sheet], roles: Sequence[str], describe: Callable[[set[str]], str]
) -> InputError:
    """The error for a file with no header, told of the row that comes closest to being one."""
    rows = [row for sheet in sheets for row in sheet.top()]
    closest = max(rows, key=lambda row: len(roles_in(row, roles)), default=None)
    found = roles_in(closest, roles) if closest else set()
    if closest is None or not found:
        return InputError(f"{path}: found no header row; it needs {describe(found)}")
    seen = some(list(filter(None, closest.cells)), 12)
    return InputError(f"{closest.place}: the header {seen} lacks {describe(found)}")


def may_be_mean(words: Iterable[str]) -> bool:
    return trade_words.SPREAD.isdisjoint(words)


def is_of_a_line(heading: str) -> bool:
    """It belongs to one line of an export, as an invoice's number or an item does."""
    return trade_words.is_of_a_line(heading_words(heading))


def is_vague(heading: str) -> bool:
    """A word for demand that an export uses for money, or for an order's number."""
    return not isinstance(heading, Assigned) and key(heading) in ("amount", "order")


def is_an_export(header: Row) -> bool:
    """It has prices, invoices or items."""
    others = [heading for heading in header.cells if not is_vague(heading)]
    has_prices = any(trade_words.MONEY.intersection(heading_words(each)) for each in header.cells)
    return has_prices or any(map(is_of_a_line, others))


def is_no_figure(cell: str) -> bool:
    return cell.lower() in _NO_FIGURE


def is_totals_label(cell: str) -> bool:
    return bool(_TOTALS.match(folded(cell)))


def folded(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(each for each in letters if not unicodedata.combining(each))


def words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", folded(text))


def heading_words(heading: str) -> list[str]:
    """Also those of a heading such as TimeWindowStart or GPSLat."""
    return words(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", heading))


def key(heading: str) -> str:
    """Its letters and digits, without a unit in brackets."""
    return _letters(re.sub(r"[(\[].*", "", folded(heading), flags=re.DOTALL))


def _letters(heading: str) -> str:
    return "".join(filter(str.isalnum, folded(heading)))


def _matches(header: Row, role: str) -> dict[int, tuple[int, int]]:
    """The columns that may have a role, ranked by how plainly they say so, then by preference."""
    synonyms, ranks = _SYNONYMS[role].split(), {}
    for column, heading in enumerate(header.cells):
        if isinstance(heading, Assigned):
            if role in heading.roles:
                return {column: (0, 0)}
            if role not in ("name", "customer"):  # an id may be these too
                continue
        if not any(map(str.isalpha, heading)) or (role == "id" and re.search(r"\d$", heading)):
            continue  # a value, such as 12 or ID-12
        spelt, parts = key(heading), set(words(heading))
        if role == "demand" and (not may_be_mean(parts) or _gives_way(heading, header)):
            continue
        order = synonyms.index(spelt) if spelt in synonyms else len(synonyms) + ("id" not in parts)
        if spelt == role:
            ranks[column] = (0, order)
        elif role == "demand" and "demand" in parts:
            ranks[column] = (1, order)
        elif spelt in synonyms:
            ranks[column] = (2, order)
        elif parts & _TELLING_WORDS.get(role, set()):
            ranks[column] = (3, order)
    return ranks


def _gives_way(heading: str, header: Row) -> bool:
    """Beside "Quantity", or beside an export's "Litres", "Amount" is no demand."""
    if not is_vague(heading):
        return False
    if any(key(other) in ("quantity", "qty") for other in header.cells):
        return True
    has_goods = any(trade_words.GOODS.intersection(heading_words(each)) for each in header.cells)
    return has_goods and is_an_export(header)

"""The header of a table of places, and which of its columns is the id."""

import re
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from sdvrp.formats.ids import some
from sdvrp.formats.instance import Offer
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import dates, headers, trade_words
from sdvrp.formats.tables.customers import coordinates
from sdvrp.formats.tables.customers.clues import Clues, are_words
from sdvrp.formats.tables.customers.needs import with_needs
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import note, quoted
from sdvrp.support.errors import InputError

_ROLES = ("id", "x", "y", "lat", "lon", "demand")
_ROW_INDEX = re.compile(r"(unnamed0|index)?")


def locate_header(
    path: Path,
    sheets: Sequence[Sheet],
    options: ReadOptions,
    offer: Offer | None,
    *,
    needs_demand: bool,
) -> tuple[Sheet, Row]:
    """A header that names its columns goes before one whose columns must be inferred."""

    def lacking(roles: set[str]) -> str:
        return _lacking(roles, needs_places=not options.matrix, needs_demand=needs_demand)

    def given(row: Row) -> Row:
        header = headers.with_headings(row, options.headings)
        must_state = needs_demand and options.default_demand is None
        return header if offer is None else with_needs(header, offer, needs_demand=must_state)

    def stated(_: Sheet, row: Row) -> Row | None:
        header = given(row)
        return None if lacking(headers.roles_in(header, _ROLES)) else header

    def placed(sheet: Sheet, row: Row) -> Row | None:  # unlike a history in the same workbook
        header = stated(sheet, row)
        return header if header and headers.roles_in(header, ("x", "lon")) else None

    def inferred(sheet: Sheet, row: Row) -> Row | None:
        if any(map(coordinates.is_figure, row.cells)):
            return None
        top = sheet.top()
        below = [each for each in top if each.number > row.number]
        header = _inferred(given(row), below, needs_demand)
        roles = headers.roles_in(header, _ROLES)
        is_like_one = roles or row == max(top, key=lambda each: sum(map(bool, each.cells)))
        return header if is_like_one and not lacking(roles | {"id"}) else None

    def inferred_and_placed(sheet: Sheet, row: Row) -> Row | None:
        header = None if stated(sheet, row) else inferred(sheet, row)
        return header if header and coordinates.has_places(header) else None

    ways: list[Callable[[Sheet, Row], Row | None]] = [placed, inferred_and_placed, stated, inferred]
    for way in ways:
        if found := headers.locate_table(path, sheets, way):
            sheet, row, header = found
            _note_inferred(header, given(row))
            return sheet, header
    if needs_demand and options.default_demand is not None:
        return locate_header(path, sheets, options, offer, needs_demand=False)

    def with_cure(roles: set[str]) -> str:
        roles = roles | set(options.headings)
        needs = lacking(roles | {"id"}) or "a column id"
        return f"{needs}; --columns says which heading is which"

    raise headers.missing_columns(path, sheets, _ROLES, with_cure)


def id_column(header: Row, rows: Sequence[Row], figures: Collection[int], clues: Clues) -> int:
    """By `--columns`, by the ids of a history or a matrix, by its heading, or by its values."""
    named = [column for column in headers.columns_of(header, "id") if column not in figures]
    if named and headers.assigned_roles(header, named[0]):
        return named[0]
    cells = {c: [row.cell(c) for row in rows] for c in range(len(header.cells)) if c not in figures}
    kinds = headers.columns_of(header, "kind")
    distinct = [column for column in cells if column not in kinds and _are_ids(cells[column])]
    column, reason = None, ""
    if clues.source and len(cells) > 1:
        known = {each: clues.known(cells[each]) for each in (*named, *distinct, *cells)}
        best = max(known, key=known.__getitem__)
        if named and known[named[0]] >= len(rows) - 1:  # the depot may be missing
            column = named[0]
        elif 2 * known[best] >= len(rows) or (
            best in distinct and clues.are_all_it_lists(cells[best])
        ):
            column, reason = best, f", as it matches the {clues.source}"
    if column is None and named:
        column = headers.sole_column(header, "id")
    if column in named and not all(cells[column]):
        names = [c for c in distinct if c in named] or [c for c in distinct if are_words(cells[c])]
        if names:
            reason = f", as {_title(header, column)} has blanks"
            column = min(names, key=named.index) if names[0] in named else _only(header, names)
    if column is None:
        column, reason = _only(header, distinct), ", as it alone tells the rows apart"
    return _noted(header, column, reason)


def export_id_column(
    header: Row, lines: Sequence[Row], axes: Sequence[int], figures: Collection[int], clues: Clues
) -> int:
    """The column of an export that names a customer, and not a line, an item or a day.

    `clues` are those of the matrix: the history is this table, and would bear out any column.
    """
    named = [column for column in headers.columns_of(header, "id") if column not in figures]
    if named and headers.assigned_roles(header, named[0]):
        return named[0]
    places = [tuple(map(row.cell, axes)) for row in lines]
    others = {*figures, *dates.dated_columns(lines[:30]), *headers.columns_of(header, "demand")}
    unnamed = [c for c, heading in enumerate(header.cells) if not _is_of_a_sale(heading)]
    columns = [column for column in dict.fromkeys(named + unnamed) if column not in others]

    def doubts(column: int) -> tuple[object, ...]:
        cells = [row.cell(column) for row in lines]
        placed = {pair for pair in zip(cells, places, strict=True) if pair[0] and any(pair[1])}
        words = headers.heading_words(header.cells[column])
        is_a_customer = bool(trade_words.CUSTOMER.intersection(words)) or words == ["name"]
        return (
            2 * cells.count("") >= len(cells),
            headers.is_of_a_line(header.cells[column]),
            -clues.known(cells),
            not (is_a_customer and column in named and len(set(cells)) < len(cells)),
            column not in named and not is_a_customer,
            len(placed) > len(dict(placed)),  # one value at two places
            column not in named and len(placed),
            column not in named and not are_words(cells),
        )

    ranks = {column: doubts(column) for column in columns}
    best = [column for column in ranks if ranks[column] == min(ranks.values())]
    return _noted(header, best[0] if best and best[0] in named else _only(header, best), "")


def _is_of_a_sale(heading: str) -> bool:
    is_money = not trade_words.MONEY.isdisjoint(headers.heading_words(heading))
    return is_money or headers.is_vague(heading) or headers.is_of_a_line(heading)


def _noted(header: Row, column: int, reason: str) -> int:
    if headers.key(header.cells[column]) != "id":
        note(f"{header.place}: the column {_title(header, column)} is taken as the id{reason}")
    return column


def _note_inferred(header: Row, stated: Row) -> None:
    for column in range(len(header.cells)):
        roles = headers.assigned_roles(header, column)
        if roles != headers.assigned_roles(stated, column):
            taken = " and ".join(roles)
            note(f"{header.place}: the column {_title(header, column)} is taken as {taken}")


def _only(header: Row, distinct: list[int]) -> int:
    titled = [c for c in distinct if not _ROW_INDEX.fullmatch(headers.key(header.cells[c]))]
    if len(columns := titled or distinct) == 1:
        return columns[0]
    rivals = some([header.cells[column] for column in columns])
    doubt = f"the columns {rivals} could each be the id" if columns else "no column is an id"
    raise InputError(f"{header.place}: {doubt}; give --columns id=HEADING")


def _title(header: Row, column: int) -> str:
    return quoted(header.cells[column]) if header.cells[column] else str(column + 1)


def _are_ids(cells: Sequence[str]) -> bool:
    """Distinct texts or whole numbers, and not measures or times of day."""
    is_measure = re.compile(r"-?\d*[.,]\d*[1-9]\d*|\d+:\d\d.*").fullmatch
    return all(cells) and len(set(cells)) == len(cells) and not any(map(is_measure, cells))


def _inferred(header: Row, below: Sequence[Row], needs_demand: bool) -> Row:
    if not coordinates.has_places(header):
        header = coordinates.with_places(header, below)
    if needs_demand and not headers.roles_in(header, ["demand"]):
        named = enumerate(map(headers.heading_words, header.cells))
        goods = [c for c, w in named if trade_words.GOODS & set(w) and headers.may_be_mean(w)]
        goods = [column for column in goods if "load" not in headers.assigned_roles(header, column)]
        if len(goods) == 1:
            header = headers.assigned(header, goods[0], "demand")
    return header


def _lacking(roles: set[str], *, needs_places: bool, needs_demand: bool) -> str:
    """The columns that a header still needs, in words."""
    needs = [] if "id" in roles else ["a column id"]
    if needs_places and not ({"x", "y"} <= roles or {"lat", "lon"} <= roles):
        partners = {"x": "y", "y": "x", "lat": "lon", "lon": "lat"}
        halves = [f"a column {other}" for one, other in partners.items() if one in roles]
        needs.append(halves[0] if halves else "columns x and y or lat and lon (or give --matrix)")
    if needs_demand and "demand" not in roles:
        needs.append("a column demand (or give --history, or --default-demand for all)")
    return ", and ".join(needs)

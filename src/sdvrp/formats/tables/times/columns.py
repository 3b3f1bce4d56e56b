"""Which columns of a table of places hold its times."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sdvrp.formats.tables import headers
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.tables.times import cells
from sdvrp.formats.tables.times.headings import ROLES, Heading, is_of_a_visit, meaning, qualified
from sdvrp.formats.tables.worksheet import shown
from sdvrp.formats.text import Unusable, has_digit, note, quoted

_SAMPLE = 200
_ENDS = ("from", "to", "von", "bis")
_SWITCH = re.compile("open|close|ready|late|early|due|start|end")
_OF_ROADS = {"from", "to", "duration"}  # a list of pairs may share its headings with this table


class TimeColumns(NamedTuple):
    """A window in one cell is the column of both its ends."""

    service: int | None = None
    opens: int | None = None
    closes: int | None = None
    windows: Collection[int] = ()

    @property
    def used(self) -> list[int]:
        return [column for column in self[:3] if column is not None]


def time_columns(header: Row, rows: Sequence[Row], taken: Collection[int]) -> TimeColumns:
    found = candidates(header, rows, taken)
    windows = [column for column, each in found.items() if each.role == "window"]
    chosen = {}
    for role in ROLES[:3]:
        fitting = {role} if role == "service" else {role, "window"}
        given = [c for c in found if role in headers.assigned_roles(header, c)]
        given = given or [c for c in found if fitting & set(headers.assigned_roles(header, c))]
        rivals = given or [c for c, each in found.items() if each.role in fitting]
        rivals = [c for c in rivals if found[c].turn == min(found[each].turn for each in rivals)]
        if len(rivals) > 1:
            option = "window" if set(rivals) <= set(windows) else role
            raise headers.rival_columns(header, rivals, role, f"give --columns {option}=HEADING")
        chosen[role] = rivals[0] if rivals else None
    columns = TimeColumns(chosen["service"], chosen["opens"], chosen["closes"], windows)
    _note_inferred(header, {column: found[column].role for column in columns.used})
    return columns


def candidates(header: Row, rows: Sequence[Row], taken: Collection[int]) -> dict[int, Heading]:
    """The columns whose heading and cells both fit a role, and those that `--columns` names."""
    found, unknown = {}, []
    for column, heading in enumerate(header.cells):
        roles = headers.assigned_roles(header, column)
        given = [role for role in roles if role in ROLES]
        if given:
            found[column] = Heading("window" if {"opens", "closes"} <= set(given) else given[0])
        elif set(roles) <= _OF_ROADS and column not in taken:
            if not (said := meaning(heading)):
                unknown.append(column)
            elif fit := _fit(said, heading, _filled(rows, column)):
                found[column] = fit
    found = _with_numbered_ends(found)
    has_window = any(each.role != "service" for each in found.values())
    return found if has_window else found | _only_window(header, rows, unknown)


def _filled(rows: Sequence[Row], column: int) -> list[str]:
    filled = [shown(row.cell(column)) for row in rows if row.cell(column)]
    return [cell for cell in filled if not cells.is_blank(cell)][:_SAMPLE]


def _only_window(header: Row, rows: Sequence[Row], columns: Sequence[int]) -> dict[int, Heading]:
    """The window under headings such as `order_start` and `order_end`, if no other rivals it."""
    windows = defaultdict[str, dict[int, Heading]](dict)
    for column in columns:
        if said := qualified(heading := header.cells[column]):
            whose, filled = said[0], _filled(rows, column)
            fit = _fit(said[1], heading, filled)
            if fit and fit.role and (is_of_a_visit(whose) or _are_of_one_day(filled)):
                windows[whose][column] = fit
    likely = [found for whose, found in windows.items() if is_of_a_visit(whose)] or [
        found
        for found in windows.values()
        if {each.role for each in found.values()} in ({"opens", "closes"}, {"window"})
    ]
    is_clear = len(likely) == 1 and len(set(likely[0].values())) == len(likely[0])
    return likely[0] if is_clear else {}


def _are_of_one_day(filled: Sequence[str]) -> bool:
    """Times on a clock, unlike prices from and to, or the dates of a contract."""
    ends = [end for cell in filled for end in _ends(cell)]
    return any(end.minutes for end in ends) and len({end.date for end in ends} - {""}) <= 2


def _ends(cell: str) -> list[cells.Moment]:
    if moment := cells.moment(cell):
        return [moment]
    return [window.opens, window.closes] if (window := cells.window(cell)) else []


def _fit(said: Heading, heading: str, filled: list[str]) -> Heading | None:
    """`Open` may hold yes and no, `Service` a tariff, and `Due` a date."""
    is_plain = headers.key(heading) == said.role
    if not filled:
        return said if is_plain else None
    spans = [cell for cell in filled if not cells.moment(cell) and cells.window(cell)]
    if 2 * len(spans) >= len(filled) and not (is_plain and said.role == "service"):
        return said._replace(role="window")
    moments = [each for each in map(cells.moment, filled) if each]
    if said.role == "window":
        return said if spans else said._replace(role="") if moments else None
    if any(isinstance(cell, Unusable) for cell in filled):
        return None if said.is_faint else said
    if is_plain:
        return said if said.role != "service" or any(map(has_digit, filled)) else None
    if said.role == "service":
        is_length = not all(map(cells.is_bare, filled)) if said.is_faint else True
        return said if is_length and any(map(cells.is_length, filled)) else None
    if said.is_faint and headers.key(heading) not in _ENDS:
        return said if any(each.minutes is not None for each in moments) else None
    is_switch = set(filled) <= {"0", "1"} and _SWITCH.fullmatch(headers.key(heading))
    return said if moments and not is_switch else None


def _with_numbered_ends(found: dict[int, Heading]) -> dict[int, Heading]:
    """`TW1` and `TW2` with one time each are the two ends of a window."""
    ends = defaultdict[int, list[int]](list)
    for column in [column for column, each in found.items() if not each.role]:
        ends[found.pop(column).turn].append(column)
    if len(ends[1]) == len(ends[2]) == 1:
        found |= {ends[1][0]: Heading("opens"), ends[2][0]: Heading("closes")}
    return found


def _note_inferred(header: Row, roles: dict[int, str]) -> None:
    if inferred := [
        f"{quoted(header.cells[column])} as {role}"
        for column, role in roles.items()
        if headers.key(header.cells[column]) != role and not headers.assigned_roles(header, column)
    ]:
        note(f"{header.place}: times are taken from {', '.join(inferred)}")

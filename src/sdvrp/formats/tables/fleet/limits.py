"""The columns of a table of vehicles that limit a route, and what they state."""

import re
from collections.abc import Collection, Mapping, Sequence
from math import isnan
from typing import Any

from sdvrp.formats.options.fleets import NO_LIMIT
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.options.times import DAY
from sdvrp.formats.tables import headers, lists
from sdvrp.formats.tables.fleet import cells
from sdvrp.formats.tables.fleet.headings import is_figure, limit_role
from sdvrp.formats.tables.measures import spelt
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.tables.times import cells as time_cells
from sdvrp.formats.tables.times.clock import Clock
from sdvrp.formats.tables.times.time_table import TimeTable
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.checks import tidy

HOURS = ("shift", "opens", "closes", "window")
_FIGURES = ("max_stops", "max_distance", "trips")
ROLES = (*_FIGURES, "skills", *HOURS)

_UNIT = re.compile(r"(?i)(?<=\d) ?(km|mi|miles?|stops?|drops?|visits?)$")
_IN_USE = re.compile(r"^(is )?(active|enabled|included?|in use|used?|id|no|nr)$|^$")
_SHORTEST_SHIFT = 24  # minutes. Up to this, a bare number may have been meant as hours


def limit_columns(header: Row, rows: Sequence[Row], headings: Mapping[str, str]) -> dict[str, int]:
    """For each role, the column that `--columns` names, or else the one whose heading says so."""
    given = {role: headers.find_heading(header, heading) for role, heading in headings.items()}
    found = {role: given[role] for role in ROLES if given.get(role) is not None}
    said = {
        column: _role(heading, [row.cell(column) for row in rows])
        for column, heading in enumerate(header.cells)
        if column not in given.values()
    }
    for role in ROLES:
        rivals = [column for column in said if said[column] == role and role not in found]
        rivals = [c for c in rivals if headers.key(header.cells[c]) == headers.key(role)] or rivals
        if len(rivals) > 1:
            raise headers.rival_columns(header, rivals, role, f"give --columns {role}=HEADING")
        if rivals:
            found[role] = rivals[0]
    return {role: column for role, column in found.items() if column is not None}


def _role(heading: str, column: list[str]) -> str | None:
    """A shift may be a length, or hours such as 6:00-14:00."""
    role = limit_role(heading)
    windows = (time_cells.window(cell) for cell in column if not time_cells.is_length(cell))
    has_ends = any(each not in (None, time_cells.Window()) for each in windows)
    return "window" if role == "shift" and has_ends else role


def mark_columns(header: Row, rows: Sequence[Row], named: int | None) -> dict[int, str]:
    """Those such as `chilled`, with yes or no, that may each be a skill, and its name."""
    return {
        column: lists.skill_headed(heading)
        for column, heading in enumerate(header.cells)
        if lists.are_marks(stated := [row.cell(column) for row in rows])
        if any(stated) and not limit_role(heading)
        if column == named or not (is_figure(heading) or _IN_USE.search(spelt(heading)))
    }


def skills_of(rows: Sequence[Row], listed: int | None, marks: Mapping[int, str]) -> list[list[str]]:
    """Those of each row, from a column of lists and from the columns of marks."""
    columns = sorted({*marks, *([] if listed is None else [listed])})
    return [
        [x for c in columns for x in lists.skills_in(row.cell(c), marks.get(c))] for row in rows
    ]


def has_hours(rows: Sequence[Row], columns: Mapping[str, int]) -> bool:
    stated = (row.cell(columns.get(role)) for role in HOURS for row in rows)
    return not all(map(time_cells.is_blank, stated))


def read_limits(
    sheet: Sheet,
    header: Row,
    rows: Sequence[Row],
    columns: Mapping[str, int],
    loads: Collection[int],
    marks: Mapping[int, str],
    options: ReadOptions,
    night_ends: float,
) -> list[dict[str, Any]]:
    """For each row, the keywords of its `Vehicle`. A further load goes by its heading here."""
    figures = [columns[role] for role in _FIGURES if role in columns] + list(loads)
    numerals = Numerals(sheet.converted(_bare), header, figures, options.decimal)

    def figure(row: Row, column: int | None) -> float | None:
        cell = row.cell(column)
        if column is None or lists.is_blank(cell) or cell.lower() in {*NO_LIMIT, "none"}:
            return None
        bare = row._replace(cells=list(map(_bare, row.cells)))
        return tidy(numerals.read(bare, column, quoted(header.cells[column])))

    _note_inferred(header, columns)
    named = {cells.heading_with_unit(header, rows, column): column for column in loads}
    skills = skills_of(rows, columns.get("skills"), marks)
    hours = _hours(sheet, header, rows, columns, options, night_ends)
    return [
        {
            **{role: figure(row, columns.get(role)) for role in _FIGURES},
            "max_loads": {heading: figure(row, column) for heading, column in named.items()},
            "skills": own_skills,
            **own_hours,
        }
        for row, own_skills, own_hours in zip(rows, skills, hours, strict=True)
    ]


def _bare(cell: str) -> str:
    return _UNIT.sub("", cell) if _UNIT.search(cell) else cells.bare(cell, is_load=True)


def _hours(
    sheet: Sheet,
    header: Row,
    rows: Sequence[Row],
    columns: Mapping[str, int],
    options: ReadOptions,
    night_ends: float,
) -> list[dict[str, float]]:
    """They are written as a customer's are, and a shift like the length of a visit."""
    for role in set(HOURS) & set(columns):
        header = headers.assigned(header, columns[role], "service" if role == "shift" else role)
    others = set(range(len(header.cells))) - {columns.get(role) for role in HOURS}
    header = header._replace(cells=["" if c in others else x for c, x in enumerate(header.cells)])
    table = TimeTable(sheet, header, rows, (), options.decimal)
    windows = [table.window(row) for row in rows]
    clock, hours = Clock([end for window in windows for end in window], options.clock), []
    for row, window in zip(rows, windows, strict=True):
        opens, closes = (clock.read(end).minutes for end in window)
        opens += DAY * (opens <= night_ends)
        closes += DAY * (closes <= night_ends or closes <= opens or closes == 0)
        stated = {"shift": table.service(row, "the shift"), "opens": opens, "closes": closes}
        hours.append({role: minutes for role, minutes in stated.items() if not isnan(minutes)})
        cell = row.cell(column := columns.get("shift", -1))
        is_short = stated["shift"] <= _SHORTEST_SHIFT
        if is_short and time_cells.is_bare(cell) and not table.units[column]:
            warn(
                f"{row.place}: the shift is read as {cell} minutes; if you mean hours, "
                f"write {cell}h, or add (h) to the heading"
            )
    return hours


def _note_inferred(header: Row, columns: Mapping[str, int]) -> None:
    if taken := [
        f"{quoted(header.cells[column])} as {role}"
        for role, column in columns.items()
        if headers.key(header.cells[column]) != headers.key(role)
    ]:
        note(f"{header.place}: the limits take {', '.join(taken)}")

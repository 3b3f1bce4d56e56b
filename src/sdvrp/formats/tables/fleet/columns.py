"""Which columns of a table of vehicles hold their capacity, count, costs and names."""

import re
from collections.abc import Collection, Mapping, Sequence

from sdvrp.formats.options.fleets import NO_LIMIT
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.fleet.headings import (
    VEHICLE,
    capacity_rank,
    cost_role,
    is_count,
    limit_role,
)
from sdvrp.formats.tables.headers import FLEET_ROLES
from sdvrp.formats.tables.loads import is_a_bound
from sdvrp.formats.tables.measures import load_measures
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import has_digit, note, quoted
from sdvrp.support.errors import InputError

_NAMES: tuple[str, ...] = (
    "name|nom|nombre|bezeichnung|名称",
    "type|typ|tipo|class|category|model|车型|类型",
)
_NAMES += (f"id|code|plate|registration|reg|label|description|number|no|nr|{VEHICLE}",)


def has_capacity(header: Row, headings: Mapping[str, str], *, plainly: bool) -> bool:
    ranks = [rank for rank in map(capacity_rank, header.cells) if rank is not None]
    ranks += [1 for heading in header.cells if headers.key(heading) == "capacity"]
    return "capacity" in _given(header, headings) or any(rank < 2 or not plainly for rank in ranks)


def figure_columns(
    header: Row,
    rows: Sequence[Row],
    headings: Mapping[str, str],
    demand_heading: str,
    limits: Collection[int],
) -> dict[str, int]:
    """Among those that are no `limits`."""
    columns = [column for column in range(len(header.cells)) if column not in limits]
    given = _given(header, headings)
    figures = {role: given[role] for role in FLEET_ROLES if role in given}
    free = [c for c in columns if c not in figures.values() and _has_figures(header, rows, c)]
    for role in FLEET_ROLES:
        if role not in figures and (rivals := _rivals(header, rows, free, role, demand_heading)):
            if len(rivals) > 1:
                raise headers.rival_columns(header, rivals, role, f"give --columns {role}=HEADING")
            figures[role] = rivals[0]
            free.remove(rivals[0])
    if "capacity" not in figures and (odd := headers.find_heading(header, "capacity")) is not None:
        raise InputError(
            f"{header.place}: the unit of {quoted(header.cells[odd])} is not that of a load; "
            "--columns capacity=HEADING names the column to take"
        )
    if "capacity" not in figures or not rows:
        raise InputError(f"{header.place}: no vehicle with a capacity follows the header")
    _report(header, {r: c for r, c in figures.items() if r not in given})
    return figures


def load_columns(header: Row, rows: Sequence[Row], headings: Mapping[str, str]) -> list[int]:
    """Those that may limit a further load: all that hold loads, but for a sure capacity."""
    given = _given(header, headings)
    free = [c for c in range(len(header.cells)) if _has_figures(header, rows, c)]
    rivals = (
        [given["capacity"]] if "capacity" in given else _rivals(header, rows, free, "capacity", "")
    )
    return [
        column
        for column in free
        if [column] != rivals and not limit_role(heading := header.cells[column])
        if capacity_rank(heading) is not None or (is_a_bound(heading) and not is_count(heading))
    ]


def name_columns(
    header: Row, rows: Sequence[Row], headings: Mapping[str, str], taken: Collection[int]
) -> list[int]:
    """The likeliest first. Failing a heading that says so, the first, if it holds words."""
    if "name" in (given := _given(header, headings)):
        return [given["name"]]
    columns = [column for column in range(len(header.cells)) if column not in taken]
    named = [
        column
        for words in _NAMES
        for column in columns
        if re.fullmatch(f"{VEHICLE}?(type)?({words})", headers.key(header.cells[column]))
    ]
    first = [row.cell(0) for row in rows if row.cell(0)]  # a total may have none
    has_words = bool(first) and all(any(map(str.isalpha, cell)) for cell in first)
    return list(dict.fromkeys(named)) or [0] * (has_words and 0 in columns)


def _given(header: Row, headings: Mapping[str, str]) -> dict[str, int]:
    found = {role: headers.find_heading(header, heading) for role, heading in headings.items()}
    return {role: column for role, column in found.items() if column is not None}


def _rivals(header: Row, rows: Sequence[Row], free: list[int], role: str, demand: str) -> list[int]:
    fitting = [column for column in free if _fits(header.cells[column], role)]
    plain = [c for c in fitting if headers.key(header.cells[c]) == headers.key(role)]
    if len(plain) == 1:
        return plain
    if role == "count":
        return [c for c in fitting if c or not _is_numbering(header, rows)]
    if role != "capacity":
        return fitting
    ranks = {c: capacity_rank(header.cells[c]) or 1 for c in fitting}
    best = [c for c, rank in ranks.items() if rank == min(ranks.values())]
    return [c for c in best if load_measures(header.cells[c]) & load_measures(demand)] or best


def _fits(heading: str, role: str) -> bool:
    if role == "capacity":
        return capacity_rank(heading) is not None
    return is_count(heading) if role == "count" else cost_role(heading) == role


def _has_figures(header: Row, rows: Sequence[Row], column: int) -> bool:
    """`Available` may hold yes and no."""
    cells = [row.cell(column).lower() for row in rows]
    is_plain = headers.key(header.cells[column]) in map(headers.key, FLEET_ROLES)
    return (
        is_plain
        or any(map(has_digit, cells))
        or not any(cells)
        or bool(set(cells) & NO_LIMIT - {""})
    )


def _is_numbering(header: Row, rows: Sequence[Row]) -> bool:
    is_ambiguous = headers.key(header.cells[0]) in ("number", "num", "n", "vehicles", "trucks")
    if len(rows) > 2 and not rows[-1].cell(0):  # a total has no number
        rows = rows[:-1]
    return is_ambiguous and all(row.cell(0) == str(k) for k, row in enumerate(rows, 1))


def _report(header: Row, inferred: dict[str, int]) -> None:
    headings = {role: header.cells[column] for role, column in inferred.items()}
    if taken := [
        f"{quoted(heading)} as {role}"
        for role, heading in headings.items()
        if headers.key(heading) != headers.key(role)
    ]:
        note(f"{header.place}: the fleet takes {', '.join(taken)}")

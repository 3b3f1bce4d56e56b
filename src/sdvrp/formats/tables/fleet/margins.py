"""The rows of a table of vehicles that are not vehicles: units, totals and notes."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from sdvrp.formats.tables import headers
from sdvrp.formats.tables.measures import in_brackets
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError

_ALL = re.compile(r"(all|overall|combined|whole|entire)?(the)?(fleet|vehicles|types)?|alle|tous")


def with_units(header: Row, rows: list[Row]) -> tuple[Row, list[Row]]:
    """A row of units below the header is part of its headings."""
    if len(rows) < 2 or rows[0].cells[0] or any(cell[:1].isdigit() for cell in rows[0].cells):
        return header, rows
    units = map(rows[0].cell, range(len(header.cells)))
    cells = [
        f"{heading} ({unit})" if unit and not in_brackets(heading) else heading
        for heading, unit in zip(header.cells, units, strict=True)
    ]
    return header._replace(cells=cells), rows[1:]


def without_labelled(rows: Sequence[Row]) -> list[Row]:
    """Without the totals that say so, and notes below a gap."""
    kept: list[Row] = []
    for row in rows:
        first, *others = filter(None, row.cells)
        is_note = kept and not others and row.number > kept[-1].number + 1 and first[0].isalpha()
        is_total = headers.is_totals_label(first) and not re.match("(?i)average|mean", first)
        if is_note or (kept and is_total):
            warn(f"{row.place}: {quoted(first)} is taken as a total or a note, and left out")
        else:
            kept.append(row)
    return kept


def without_sums(
    rows: Sequence[Row], figures: Mapping[str, int], labels: Sequence[int], numerals: Numerals
) -> list[Row]:
    """Without a row that names no vehicle, and adds up all that do, or the group above it."""
    sizes = {row.number: _size(row, figures, numerals) for row in rows}
    named = [row for row in rows if any(_is_a_name(row.cell(c)) for c in labels)]
    if not named:
        *above, last = sizes.values()
        if "count" in figures and len(above) > 1 and _adds_up(last, above):
            warn(f"{rows[-1].place}: this adds up the rows above, but is taken as vehicles too")
        return list(rows)
    everything, numbers = [sizes[row.number] for row in named], {row.number for row in named}
    kept, group = [], list[tuple[float, float]]()
    for row in rows:
        size = sizes[row.number]
        if row.number in numbers:
            group.append(size)
        elif _adds_up(size, group) or _adds_up(size, everything):
            note(f"{row.place}: this row is a total of others, and is left out")
            group = []
            continue
        elif len(group) > 1 and size[1] == sum(count for _, count in group):
            warn(f"{row.place}: its count is the total of those above, but is taken as vehicles")
        kept.append(row)
    return kept


def _is_a_name(cell: str) -> bool:
    return not (headers.is_totals_label(cell) or _ALL.fullmatch(headers.key(cell)))


def _size(row: Row, figures: Mapping[str, int], numerals: Numerals) -> tuple[float, float]:
    """The capacity and the count, or NaN for one that is not stated."""

    def figure(role: str) -> float:
        with suppress(InputError, KeyError):
            return numerals.read(row, figures[role], role)
        return math.nan

    return figure("capacity"), figure("count")


def _adds_up(total: tuple[float, float], parts: Sequence[tuple[float, float]]) -> bool:
    """The total of capacities may or may not allow for the counts."""
    capacity, count = total
    if not parts or (math.isnan(count) and (len(parts) == 1 or math.isnan(capacity))):
        return False
    sums = sum(size for size, _ in parts), sum(size * number for size, number in parts)
    counted = sum(number for _, number in parts if not math.isnan(number))
    return (math.isnan(count) or count == counted) and (
        math.isnan(capacity) or any(math.isclose(capacity, each) for each in sums)
    )

"""The rows of a customer table that are not places: units, totals and notes."""

import math
from contextlib import suppress

from sdvrp.formats.tables.headers import is_totals_label, words
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import has_digit, quoted, warn
from sdvrp.support.errors import InputError


def without_units(rows: list[Row], label: int) -> list[Row]:
    is_units = rows and not rows[0].cell(label) and not has_digit("".join(rows[0].cells))
    return rows[1:] if is_units else rows


def without_notes(rows: list[Row]) -> list[Row]:
    """Notes are lone cells at the end, below a gap or below the totals."""
    start = len(rows)
    while start > 1 and sum(map(bool, rows[start - 1].cells)) == 1:
        start -= 1
    for end in range(start, len(rows)):
        above, row = rows[end - 1], rows[end]
        if row.number > above.number + 1 or _has_totals_label(above):
            warn(f"{row.place}: this and what follows is taken as a note, and left out")
            return rows[:end]
    return rows


def without_subtotals(rows: list[Row], axes: list[int]) -> list[Row]:
    """A subtotal has such a label, and no coordinates."""
    kept = []
    for row in rows:
        if any(map(row.cell, axes)) or not _has_totals_label(row):
            kept.append(row)
        elif not all(word == "grand" or is_totals_label(word) for word in words(_label(row))):
            warn(f"{row.place}: {quoted(_label(row))} has no coordinates, so is taken as a total")
    return kept


def without_total(rows: list[Row], label: int, summed: int | None, numerals: Numerals) -> list[Row]:
    """A customer may be called Total, so the last row must also add up the `summed` column."""
    if len(rows) < 3 or (rows[-1].cell(label) and not _has_totals_label(rows[-1])):
        return rows
    *above, last = rows
    is_bare = len(words(last.cell(label))) <= 1 and not has_digit(last.cell(summed))
    if is_bare or (summed is not None and _is_sum(last, above, summed, numerals)):
        return above
    if last.cell(label):
        warn(f"{last.place}: {quoted(last.cell(label))} is not a sum, so it counts as a customer")
    return rows


def _is_sum(last: Row, above: list[Row], column: int, numerals: Numerals) -> bool:
    with suppress(InputError):
        filled = [last, *(row for row in above if has_digit(row.cell(column)))]
        stated, *parts = (numerals.read(row, column, "", signed=True) for row in filled)
        return math.isclose(stated, sum(parts), rel_tol=0.01)  # the parts may be shown rounded
    return last.cell(column).startswith("=")  # a formula that was never worked out


def _label(row: Row) -> str:
    return next(filter(None, row.cells))


def _has_totals_label(row: Row) -> bool:
    return is_totals_label(_label(row))

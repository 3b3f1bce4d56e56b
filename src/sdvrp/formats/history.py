"""Observed demands: one row for each observation, or one for each customer with a column a day."""

import calendar
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sdvrp.checks import Floats
from sdvrp.demand import Tables
from sdvrp.errors import InputError
from sdvrp.formats import headers, units
from sdvrp.formats.companions import open_tables
from sdvrp.formats.instance import Instance
from sdvrp.formats.names import Names
from sdvrp.formats.numerals import Numerals
from sdvrp.formats.options import ReadOptions
from sdvrp.formats.sheets import Row, Sheet
from sdvrp.formats.text import has_digit, located, quoted, warn

_NO_RECORD = {"", "-", "–", "—", "na", "n/a", "#n/a", "null"}
_WEEKDAYS = {name.lower()[:size] for name in calendar.day_name for size in (3, 4, 9)}
_MONTHS = {name.lower()[:size] for name in calendar.month_name[1:] for size in (3, 4, 9)}
_WORDS_OF_A_DAY = {
    *_WEEKDAYS,
    *_MONTHS,
    *("day", "d", "date", "week", "wk", "w", "kw", "t", "z", "tag", "jour", "demand", "qty"),
    *("st", "nd", "rd", "th", "am", "pm", "年", "月", "日"),
}
_DAY_AND_MONTH = re.compile(r"[0-3]?\d[. -]+[^\W\d]{3,5}\.?([ -]\d{2,4})?")  # in any language
_OF_A_CUSTOMER = ("id", "name", "kind", "x", "y", "lat", "lon", "demand")


class _Layout(NamedTuple):
    id: int
    quantities: list[int]
    date: int | None = None
    is_wide: bool = False


def read_history(
    path: Path, sheets: Sequence[Sheet], ids: Sequence[str], decimal: str | None
) -> list[Floats]:
    """Each customer's observed demands. A day with no record is left out, and a zero is kept."""
    found = headers.locate_table(path, sheets, _dated_layout)
    found = found or headers.locate_table(path, sheets, _any_layout)
    if found is None:
        raise headers.missing_columns(
            path, sheets, ("id", "date", "demand"), lambda _: "id, date and demand, or id and days"
        )
    sheet, header, layout = found
    if layout.is_wide:
        _warn_of_unused_columns(header, layout)
    else:
        layout = layout._replace(id=_customer_column(sheet, header, Names(ids)))
    numerals = Numerals(sheet, header, layout.quantities, decimal)
    observed, dates = defaultdict[int, list[float]](list), Counter[tuple[int, str]]()
    rows = Counter[int]()
    for node, row in _customer_rows(sheet, header, layout, ids):
        columns = [c for c in layout.quantities if row.cell(c).lower() not in _NO_RECORD]
        observed[node] += [numerals.read(row, c, _name(header, layout, c)) for c in columns]
        rows[node] += 1
        if row.cell(layout.date):
            dates[node, row.cell(layout.date)] += 1
    if lacking := [ids[node] for node in range(1, len(ids)) if not observed[node]]:
        raise InputError(
            f"{sheet.source}: the history has no record of {_some(lacking)}; "
            "write 0 for a day without demand"
        )
    observations = [np.array(observed[node]) for node in range(1, len(ids))]
    days = max(len({date for _, date in dates}), max(rows.values()) * len(layout.quantities))
    _warn_of_gaps(sheet.source, observations, days)
    if repeated := [(ids[node], date) for (node, date), n in dates.items() if n > 1]:
        warn(
            f"{sheet.source}: {quoted(repeated[0][0])} has several rows for {repeated[0][1]}; "
            "each row counts as a day of its own, so add up a day's deliveries first"
        )
    return observations


def _dated_layout(_: Sheet, header: Row) -> _Layout | None:
    roles = headers.roles_in(header, ("id", "date", "demand"))
    days = [column for column, heading in enumerate(header.cells) if _is_day(heading)]
    if len(roles) == 3 and len(days) < 2:
        return _long_layout(header)
    label = headers.column_of(header, "id") if days else None
    if label is None and len(days) > 1 and days[0] > 0 and not has_digit(header.cells[0]):
        # A pivot table's corner is blank, or holds a caption.
        label = days[0] - 1 if not any(header.cells[: days[0] - 1]) else None
        label = label if all(map(_is_dated, (header.cells[day] for day in days))) else None
    return None if label is None else _Layout(label, days, is_wide=True)


def _any_layout(_: Sheet, header: Row) -> _Layout | None:
    """Without dates: rows of id and demand, or an id and columns by any name."""
    roles = headers.roles_in(header, ("id", "date", "demand"))
    if "id" not in roles or sum(map(bool, header.cells)) < 2:
        return None
    if "demand" in roles or "date" in roles:
        return _long_layout(header) if "demand" in roles else None
    label, others = headers.column_of(header, "id"), _unexplained_columns(header)
    return _Layout(label or 0, others, is_wide=True) if others else None


def _long_layout(header: Row) -> _Layout:
    label, demand, date = (headers.column_of(header, role) for role in ("id", "demand", "date"))
    return _Layout(label or 0, [demand or 0], date)


def _customer_column(sheet: Sheet, header: Row, names: Names) -> int:
    """An export may number its rows under "id". The customers' column is known, and repeats."""
    rows = list(islice(sheet.body(header), 1_000))

    def fit(column: int) -> tuple[int, int]:
        nodes = [names.find(row.cell(column)) for row in rows]
        return -nodes.count(None), -len(set(nodes))

    return max(headers.columns_of(header, "id"), key=fit)


def _is_day(heading: str) -> bool:
    parts = set(headers.words(heading))
    if parts <= _WORDS_OF_A_DAY:
        return has_digit(heading) or bool(parts & _WEEKDAYS)
    return bool(_DAY_AND_MONTH.fullmatch(heading))


def _is_dated(heading: str) -> bool:
    """More than a bare number, which might be a quantity in a row of data."""
    return not re.fullmatch(r"\d+([.,]\d+)?", heading)


def _unexplained_columns(header: Row) -> list[int]:
    return [
        column
        for column, heading in enumerate(header.cells)
        if heading
        and not headers.is_totals_label(heading)
        and not headers.roles_in(header._replace(cells=[heading]), _OF_A_CUSTOMER)
    ]


def _warn_of_unused_columns(header: Row, layout: _Layout) -> None:
    used = {layout.id, *layout.quantities}
    if unused := [header.cells[c] for c in _unexplained_columns(header) if c not in used]:
        warn(f"{header.place}: left out, as it is not a day: the column {_some(unused)}")


def _customer_rows(
    sheet: Sheet, header: Row, layout: _Layout, ids: Sequence[str]
) -> Iterator[tuple[int, Row]]:
    names, strangers, first_use = Names(ids), dict[str, None](), dict[int, int]()
    nameless = None
    for row in sheet.body(header):
        if nameless:  # only the last row may be an unlabelled total
            raise InputError(f"{nameless.place}: the id is empty")
        name = row.cell(layout.id)
        if node := names.find(name):
            if layout.is_wide and (first := first_use.setdefault(node, row.number)) != row.number:
                raise InputError(f"{row.place}: {quoted(name)} is in row {first} too")
            yield node, row
        elif node is None and not headers.is_totals_label(next(filter(None, row.cells))):
            if not name and row.cell(layout.date):
                raise InputError(f"{row.place}: the id is empty")
            nameless = None if name else row
            strangers[name] = None
    if unknown := list(filter(None, strangers)):
        warn(f"{sheet.source}: left out, as it is not among the customers: {_some(unknown)}")


def _name(header: Row, layout: _Layout, column: int) -> str:
    return f"the demand under {quoted(header.cells[column])}" if layout.is_wide else "the demand"


def _warn_of_gaps(source: str, observations: list[Floats], days: int) -> None:
    missing = [days - len(each) for each in observations if len(each) < days]
    if missing:
        warn(
            f"{source}: {len(missing)} customer(s) have no record for some of the {days} days "
            f"({sum(missing):,} in all); a missing day is left out, and only a 0 means no demand"
        )


def _some(names: Sequence[str]) -> str:
    return quoted(names[0]) + (f" and {len(names) - 1} more" if len(names) > 1 else "")


_MUCH_MORE_VARIABLE = 2


def observed_demand(
    path: Path, instance: Instance, options: ReadOptions, capacities: Iterable[float]
) -> tuple[Tables, float]:
    """The demand of a history, and the unit in which it is counted."""
    observations = read_history(path, open_tables(path, options), instance.ids, options.decimal)
    unit = options.unit or units.unit_for_history(capacities, observations)
    with located(path):
        tables = units.tables_in_units(observations, unit)
    if tables.dispersion > _MUCH_MORE_VARIABLE:
        warn(
            f"{path}: demand is much more variable than Poisson (its variance is "
            f"{tables.dispersion:.1f} times its mean); the plan allows for that, "
            "but one made from the means alone would not"
        )
    return tables, unit

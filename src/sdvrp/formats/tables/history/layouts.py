"""Where a history keeps its customers, its days and its quantities."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from sdvrp.formats.ids import Names
from sdvrp.formats.tables import dates, headers, trade_words
from sdvrp.formats.tables.blocks import Block
from sdvrp.formats.tables.dates import dated_columns
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import has_digit

ROLES = ("id", "date", "demand")
_OF_A_CUSTOMER = ("id", "name", "kind", "x", "y", "lat", "lon", "demand")
_MONTHS = "january february march april may june july august september october november december"
_WEEKDAYS = {name.lower()[:size] for name in dates.WEEKDAYS for size in (3, 4, 9)}
_WORDS_OF_A_DAY = {
    *_WEEKDAYS,
    *(name[:size] for name in _MONTHS.split() for size in (3, 4, 9)),
    *("day", "d", "date", "week", "wk", "w", "kw", "t", "z", "tag", "jour", "demand", "qty"),
    *("st", "nd", "rd", "th", "am", "pm", "年", "月", "日"),
}
_PERIODS = {
    "year": {"year", "yr", "jahr", "annee", "ano", "年"},
    "month": {"month", "monat", "mois", "mes", "月"},
    "week": {"week", "wk", "kw", "woche", "semaine", "semana"},
}
_ROWS_OF_EVIDENCE = 20_000
_DAY_AND_MONTH = re.compile(r"[0-3]?\d[. -]+[^\W\d]{3,5}\.?([ -]\d{2,4})?")  # in any language


class Layout(NamedTuple):
    """A row for each order, a column for each day (wide), or one for each customer (no id)."""

    id: int | None
    quantities: list[int]
    date: int | None = None
    is_wide: bool = False
    periods: Mapping[str, int] = {}
    """The columns of the year, the month or the week, where the date alone does not tell a day."""

    @property
    def is_long(self) -> bool:
        return self.id is not None and not self.is_wide

    def days(self, block: Block) -> list[str]:
        """Each line's day, as the file writes it."""
        days = list(map(dates.day_of, block.column(self.date)))
        if not {"year", "month"} <= self.periods.keys():
            return days
        years, months = (block.column(self.periods[name]) for name in ("year", "month"))
        parts = zip(years, months, days, strict=True)
        return ["-".join(each) if each[2].isdigit() else each[2] for each in parts]


def find_layout(
    path: Path, sheets: Sequence[Sheet], ids: Sequence[str], headings: Mapping[str, str]
) -> tuple[Sheet, Row, Layout]:
    """By the headings where they are known ones, or else by what stands under them."""
    finder = _Finder(ids, headings)
    for recognise in (finder.dated, finder.undated, finder.transposed, finder.by_content):
        if found := headers.locate_table(path, sheets, recognise):
            sheet, header, layout = found
            return sheet, header, finder.checked(sheet, header, layout)
    needs = "id, date and demand, or id and days; --columns says which heading is which"
    raise headers.missing_columns(path, sheets, ROLES, lambda _: needs)


def unexplained_columns(header: Row) -> list[int]:
    """Those with a heading that is no total, and says nothing of a customer."""
    return [
        column
        for column, heading in enumerate(header.cells)
        if heading
        and not headers.is_totals_label(heading)
        and not headers.roles_in(header._replace(cells=[heading]), _OF_A_CUSTOMER)
    ]


class _Finder:
    def __init__(self, ids: Sequence[str], headings: Mapping[str, str]) -> None:
        self.names, self.customers = Names(ids), len(ids) - 1
        self.headings = {role: headings[role] for role in ROLES if role in headings}
        self._values: dict[tuple[int, int], dict[str, int]] = {}

    def dated(self, sheet: Sheet, header: Row) -> Layout | None:
        days = self._days(header)
        if len(days) < 2 and all(self._candidates(header, role) for role in ROLES):
            return self._long(header)
        label = self._column(header, "id") if days else None
        if label is None and len(days) > 1 and days[0] > 0 and not has_digit(header.cells[0]):
            # A pivot table's corner is blank, or holds a caption.
            label = days[0] - 1 if not any(header.cells[: days[0] - 1]) else None
            label = label if all(_is_dated(header.cells[day]) for day in days) else None
        if label is None or self._is_data(sheet, header):
            return None
        return Layout(label, days, is_wide=True)

    def undated(self, sheet: Sheet, header: Row) -> Layout | None:
        """Rows of id and demand, or an id and columns by any name."""
        if (
            not self._candidates(header, "id")
            or _filled(header) < 2
            or self._is_data(sheet, header)
        ):
            return None
        if self._candidates(header, "demand"):
            return self._long(header)
        rows = sample(sheet, header)
        if self._candidates(header, "date") or dated_columns(rows):
            return None
        label = self._column(header, "id")
        others = [column for column in unexplained_columns(header) if column != label]
        texts = [column for column in others if not _has_numbers(rows, column)]
        if not others or self._best_match(sheet, header, texts) is not None:
            return None
        return Layout(label, others, is_wide=True)

    def transposed(self, sheet: Sheet, header: Row) -> Layout | None:
        """The days run down the first column, and each customer has a column."""
        columns = [c for c, cell in enumerate(header.cells) if c and self.names.find(cell)]
        is_most = 2 * len(columns) > min(self.customers, _filled(header) - 1)
        if not is_most or self.names.find(header.cells[0]):
            return None
        if 0 in self._candidates(header, "date") or 0 in dated_columns(sample(sheet, header)):
            others = [c for c in range(1, len(header.cells)) if header.cells[c]]
            return Layout(None, others, 0)
        return None

    def by_content(self, sheet: Sheet, header: Row) -> Layout | None:
        """The id is the column that holds the customers, whatever its heading."""
        rows = sample(sheet, header)
        if not rows or _filled(header) < 2 or 2 * _filled(header) < max(map(_filled, rows)):
            return None
        days, demand = self._days(header), self._column(header, "demand")
        date = self._date_column(header, rows) if len(days) < 2 else None
        free = [c for c in range(len(header.cells)) if c not in (*days, demand, date)]
        label = self._given(header).get("id", self._best_match(sheet, header, free))
        if label is None or self.names.find(header.cells[label]) is not None:
            return None
        others = [column for column in unexplained_columns(header) if column not in (label, date)]
        if len(days) > 1 or (demand is None and date is None):
            return Layout(label, days or others, is_wide=True) if days or others else None
        if demand is not None:
            return Layout(label, [demand], date)
        others = [c for c in others if c not in dated_columns(rows) and _has_numbers(rows, c)]
        others = _likeliest_quantities(header, others)
        return Layout(label, others, date) if len(others) == 1 else None

    def checked(self, sheet: Sheet, header: Row, layout: Layout) -> Layout:
        """With the columns of ids and dates that the rows bear out."""
        if layout.id is None:
            return layout
        rows, label = sample(sheet, header, 1_000), layout.id
        if not layout.is_wide:
            date = self._date_column(header, rows[:30])
            layout = layout._replace(date=date, periods=_periods(header, rows[:30], date))
            # An export may number its rows under "id". The customers' column is known, and repeats.
            headed = _apart_from_lines(header, self._candidates(header, "id"))
            label = max(headed or [label], key=lambda c: self._fit(rows, c))
        is_sure = self._is_match(sheet, header, label) and _apart_from_lines(header, [label])
        if "id" not in self._given(header) and not is_sure:
            free = set(range(len(header.cells))) - {*layout.quantities, layout.date}
            better = self._best_match(sheet, header, sorted(free), label)
            label = label if better is None else better
        return layout._replace(id=label)

    def _is_data(self, sheet: Sheet, row: Row) -> bool:
        """A customer or a date with more of them below is no heading."""
        below = sample(sheet, row)
        named = [c for c, cell in enumerate(row.cells) if self.names.find(cell)]
        named = [column for column in named if headers.words(row.cells[column])]
        if any(all(self.names.find(each.cell(c)) for each in below[:1]) for c in named):
            return True
        return any(dates.is_date(row.cell(column)) for column in dated_columns(below))

    def _given(self, header: Row) -> dict[str, int]:
        """The columns that the user has named, of those that this table has."""
        found = {role: headers.find_heading(header, name) for role, name in self.headings.items()}
        return {role: column for role, column in found.items() if column is not None}

    def _candidates(self, header: Row, role: str) -> list[int]:
        return headers.columns_of(headers.with_headings(header, self.headings), role)

    def _column(self, header: Row, role: str) -> int | None:
        return headers.column_of(headers.with_headings(header, self.headings), role)

    def _days(self, header: Row) -> list[int]:
        given = self._given(header).values()
        return [c for c, heading in enumerate(header.cells) if c not in given and is_day(heading)]

    def _long(self, header: Row) -> Layout:
        """Of several columns that are headed like an id, `checked` takes the right one."""
        date, demand = self._column(header, "date"), self._column(header, "demand")
        return Layout(self._candidates(header, "id")[0], [demand or 0], date)

    def _date_column(self, header: Row, rows: list[Row]) -> int | None:
        """The one with such a heading, unless another says more of the days."""
        headed = self._candidates(header, "date")
        others = () if "date" in self._given(header) else dated_columns(rows)
        dated = [c for c in others if c not in self._candidates(header, "id")]
        dated = [c for c in dated if c in headed or not _is_a_reference(header.cell(c))]
        return next(iter([c for c in headed if c in dated] + dated + headed), None)

    def _fit(self, rows: list[Row], column: int) -> tuple[int, int]:
        """Few strangers, and then few different ids. Some lines may have no customer."""
        cells = [row.cell(column) for row in rows]
        cells = list(filter(None, cells)) if 2 * cells.count("") < len(cells) else cells
        nodes = list(map(self.names.find, cells))
        return -nodes.count(None), -len(set(nodes))

    def _values_in(self, sheet: Sheet, header: Row, column: int) -> list[str]:
        """The different cells of a column, in as many rows as can be looked at quickly."""
        if (key := (id(sheet), column)) not in self._values:
            rows = islice(sheet.rows(), _ROWS_OF_EVIDENCE)
            self._values[key] = {row.cell(column): row.number for row in rows}
        return [cell for cell, last in self._values[key].items() if cell and last > header.number]

    def _is_match(self, sheet: Sheet, header: Row, column: int) -> bool:
        """Whether a column holds most of the customers."""
        nodes = set(map(self.names.find, self._values_in(sheet, header, column))) - {None, 0}
        return 2 * len(nodes) > self.customers

    def _is_partial_match(self, sheet: Sheet, header: Row, column: int) -> bool:
        """Whether it holds mostly customers. Small numbers may do so by chance."""
        values = self._values_in(sheet, header, column)
        known = [cell for cell in values if self.names.find(cell) is not None]
        is_headed = column in self._candidates(header, "id") or _is_a_reference(header.cell(column))
        return 2 * len(known) > len(values) and (is_headed or any(map(headers.words, known)))

    def _best_match(
        self, sheet: Sheet, header: Row, columns: list[int], favourite: int | None = None
    ) -> int | None:
        rows = sample(sheet, header, 1_000)
        columns = sorted(columns, key=lambda column: self._fit(rows, column), reverse=True)
        likeliest = _apart_from_lines(header, columns)[:3]
        partial = _apart_from_lines(header, [c for c in columns if c == favourite]) + likeliest
        matches = chain(
            (c for c in likeliest if self._is_match(sheet, header, c)),
            (c for c in partial if self._is_partial_match(sheet, header, c)),
            (c for c in columns[:1] if favourite is None and self._is_match(sheet, header, c)),
        )
        return next(matches, None)


def _apart_from_lines(header: Row, columns: Iterable[int]) -> list[int]:
    """Invoices and items are numbered from 1, as customers may be."""
    return [column for column in columns if not headers.is_of_a_line(header.cell(column))]


def _is_a_reference(heading: str) -> bool:
    return not trade_words.NUMBERING.isdisjoint(headers.heading_words(heading))


def _likeliest_quantities(header: Row, columns: list[int]) -> list[int]:
    """Of several columns of numbers, those that are no prices or references, or name goods."""
    words = {column: headers.heading_words(header.cells[column]) for column in columns}
    columns = [c for c in columns if trade_words.MONEY.isdisjoint(words[c])]
    if len(columns) > 1:
        columns = _apart_from_lines(header, columns)
        columns = [c for c in columns if not trade_words.is_no_order(words[c])]
    goods = [c for c in columns if trade_words.GOODS.intersection(words[c])]
    return goods or columns


def _periods(header: Row, rows: list[Row], date: int | None) -> dict[str, int]:
    if date is None or 2 * sum(dates.is_date(row.cell(date)) for row in rows) > len(rows):
        return {}
    periods, headed = {}, headers.columns_of(header, "date")
    for column, heading in enumerate(header.cells):
        words = headers.heading_words(heading)
        name = next((name for name in _PERIODS if _PERIODS[name].intersection(words)), None)
        if column != date and (name or column in headed):
            periods[name or heading] = column
    return periods


def sample(sheet: Sheet, header: Row, size: int = 30) -> list[Row]:
    below = (row for row in sheet.rows() if row.number > header.number)
    return list(islice((row for row in below if row.cells != header.cells), size))


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _has_numbers(rows: list[Row], column: int) -> bool:
    return 2 * sum(row.cell(column)[:1].isdigit() for row in rows) > len(rows)


def is_day(heading: str) -> bool:
    parts = set(headers.words(heading))
    if parts <= _WORDS_OF_A_DAY:
        return has_digit(heading) or bool(parts & _WEEKDAYS)
    is_named = len(heading) > 2 and dates.is_weekday(heading)
    return is_named or bool(_DAY_AND_MONTH.fullmatch(heading)) or dates.is_date(heading)


def _is_dated(heading: str) -> bool:
    """More than a bare number, which might be a quantity in a row of data."""
    return not re.fullmatch(r"\d+([.,]\d+)?", heading)

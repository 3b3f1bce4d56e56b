"""The times in the rows of one table, each with the place of its cell."""

import re
from collections.abc import Collection, Sequence
from math import nan
from typing import NamedTuple

from sdvrp.formats.ids import some
from sdvrp.formats.options.times import MINUTES_IN, in_minutes, length_of
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.tables.times import cells
from sdvrp.formats.tables.times.columns import time_columns
from sdvrp.formats.tables.times.headings import clock_in, unit_in
from sdvrp.formats.tables.worksheet import shown
from sdvrp.formats.text import note, quoted, require_usable, warn
from sdvrp.support.errors import InputError


class Stated(NamedTuple):
    """One end of a window."""

    place: str = ""
    text: str = ""
    moment: cells.Moment = cells.BLANK
    number: float | None = None
    """What a bare number is worth."""
    unit: str | None = None
    """That of its heading, as `clock_in` gives it."""


class TimeTable:
    def __init__(
        self,
        sheet: Sheet,
        header: Row,
        rows: Sequence[Row],
        figures: Collection[int],
        decimal: str | None,
    ) -> None:
        self.header, self.columns = header, time_columns(header, rows, figures)
        self._numerals = Numerals(sheet, header, [*figures, *self.columns.used], decimal)
        self.units = {c: unit_in(header.cells[c], header.cells) for c in self.columns.used}
        self._clocks = {c: clock_in(header.cells[c], header.cells) for c in self.columns.used}
        self._tell_of_other_windows(rows)

    def service(self, row: Row, name: str = "the service time") -> float:
        column = self.columns.service
        if column is None or cells.is_blank(text := self._text(row, column)):
            return nan
        unit = self.units[column] or "min"
        if unit == "mmss" and text == row.cell(column) and re.fullmatch(r"\d\d?:\d\d", text):
            text = "{}min {}s".format(*text.split(":"))
        if (minutes := length_of(text)) is not None:
            return minutes
        if not cells.is_bare(text.removeprefix("-")) or unit not in MINUTES_IN:
            raise self._fault(row, column, "a length of time, such as 10, 90s or 1:30")
        return in_minutes(self._numerals.read(row, column, name), unit)

    def window(self, row: Row) -> tuple[Stated, Stated]:
        return self._end(row, self.columns.opens, 0), self._end(row, self.columns.closes, 1)

    def _end(self, row: Row, column: int | None, side: int) -> Stated:
        if column is None:
            return Stated()
        text, number = self._text(row, column), None
        if column in self.columns.windows:
            if not (window := cells.window(text)):
                raise self._fault(row, column, "a window, such as 8:00-12:00")
            moment = (window.opens, window.closes)[side]
            row = row._replace(cells=[*row.cells[:column], moment.bare])
        elif stated := cells.moment(text):
            moment = stated
        else:
            raise self._fault(row, column, "a time of day, such as 8:30 or 2:15 PM")
        if moment.bare:
            number = self._numerals.read(row, column, "the time")
        return Stated(self._place(row, column), text, moment, number, self._clocks[column])

    def _text(self, row: Row, column: int) -> str:
        require_usable(row.cell(column))
        return shown(row.cell(column))

    def _place(self, row: Row, column: int) -> str:
        return f"{row.place}, column {quoted(self.header.cells[column])}"

    def _fault(self, row: Row, column: int, wanted: str) -> InputError:
        text = quoted(shown(row.cell(column)))
        return InputError(f"{self._place(row, column)}: expected {wanted}, not {text}")

    def _tell_of_other_windows(self, rows: Sequence[Row]) -> None:
        for column in set(self.columns.windows) & set(self.columns.used):
            windows = [(row, found) for row in rows if (found := cells.window(row.cell(column)))]
            if weekly := [row for row, window in windows if window.names_days]:
                note(
                    f"{self._place(weekly[0], column)}: days of the week are not planned for, so "
                    f"hours such as {quoted(weekly[0].cell(column))} hold on any day"
                )
            if several := [row for row, window in windows if window.has_more]:
                warn(
                    f"{self._place(several[0], column)}: a second window is not planned for, so "
                    f"only the first holds in {some([row.cell(column) for row in several], 3)}"
                )

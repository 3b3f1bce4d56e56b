"""What the bare numbers and the dates in a table's windows mean, taken all together."""

import re
from collections.abc import Sequence
from math import nan
from typing import NamedTuple

from sdvrp.formats.options.times import DAY, MINUTES_IN, hhmm, in_minutes, on_a_clock
from sdvrp.formats.tables.dates import read_dates
from sdvrp.formats.tables.times import cells
from sdvrp.formats.tables.times.time_table import Stated
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError

_LAST_HOUR = 30  # of a day that runs into the next morning
_MOST_HOURS = 72
_MOSTLY = 0.8
_LIKE_MINUTES = {"05", "10", "15", "20", "30", "35", "40", "45", "55"}


class Time(NamedTuple):
    minutes: float = nan
    is_of_day: bool = False
    """It was read off a clock, and not counted from minute 0."""
    day: int | None = None
    """Counted from the first date, if it has a date."""


class Clock:
    def __init__(self, ends: Sequence[Stated], given: str | None) -> None:
        self._given = given
        numbers = [end for end in ends if end.number]
        loose = [x for x in numbers if x.unit == "hours" and (x.number or 0) <= _MOST_HOURS]
        self._hours = "h" if given else _reading_of_hours(loose)
        if not given:
            _require_minutes([end for end in numbers if self._unit(end) is None])
        self._is_dotted = all((end.number or 0) < _LAST_HOUR for end in numbers)
        self._days = _days([end for end in ends if end.moment.date])
        hours = (end for end in numbers if self._unit(end) == "h")
        if end := next((x for x in hours if _decimals(x) in _LIKE_MINUTES), None):
            warn(
                f"{end.place}: {end.moment.bare} is read as decimal hours, so as "
                f"{on_a_clock(self.read(end).minutes)}; for hours and minutes give --clock hhmm"
            )

    def read(self, end: Stated) -> Time:
        if end.moment.minutes is not None:
            return Time(end.moment.minutes, True, self._days.get(end.moment.date))
        if end.number is None:
            return Time()
        unit = self._unit(end) or "min"
        if unit in MINUTES_IN:
            return Time(in_minutes(end.number, unit), unit == "h" or self._given is not None)
        # Beside 8.30, 17 is 17.00.
        is_dotted = unit == "h.mm" or self._is_dotted or end.number % 1
        minutes = hhmm(round(end.number * (100 if is_dotted else 1), 6))
        if minutes is None:
            raise InputError(f"{end.place}: {quoted(end.text)} is no time of day such as 1030")
        return Time(minutes, True)

    def _unit(self, end: Stated) -> str | None:
        """`Opening hours` of 900 are not in hours."""
        if end.unit == "mmss" or (end.unit in ("h", "hours") and (end.number or 0) > _MOST_HOURS):
            return self._given
        return self._given or (self._hours if end.unit == "hours" else end.unit)


def _reading_of_hours(ends: Sequence[Stated]) -> str:
    """Under `Opening hours`, 8.30 is 8:30, and so is 8.5. A spreadsheet makes 8.3 of the first."""
    parted = {_decimals(end): end for end in reversed(ends) if _decimals(end).strip("0")}
    if not parted or any(len(x) > 2 or x == "5" or x[0] > "5" for x in parted):
        return "h"
    end = parted[min(parted)]
    is_sure = any(x.ljust(2, "0") in _LIKE_MINUTES for x in parted)
    is_typed = cells.moment(end.text) is None  # a whole window in one cell
    reading = f"{end.place}: {end.moment.bare} is read as"
    if not (is_sure or is_typed):
        warn(f"{reading} decimal hours; for hours and minutes give --clock hhmm")
        return "h"
    (note if is_sure else warn)(f"{reading} hours and minutes; for decimal hours give --clock h")
    return "h.mm"


def _decimals(end: Stated) -> str:
    return "".join(re.findall(r"[.,](\d+)$", end.moment.bare))


def _require_minutes(ends: Sequence[Stated]) -> None:
    """A bare number is minutes, unless the numbers suggest something else."""
    if not ends:
        return
    numbers = [end.number or 0 for end in ends]
    largest = max(numbers)
    on_clock = [n < 100 * _LAST_HOUR and hhmm(n) is not None for n in numbers]
    end, as_minutes = ends[numbers.index(largest)], on_a_clock(largest)
    doubt = ""
    if largest <= 1:
        doubt = "may be hours or a part of a day; show such cells as times, or give --clock h"
    elif largest <= _LAST_HOUR:
        doubt = "may be hours or minutes; give --clock h (or hhmm, where 8.30 is 8:30)"
    elif all(on_clock):
        doubt = f"may be {on_a_clock(hhmm(largest) or 0)}, or {as_minutes}; give --clock hhmm"
    elif largest > 3 * DAY and largest - min(numbers) < 3 and largest % 1:
        doubt = "may be a spreadsheet's date and time; show such cells as times, or give --clock s"
    elif largest > 3 * DAY:
        doubt = "would pass three days as minutes; give --clock s"
    if doubt:
        raise InputError(f"{end.place}: {end.moment.bare} {doubt} or --clock min")
    reading = f"{end.place}: bare numbers are read as minutes, so {end.moment.bare} is {as_minutes}"
    if sum(on_clock) >= _MOSTLY * len(numbers):
        odd = ends[on_clock.index(False)]
        warn(f"{reading}, though most could be clock times; only such as {odd.moment.bare} cannot")
    else:
        note(f"{reading}; --clock chooses another reading")


def _days(ends: Sequence[Stated]) -> dict[str, int]:
    """For each date as it is written, the days since the first."""
    if not ends:
        return {}
    calendar, dates = read_dates(end.moment.date for end in ends), {}
    for end in ends:
        if not (date := calendar.days[end.moment.date].date):
            raise InputError(f"{end.place}: the date of {quoted(end.text)} is unlike the others")
        dates[end.moment.date] = date
    first, last = min(dates.values()), max(dates.values())
    if last > first:
        warn(
            f"{ends[0].place}: the windows run from {first} to {last}, and are planned as one "
            f"day, whose clock starts on {first} and goes on past 24:00"
        )
    if len({end.moment.zone for end in ends}) > 1:
        warn(f"{ends[0].place}: times are taken as written, though their time zones differ")
    return {written: (date - first).days for written, date in dates.items()}

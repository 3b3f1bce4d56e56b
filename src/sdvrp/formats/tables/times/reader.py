"""From the rows of the depot and the customers to their service times and windows."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from sdvrp.formats.options.day_options import DayOptions
from sdvrp.formats.options.times import DAY, on_a_clock
from sdvrp.formats.stated_times import StatedTimes
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.tables.times import cells
from sdvrp.formats.tables.times.clock import Clock, Time
from sdvrp.formats.tables.times.time_table import Stated, TimeTable
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError

Place = tuple[TimeTable, Row]

_LONG_SERVICE = 180


class _Night(NamedTuple):
    """The hours of a depot that closes on the morning after it opens, as times of day."""

    starts: float
    ends: float


def read_times(
    depots: Sequence[Place | None], table: TimeTable, customers: Sequence[Row], options: DayOptions
) -> StatedTimes:
    """In the order of a problem's nodes. The first depot's hours say which day a time is on."""
    places = [depots[0], *((table, row) for row in customers), *depots[1:]]
    ends = [each[0].window(each[1]) if each else (Stated(), Stated()) for each in places]
    clock = Clock([end for window in ends for end in window], options.clock)
    times = [(clock.read(opens), clock.read(closes)) for opens, closes in ends]
    night = _night(*times[0], options)
    if night:
        note(
            f"{ends[0][1].place}: the depot's hours cross midnight, "
            f"so times up to {on_a_clock(night.ends)} are the next day's"
        )
    windows = [_in_minutes(*window, night) for window in times]
    for (_, end), (opens, closes) in zip(ends, windows, strict=True):
        if closes < opens:
            raise InputError(
                f"{end.place}: the window closes at {on_a_clock(closes)} ({quoted(end.text)}), "
                f"before it opens at {on_a_clock(opens)}; the next morning at two is 26:00"
            )
    service = [each[0].service(each[1]) if each else nan for each in places]
    _warn_of_odd_service(table, customers, service[1 : 1 + len(customers)], options.clock)
    stated = StatedTimes.of(np.column_stack([service, windows]))
    return replace(stated, night_ends=night.ends) if night else stated


def _night(opens: Time, closes: Time, options: DayOptions) -> _Night | None:
    start, end = opens.minutes, closes.minutes % DAY
    if isnan(start) and isinstance(options.depart, int | float):
        start = options.depart
    is_counted_on = closes.minutes > DAY and options.clock in ("min", "s")
    is_overnight = closes.minutes < 2 * DAY and 0 < end < start < DAY
    return _Night(start, end) if is_overnight and closes.is_of_day and not is_counted_on else None


def _in_minutes(opens: Time, closes: Time, night: _Night | None) -> tuple[float, float]:
    start, end = opens.minutes + DAY * (opens.day or 0), closes.minutes
    end += DAY * ((opens.day or 0) if closes.day is None else closes.day)
    if closes.minutes == 0 and closes.is_of_day:
        end += DAY * (end <= np.nan_to_num(start))  # 00:00 is 24:00
    elif end == 0 and not start > 0:
        end = nan  # programs write 0 to 0 for no window
    if night is None or opens.day is not None or closes.day is not None:
        return start, end
    if start == 0 and end >= DAY - 1:
        return nan, nan
    opens_tomorrow = opens.is_of_day and start <= night.ends
    if opens_tomorrow and end - night.starts > night.ends - start:
        return start, end  # it spans the depot's rest, and more of it lies on this side
    closes_tomorrow = end <= night.ends or (opens_tomorrow and start <= end <= DAY)
    return start + DAY * opens_tomorrow, end + DAY * (closes.is_of_day and closes_tomorrow)


def _warn_of_odd_service(
    table: TimeTable, rows: Sequence[Row], service: Sequence[float], clock: str | None
) -> None:
    column, stated = table.columns.service, [each for each in service if each > 0]
    if column is None or not stated:
        return
    typical = float(np.median(stated))
    is_bare = not table.units[column] and any(cells.is_bare(row.cell(column)) for row in rows)
    if typical >= _LONG_SERVICE or (is_bare and (clock == "s" or typical < 1)):
        heading = table.header.cells[column]
        warn(
            f"{table.header.place}: {quoted(heading)} is read as about {typical:g} minutes a "
            "visit; if that is wrong, state its unit in the heading: (s), (h) or (mm:ss)"
        )

"""Which days of a history count, and a word on those that are unlike the rest."""

from collections.abc import Sequence

import numpy as np

from sdvrp.formats.ids import some
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables.dates import WEEKDAYS, Calendar
from sdvrp.formats.text import quoted, warn
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

# A weekday is light if each of its days has less than this part of a usual day's orders.
_LIGHT = 0.6


def chosen_labels(source: str, calendar: Calendar, options: ReadOptions) -> set[str]:
    """The days that `--history-days` and `--history-dates` keep."""
    weekdays, span, flags = options.weekdays, options.date_span, options.choice_of_days
    remedy = "write dates as 2025-03-31" + ("" if span else ", or name the weekdays")
    for label, day in calendar.days.items():
        if (day.date if span else day.weekday) is None:
            needs = (
                "--history-dates needs each date" if span else "--history-days needs each weekday"
            )
            cause = f"{quoted(label)} shows none" if label else "there are orders with no date"
            raise InputError(f"{source}: {needs}, but {cause}; {remedy}")
    if calendar.doubt and not calendar.is_likely:
        raise InputError(f"{source}: {calendar.doubt}, which matters to {flags}; {remedy}")
    if calendar.doubt:
        warn(
            f"{source}: {calendar.doubt}; the first is taken, as it puts the days in a row. "
            f"To be sure, {remedy}"
        )
    kept = {
        label
        for label, (date, weekday) in calendar.days.items()
        if weekdays is None or weekday in weekdays
        if span is None or (date and span[0] <= date <= span[1])
    }
    if not kept:
        dates = calendar.dates(list(calendar.days))
        whole = f"; they run from {min(dates)} to {max(dates)}" if span else ""
        raise InputError(f"{source}: none of its days is among {flags}{whole}")
    return kept


def warn_of_quiet_days(
    source: str, labels: Sequence[str], orders: Floats, calendar: Calendar
) -> None:
    """Closed and light days lower every mean. `orders` has a row for each of the labels."""
    weekdays = [None if calendar.doubt else calendar.days[label].weekday for label in labels]
    recorded = ~np.isnan(orders)
    expected = recorded @ (np.nansum(orders, axis=0) / recorded.sum(axis=0).clip(1))
    levels = np.nansum(orders, axis=1) / np.where(expected > 0, expected, 1)
    if not levels.any():
        return
    levels /= np.median(levels[levels > 0])
    on = {day: levels[[each == day for each in weekdays]] for day in range(7) if day in weekdays}
    closed = [day for day in on if not on[day].any()]
    light = [day for day in on if len(on) >= 5 and 0 < on[day].max() < _LIGHT]
    usual = _spans([day for day in on if day not in closed + light])
    remedy = f"that lowers every mean, and --history-days {usual} plans for the other days"
    empty = [row for row, level in enumerate(levels) if not level]
    if weekly := [labels[row] for row in empty if weekdays[row] in closed]:
        warn(f"{source}: nobody orders on {_plural(closed)} ({some(weekly, 4)}); {remedy}")
    if others := [labels[row] for row in empty if weekdays[row] not in closed]:
        warn(
            f"{source}: nobody orders on {some(others, 4)}; that lowers every mean, so delete "
            "days on which you were closed, or choose weekdays with --history-days"
        )
    if light:
        part = np.concatenate([on[day] for day in light]).mean()
        warn(f"{source}: {_plural(light)} have {part:.0%} of a usual day's orders; {remedy}")


def _plural(weekdays: Sequence[int]) -> str:
    return " and ".join(f"{WEEKDAYS[day]}s" for day in weekdays)


def _spans(weekdays: Sequence[int]) -> str:
    """As --history-days takes them: mon,wed-fri."""
    starts = [day for day in weekdays if day - 1 not in weekdays]
    ends = [day for day in weekdays if day + 1 not in weekdays]
    spans = (sorted(set(span)) for span in zip(starts, ends, strict=True))
    return ",".join("-".join(WEEKDAYS[day][:3].lower() for day in span) for span in spans)

"""Dates and days of the week, as people write them."""

import datetime
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from sdvrp.formats.tables.headers import folded, words
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import quoted

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# English, German, French, Spanish and Chinese, as `folded` spells them.
_WEEKDAY_NAMES = (
    "monday mon mo montag lundi lun lunes 周一 星期一",
    "tuesday tue tues tu dienstag di mardi martes 周二 星期二",
    "wednesday wed weds we mittwoch mi mercredi mer miercoles mie 周三 星期三",
    "thursday thu thur thurs th donnerstag do jeudi jeu jueves jue 周四 星期四",
    "friday fri fr freitag vendredi ven viernes vie 周五 星期五",
    "saturday sat sa samstag samedi sam sabado sab 周六 星期六",
    "sunday sun su sonntag so dimanche dim domingo dom 周日 星期日 星期天",
)
_MONTH_NAMES = (
    "january jan januar janvier janv enero ene",
    "february feb februar fevrier fevr fev febrero",
    "march mar marz mrz mars marzo",
    "april apr avril avr abril abr",
    "may mai mayo",
    "june jun juni juin junio",
    "july jul juli juillet juil julio",
    "august aug aout agosto ago",
    "september sep sept septembre septiembre",
    "october oct oktober okt octobre octubre",
    "november nov novembre noviembre",
    "december dec dezember dez decembre diciembre dic",
)
_WEEKDAY = {name: day for day, names in enumerate(_WEEKDAY_NAMES) for name in names.split()}
_MONTH = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}

_CLOCK = re.compile(
    r"(?:(?<=\d)T\d\d?|(?<!\d)\d\d?|(?<=\d{4})):\d\d[\d:.,]*"
    r" ?(?:[ap]\.?m\b\.?)?Z? ?(?:[+-]\d\d(?::?\d\d)?\b)?",
    re.IGNORECASE,
)
# A time without colons counts only after a whole date: 9.30, 9h30, 093000, or a day's fraction.
_DATE_AND_TIME = re.compile(
    r"(\w+[-./]\w+[-./]\d+) \d\d?[.h]\d\d[\d.]*(?: ?[AP]M)?"
    r"|(\d{8})[T ]?[0-2]\d[0-5]\d[0-5]\dZ?"
    r"|(\d{5})[.,]\d+"
)
_UNIX_TIME = re.compile(r"(1\d{9})(\d{3})?")
_ORDINAL = re.compile(r"(?<=\d)th\b")
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_SERIALS, _DAY_0 = range(36_526, 54_789), datetime.date(1899, 12, 30)  # a spreadsheet's 2000-2049


class Day(NamedTuple):
    date: datetime.date | None
    weekday: int | None
    """Monday is 0."""


class Calendar(NamedTuple):
    days: dict[str, Day]
    doubt: str = ""
    """How else the dates could be read, if they could."""
    is_likely: bool = True
    """Only the reading that was taken puts the days close together."""

    def dates(self, labels: Sequence[str]) -> list[datetime.date]:
        """Those of these days, or none unless all are known."""
        dates = [date for label in labels if (date := self.days[label].date)]
        return dates if self.is_likely and len(dates) == len(labels) else []


def read_dates(labels: Iterable[str]) -> Calendar:
    """The days of one table. 01/02/2024 is read as all the others, and their weekdays, allow."""
    distinct = list(dict.fromkeys(labels))
    readings = {order: {label: _day(label, order) for label in distinct} for order in _ORDERS}
    most = max(map(_dated, readings.values()))
    orders = [order for order in _ORDERS if _dated(readings[order]) == most]
    spans = {order: _span(readings[order]) for order in orders}
    # 14/06/21 is seldom a day of 2014, and 01.02.2024 is never the second of January.
    if len(orders) > 1 and "ymd" in orders and spans["ymd"] >= min(spans[o] for o in orders[:-1]):
        orders.remove("ymd")
    if orders[:2] == ["dmy", "mdy"] and all(re.search(r"\d\. ?\d+\.", each) for each in distinct):
        orders.remove("mdy")
    best, *others = sorted(orders, key=spans.__getitem__)
    days = readings[best]
    for other in others:
        for label, day in readings[other].items():
            if day != days[label]:
                doubt = f"{quoted(label)} may be {days[label].date} ({_ORDERS[best]}) or {day.date}"
                return Calendar(days, doubt, spans[best] < 2 * most and spans[other] > 3 * most)
    return Calendar(days)


def day_of(timestamp: str) -> str:
    """The text without its time of day."""
    hour, colon, rest = timestamp.partition(":")  # the lines of one hour share the work
    if colon and rest[:2].isdigit():
        timestamp = f"{hour}:00{rest.lstrip('0123456789:.')}"
    return _without_time(timestamp)


@lru_cache(maxsize=65_536)
def _without_time(timestamp: str) -> str:
    if ":" in timestamp:
        return " ".join(_CLOCK.sub(" ", timestamp).split()).strip(",: ")
    if found := _DATE_AND_TIME.fullmatch(timestamp):
        return found[1] or found[2] or found[3]
    if found := _UNIX_TIME.fullmatch(timestamp):
        return str(datetime.datetime.fromtimestamp(int(found[1]), datetime.UTC).date())
    return timestamp


def is_date(text: str) -> bool:
    """A whole date, and more than a bare number, which might be a quantity."""
    is_bare = re.fullmatch(r"[\d.]{,7}|\d+[.,]\d+|\d{9,13}", text)
    return not is_bare and any(_day(text, order).date for order in _ORDERS)


def is_weekday(text: str) -> bool:
    return folded(text).rstrip(".") in _WEEKDAY


def dated_columns(rows: Sequence[Row]) -> list[int]:
    """Those that hold mostly dates, and then those that hold mostly weekdays."""
    return [
        column
        for test in (is_date, is_weekday)
        for column in range(max((len(row.cells) for row in rows), default=0))
        if 2 * sum(test(row.cell(column)) for row in rows) > len(rows)
    ]


def _dated(days: dict[str, Day]) -> int:
    return sum(day.date is not None for day in days.values())


def _span(days: dict[str, Day]) -> int:
    dates = [day.date for day in days.values() if day.date]
    return (max(dates) - min(dates)).days if dates else 0


def _day(label: str, order: str) -> Day:
    """A weekday that is spelled out wins over a date that contradicts it."""
    numbers, month, weekday = _parts(label)
    try:
        date = _date(numbers, month, order)
    except (ValueError, OverflowError):
        date = None
    if date is None or weekday not in (None, date.weekday()):
        return Day(None, weekday)
    return Day(date, date.weekday())


@lru_cache(maxsize=4096)
def _parts(label: str) -> tuple[tuple[str, ...], int | None, int | None]:
    """A label's numbers, and the month and the weekday that it names."""
    text = _ORDINAL.sub(" ", folded(day_of(label)))
    names = words(text)
    month = next((_MONTH[name] for name in reversed(names) if name in _MONTH), None)
    weekday = next((_WEEKDAY[name] for name in names if name in _WEEKDAY), None)
    return tuple(re.findall(r"\d+", text)), month, weekday


def _date(numbers: tuple[str, ...], month: int | None, order: str) -> datetime.date | None:
    if len(numbers) == 1 and month is None:
        (digits,) = numbers
        if int(digits) in _SERIALS:
            return _DAY_0 + datetime.timedelta(int(digits))
        numbers = (digits[:4], digits[4:6], digits[6:]) if len(digits) == 8 else ()
    if month is not None and len(numbers) == 2:
        numbers, order = (numbers[0], str(month), numbers[1]), "dmy"
    if len(numbers) != 3:
        return None
    part = dict(zip("ymd" if len(numbers[0]) == 4 else order, numbers, strict=True))
    year = int(part["y"]) + 2000 * (len(part["y"]) == 2)
    return datetime.date(year, int(part["m"]), int(part["d"])) if 1900 < year < 2200 else None

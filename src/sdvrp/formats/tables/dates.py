"""Dates and days of the week, as people write them."""

import datetime
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from sdvrp.formats.tables.headers import folded, words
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

_CLOCK_OR_ORDINAL = re.compile(r"t?\d\d?:\d\d[\d:.]* ?([ap]m)?z? ?([+-]\d\d:?\d\d)?|(?<=\d)th\b")
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_SERIALS, _DAY_0 = range(36_526, 54_789), datetime.date(1899, 12, 30)  # a spreadsheet's 2000-2049


class Day(NamedTuple):
    date: datetime.date | None
    weekday: int | None
    """Monday is 0."""


class Calendar(NamedTuple):
    days: dict[str, Day]
    doubt: str = ""
    """How else the dates could be read, if that would change their days of the week."""
    is_likely: bool = True
    """Only the reading that was taken puts the days close together."""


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
            if day.weekday != days[label].weekday:
                doubt = f"{quoted(label)} may be {days[label].date} ({_ORDERS[best]}) or {day.date}"
                return Calendar(days, doubt, spans[best] < 2 * most and spans[other] > 3 * most)
    return Calendar(days)


def is_date(text: str) -> bool:
    """A whole date, and more than a bare number, which might be a quantity."""
    return not re.fullmatch(r"[\d.]{,7}", text) and any(_day(text, o).date for o in _ORDERS)


def is_weekday(text: str) -> bool:
    return folded(text).rstrip(".") in _WEEKDAY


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
    text = _CLOCK_OR_ORDINAL.sub(" ", folded(label))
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

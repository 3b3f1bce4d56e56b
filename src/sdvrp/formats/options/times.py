"""Lengths of time and times of day as people write them, in minutes."""

import datetime
import re
import unicodedata
from typing import Any

from sdvrp.formats.text import warn
from sdvrp.support.checks import LARGEST_NUMBER, number, tidy
from sdvrp.support.errors import InputError

DAY = 1440
MINUTES_IN = {"s": 1 / 60, "min": 1.0, "h": 60.0}

_UNITS = {
    "s": "s sec secs second seconds sek sekunden secondes seg segundos 秒",
    "min": "m min mins minute minutes mn minuten minutos minuti 分 分钟 분",
    "h": "h hr hrs hour hours std stunden heure heures hora horas 小时",
}
UNIT_NAMED = {word: unit for unit, words in _UNITS.items() for word in words.split()}

_FIGURE = r"\d+(?:[.,]\d+)?|\.\d+"
_PART = re.compile(rf"({_FIGURE}) ?([^\W\d_]+)\.?,? ?")
_COLONS = re.compile(r"(?:(\d+) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h\w*)?")
_ON_A_CLOCK = re.compile(r"(\d\d?)(?:[:.h]([0-5]\d))?(?::([0-5]\d(?:\.\d+)?))? ?(am?|pm?|uhr|h|)")
_IN_WORDS = {"noon": "12:00", "midday": "12:00", "midnight": "0:00"}


def length_of(text: str) -> float | None:
    """From `90s`, `1h 30min`, `1h30`, `7:30` (hours and minutes) or `PT15M`. No bare number."""
    text = plain(text).removeprefix("pt")
    if found := _COLONS.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return _minutes(days=days, hours=hours, minutes=minutes, seconds=seconds)
    text = re.sub(r"^(\d+ ?h ?[0-5]\d)$", r"\1min", text)
    parts = [(figure, UNIT_NAMED.get(word)) for figure, word in _PART.findall(text)]
    if not parts or _PART.sub("", text) or re.search(r"[1-9]\d*,\d{3}", text):
        return None
    lengths = [in_minutes(float(figure.replace(",", ".")), unit) for figure, unit in parts if unit]
    return sum(lengths) if len(lengths) == len(parts) and sum(lengths) < LARGEST_NUMBER else None


def time_of(text: str) -> float | None:
    """From `8:30`, `26:00`, `2:15 PM`, `8h30`, `0830h` or `noon`, or a length after midnight."""
    text = plain(text)
    text = re.sub(r"([ap])\.? ?m\.?$", r"\1m", _IN_WORDS.get(text, text))
    if military := re.fullmatch(r"(\d{3,4}) ?(h|hrs|hours|uhr)", text):
        return hhmm(int(military[1]))
    found = _ON_A_CLOCK.fullmatch(text)
    if not found or found[4] in ("", "h"):
        is_clock_or_hours = re.fullmatch(r"\d+\.[0-5]\d ?h", text)  # 8.30h
        return None if is_clock_or_hours else length_of(text)
    hours, minutes, seconds = (float(part or 0) for part in found.groups()[:3])
    if found[4] != "uhr":
        if hours > (12 if found[4][0] == "a" else 23):
            return None
        hours = hours if hours > 12 else hours % 12 + 12 * (found[4][0] == "p")
    return _minutes(hours=hours, minutes=minutes, seconds=seconds)


def hhmm(value: float) -> float | None:
    """The time of day that a number such as 1030 would be on a clock."""
    hours, minutes = divmod(value, 100)
    return 60 * hours + minutes if value % 1 == 0 and minutes < 60 and hours < 48 else None


def in_minutes(value: float, unit: str) -> float:
    return tidy(value * MINUTES_IN[unit])


def on_a_clock(minutes: float) -> str:
    return "{}:{:02}".format(*divmod(round(minutes), 60))


def plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().removeprefix("'").split())


def length(name: str, value: Any) -> float:
    """For `Option.check`: a number of minutes, a `timedelta`, or text."""
    minutes = value.total_seconds() / 60 if isinstance(value, datetime.timedelta) else value
    if isinstance(value, str):
        minutes = _bare(value) if length_of(value) is None else length_of(value)
        if minutes is None:
            raise InputError(f"{name} must be minutes, or such as 90s, 4h or 7:30, not {value!r}")
    return tidy(number(name, minutes, 0, LARGEST_NUMBER))


def shift(name: str, value: Any) -> float:
    minutes = tidy(number(name, length(name, value), above=True))
    if isinstance(value, str) and _bare(value) is not None and minutes <= 24:
        typed = value.strip()
        meant = typed.replace(".", ":") if re.fullmatch(r"\d+\.[0-5]\d", typed) else f"{minutes:g}h"
        warn(f"--{name} {typed} is read as {minutes:g} minutes; if you mean hours, write {meant}")
    return minutes


def time_of_day(name: str, value: Any) -> float:
    """For `Option.check`: minutes after midnight, a `datetime.time`, or text."""
    if isinstance(value, datetime.time):
        value = f"{value:%H:%M:%S}"
    if not isinstance(value, str):
        return length(name, value)
    if (minutes := time_of(value)) is not None:
        return minutes
    if (minutes := _bare(value)) is None:
        raise InputError(f"{name} must be a time such as 8:30 or 2:15 PM, not {value!r}")
    minutes = length(name, minutes)
    meant = 60 * minutes if minutes <= 24 else hhmm(minutes) if minutes >= 100 else None
    if meant:
        warn(
            f"--{name} {value} is read as minutes, so as {on_a_clock(minutes)}; "
            f"if you mean {on_a_clock(meant)}, write that"
        )
    return minutes


def _bare(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _minutes(**parts: float) -> float | None:
    try:
        return tidy(datetime.timedelta(**parts).total_seconds() / 60)
    except OverflowError:
        return None

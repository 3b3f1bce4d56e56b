"""The values of options as people type them. Each function checks one kind, for `Option.check`."""

import datetime
import os
import re
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from sdvrp.formats.files import exists, without_sheet
from sdvrp.support.checks import LARGEST_NUMBER, number, tidy
from sdvrp.support.errors import InputError

LARGEST_FACTOR = 100
_SMALLEST_QUANTITY = 1e-6
_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def quantity(name: str, value: Any) -> float:
    return tidy(number(name, value, _SMALLEST_QUANTITY, LARGEST_NUMBER))


def low_and_high(name: str, value: Any) -> tuple[float, float]:
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise InputError(f"{name} must be two numbers, low and high, not {value!r}")
    low = number(f"the low end of {name}", value[0], 0, 1000)
    return low, number(f"the high end of {name}", value[1], low, 1000)


def levels_of_days(name: str, value: Any) -> str:
    kinds = levels_and_chances(name, value)
    return value if isinstance(value, str) else ",".join(f"{x!r}:{q!r}" for x, q in kinds)


def levels_and_chances(name: str, value: Any) -> list[tuple[float, float]]:
    """From `0.8:0.2,1:0.6,1.3:0.2`, in which 0.2 may be `20%` or `1/5`, or from such pairs."""

    def figure(word: str) -> float:
        word = word.strip()
        if word.endswith("%"):
            return float(word[:-1]) / 100
        return float(Fraction(word) if "/" in word else word)

    try:
        given = value.items() if isinstance(value, Mapping) else value
        if isinstance(value, str):
            given = [map(figure, part.split(":")) for part in value.split(",")]
        pairs = [(level, chance) for level, chance in given]
    except (ArithmeticError, TypeError, ValueError):
        raise InputError(
            f"{name} must be pairs of level:chance, such as 0.8:0.2,1:0.6,1.3:0.2, not {value!r}"
        ) from None
    kinds = [
        (
            number(f"a level in {name}", level, 0, LARGEST_FACTOR),
            number(f"a chance in {name}", chance, 0, 1, above=True),
        )
        for level, chance in pairs
    ]
    if abs((total := sum(chance for _, chance in kinds)) - 1) > 1e-6:
        raise InputError(f"the chances in {name} sum to {total:.7g}, not 1; a third is written 1/3")
    if not any(level for level, _ in kinds):
        raise InputError(f"{name} must have a level above 0")
    return kinds


def path(name: str, value: Any) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise InputError(f"{name} must be the path of a file, not {value!r}")
    return Path(value)


def text(name: str, value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
        raise InputError(f"{name} must be a name, not {value!r}")
    return str(value)


def ids_or_path(name: str, value: Any) -> str | Path | list[str]:
    if isinstance(value, list | tuple) and len(value) != 1:
        if not (ids := list(dict.fromkeys(text(name, each) for each in value))):
            raise InputError(f"{name} must name a depot")
        return ids
    value = value[0] if isinstance(value, list | tuple) else value
    if isinstance(value, os.PathLike):
        return path(name, value)
    given = text(name, value)
    is_file = "." in given and exists(without_sheet(given))
    return Path(given) if is_file else given


def encoding(name: str, value: Any) -> str:
    try:
        "a".encode(value)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{name} must be a name such as cp1252, not {value!r}") from None
    return str(value)


def headings(name: str, value: Any) -> dict[str, str]:
    """From `id=Outlet,demand=Cases`, in which a heading may hold commas."""
    pairs: list[Any] = []
    if isinstance(value, Mapping):
        pairs = list(value.items())
    elif isinstance(value, str):
        pairs = [part.partition("=")[::2] for part in re.split(r",(?=\s*\w+\s*=)", value)]
    if not pairs or not all(isinstance(x, str) and x.strip() for pair in pairs for x in pair):
        raise InputError(f"{name} must be pairs such as id=Outlet,demand=Cases, not {value!r}")
    named = {column.strip().lower(): heading.strip() for column, heading in pairs}
    if len(named) < len(pairs):
        raise InputError(f"{name} must name each column once, not {value!r}")
    return named


def range_of_dates(name: str, value: Any) -> str:
    date_span(name, value)
    return str(value)


def date_span(name: str, value: Any) -> tuple[datetime.date, datetime.date]:
    """From `2025-01-01..2025-03-31`, in which either end may be left out, or from one date."""
    start, dots, end = map(str.strip, str(value).partition(".."))
    try:
        first = datetime.date.fromisoformat(start) if start or not dots else datetime.date.min
        last = datetime.date.fromisoformat(end) if end else datetime.date.max if dots else first
    except ValueError:
        raise InputError(
            f"{name} must be dates such as 2025-01-01..2025-03-31 or 2025-01-01.., not {value!r}"
        ) from None
    if last < first:
        raise InputError(f"{name} ends on {last}, before it begins on {first}")
    return first, last


def days_of_the_week(name: str, value: Any) -> str:
    weekdays(name, value)
    return str(value)


def weekdays(name: str, value: Any) -> frozenset[int]:
    """From `mon,wed-fri` or `sat-mon`, with Monday as 0."""

    def day(word: str) -> int:
        matches = [n for n, full in enumerate(_WEEK) if len(word) > 1 and full.startswith(word)]
        if not matches:
            raise InputError(f"{name} must be days such as mon-fri or mon,wed-fri, not {value!r}")
        return matches[0]

    days: set[int] = set()
    for span in str(value).lower().split(","):
        ends = [day(word.strip()) for word in re.split("[-–]", span, maxsplit=1)]
        days |= {(ends[0] + later) % 7 for later in range((ends[-1] - ends[0]) % 7 + 1)}
    return frozenset(days)

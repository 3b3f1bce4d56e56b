"""From bytes to lines and numbers, with the place of each fault."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Self

from sdvrp.support.checks import LARGEST_NUMBER
from sdvrp.support.errors import InputError
from sdvrp.support.messages import note as note
from sdvrp.support.messages import quoted as quoted
from sdvrp.support.messages import warn as warn

if TYPE_CHECKING:
    from sdvrp.support.arrays import Floats

NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+")
_PAGE = 16_384


class Line(NamedTuple):
    place: str
    """The file and the line, as an error names them."""
    text: str


class Unusable(str):
    """A workbook's cell with an error or an uncalculated formula: a fault only where it is used."""

    fault: str

    def __new__(cls, text: str, fault: str) -> Self:
        cell = super().__new__(cls, text)
        cell.fault = fault
        return cell


def require_usable(cell: str) -> None:
    if isinstance(cell, Unusable):
        raise InputError(cell.fault)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put the place in front of an error that knows only the cause."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def raw_lines(text: str) -> Iterator[str]:
    """Each line with its ending, without a copy of the whole text."""
    if "\r\r" in text:  # Windows may double the mark, and the line is still one
        return (match[0] for match in _LINE.finditer(text))
    return chain.from_iterable(io.StringIO(page, newline="") for page in _pages(text))


def _pages(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PAGE) + 1 or len(text)
        yield text[start:end]
        start = end


def lines(path: Path, text: str) -> Iterator[Line]:
    """The stripped lines that are neither empty nor a comment."""
    for number, line in enumerate(map(str.strip, raw_lines(text)), 1):
        if line and not line.startswith("#"):
            yield Line(f"{path}, line {number}", line)


def looks_like_json(text: str) -> bool:
    return bool(re.match(r"\s*(\{|\[\s*[\[{])", text[:1_000]))


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def parse_number(place: str, name: str, word: str, *, signed: bool = False) -> float:
    """A finite number in plain notation, not negative unless `signed`."""
    require_usable(word)
    if not word:
        raise InputError(f"{place}: {name} is empty")
    if not NUMBER.fullmatch(word):
        raise InputError(f"{place}: {name} must be a finite number, not {quoted(word)}")
    value = float(word)
    if abs(value) > LARGEST_NUMBER:
        raise InputError(f"{place}: {name} is {quoted(word)}, beyond the limit {LARGEST_NUMBER:g}")
    if value < 0 and not signed:
        raise InputError(f"{place}: {name} is negative ({value:g})")
    return value


def parse_count(place: str, name: str, word: str, *, signed: bool = False) -> int:
    value = parse_number(place, name, word, signed=signed)
    if value % 1:
        raise InputError(f"{place}: {name} must be a whole number, not {quoted(word)}")
    return int(value)


def plain_numbers(words: Sequence[str]) -> "Floats | None":
    """A quick way through a long row: its numbers, or None if any word needs a closer look."""
    import numpy as np  # not above, as `--help` loads this module

    try:
        values = np.array(words, dtype=np.float64)
    except ValueError:
        return None
    return values if ((values >= 0) & (values <= LARGEST_NUMBER)).all() else None

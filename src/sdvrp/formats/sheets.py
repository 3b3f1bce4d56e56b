"""The one reader of tables: rows of text cells, from delimited text or a workbook."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from sdvrp.errors import InputError
from sdvrp.formats.encodings import decode
from sdvrp.formats.files import read_bytes
from sdvrp.formats.text import raw_lines
from sdvrp.formats.xlsx import is_workbook, worksheets

_DELIMITERS = "\t;,| "
_STATED_DELIMITER = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_END = "\0"


class Row(NamedTuple):
    source: str
    number: int
    cells: list[str]

    @property
    def place(self) -> str:
        return f"{self.source}, row {self.number}"

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """A worksheet, or a text file split at one delimiter."""

    source: str
    delimiter: str | None
    read_rows: Callable[[], Iterator[tuple[int, list[str]]]]
    ends_abruptly: bool = False

    def rows(self) -> Iterator[Row]:
        """Those that hold anything but a comment."""
        for number, cells in self.read_rows():
            if any(cells) and (any(cells[1:]) or not cells[0].startswith("# ")):
                yield Row(self.source, number, cells)

    def top(self) -> list[Row]:
        """The rows among which to look for a header."""
        return list(islice(self.rows(), 30))

    def body(self, header: Row, *, extra_cells: int = 0) -> Iterator[Row]:
        """The rows below a header, checked against its width. A repeated header is left out."""
        width, above, last = len(header.cells) + extra_cells, header, header
        has_words = any(map(str.isalpha, "".join(header.cells)))
        for row in self.rows():
            if row.number > header.number and not (has_words and row.cells == header.cells):
                if self.delimiter and any(row.cells[width:]):
                    raise InputError(
                        f"{row.place}: {len(row.cells)} cells under a header of {width}; "
                        f"a value that holds {self.delimiter!r} needs quotes"
                    )
                if self.delimiter == " " and 1 < len(row.cells) < width - 1:
                    raise InputError(f"{row.place}: too few cells for columns set apart by spaces")
                above, last = last, row
                yield row
        if self.ends_abruptly and 1 < len(last.cells) < min(width, len(above.cells)):
            raise InputError(f"{last.place}: the row stops short; is the file cut off?")


Contents = str | list[Sheet]


def open_file(path: Path, encoding: str | None) -> Contents:
    """A workbook's sheets, or else the file's text."""
    content = read_bytes(path)
    if not is_workbook(content):
        return decode(path, content, encoding)
    found = worksheets(path, content)
    return [
        Sheet(f"{path}, sheet {name}" if len(found) > 1 else str(path), None, rows)
        for name, rows in found.items()
    ]


def candidates(path: Path, contents: Contents) -> list[Sheet]:
    """The ways to see a file as a table. A reader takes the one in which it finds its header."""
    if not isinstance(contents, str):
        return contents
    stated = _STATED_DELIMITER.match(contents)
    top = contents[:200_000]
    # The delimiter is the first of these that is on most lines, so that one goes first.
    lines = top.splitlines()[:30]
    present = sorted(
        (each for each in _DELIMITERS if each in top),
        key=lambda each: 2 * sum(each in line for line in lines) < len(lines),
    )
    abrupt = not contents.endswith(("\n", "\r"))
    return [
        Sheet(str(path), each, partial(_split, path, contents, each), abrupt)
        for each in (stated[1] if stated and stated[1] != '"' else present or ",")
    ]


def _split(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    lines = chain(raw_lines(text), [_END])
    if delimiter == " ":
        lines = chain(line.strip(" \r\n") + "\n" for line in lines)
    reader, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if cells and _END in cells[-1]:
                if cells == [_END]:
                    return
                break
            yield number, [_clean(cell) for cell in cells]
            number = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError(f"{path}, row {number}: a quote is never closed, or a cell is far too long")


def _clean(cell: str) -> str:
    cell = cell.strip().strip("\u200b\ufeff")
    kept = _KEPT_AS_TEXT.fullmatch(cell) if cell.startswith('="') else None
    return kept[1] if kept else cell

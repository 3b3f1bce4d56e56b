"""The one reader of tables: rows of text cells, from delimited text or a workbook."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from sdvrp.formats.encodings import decode
from sdvrp.formats.files import read_bytes, split_sheet
from sdvrp.formats.tables.workbook import Tab, is_workbook, tabs
from sdvrp.formats.text import Unusable, has_digit, quoted, raw_lines, require_usable, warn
from sdvrp.support.errors import InputError

_DELIMITERS = "\t;,| "
_STATED_DELIMITER = re.compile(r'"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_MARKUP = re.compile(r"\s*<.*?(office:spreadsheet|:office:document|<html|<table)", re.I | re.S)
_END = "\0"

RawRow = tuple[int, list[str]]


class Row(NamedTuple):
    source: str
    number: int
    cells: list[str]

    @property
    def place(self) -> str:
        return f"{self.source}, row {self.number}"

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def has_content(self) -> bool:
        """Anything but a comment."""
        return any(self.cells) and (not self.cells[0].startswith("# ") or any(self.cells[1:]))


@dataclass(frozen=True)
class Sheet:
    """A worksheet, or a text file split at one delimiter."""

    source: str
    delimiter: str | None
    read_rows: Callable[[], Iterator[tuple[int, list[str]]]]
    ends_abruptly: bool = False
    announce: Callable[[], None] = lambda: None
    """Warns, once, of what a person does not see in a worksheet that is put to use."""
    unmerge: Callable[[Row, int], Row] = lambda row, _: row
    """A row with the labels that are merged down into it from below a given row."""
    read_raw: Callable[[], Iterator[RawRow]] | None = None
    """A text file's rows before their cells are cleaned, which takes longer than splitting them."""

    def rows(self) -> Iterator[Row]:
        return filter(Row.has_content, (Row(self.source, *each) for each in self.read_rows()))

    def converted(self, convert: Callable[[str], str]) -> "Sheet":
        """The same sheet with each cell rewritten."""

        def read_rows() -> Iterator[tuple[int, list[str]]]:
            return ((number, list(map(convert, cells))) for number, cells in self.read_rows())

        return replace(self, read_rows=read_rows, read_raw=None)

    def top(self) -> list[Row]:
        """The rows among which to look for a header."""
        return list(islice(self.rows(), 30))

    def body(self, header: Row, *, extra_cells: int = 0, ragged: bool = False) -> Iterator[Row]:
        """The rows below a header, checked against its width. A repeated header is left out."""
        self.announce()
        width, above, last = len(header.cells) + extra_cells, header, header
        for row in self.rows():
            if row.number > header.number and self.is_data(row, header, width):
                if self.delimiter == " " and not ragged and 1 < len(row.cells) < width - 1:
                    raise InputError(f"{row.place}: too few cells for columns set apart by spaces")
                above, last = last, row
                yield row if self.delimiter else self.unmerge(_with_a_value(row), header.number)
        if not ragged:
            self.require_whole(above, last, width)

    def is_data(self, row: Row, header: Row, width: int) -> bool:
        """Unlike a repeated header. A row with too many cells is refused."""
        if row.cells == header.cells and any(map(str.isalpha, "".join(header.cells))):
            return False
        if self.delimiter and any(row.cells[width:]):
            raise InputError(
                f"{row.place}: {len(row.cells)} cells under a header of {width}; "
                f"a value that holds {self.delimiter!r} needs quotes"
            )
        return True

    def require_whole(self, above: Row, last: Row, width: int) -> None:
        if self.ends_abruptly and 1 < len(last.cells) < min(width, len(above.cells)):
            raise InputError(f"{last.place}: the row stops short; is the file cut off?")


Contents = str | list[Sheet]


def open_file(path: Path, encoding: str | None, sheet: str | None = None) -> Contents:
    """A workbook's visible sheets or the one that is named, or else the file's text."""
    path, named = split_sheet(path)
    if sheet and named and sheet.casefold() != named.casefold():
        raise InputError(f"{path}: both the sheet {quoted(named)} and --sheet {sheet}; give one")
    content, sheet = read_bytes(path), sheet or named
    if is_workbook(content):
        return _worksheets(path, tabs(path, content), sheet)
    text = decode(path, content, encoding)
    if _MARKUP.match(text[:2_000]):
        raise InputError(f"{path}: this is a web page or an XML sheet; save it as .xlsx or CSV")
    if sheet:
        raise InputError(f"{path}: this is not a workbook, so it has no sheet {quoted(sheet)}")
    return text


def _worksheets(path: Path, found: list[Tab], name: str | None) -> list[Sheet]:
    if name:
        for tab in found:
            if tab.name.strip().casefold() == name.strip().casefold():
                return [_worksheet(tab)]
        names = ", ".join(quoted(tab.name) for tab in found)
        raise InputError(f"{path}: there is no sheet {quoted(name)}, only {names}")
    if hidden := [tab.name for tab in found if tab.is_hidden]:
        warn(
            f"{path}: hidden, and so not read: the sheet {', '.join(map(quoted, hidden))}; "
            f"to read one, give {quoted(f'{path.name}#{hidden[0]}')}"
        )
    return [_worksheet(tab) for tab in found if not tab.is_hidden]


def _worksheet(tab: Tab) -> Sheet:
    def read_rows() -> Iterator[tuple[int, list[str]]]:
        return ((number, list(cells)) for number, cells in tab.read().rows.items())

    def announce() -> None:
        for remark in tab.read().remarks:
            warn(f"{tab.source}: {remark}")

    def unmerge(row: Row, header: int) -> Row:
        for column, top in tab.read().merged.get(row.number, ()):
            if top > header:
                row.cells.extend([""] * (column + 1 - len(row.cells)))
                row.cells[column] = tab.read().rows[top][column]
        return row

    return Sheet(tab.source, None, read_rows, announce=cache(announce), unmerge=unmerge)


def _with_a_value(row: Row) -> Row:
    """A row of nothing but errors or uncalculated formulas must not pass for a note."""
    filled = list(filter(None, row.cells))
    if len(filled) > 1 and all(isinstance(cell, Unusable) for cell in filled):
        require_usable(filled[0])
    return row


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
    if " " in present[1:] and _has_spaces_within_cells(lines, present[0]):
        present.remove(" ")
    abrupt = not contents.endswith(("\n", "\r"))
    return [
        _text_sheet(path, contents, each, abrupt)
        for each in (stated[1] if stated and stated[1] != '"' else present or ",")
    ]


def _has_spaces_within_cells(lines: list[str], delimiter: str) -> bool:
    """Whether this delimiter gives a header as wide as the rows, and spaces do not."""
    rows = [line.split(delimiter) for line in lines if delimiter in line]
    width = mode(map(len, rows)) if rows else 0
    header = next((row for row in rows if len(row) == width), None)
    if header is None or 2 * sum(map(has_digit, header)) >= width:
        return False
    words = len(delimiter.join(header).split())
    return words < width or words != mode(len(line.split()) for line in lines)


def _text_sheet(path: Path, text: str, delimiter: str, ends_abruptly: bool) -> Sheet:
    read_raw = partial(_split, path, text, delimiter)

    def read_rows() -> Iterator[RawRow]:
        return ((number, cleaned(cells)) for number, cells in read_raw())

    return Sheet(str(path), delimiter, read_rows, ends_abruptly, read_raw=read_raw)


def _split(path: Path, text: str, delimiter: str) -> Iterator[RawRow]:
    lines = chain(raw_lines(text), [_END])
    if delimiter == " ":
        lines = chain(line.replace("\t", " ").strip(" \r\n") + "\n" for line in lines)
    reader, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for cells in reader:
            if cells and _END in cells[-1]:
                if cells == [_END]:
                    return
                break
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError(f"{path}, row {number}: a quote is never closed, or a cell is far too long")


def cleaned(cells: Sequence[str]) -> list[str]:
    """Without padding, and without the marks by which a spreadsheet keeps 007 as text."""
    joined = "".join(cells)
    is_marked = '="' in joined or "\u200b" in joined or "\ufeff" in joined
    return list(map(_clean if is_marked else str.strip, cells))


def _clean(cell: str) -> str:
    cell = cell.strip().strip("\u200b\ufeff")
    kept = _KEPT_AS_TEXT.fullmatch(cell) if cell.startswith('="') else None
    return kept[1] if kept else cell

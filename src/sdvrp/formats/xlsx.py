"""Excel workbooks, as rows of text in and rows of typed cells out."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from sdvrp.errors import InputError
from sdvrp.formats.files import require_within_size

Rows = Iterator[tuple[int, list[str]]]

_WIDEST_COLUMN = 50


class StoredNumber(str):
    """The digits of a cell that holds a number, so its decimal mark is in no doubt."""

    __slots__ = ()


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def worksheets(path: Path, content: bytes) -> dict[str, Callable[[], Rows]]:
    """A way to read each visible sheet, with the values that its formulas last had."""
    import openpyxl

    with _explained(path), warnings.catch_warnings(action="ignore"):  # of styles it cannot keep
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            require_within_size(path, sum(part.file_size for part in archive.infolist()))
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        visible = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
        return {sheet.title: partial(_rows, path, sheet) for sheet in visible}


def workbook_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """One sheet with a bold, frozen header. Text stays text, even if it looks like a formula."""
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book, saved = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column)
            if isinstance(value, str):
                cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
                cell.data_type, cell.number_format = "s", "@"
            else:
                cell.value = value
    for column in sheet.columns:
        column[0].font = openpyxl.styles.Font(bold=True)
        width = 2 + max(len(str(cell.value)) for cell in column)
        sheet.column_dimensions[column[0].column_letter].width = min(width, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    book.save(saved)
    return saved.getvalue()


def _rows(path: Path, sheet: Any) -> Rows:
    with _explained(path):
        sheet.reset_dimensions()  # some programs state them wrongly
        for number, row in enumerate(sheet.iter_rows(), 1):
            yield number, [_text(cell) for cell in row]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    digits = repr(value).removesuffix(".0")
    if digits.isdecimal() and re.fullmatch("0+", cell.number_format):  # 7 shown as 007
        digits = digits.zfill(len(cell.number_format))
    return StoredNumber(digits)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(f"{path}: this is not an .xlsx workbook, or it is damaged") from None

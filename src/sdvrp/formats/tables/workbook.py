"""Excel workbooks, as rows of text in and rows of typed cells out."""

import io
import re
import traceback
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from sdvrp.formats.files import require_within_size
from sdvrp.formats.tables.worksheet import DamageError, Worksheet, read_worksheet
from sdvrp.support.errors import InputError, SdvrpError

_WIDEST_COLUMN = 50
_PARSERS = {"openpyxl", "zipfile", "xml", "defusedxml"}
_OTHER_WORKBOOKS = {
    "content.xml": "an OpenDocument file (.ods)",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "Index/Document.iwa": "a Numbers file",
    "Index.zip": "a Numbers file",
    "word/document.xml": "a Word document",
}
# What XML cannot hold is written as _x0001_, and so text of that very form needs an escape too.
_UNWRITABLE = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Tab(NamedTuple):
    """A sheet of a workbook, which is read when first needed."""

    name: str
    source: str
    is_hidden: bool
    read: Callable[[], Worksheet]


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def tabs(path: Path, content: bytes) -> list[Tab]:
    import openpyxl

    with _explained(path):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            require_within_size(path, sum(part.file_size for part in archive.infolist()))
            names = archive.namelist()
            index = archive.read("xl/workbook.xml") if "xl/workbook.xml" in names else b""
        _require_xlsx(path, names, index)
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=True, keep_links=False
        )
    awaits_calculation = bool(re.search(rb'fullCalcOnLoad="(1|true)"', index))

    def read(source: str, sheet: Any) -> Worksheet:
        with _explained(path):
            return read_worksheet(source, sheet, awaits_calculation=awaits_calculation)

    found = []
    for sheet in book.worksheets:
        source = f"{path}, sheet {sheet.title}" if len(book.worksheets) > 1 else str(path)
        is_hidden = sheet.sheet_state != "visible"
        found.append(Tab(sheet.title, source, is_hidden, cache(partial(read, source, sheet))))
    return found


def _require_xlsx(path: Path, names: list[str], index: bytes) -> None:
    for part, kind in _OTHER_WORKBOOKS.items():
        if part in names:
            raise InputError(f"{path}: this is {kind}; save the table as .xlsx or CSV")
    if b"purl.oclc.org/ooxml/spreadsheetml" in index:
        raise InputError(
            f"{path}: this is a Strict Open XML workbook; "
            "save it as an ordinary Excel Workbook (.xlsx) or as CSV"
        )
    if "[Content_Types].xml" not in names:
        raise InputError(f"{path}: this is a zip archive, not an .xlsx workbook; unpack it first")


def workbook_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """One sheet with a bold, frozen header. Text stays text, even if it looks like a formula."""
    import openpyxl

    book, saved = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column)
            if isinstance(value, str):
                cell.value = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", value)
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


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and dates that it cannot keep
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        if _is_damage(error):
            raise InputError(f"{path}: this is not an .xlsx workbook, or it is damaged") from None
        raise SdvrpError(
            f"sdvrp failed within itself or openpyxl ({type(error).__name__}: {error}); "
            f"{path} may well be sound, and can be read if it is saved as CSV"
        ) from error


def _is_damage(error: Exception) -> bool:
    """Whether a parser gave up on what it read, and no code is missing or wrong."""
    if isinstance(error, ImportError | AttributeError | NameError):
        return False
    frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__))
    packages = [frame.f_globals.get("__name__", "").partition(".")[0] for frame in frames]
    called = takewhile(lambda package: package != "sdvrp", reversed(packages))
    return isinstance(error, DamageError) or not _PARSERS.isdisjoint(called)

"""CSV that Excel opens correctly, and in which text never runs as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_FORMULA = re.compile(r"'*\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|'*[\t\r]")


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """With the byte-order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    # Excel splits at semicolons in many countries, so a cell that holds one must be quoted.
    rows = [[_escaped(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    is_risky = any(
        isinstance(cell, str) and re.search("[;\t]", cell) for row in rows for cell in row
    )
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC if is_risky else csv.QUOTE_MINIMAL).writerows(
        rows
    )
    return "\ufeff" + text.getvalue()


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _escaped(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell

"""The figures of a table of vehicles, which may carry a currency's sign or a unit."""

import re
from collections.abc import Sequence

from sdvrp.formats.tables import measures
from sdvrp.formats.tables.headers import folded
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import quoted
from sdvrp.support.errors import InputError

_CURRENCY = re.compile(r"(?:R|US|NZ|A|C)?[$€£¥₩₹]|\b(?:EUR|USD|GBP|CHF|KRW|INR|CNY|JPY)\b")
_WITH_A_UNIT = re.compile(r"(\d[\d.,'’\s]{,30}?)\s?([mM][3³]|[^\W\d_]+(?: [^\W\d_]+)?)\.?")
_PIECES = re.compile(r"units?|pcs|pieces?|items?|totes?|kegs?|bins?|bags?|drums?|stk|stuck")


def bare(cell: str, *, is_load: bool = False) -> str:
    """The number in `€120`, or in a load such as `16 pallets`."""
    if is_load and (found := _load(cell)):
        return found[1]
    return _CURRENCY.sub("", cell).strip() if _CURRENCY.search(cell) else cell


def common_unit(header: Row, rows: Sequence[Row], column: int) -> str:
    """The heading of a column of loads, or else a cell of theirs that says more of the unit."""
    telling = header.cells[column]
    for row in rows:
        if found := _load(row.cell(column)):
            known, stated = measures.load_measures(telling), measures.load_measures(found[2])
            if measures.differ(known, stated):
                raise InputError(
                    f"{row.place}: the capacity {quoted(found[0])} has another unit than "
                    f"{quoted(telling)}; state them all in one"
                )
            telling = found[0] if stated > known else telling
    return telling


def heading_with_unit(header: Row, rows: Sequence[Row], column: int) -> str:
    """With the unit that only its cells state."""
    heading, telling = header.cells[column], common_unit(header, rows, column)
    return (
        f"{heading} ({found[2]})" if telling != heading and (found := _load(telling)) else heading
    )


def _load(cell: str) -> re.Match[str] | None:
    """`13.6 m` is a length, and `2 thousand kg` is not 2."""
    found = _WITH_A_UNIT.fullmatch(cell)
    unit = re.sub("^(euro?|uk|standard|std|roll|metric) ", "", folded(found[2])) if found else "m"
    if unit == "m" or (" " in unit and not unit.startswith(("cubic", "pallet"))):
        return None
    return found if measures.load_measures(unit) or _PIECES.fullmatch(unit) else None

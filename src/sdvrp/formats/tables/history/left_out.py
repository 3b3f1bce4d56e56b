"""The lines of an export that no vehicle delivers, and the warnings that count them."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from sdvrp.formats.tables import headers
from sdvrp.formats.tables.blocks import Block
from sdvrp.formats.tables.history.layouts import Layout
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import warn

RETURNS, NAMELESS = "return(s)", "line(s) with no customer"
_CANCELLED, _SUBTOTALS = "cancelled line(s)", "subtotal(s)"

_OWED = re.compile(r"[-−](.*\d.*)|\((\d[\d.,' ]*)\)|(\d[\d.,' ]*)-")
_STATE = re.compile(r"type|kind|status|\btyp|\btipo|estado|statut|belegart")
_STATES = {
    RETURNS: r"(sales |customer )?returns?|refund|credit ?(note|memo)|gutschrift|retoure?|avoir|"
    r"devolucion|nota de credito|退货",
    _CANCELLED: r"cancell?ed|void(ed)?|storno|storniert|annulee?|(anul|cancel)ad[oa]",
}
_TOTAL = {f"{kind}total" for kind in ("", "sub", "sub-", "sub ", "grand ", "invoice ", "order ")}
_TOTAL |= {"summe", "zwischensumme", "合计", "总计", "小计"}


@dataclass
class _Tally:
    first_row: int
    lines: int = 0
    quantity: float = 0


class LeftOut:
    def __init__(self, source: str) -> None:
        self._source, self._tallies = source, dict[str, _Tally]()

    def add(self, what: str, row: int, quantity: float) -> None:
        tally = self._tallies.get(what) or self._tallies.setdefault(what, _Tally(row))
        tally.first_row = min(tally.first_row, row)
        tally.lines += 1
        tally.quantity += 0 if math.isnan(quantity) else quantity

    def tell(self) -> None:
        for what, tally in self._tallies.items():
            warn(
                f"{self._source}: left out: {tally.lines:,} {what}, with a quantity of "
                f"{amount(tally.quantity)} in all; the first is in row {tally.first_row}"
            )


class Marks:
    """Some systems print a credit note's quantity without a minus, and say so in a column."""

    def __init__(self, header: Row, layout: Layout) -> None:
        free = [c for c in range(len(header.cells)) if c not in (layout.id, *layout.quantities)]
        self._tests: list[tuple[int, Callable[[str], str | None]]] = [
            (column, _state)
            for column in free
            if _STATE.search(headers.folded(header.cells[column]))
        ]
        self._tests += [
            (column, _subtotal)
            for column in free
            if column == layout.date or headers.is_of_a_line(header.cells[column])
        ]

    def against(self, block: Block) -> dict[int, str]:
        """Which of these lines are no deliveries, and what they are."""
        found: dict[int, str] = {}
        for column, test in self._tests:
            cells = block.column(column)
            if any(map(test, set(cells))):
                found |= {line: what for line, what in enumerate(map(test, cells)) if what}
        return found


def returned(cell: str) -> str | None:
    """The size of a negative quantity, as ledgers write one: -4, (4) or 4-."""
    owed = _OWED.fullmatch(cell)
    return owed and (owed[1] or owed[2] or owed[3])


def amount(quantity: float) -> str:
    """For a message: 12, 0.75 or 1,250.5."""
    return f"{quantity:,.2f}".rstrip("0").rstrip(".")


@lru_cache(maxsize=1024)
def _state(cell: str) -> str | None:
    spelt = " ".join(headers.heading_words(cell))
    return next((what for what, words in _STATES.items() if re.fullmatch(words, spelt)), None)


def _subtotal(cell: str) -> str | None:
    return _SUBTOTALS if cell.lower() in _TOTAL else None

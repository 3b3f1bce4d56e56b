"""Tables with several rows for one customer: a day's orders, or an export of many days'."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from sdvrp.formats.ids import loose, some
from sdvrp.formats.instance import require_within_limit
from sdvrp.formats.tables import dates, headers
from sdvrp.formats.tables.blocks import blocks
from sdvrp.formats.tables.history.buyers import Deliveries
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import note, quoted
from sdvrp.support.errors import InputError

_SUBTOTAL = re.compile(r"(.+) (?:sub)?(?:total|ergebnis|汇总)", re.IGNORECASE)


@dataclass(frozen=True)
class Repeats:
    """Makes one row of each id's rows. They must agree on its place and its times."""

    header: Row
    label: int
    axes: Sequence[int]
    times: Sequence[int]
    point: Callable[[Row], Hashable]

    def of_orders(self, rows: Sequence[Row], *, adds_up: bool) -> list[list[Row]]:
        """Each customer's rows. The first stands for them all, in all but the demand."""
        groups = defaultdict[str, list[Row]](list)
        for row in rows:
            if not (name := row.cell(self.label)):
                raise InputError(f"{row.place}: the id is empty")
            group = groups[name]
            group.append(row)
            group[0] = self._merged(group[0], row)
        if repeated := [name for name, group in groups.items() if len(group) > 1]:
            if adds_up:
                self._require_one_day(rows)
            what = "their orders add up" if adds_up else "each is visited once"
            note(f"{self.header.source}: these have several rows, so {what}: {some(repeated)}")
        return list(groups.values())

    def of_an_export(self, sheet: Sheet, deliveries: Deliveries) -> tuple[list[Row], set[str]]:
        """A row for each customer, and the ids of those who order. No other line is kept."""
        found, settled = dict[str, Row](), set[tuple[str, ...]]()
        for block in blocks(sheet, self.header, self.label):
            keys = [*zip(*map(block.column, [self.label, *self.axes, *self.times]), strict=True)]
            # The history's reader counts the lines with no customer.
            new = [line for line, key in enumerate(keys) if key not in settled and key[0]]
            for line, is_an_order in deliveries.among(block, new):
                row, name = block.row(line), keys[line][0]
                if not self._is_subtotal(row, found):
                    found[name] = self._merged(found.get(name, row), row)
                if is_an_order:
                    settled.add(keys[line])
            require_within_limit(sheet.source, len(found) // 2)  # with room for other spellings
        spellings = dict[Hashable, Row]()  # "Mill" and "MILL" at one place are one customer
        for name, row in found.items():
            spellings.setdefault((loose(name), *map(row.cell, self.axes)), row)
        buyers = {loose(key[0]) for key in settled}
        return list(spellings.values()), {name for name in found if loose(name) in buyers}

    def _merged(self, first: Row, row: Row) -> Row:
        """The first row, with any place and times that only the other states."""
        if first is row:
            return first
        columns = [*self.axes, *self.times]
        clashes = [c for c in columns if first.cell(c) and row.cell(c) not in ("", first.cell(c))]
        if set(clashes) & set(self.axes) and self.point(first) != self.point(row):
            raise self._clash(first, row, "at another place")
        if times := [column for column in clashes if column in self.times]:
            raise self._clash(first, row, f"with another {quoted(self.header.cell(times[0]))}")
        width = max(len(first.cells), len(row.cells))
        cells = [first.cell(c) or (row.cell(c) if c in columns else "") for c in range(width)]
        return first._replace(cells=cells)

    def _clash(self, first: Row, row: Row, how: str) -> InputError:
        return InputError(
            f"{row.place}: the id {quoted(row.cell(self.label))} is in row {first.number} too, "
            f"{how}; correct one, or choose another column with --columns id=HEADING"
        )

    def _is_subtotal(self, row: Row, customers: dict[str, Row]) -> bool:
        """A spreadsheet puts "Mill Total" below Mill's lines."""
        if any(map(row.cell, self.axes)):
            return False
        subtotal = _SUBTOTAL.fullmatch(row.cell(self.label))
        return bool(subtotal and subtotal[1] in customers)

    def _require_one_day(self, rows: Sequence[Row]) -> None:
        """Orders of several days must not add up to one day's."""
        varied = []
        for column in dates.dated_columns(rows[:30]) or headers.columns_of(self.header, "date"):
            days = {dates.day_of(row.cell(column)) for row in rows} - {""}
            if len(days) == 1 and _is_of_delivery(self.header.cell(column)):
                return  # they were placed on several days, for one day of delivery
            varied += [column] if len(days) > 1 else []
        if varied:
            raise InputError(
                f"{self.header.place}: customers have several rows, and "
                f"{quoted(self.header.cell(varied[0]))} has several days; if these are past "
                "orders, give the file as --history too, or else keep one day's rows"
            )


def _is_of_delivery(heading: str) -> bool:
    return not {"delivery", "ship", "shipping", "due"}.isdisjoint(headers.heading_words(heading))

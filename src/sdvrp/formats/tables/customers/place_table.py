"""A table of places, the customers' or the depot's: its rows, and the figures in them."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from sdvrp.formats.instance import Instance, require_within_limit
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.customers import coordinate_slips, id_column, totals_and_notes
from sdvrp.formats.tables.customers.clues import is_positive
from sdvrp.formats.tables.customers.coordinates import Places
from sdvrp.formats.tables.customers.unused_columns import report_unused
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.tables.times.time_table import TimeTable
from sdvrp.formats.text import has_digit, note, quoted, warn
from sdvrp.model.problem import MAX_CUSTOMERS
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_MOST_ROWS = 2 * MAX_CUSTOMERS  # with room for subtotals


class PlaceTable:
    """The rows of a table that are places, and the columns of their figures."""

    def __init__(
        self, path: Path, sheets: Sequence[Sheet], options: ReadOptions, *, needs_demand: bool
    ) -> None:
        sheet, header = id_column.locate_header(path, sheets, options, needs_demand=needs_demand)
        self.sheet, self.header, self.options = sheet, header, options
        body = list(islice(sheet.body(header), _MOST_ROWS))
        if len(body) == _MOST_ROWS:
            require_within_limit(sheet.source, len(body))
        self.places = Places(header, body)
        self.demand = headers.sole_column(header, "demand") if needs_demand else None
        self.figures = self.places.columns + ([] if self.demand is None else [self.demand])
        self.numerals = Numerals(sheet, header, self.figures, options.decimal)
        self.rows = self._without_margins(body)
        self.times = None
        if options.has_day:
            self.times = TimeTable(sheet, header, self.rows, self.figures, options.decimal)
        self.used = self.figures + (self.times.columns.used if self.times else [])

    def ids(self, label: int) -> list[str]:
        first_use: dict[str, Row] = {}
        for row in self.rows:
            name = str(row.cell(label))
            if not name:
                raise InputError(f"{row.place}: the id is empty")
            if (first := first_use.setdefault(name, row)) is not row:
                raise InputError(
                    f"{row.place}: the id {quoted(name)} is in row {first.number} too; "
                    "merge the rows, or choose another column with --columns id=HEADING"
                )
        return list(first_use)

    def orders(self) -> list[bool | None]:
        """Whether each row has a demand, or None where it states none."""
        cells = [] if self.demand is None else [row.cell(self.demand) for row in self.rows]
        return [is_positive(cell) if has_digit(cell) else None for cell in cells]

    def means(self, nodes: Sequence[int], depot: int | None, label: int) -> Floats | None:
        if self.demand is None:
            return None
        return np.array(
            [
                0.0
                if node == depot and not has_digit(row.cell(self.demand))
                else self.numerals.read(
                    row, self.demand, f"the demand of {quoted(row.cell(label))}"
                )
                for node, row in ((node, self.rows[node]) for node in nodes)
            ]
        )

    def coordinates(self, nodes: Sequence[int]) -> Floats | None:
        rows = [self.rows[node] for node in nodes]
        unplaced = [row for row in rows if not self.places.has_place(row)]
        if self.options.matrix and unplaced:
            if len(unplaced) < len(rows):
                warn(f"{unplaced[0].place}: no coordinates here, so those of all rows are left out")
            return None
        return np.array([self.places.point(row, self.numerals) for row in rows])

    def report_unused(self, label: int, flags: Sequence[int], customers: Sequence[int]) -> None:
        if self.sheet.source == str(self.options.history):
            return  # the columns are days, and the history's reader names any that is not
        header, used = self.header, {label, *flags, *self.used}
        used.update(*(headers.columns_of(header, role) for role in ("name", "x", "y")))
        quantities = headers.columns_of(header, "demand")
        if self.demand is None:
            if quantities:
                note(f"{header.place}: the history replaces {quoted(header.cells[quantities[0]])}")
            used.update(quantities[:1])
        elif not headers.is_plain(header, self.demand, "demand"):
            taken, *others = (quoted(header.cells[column]) for column in quantities)
            rest = "".join(f", and not {other}" for other in others)
            warn(f"{header.place}: the column {taken} is taken as demand{rest}")
            used.update(quantities)
        if (
            self.times
            and not self.times.columns.used
            and (self.options.timed or self.options.clock)
        ):
            warn(
                f"{header.place}: no column is taken as a time; if one is, give "
                "--columns service=HEADING, opens=HEADING or closes=HEADING"
            )
        served = {self.rows[node].cell(label): self.rows[node] for node in customers}
        report_unused(header, self.rows, used, served, is_timed=self.options.has_day)

    def warn_of_slips(self, instance: Instance) -> None:
        if instance.coordinates is None:
            return
        if instance.geographic:
            coordinate_slips.warn_of_strays(self.sheet.source, instance.ids, instance.coordinates)
        elif not self.options.matrix:
            headings = [self.header.cells[column] for column in self.places.columns]
            coordinate_slips.warn_of_degrees_as_plane(
                self.header.place, instance.coordinates, headings
            )

    def _without_margins(self, rows: list[Row]) -> list[Row]:
        """Without totals, and without notes below them or below a gap."""
        others = [c for c in range(len(self.header.cells)) if c not in self.figures]
        others.sort(key=lambda column: -len({row.cell(column) for row in rows} - {""}))
        label = next(iter(headers.columns_of(self.header, "id") + others), 0)
        figures, axes = self.figures, self.places.columns
        rows = totals_and_notes.without_units(rows, label)
        rows = totals_and_notes.without_notes(rows) if figures else rows
        rows = rows if self.options.matrix else totals_and_notes.without_subtotals(rows, axes)
        rows = totals_and_notes.without_total(
            rows, label, figures[-1] if figures else None, self.numerals
        )
        require_within_limit(self.sheet.source, len(rows))
        if not rows:
            raise InputError(f"{self.header.place}: no depot and no customers follow the header")
        return rows

"""A table of places, the customers' or the depot's: its rows, and the figures in them."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from sdvrp.formats.ids import some
from sdvrp.formats.instance import Instance, Need, Offer, require_within_limit
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import dates, headers
from sdvrp.formats.tables.customers import coordinate_slips, id_column, totals_and_notes
from sdvrp.formats.tables.customers.clues import Clues, are_words
from sdvrp.formats.tables.customers.coordinates import Places
from sdvrp.formats.tables.customers.needs import NeedColumns, require_no_loads
from sdvrp.formats.tables.customers.repeats import Repeats
from sdvrp.formats.tables.customers.unused_columns import report_unused
from sdvrp.formats.tables.history.buyers import Deliveries, is_positive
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
        self,
        path: Path,
        sheets: Sequence[Sheet],
        options: ReadOptions,
        offer: Offer | None = None,
        *,
        needs_demand: bool,
    ) -> None:
        sheet, header = id_column.locate_header(
            path, sheets, options, offer, needs_demand=needs_demand
        )
        self.sheet, self.header, self.options = sheet, header, options
        body = list(islice(sheet.body(header), _MOST_ROWS + 1))
        self._has_more = len(body) > _MOST_ROWS
        self.places = Places(header, body)
        self.demand = headers.sole_column(header, "demand") if needs_demand else None
        self.figures = self.places.columns + ([] if self.demand is None else [self.demand])
        self._needs = None if offer is None else NeedColumns(header, body, offer)
        self._lists, loads = (self._needs.lists, self._needs.loads) if self._needs else ([], [])
        self._has_own_hours = offer is not None and offer.has_hours
        self.numerals = Numerals(sheet, header, self.figures + loads, options.decimal)
        self._clues = Clues(options, sheet, header)
        self._is_history = self._clues.is_like_the_history()
        self._is_export = bool(body) and self._is_history and self._has_lines(body)
        self.rows = body if self._is_export else self._without_margins(body)
        self._orders: list[list[Row]] = []
        self._buyers: set[str] = set()
        self.times = None
        if options.has_day:
            self.times = TimeTable(sheet, header, self.rows, self.figures, options.decimal)
        self._time_columns = self.times.columns.used if self.times else []
        self.used = self.figures + self._time_columns + self._lists + loads

    def gather(self) -> int:
        """Leave one row for each id, and return the column of the ids."""
        header, axes = self.header, self.places.columns
        if self._is_export:
            matrix = Clues(self.options.without_history(), self.sheet, header)
            label = id_column.export_id_column(header, self.rows, axes, self.used, matrix)
        else:
            label = id_column.id_column(header, self.rows, self.used, self._clues)
        agreed = self._time_columns + self._lists * self._is_export
        repeats = Repeats(header, label, axes, agreed, self._point)
        if self._is_export:
            names = list({row.cell(label) for row in self.rows} - {""})
            deliveries = Deliveries(self.sheet, names, self.options.headings)
            rows, self._buyers = repeats.of_an_export(self.sheet, deliveries)
            self.rows = self._without_margins(rows)
        else:
            self._orders = repeats.of_orders(self.rows, adds_up=self.demand is not None)
            self.rows = [rows[0] for rows in self._orders]
        require_within_limit(self.sheet.source, len(self.rows))
        if self._has_more and not self._is_export:
            raise InputError(
                f"{self.sheet.source}: over {_MOST_ROWS:,} rows are too many for a table of "
                "customers; if they are past orders, give the file as --history too"
            )
        return label

    def orders(self, ids: Sequence[str]) -> list[bool | None]:
        """Whether each row has a demand, or None where neither it nor the history states one."""
        if self._is_export:
            return [name in self._buyers for name in ids]
        if self.demand is None:
            listed = self._clues.orders(ids)
            return listed if any(listed) else [False] * len(ids)
        cells = ([row.cell(self.demand) for row in rows] for rows in self._orders)
        return [any(map(is_positive, each)) if has_digit("".join(each)) else None for each in cells]

    def means(self, nodes: Sequence[int], depots: Sequence[int], label: int) -> Floats | None:
        """The sum of each customer's rows, or `--default-demand` if it states nothing."""
        if self.options.history:
            return None
        means, lacking, default = [], [], self.options.default_demand
        for node in nodes:
            rows, name = self._orders[node], self.rows[node].cell(label)
            cells = [row.cell(self.demand) for row in rows]
            if node in depots and not has_digit("".join(cells)):
                means.append(0.0)
            elif default is not None and all(map(headers.is_no_figure, cells)):
                means.append(default)
                lacking.append(name)
            else:
                means.append(sum(self._demand(row, name) for row in rows))
        if lacking:
            note(
                f"{self.sheet.source}: with no demand, these take --default-demand: {some(lacking)}"
            )
        return np.array(means)

    def needs(self, customers: Sequence[int], label: int) -> dict[str, Need]:
        if not self._needs:
            return {}
        orders = [[row] for row in self.rows] if self._is_export else self._orders
        if self._is_export:
            require_no_loads(self.header, self._needs.loads)
        by_id = {str(self.rows[node].cell(label)): orders[node] for node in customers}
        return self._needs.read(by_id, self.numerals)

    def _demand(self, row: Row, name: str) -> float:
        assert self.demand is not None
        what = f"the demand of {quoted(name)}"
        if not row.cell(self.demand) and self.options.default_demand is None:
            raise InputError(f"{row.place}: {what} is empty; fill it in, or give --default-demand")
        return self.numerals.read(row, self.demand, what)

    def _point(self, row: Row) -> tuple[float, ...]:
        return tuple(self.places.point(row, self.numerals))

    def _has_lines(self, rows: Sequence[Row]) -> bool:
        """Unlike a history with a column for each day."""
        roles = headers.roles_in(self.header, ("date", "demand"))
        return bool(roles or dates.dated_columns(rows[:30]))

    def coordinates(self, nodes: Sequence[int]) -> Floats | None:
        rows = [self.rows[node] for node in nodes]
        unplaced = [row for row in rows if not self.places.has_place(row)]
        if self.options.matrix and unplaced:
            if len(unplaced) < len(rows):
                warn(f"{unplaced[0].place}: no coordinates here, so those of all rows are left out")
            return None
        return np.array([self.places.point(row, self.numerals) for row in rows])

    def report_unused(self, label: int, flags: Sequence[int], customers: Sequence[int]) -> None:
        if self._is_history:
            return  # its reader names the columns that are not used
        header, used = self.header, {label, *flags, *self.used}
        used.update(*(headers.columns_of(header, role) for role in ("name", "x", "y")))
        quantities = headers.columns_of(header, "demand")
        if self.demand is None:
            if quantities and self.options.history:
                note(f"{header.place}: the history replaces {quoted(header.cells[quantities[0]])}")
            used.update(quantities[:1])
        elif not headers.is_plain(header, self.demand, "demand"):
            taken, *others = (quoted(header.cells[column]) for column in quantities)
            rest = "".join(f", and not {other}" for other in others)
            warn(f"{header.place}: the column {taken} is taken as demand{rest}")
            used.update(quantities)
        is_asked = (self.options.timed or self.options.clock) and not self._has_own_hours
        if is_asked and not self._time_columns:
            warn(
                f"{header.place}: no column is taken as a time; if one is, give "
                "--columns service=HEADING, opens=HEADING or closes=HEADING"
            )
        served = {self.rows[node].cell(label): self.rows[node] for node in customers}
        report_unused(header, self.rows, used, served, self.options)

    def warn_of_slips(self, instance: Instance) -> None:
        source, points = self.sheet.source, instance.coordinates
        if points is None:
            return
        if instance.geographic:
            coordinate_slips.warn_of_strays(source, instance.ids, points)
        elif not self.options.matrix:
            coordinate_slips.warn_of_strays_on_a_plane(source, instance.ids, points)
            headings = [self.header.cells[column] for column in self.places.columns]
            coordinate_slips.warn_of_degrees_as_plane(self.header.place, points, headings)

    def _without_margins(self, rows: list[Row]) -> list[Row]:
        """Without totals, and without notes below them or below a gap."""
        others = [c for c in range(len(self.header.cells)) if c not in self.figures]
        others.sort(key=lambda column: -len({row.cell(column) for row in rows} - {""}))
        named = headers.columns_of(self.header, "id")
        placed = list(filter(self.places.has_place, rows)) or rows
        names = [c for c in others[:1] if are_words([row.cell(c) for row in rows])]
        whole = [c for c in named + names if all(row.cell(c) for row in placed)]
        label = next(iter(whole + named + others), 0)
        figures, axes = self.figures, self.places.columns
        rows = totals_and_notes.without_units(rows, label)
        rows = totals_and_notes.without_notes(rows) if figures else rows
        rows = rows if self.options.matrix else totals_and_notes.without_subtotals(rows, axes)
        rows = totals_and_notes.without_total(
            rows, label, figures[-1] if figures else None, self.numerals
        )
        if not rows:
            raise InputError(f"{self.header.place}: no depot and no customers follow the header")
        return rows

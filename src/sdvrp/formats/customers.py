"""A planner's table of customers: id, a place, and a mean demand."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice
from pathlib import Path

import numpy as np

from sdvrp.checks import Floats
from sdvrp.errors import InputError
from sdvrp.formats import columns, headers, margins, slips
from sdvrp.formats.clues import Clues, is_positive, require_headings
from sdvrp.formats.companions import open_tables
from sdvrp.formats.depots import Depots
from sdvrp.formats.files import exists
from sdvrp.formats.instance import Instance, require_one_depot, require_within_limit
from sdvrp.formats.names import loose
from sdvrp.formats.numerals import Numerals
from sdvrp.formats.options import ReadOptions
from sdvrp.formats.places import Places
from sdvrp.formats.sheets import Row, Sheet
from sdvrp.formats.text import has_digit, note, quoted, warn
from sdvrp.formats.unused import report_unused
from sdvrp.problem import MAX_CUSTOMERS

_MOST_ROWS = 2 * MAX_CUSTOMERS  # with room for subtotals


def read_customers(path: Path, sheets: Sequence[Sheet], options: ReadOptions) -> Instance:
    require_headings(path, sheets, options)
    table = _Table(path, sheets, options, needs_demand=not options.history)
    clues = Clues(options, table.sheet)
    label = columns.id_column(table.header, table.rows, table.figures, clues)
    ids = table.ids(label)
    orders = table.orders() or clues.orders(ids) or [False] * len(ids)
    depots = Depots(table.header, table.rows, label, orders)
    depot, own_table = _depot(depots, table, options)
    spare = [] if options.depot is None else depots.spare(depot)
    nodes = [node for node in range(len(ids)) if node != depot and node not in spare]
    if not nodes:
        raise InputError(f"{path}: there is a depot, but no customer")
    nodes = nodes if depot is None else [depot, *nodes]
    instance = Instance(
        name=path.stem,
        ids=[ids[node] for node in nodes],
        means=table.means(nodes, depot, label),
        coordinates=table.coordinates(nodes),
        geographic=table.places.geographic,
        rows=nodes,
        rows_in_file=len(ids),
        is_table=True,
    )
    if own_table:
        instance = _with_depot_of(own_table, instance, table.header.cell(label))
    elif depot is not None and orders[depot]:
        lost = "orders in the history are" if instance.means is None else ""
        lost = lost or f"demand of {table.rows[depot].cell(table.demand)} is"
        cure = "; if it is a customer, give the depot with --depot" if options.depot is None else ""
        warn(f"{path}: {quoted(ids[depot])} is taken as the depot, so its {lost} ignored{cure}")
    table.report_unused(label, depots.flags)
    table.warn_of_slips(instance)
    return instance


class _Table:
    """The rows of a table that are places, and the columns of their figures."""

    def __init__(
        self, path: Path, sheets: Sequence[Sheet], options: ReadOptions, *, needs_demand: bool
    ) -> None:
        sheet, header = columns.locate_header(path, sheets, options, needs_demand=needs_demand)
        self.sheet, self.header, self.options = sheet, header, options
        body = list(islice(sheet.body(header), _MOST_ROWS))
        if len(body) == _MOST_ROWS:
            require_within_limit(sheet.source, len(body))
        self.places = Places(header, body)
        self.demand = headers.sole_column(header, "demand") if needs_demand else None
        self.figures = self.places.columns + ([] if self.demand is None else [self.demand])
        self.numerals = Numerals(sheet, header, self.figures, options.decimal)
        self.rows = self._without_margins(body)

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

    def report_unused(self, label: int, flags: Sequence[int]) -> None:
        header, used = self.header, {label, *flags, *self.figures}
        used.update(*(headers.columns_of(header, role) for role in ("id", "kind", "x", "y")))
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
        report_unused(header, self.rows, label, used)

    def warn_of_slips(self, instance: Instance) -> None:
        if instance.coordinates is None:
            return
        if instance.geographic:
            slips.warn_of_strays(self.sheet.source, instance.ids, instance.coordinates)
        elif not self.options.matrix:
            headings = [self.header.cells[column] for column in self.places.columns]
            slips.warn_of_degrees_as_plane(self.header.place, instance.coordinates, headings)

    def _without_margins(self, rows: list[Row]) -> list[Row]:
        """Without totals, and without notes below them or below a gap."""
        others = [c for c in range(len(self.header.cells)) if c not in self.figures]
        label = next(iter(headers.columns_of(self.header, "id") + others), 0)
        figures, axes = self.figures, self.places.columns
        rows = margins.without_units(rows, label)
        rows = margins.without_notes(rows) if figures else rows
        rows = rows if self.options.matrix else margins.without_subtotals(rows, axes)
        rows = margins.without_total(rows, label, figures[-1] if figures else None, self.numerals)
        require_within_limit(self.sheet.source, len(rows))
        if not rows:
            raise InputError(f"{self.header.place}: no depot and no customers follow the header")
        return rows


def _depot(depots: Depots, table: _Table, options: ReadOptions) -> tuple[int | None, _Table | None]:
    """Its row among the customers, or else its own table."""
    if options.depot is None:
        return depots.infer("history" if options.history else "demand", options.first), None
    name = str(options.depot)
    if (node := depots.find(name)) is not None:
        return node, None
    if not exists(name) and not exists(name.rpartition("#")[0]):
        raise InputError(
            f"{table.sheet.source}: --depot {quoted(name)} is neither an id here nor a file"
        )
    path = Path(name)
    return None, _Table(path, open_tables(path, options), options, needs_demand=False)


def _with_depot_of(table: _Table, customers: Instance, id_heading: str) -> Instance:
    header, source = table.header, table.sheet.source
    labels = [headers.find_heading(header, id_heading), *headers.columns_of(header, "id")]
    labels += [column for column in range(len(header.cells)) if column not in table.figures]
    names = [next(filter(None, map(row.cell, labels)), "depot") for row in table.rows]
    require_one_depot(source, list(map(quoted, names)), "; keep one row")
    taken = set(map(loose, customers.ids))
    choices = (f"depot {k}" if k else "depot" for k in count())
    name = str(names[0])
    if loose(name) in taken:
        name = next(each for each in choices if each not in taken)
        note(f"{source}: a customer has the id {quoted(names[0])}, so the depot is {quoted(name)}")
    point, points = table.coordinates([0]), customers.coordinates
    if point is None and points is not None:
        warn(f"{source}: the depot has no coordinates, so those of all rows are left out")
    if point is None or points is None:
        points = None
    elif table.places.geographic != customers.geographic:
        raise InputError(f"{header.place}: one table has lat and lon, and the other x and y")
    else:
        points = np.vstack([point, points])
    report_unused(header, table.rows, 0, {*table.figures, *headers.columns_of(header, "id"), 0})
    return replace(
        customers,
        ids=[name, *customers.ids],
        means=None if customers.means is None else np.insert(customers.means, 0, 0),
        coordinates=points,
        rows=[None, *customers.rows],
    )

"""Depots that are no rows of the customers' table: they have a file, or are in the matrix."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

import numpy as np

from sdvrp.formats.files import exists, without_sheet
from sdvrp.formats.ids import loose
from sdvrp.formats.instance import Instance, depot_ids
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.companions import open_tables
from sdvrp.formats.tables.customers.clues import Clues
from sdvrp.formats.tables.customers.place_table import PlaceTable
from sdvrp.formats.tables.customers.unused_columns import report_unused
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError


def depot_table(options: ReadOptions) -> PlaceTable | None:
    path, *others = map(Path, options.depots)
    if others or not exists(without_sheet(path)):
        return None
    sheets = open_tables(path, options)
    return PlaceTable(path, sheets, options.without_history(), needs_demand=False)


def with_depots_apart(
    customers: Instance, table: PlaceTable, label: int, own: PlaceTable | None
) -> Instance:
    """The customers of `table`, with the depots that `--depot` gives."""
    options, names, homes = table.options, table.options.depots, None
    if own:
        names = _names(own, table.header.cell(label), customers.ids)
        homes = own.coordinates(range(len(names)))
        is_comparable = homes is not None and customers.coordinates is not None
        if is_comparable and own.places.geographic != customers.geographic:
            raise InputError(
                f"{own.header.place}: one table has lat and lon, and the other x and y"
            )
        used = {0, *own.used, *headers.columns_of(own.header, "id")}
        report_unused(own.header, own.rows, used, {}, options)
    else:
        clues = Clues(options.without_history(), table.sheet, table.header)
        if unknown := [name for name in names if not clues.known([name])]:
            other = "a file" if len(names) == 1 else "in a matrix; one file may list all depots"
            raise InputError(
                f"{table.sheet.source}: --depot {quoted(unknown[0])} is neither an id here "
                f"nor {other}"
            )
    points = customers.coordinates
    if homes is None and points is not None:
        warn(f"{table.sheet.source}: the depot has no coordinates, so those of all are left out")
    return replace(
        customers,
        ids=[names[0], *customers.ids, *names[1:]],
        depots=len(names),
        means=None if customers.means is None else np.pad(customers.means, (1, len(names) - 1)),
        coordinates=None
        if homes is None or points is None
        else np.vstack([homes[:1], points, homes[1:]]),
        rows=[None, *customers.rows, *[None] * (len(names) - 1)],
    )


def _names(own: PlaceTable, id_heading: str, customers: Sequence[str]) -> list[str]:
    """The id of each row, or another if a customer has that. A row of totals is dropped."""
    header, source = own.header, own.sheet.source
    labels = [headers.find_heading(header, id_heading), *headers.columns_of(header, "id")]
    labels += [column for column in range(len(header.cells)) if column not in own.used]

    def stated(row: Row) -> str:
        return str(next(filter(None, map(row.cell, labels)), ""))

    own.rows[1:] = [row for row in own.rows[1:] if not headers.is_totals_label(stated(row))]
    taken, names = set(map(loose, customers)), list[str]()
    for row, spare in zip(own.rows, depot_ids(len(own.rows)), strict=True):
        if (name := stated(row) or spare) in names:
            raise InputError(f"{row.place}: the depot {quoted(name)} is listed twice")
        if loose(name) in taken:
            choices = chain(
                [f"depot {name}" if len(own.rows) > 1 else spare], (f"depot {k}" for k in count(1))
            )
            other = next(each for each in choices if loose(each) not in taken and each not in names)
            note(f"{source}: a customer has the id {quoted(name)}, so the depot is {quoted(other)}")
            name = other
        names.append(name)
    return names

"""A depot that is no row of the customers' table: it has its own file, or is in the matrix."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np

from sdvrp.formats.files import exists, without_sheet
from sdvrp.formats.ids import loose
from sdvrp.formats.instance import Instance, require_one_depot
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.companions import open_tables
from sdvrp.formats.tables.customers.clues import Clues
from sdvrp.formats.tables.customers.place_table import PlaceTable
from sdvrp.formats.tables.customers.unused_columns import report_unused
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError


def depot_table(options: ReadOptions) -> PlaceTable | None:
    path = Path(str(options.depot))
    if not exists(without_sheet(path)):
        return None
    return PlaceTable(
        path, open_tables(path, options), options.without_history(), needs_demand=False
    )


def with_depot_apart(
    customers: Instance, table: PlaceTable, label: int, own: PlaceTable | None
) -> Instance:
    """The customers of `table`, after the depot that `--depot` gives."""
    options, given = table.options, str(table.options.depot)
    if own:
        name, point = _name(own, table.header.cell(label), customers.ids), own.coordinates([0])
        is_comparable = point is not None and customers.coordinates is not None
        if is_comparable and own.places.geographic != customers.geographic:
            raise InputError(
                f"{own.header.place}: one table has lat and lon, and the other x and y"
            )
        used = {0, *own.used, *headers.columns_of(own.header, "id")}
        report_unused(own.header, own.rows, used, {}, options)
    elif Clues(options.without_history(), table.sheet, table.header).known([given]):
        name, point = given, None
    else:
        raise InputError(
            f"{table.sheet.source}: --depot {quoted(given)} is neither an id here nor a file"
        )
    points = customers.coordinates
    if point is None and points is not None:
        warn(f"{table.sheet.source}: the depot has no coordinates, so those of all are left out")
    return replace(
        customers,
        ids=[name, *customers.ids],
        means=None if customers.means is None else np.insert(customers.means, 0, 0),
        coordinates=None if point is None or points is None else np.vstack([point, points]),
        rows=[None, *customers.rows],
    )


def _name(own: PlaceTable, id_heading: str, customers: Sequence[str]) -> str:
    """The id of the file's one row, or another if a customer has that."""
    header, source = own.header, own.sheet.source
    labels = [headers.find_heading(header, id_heading), *headers.columns_of(header, "id")]
    labels += [column for column in range(len(header.cells)) if column not in own.used]
    names = [str(next(filter(None, map(row.cell, labels)), "depot")) for row in own.rows]
    names[1:] = [name for name in names[1:] if not headers.is_totals_label(name)]
    require_one_depot(source, list(map(quoted, names)), "; keep one row")
    taken = set(map(loose, customers))
    if loose(names[0]) not in taken:
        return names[0]
    choices = (f"depot {number}" if number else "depot" for number in count())
    name = next(each for each in choices if each not in taken)
    note(f"{source}: a customer has the id {quoted(names[0])}, so the depot is {quoted(name)}")
    return name

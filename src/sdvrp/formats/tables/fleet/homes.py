"""The column of a table of vehicles that gives each its home depot."""

from collections.abc import Mapping, Sequence

from sdvrp.formats.ids import loose, some
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.tables import headers, lists
from sdvrp.formats.tables.fleet.headings import is_home
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import quoted, require_usable
from sdvrp.support.errors import InputError

_ANYWHERE = ("any", "all")


def home_column(
    header: Row, rows: Sequence[Row], instance: Instance, headings: Mapping[str, str]
) -> int | None:
    """With one depot, a column that names others is left unused, and every vehicle counts."""
    given = headers.find_heading(header, headings.get("depot", ""))
    found = [c for c, heading in enumerate(header.cells) if is_home(heading)]
    found = [c for c in found if headers.key(header.cells[c]) == "depot"] or found
    found = found if given is None else [given]
    if instance.depots == 1:
        found = [c for c in found if all(_depot(row.cell(c), instance) for row in rows)][:1]
    if len(found) > 1:
        raise headers.rival_columns(header, found, "depot", "give --columns depot=HEADING")
    return found[0] if found else None


def at_home(
    vehicle: StatedVehicle, row: Row, column: int | None, instance: Instance
) -> StatedVehicle:
    require_usable(cell := row.cell(column))
    depots = some(instance.home_ids, 10)
    if home := _depot(cell, instance):
        return vehicle.limited(depot=home) if instance.depots > 1 else vehicle
    if not (lists.is_blank(cell) or cell.lower() in _ANYWHERE):
        raise InputError(f"{row.place}: there is no depot {quoted(cell)}, only {depots}")
    if vehicle.available and instance.depots > 1:
        raise InputError(
            f"{row.place}: vehicles that are counted need a home; name one of {depots} "
            "in a column depot"
        )
    return vehicle


def _depot(cell: str, instance: Instance) -> str | None:
    """Depot 2 may go by its number."""
    for spellings in ({cell}, {loose(cell), f"depot {loose(cell)}"}):
        found = [x for x in instance.home_ids if spellings & {x, loose(x)}]
        if len(found) == 1:
            return found[0]
    return None

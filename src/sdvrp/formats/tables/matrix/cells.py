"""What the layouts of a table between nodes share: its cells, and how its labels name nodes."""

import re
from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from sdvrp.formats.ids import Names
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.times import MINUTES_IN, UNIT_NAMED
from sdvrp.formats.roads import INFINITE
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.tables.worksheet import StoredNumber
from sdvrp.formats.text import Unusable, has_digit, note, quoted, warn
from sdvrp.model.distances import distance_matrix
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_GAPS = dict.fromkeys(("", "-", "–", "—", "na", "n/a", "null"), np.nan)
_GAPS |= dict.fromkeys(INFINITE, np.inf)
_FIGURE = re.compile(r"['+\-−]?[\d.,][\d.,'’\s]*([eE][+-]?\d+)?")


class Quantity(NamedTuple):
    """What a table between nodes holds."""

    name: str
    """In messages, and as the key of --columns."""
    words: frozenset[str]
    """Those that tell its column in a list of pairs."""
    unit: str | None = None
    """That of a time, where it is stated."""


class Minutes(StoredNumber):
    """A cell that states its own unit of time, such as 7:30 or 90s."""

    __slots__ = ()


_OF_DISTANCE = "distance dist km kms m mi miles meters metres kilometers kilometres length "
_OF_DISTANCE += "distancia entfernung distanz 距离"
_OF_DURATION = "duration durations dur time times traveltime drivetime tm eta dauer zeit fahrzeit "
_OF_DURATION += "duree temps tiempo duracion 时间"
DISTANCE = Quantity("distance", frozenset(_OF_DISTANCE.split()))
DURATION = Quantity("duration", frozenset({*_OF_DURATION.split(), *UNIT_NAMED} - {"m"}))


class Between(NamedTuple):
    """A value from each node to each other, as the file has it: NaN for a blank."""

    source: str
    values: Floats
    place: Callable[[int, int], str]


def is_figure(cell: str) -> bool:
    """A number in any notation, or a mark for none."""
    return bool(_FIGURE.fullmatch(cell)) or cell.lower() in _GAPS or isinstance(cell, Unusable)


def read_cells(
    numerals: Numerals,
    row: Row,
    columns: list[int],
    quantity: Quantity,
    where: Callable[[int], str],
) -> Floats:
    """A row's numbers, with NaN for a blank and infinity for a mark of it."""
    cells = row.cells + [""] * (max(columns) + 1 - len(row.cells))
    gaps = np.zeros(len(cells))
    for column in [c for c, cell in enumerate(map(str.lower, cells)) if cell in _GAPS]:
        gaps[column], cells[column] = _GAPS[cells[column].lower()], "0"
    values = numerals.read_many(
        row._replace(cells=cells), columns, lambda k: f"the {quantity.name}{where(k)}"
    )
    if quantity.unit:
        values[[not isinstance(cells[c], Minutes) for c in columns]] *= MINUTES_IN[quantity.unit]
    return values + gaps[columns]


def prepare_row(row: Row, diagonal: int, width: int, delimiter: str | None) -> None:
    """Blank a diagonal without a number. Only a triangle's row may stop short, at its diagonal."""
    if diagonal < len(row.cells) and not has_digit(row.cells[diagonal]):
        row.cells[diagonal] = ""
    is_triangular = len(row.cells) - diagonal in (0, 1) and not row.cell(diagonal).strip("0.,")
    if delimiter and len(row.cells) < width and not is_triangular:
        raise InputError(f"{row.place}: the row stops short; is a cell lost, or the file cut off?")


def positions_by_id(labels: Sequence[str], names: Names, nodes: int) -> list[int] | None:
    """Where each node is among the labels, if they name each once."""
    found = [(node, k) for k, label in enumerate(labels) if (node := names.find(label)) is not None]
    positions = dict(found)
    return [k for _, k in sorted(found)] if len(found) == len(positions) == nodes else None


def is_numbering(labels: Sequence[str]) -> bool:
    """0, 1, 2… or 1, 2, 3…, perhaps after one word, as in V1, V2, V3."""
    parts = [re.fullmatch(r"(\D*)(\d{1,9})(?:[.,]0+(?:e\+00)?)?", label) for label in labels]
    numbers = [int(part[2]) - k for k, part in enumerate(parts) if part]
    words = {part[1] for part in parts if part}
    return all(parts) and len(words) == 1 and set(numbers) in ({0}, {1})


def places_in_file(instance: Instance) -> int:
    """The size of a table without ids: every row of the customers' file, and the depot."""
    return instance.rows_in_file + list(instance.rows).count(None)


def in_table_order(
    source: str, values: Floats, instance: Instance, labels: Sequence[str] = ()
) -> list[int]:
    """Where each node is in a table without ids, which follows the customers' file."""
    rows = [row for row in instance.rows if row is not None]
    how = "in the order of the customers' table"
    if apart := len(instance.rows) - len(rows):
        before, after = count(), count(instance.rows_in_file)
        first = [next(before) if row is None else row + apart for row in instance.rows]
        last = [next(after) if row is None else row for row in instance.rows]
        is_last = instance.coordinates is not None and (
            _unevenness(values, last, instance) < min(0.3, _unevenness(values, first, instance) / 3)
        )
        rows = last if is_last else first
        where = "last, as the coordinates show" if is_last else "first"
        how += f", with the depot{'s' * (apart > 1)} {where}"
    names = Names(instance.ids)
    for position, label in enumerate(labels):
        if label in instance.ids and rows[node := names.find(label) or 0] != position:
            warn(
                f"{source}: its numbers are not the ids, so places are taken {how}: "
                f"{quoted(instance.ids[node])} is number {labels[rows[node]]} here"
            )
            return rows
    note(f"{source}: it has no ids, so places are taken {how}")
    return rows


def _unevenness(values: Floats, positions: list[int], instance: Instance) -> float:
    """Roads are longer than straight lines, but by a fairly even factor if the order is right."""
    assert instance.coordinates is not None
    positions = positions[:200]
    straight = distance_matrix(instance.coordinates[:200], geographic=instance.geographic)
    stated = values[np.ix_(positions, positions)]
    known = np.isfinite(stated) & (stated > 0) & (straight > 0)
    return float(np.std(np.log(stated[known] / straight[known]))) if known.sum() > 2 else np.inf

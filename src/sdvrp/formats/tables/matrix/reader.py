"""Distances, or any other values between nodes, from a table in whichever layout it has."""

from functools import partial
from pathlib import Path

import numpy as np

from sdvrp.formats.instance import Instance, Rounding, nearest
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.roads import complete_roads
from sdvrp.formats.tables.companions import open_tables
from sdvrp.formats.tables.matrix.cells import DISTANCE, Between, Quantity, places_in_file
from sdvrp.formats.tables.matrix.labelled import MismatchError, read_labelled
from sdvrp.formats.tables.matrix.pairs import read_pairs
from sdvrp.formats.tables.matrix.unlabelled import read_unlabelled, size_of_square
from sdvrp.formats.tables.sheets import Sheet
from sdvrp.formats.text import quoted, warn
from sdvrp.model.distances import distance_matrix
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError


def read_distances(instance: Instance, options: ReadOptions) -> Floats:
    matrix, rounding = instance.distances, instance.rounding
    if options.matrix:
        path = Path(options.matrix)
        sheets = open_tables(path, options, scenarios=False)
        matrix, rounding = read_matrix(path, sheets, instance, options, DISTANCE), None
    elif matrix is None:
        assert instance.coordinates is not None
        matrix = distance_matrix(instance.coordinates, geographic=instance.geographic)
    if options.round is not None:
        rounding = nearest if options.round else None
    elif rounding:
        _warn_of_coarse_rounding(instance.name, matrix, rounding)
    if rounding:
        matrix.flags.writeable = True
        for row in matrix:  # in place, as a copy of a large matrix would double the memory
            row[:] = rounding(row)
    matrix.flags.writeable = False
    return matrix


def read_matrix(
    path: Path, sheets: list[Sheet], instance: Instance, options: ReadOptions, quantity: Quantity
) -> Floats:
    """The values between the instance's nodes, in their order. A missing road is infinite."""
    table = _read_any_layout(path, sheets, instance, options, quantity)
    names = list(map(quoted, instance.ids))
    complete_roads(table.source, table.values, names, instance.homes, table.place)
    return table.values


def _read_any_layout(
    path: Path, sheets: list[Sheet], instance: Instance, options: ReadOptions, quantity: Quantity
) -> Between:
    ids = instance.ids
    pairs = partial(read_pairs, path, sheets, instance, options, quantity)
    mismatch = None
    try:
        table = read_labelled(path, sheets, ids, options.decimal, quantity)
    except MismatchError as fault:  # a row of numbers or a pair can look like a row of ids
        table, mismatch = None, fault
    table = table or pairs(by_headings=True)
    table = table or read_unlabelled(path, sheets, instance, options.decimal, quantity)
    if table := table or pairs(by_headings=False):
        return table
    size = places_in_file(instance)
    if (rows := size_of_square(sheets)) and rows != size:
        raise InputError(f"{path}: {_other_size(rows, size, instance)}")
    raise mismatch or InputError(
        f"{path}: no row lists the ids, such as {quoted(ids[0])} and {quoted(ids[1])}; without "
        f"them a matrix has {size} rows of {size} numbers, for the depot and every customer, and a "
        "list of pairs needs --columns from=HEADING,to=HEADING"
    )


def _other_size(rows: int, size: int, instance: Instance) -> str:
    if rows == size + 1 and None not in instance.rows:
        return (
            f"the matrix has {rows:,} rows, one row more than the table's {size:,}, perhaps the "
            "depot's; give the depot a row in the table, in the same place as in the matrix"
        )
    return (
        f"the matrix has {rows:,} rows, but without ids it needs {size:,} rows of {size:,} "
        "numbers, for the depot and every customer"
    )


def _warn_of_coarse_rounding(name: str, matrix: Floats, rounding: Rounding) -> None:
    sample = matrix[:: len(matrix) // 100 + 1]
    exact = sample[sample > 0]
    rounded = rounding(exact)
    if len(matrix) > 2 and 2 * np.sum(np.isin(rounded, (0, 1)) & (rounded != exact)) > len(exact):
        warn(
            f"{name}: the file's rounding (as in EUC_2D) makes most distances 0 or 1; "
            "give --no-round to keep them as they are"
        )

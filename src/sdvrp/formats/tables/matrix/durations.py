"""Driving times between nodes, in minutes."""

from pathlib import Path

import numpy as np

from sdvrp.formats.instance import Instance
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.options.times import length_of
from sdvrp.formats.tables.companions import open_tables
from sdvrp.formats.tables.matrix.cells import DURATION, Minutes
from sdvrp.formats.tables.matrix.reader import read_matrix
from sdvrp.formats.tables.worksheet import shown
from sdvrp.formats.text import warn
from sdvrp.support.arrays import Floats

_LONG_DRIVE = 480


def read_durations(instance: Instance, options: ReadOptions) -> Floats | None:
    if options.durations is None:
        return None
    path, ids = Path(options.durations), set(map(str.lower, instance.ids))

    def as_minutes(cell: str) -> str:
        text = shown(cell)
        if text.replace(".", "").isdecimal() or cell.lower() in ids:
            return cell
        return cell if (minutes := length_of(text)) is None else Minutes(minutes)

    sheets = [each.converted(as_minutes) for each in open_tables(path, options, scenarios=False)]
    quantity = DURATION._replace(unit=options.durations_unit)
    values = read_matrix(path, sheets, instance, options, quantity)
    if (
        typical := np.median(values[instance.homes, instance.customers].min(axis=0))
    ) > _LONG_DRIVE and not options.durations_unit:
        warn(
            f"{path}: a drive from the depot takes about {typical / 60:,.0f} hours; "
            "if these are seconds, give --durations-unit s"
        )
    return values

"""Driving times between nodes, in minutes."""

from pathlib import Path

from sdvrp.arrays import Floats
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.options.times import MINUTES_IN
from sdvrp.formats.tables.matrix.cells import Quantity
from sdvrp.formats.tables.matrix.reader import read_matrix

_DURATION = Quantity("duration", frozenset({"duration", "time"}))


def read_durations(instance: Instance, options: ReadOptions) -> Floats | None:
    if options.durations is None:
        return None
    values = read_matrix(Path(options.durations), instance, options, _DURATION)
    return values * MINUTES_IN[options.durations_unit or "min"]

"""Solomon's format: a name, the vehicles, and one line for each node."""

import re
from pathlib import Path

import numpy as np

from sdvrp.formats.instance import Instance, require_within_limit, warn_of_ignored
from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.stated_times import StatedTimes, require_in_order
from sdvrp.formats.text import Line, lines, parse_count, parse_number
from sdvrp.support.errors import InputError

_HEADER = re.compile(r"^[ \t]*CUST\w*\.?\s+NO\.?\s+XCOORD", re.IGNORECASE | re.MULTILINE)
_COLUMNS = ("the number", "x", "y", "the demand", "the ready time", "the due date", "service time")
_TIMES = ("time windows", "service times")


def is_solomon(text: str) -> bool:
    return bool(_HEADER.search(text[:5_000].replace("\r", "\n")))


def read_solomon(path: Path, text: str, *, is_timed: bool) -> Instance:
    remaining, preamble = lines(path, text), []
    for line in remaining:
        if _HEADER.match(line.text):
            break
        preamble.append(line)
    nodes: dict[int, list[float]] = {}
    for line in remaining:
        number, values = _node(line)
        if number in nodes:
            raise InputError(f"{line.place}: customer {number} is listed twice")
        if is_timed:
            require_in_order(line.place, *values[3:5])
        nodes[number] = values
        require_within_limit(line.place, len(nodes))
    if not nodes:
        raise InputError(f"{path}: no depot and no customers follow the header")
    table, capacity = np.array(list(nodes.values())), _capacity(preamble)
    instance = Instance(
        name=preamble[0].text if preamble and "VEHICLE" not in preamble[0].text else path.stem,
        ids=list(map(str, nodes)),
        means=table[:, 2],
        coordinates=table[:, :2],
        fleet=[] if capacity is None else [StatedVehicle(capacity)],
        times=StatedTimes.of(table[:, [5, 3, 4]]) if is_timed else None,
    )
    instance = instance.with_depots(path, [list(nodes).index(min(nodes))])
    warn_of_ignored(path, ["a vehicle count that is a hint"], [] if is_timed else _TIMES)
    return instance.numbered()


def _node(line: Line) -> tuple[int, list[float]]:
    words = line.text.split()
    if len(words) != len(_COLUMNS):
        hint = "; is the file cut off?" if len(words) < len(_COLUMNS) else ""
        raise InputError(f"{line.place}: expected {len(_COLUMNS)} numbers, not {len(words)}{hint}")
    return parse_count(line.place, _COLUMNS[0], words[0]), [
        parse_number(line.place, name, word, signed=name in ("x", "y"))
        for name, word in zip(_COLUMNS[1:], words[1:], strict=True)
    ]


def _capacity(preamble: list[Line]) -> float | None:
    """The capacity stands beside its label, or last on the line below."""
    for line, below in zip(preamble, [*preamble[1:], None], strict=False):
        if "CAPACITY" in line.text.upper():
            stated = below if below and line.text.upper().endswith("CAPACITY") else line
            return parse_number(stated.place, "the capacity", stated.text.split()[-1])
    return None

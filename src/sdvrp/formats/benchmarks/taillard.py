"""Taillard's format for mixed fleets: nothing but numbers.

They are the number of customers, a line `id x y demand` for each node, the number of types, and
a line `capacity fixed rate least most` for each type.
"""

import re
from pathlib import Path

import numpy as np

from sdvrp.formats.instance import Instance, require_within_limit, warn_of_ignored
from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.text import Line, lines, parse_count, parse_number
from sdvrp.support.errors import InputError

_START = re.compile(r"\s*\d+[ \t]*[\r\n]\s*0([ \t]+[\d.eE+-]+){3}[ \t]*[\r\n]")
_OF_A_NODE = ("the id", "x", "y", "the demand")
_OF_A_TYPE = ("the capacity", "the fixed cost", "the rate", "the least count", "the greatest count")


def is_taillard(text: str) -> bool:
    return bool(_START.match(text[:1_000]))


def read_taillard(path: Path, text: str) -> Instance:
    first, *rest = (line for line in lines(path, text) if not line.text.startswith("//"))
    size = 1 + parse_count(first.place, "the number of customers", first.text)
    require_within_limit(first.place, size)
    nodes = np.array([_numbers(line, _OF_A_NODE) for line in rest[:size]])
    if len(rest) <= size:
        raise InputError(f"{path}: {size} nodes and then the vehicles must follow; is it cut off?")
    stated, *types = rest[size:]
    if len(types) != parse_count(stated.place, "the number of types", stated.text):
        raise InputError(f"{stated.place}: {len(types)} types of vehicle follow, not {stated.text}")
    instance = Instance(
        name=path.stem,
        ids=list(map(str, range(size))),
        means=nodes[:, 3],
        coordinates=nodes[:, 1:3],
        fleet=_fleet(path, types),
    )
    return instance.with_depots(path, [0]).numbered()


def _fleet(path: Path, types: list[Line]) -> list[StatedVehicle]:
    fleet, leasts = [], []
    for line in types:
        capacity, fixed_cost, rate, least, _ = _numbers(line, _OF_A_TYPE)
        most = parse_count(line.place, _OF_A_TYPE[-1], line.text.split()[-1])
        fleet.append(StatedVehicle(capacity, most, fixed_cost, rate))
        if least:
            leasts.append(f"a least number of vehicles of one type ({least:g} of {capacity:g})")
    warn_of_ignored(path, leasts)
    return fleet


def _numbers(line: Line, names: tuple[str, ...]) -> list[float]:
    words = line.text.split()
    if len(words) != len(names):
        raise InputError(
            f"{line.place}: expected {len(names)} numbers ({', '.join(names)}), not {len(words)}"
        )
    return [
        parse_number(line.place, name, word, signed=name in ("x", "y"))
        for name, word in zip(names, words, strict=True)
    ]

"""The split-delivery format of the 12th DIMACS Implementation Challenge: nothing but numbers.

They are the number of customers and the capacity, the demands, and the places, the depot's first.
"""

import re
from pathlib import Path

import numpy as np

from sdvrp.formats.instance import Instance, nearest, require_within_limit
from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.text import lines, note, parse_count, parse_number
from sdvrp.support.errors import InputError

_START = re.compile(r"\s*\d+[ \t]+[\d.]+[ \t]*[\r\n][\s\d.eE+-]*")


def is_dimacs(text: str) -> bool:
    return bool(_START.fullmatch(re.sub(r"(?m)^#.*", "", text[:1_000])[:200]))


def read_dimacs(path: Path, text: str) -> Instance:
    words = [(line.place, word) for line in lines(path, text) for word in line.text.split()]
    place = words[0][0]
    customers = parse_count(place, "the number of customers", words[0][1])
    require_within_limit(place, customers + 1)
    if len(words) != (expected := 3 * customers + 4):
        raise InputError(
            f"{path}: a DIMACS split-delivery file of {customers} customers has {expected:,} "
            f"numbers, not {len(words):,}; is it cut off, or a table that lacks its header?"
        )
    demands = [parse_number(at, "a demand", word) for at, word in words[2 : 2 + customers]]
    points = [
        parse_number(at, "a coordinate", word, signed=True) for at, word in words[2 + customers :]
    ]
    note(f"{path}: read as a DIMACS split-delivery file, whose distances are rounded")
    instance = Instance(
        name=path.stem,
        ids=list(map(str, range(customers + 1))),
        means=np.array([0.0, *demands]),
        coordinates=np.reshape(points, (-1, 2)),
        rounding=nearest,
        fleet=[StatedVehicle(parse_number(place, "the capacity", words[1][1]))],
    )
    return instance.with_depots(path, [0]).numbered()

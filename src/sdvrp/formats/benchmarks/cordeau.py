"""Cordeau's format for several depots: nothing but numbers.

They are `type vehicles customers depots`, a line `duration capacity` for each depot, and a line
`id x y service demand …` for each customer and then each depot. In type 6 it ends with a window.
"""

import re
from dataclasses import replace
from math import nan
from pathlib import Path

import numpy as np

from sdvrp.formats.instance import Instance, depot_ids, require_within_limit, warn_of_ignored
from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.stated_times import StatedTimes, common_shift, require_in_order
from sdvrp.formats.text import Line, lines, parse_count, parse_number
from sdvrp.support.errors import InputError

_START = re.compile(r"\s*[0-7]([ \t]+\d+){3}[ \t]*[\r\n]\s*[\d.]+[ \t]+[\d.]+[ \t]*[\r\n]")
_HEADING = ("the type", "the number of vehicles", "the number of customers", "the number of depots")
_OF_A_NODE = ("the id", "x", "y", "the service time", "the demand", "the frequency")
_PLAIN, _WITH_WINDOWS = 2, 6


def is_cordeau(text: str) -> bool:
    return bool(_START.match(text[:1_000]))


def read_cordeau(path: Path, text: str, options: ReadOptions) -> Instance:
    first, *rest = lines(path, text)
    words = zip(_HEADING, first.text.split(), strict=True)
    kind, vehicles, customers, depots = (parse_count(first.place, *each) for each in words)
    if kind not in (_PLAIN, _WITH_WINDOWS) or not depots:
        raise InputError(
            f"{first.place}: of Cordeau's types, only those with several depots are read, "
            f"which are {_PLAIN} and {_WITH_WINDOWS}"
        )
    require_within_limit(first.place, customers + 1)
    if len(rest) != (expected := customers + 2 * depots):
        raise InputError(
            f"{path}: {customers} customers and {depots} depots take {expected} lines after the "
            f"first, not {len(rest)}; is the file cut off?"
        )
    shifts, capacities = zip(*map(_vehicle, rest[:depots]), strict=True)
    nodes = np.array([_node(line, has_window=kind == _WITH_WINDOWS) for line in rest[depots:]])
    has_own_shifts = bool(options.limits) and len(set(shifts)) > 1
    times = None
    if options.has_day or (options.limits and any(shifts) and options.timed is not False):
        shift = None if has_own_shifts else common_shift(path, shifts)
        times = replace(StatedTimes.of(nodes[:, 3:]), shift=shift)
    else:
        stated = {
            "a duration limit": any(shifts),
            "service times": nodes[:, 3].any(),
            "time windows": kind == _WITH_WINDOWS,
        }
        warn_of_ignored(path, [], [name for name, is_stated in stated.items() if is_stated])
    fleet = [
        StatedVehicle(capacity, vehicles).limited(depot=home, shift=shift * has_own_shifts or None)
        for home, shift, capacity in zip(depot_ids(depots), shifts, capacities, strict=True)
    ]
    instance = Instance(
        name=path.stem,
        ids=list(map(str, range(1, len(nodes) + 1))),
        means=nodes[:, 2],
        coordinates=nodes[:, :2],
        fleet=fleet,
        times=times,
    )
    return instance.with_depots(path, range(customers, len(nodes))).numbered()


def _vehicle(line: Line) -> tuple[float, float]:
    if len(words := line.text.split()) != 2:
        raise InputError(f"{line.place}: expected a depot's longest duration and its capacity")
    return (
        parse_number(line.place, "the duration", words[0]),
        parse_number(line.place, "the capacity", words[1]),
    )


def _node(line: Line, *, has_window: bool) -> list[float]:
    """Its place, demand, service time and window. The patterns of visits between are skipped."""
    place, words = line.place, line.text.split()
    patterns = parse_count(place, "the number of patterns", words[6]) if len(words) > 6 else 0
    if len(words) != (expected := 7 + patterns + 2 * has_window):
        raise InputError(f"{place}: expected {expected} numbers, not {len(words)}")
    _, x, y, service, demand, _ = (
        parse_number(place, name, word, signed=name in ("x", "y"))
        for name, word in zip(_OF_A_NODE, words, strict=False)
    )
    window = [parse_number(place, "a time", word) for word in words[7 + patterns :]] or [nan, nan]
    require_in_order(place, *window)
    return [x, y, demand, service, *window]

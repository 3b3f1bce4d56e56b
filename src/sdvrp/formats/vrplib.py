"""VRPLIB, the format of TSPLIB and CVRPLIB: keywords, and sections of numbers."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from sdvrp.checks import Floats
from sdvrp.errors import InputError
from sdvrp.formats.edge_weights import read_edge_weights
from sdvrp.formats.instance import (
    Instance,
    Rounding,
    nearest,
    require_one_depot,
    require_within_limit,
    warn_of_ignored,
)
from sdvrp.formats.text import Line, lines, parse_count, parse_number, quoted, warn

_SIGN = re.compile(
    r"^[ \t]*(DIMENSION[ \t]*:|(NODE_COORD|DEMAND|EDGE_WEIGHT)_SECTION)", re.I | re.M
)
_KEYWORD = re.compile(r"([A-Za-z]\w*)\s*[:=]?\s*(.*)", re.DOTALL)
_ROUNDINGS: dict[str, Rounding | None] = {
    "EUC_2D": nearest,
    "EXACT_2D": None,
    "CEIL_2D": np.ceil,
    "FLOOR_2D": np.floor,
    "EXPLICIT": None,
}
_UNDERSTOOD = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION"),
    *("DISPLAY_DATA_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "EOF"),
}
_IN_WORDS = {
    "VEHICLES": "a vehicle count that is a hint",
    "DISTANCE": "a duration limit",
    "VEHICLES_MAX_DURATION": "a duration limit",
    "SERVICE_TIME": "service times",
    "SERVICE_TIME_SECTION": "service times",
    "TIME_WINDOW_SECTION": "time windows",
}


@dataclass
class _Entry:
    """A keyword with its value, or a section with its lines."""

    place: str
    value: str
    body: list[Line] = field(default_factory=list)


def is_vrplib(text: str) -> bool:
    return bool(_SIGN.search(text[:20_000].replace("\r", "\n")))


def read_vrplib(path: Path, text: str) -> Instance:
    entries = _entries(path, text)
    demands = _by_node(path, entries, "DEMAND_SECTION", ("the demand",))
    kind = _distance_kind(path, entries)
    explicit = kind == "EXPLICIT"
    section = "NODE_COORD_SECTION"
    if explicit and section not in entries:
        section = "DISPLAY_DATA_SECTION"
    points = {} if explicit and section not in entries else _points(path, entries, section, demands)
    nodes = sorted(demands) if explicit else list(points)
    instance = Instance(
        name=(entries["NAME"].value.strip('"') if "NAME" in entries else "") or path.stem,
        ids=list(map(str, nodes)),
        means=np.array([demands[node][0] for node in nodes]),
        coordinates=np.array([points[node] for node in nodes]) if points else None,
        distances=_explicit_distances(path, entries, len(nodes)) if explicit else None,
        rounding=_ROUNDINGS[kind],
        fleet=_fleet(entries),
    ).with_depot(path, _depot(entries, nodes))
    if "EOF" not in entries and "DEPOT_SECTION" not in entries:
        if not text[-1].isspace():
            raise InputError(f"{path}: the file ends within a line and has no EOF; is it cut off?")
        warn(f"{path}: there is no DEPOT_SECTION and no EOF, so the file may be cut off")
    ignored = [_IN_WORDS.get(key, key) for key in entries if key not in _UNDERSTOOD]
    if "TYPE" in entries and entries["TYPE"].value.upper() == "OVRP":
        ignored.append("routes that do not return")
    warn_of_ignored(path, ignored)
    return instance.numbered()


def _entries(path: Path, text: str) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    section = None
    for line in lines(path, text):
        keyword = _KEYWORD.fullmatch(line.text)
        if keyword is None or keyword[1].lower() in ("nan", "inf"):
            if section is None:
                raise InputError(f"{line.place}: expected a keyword, not {quoted(line.text)}")
            section.body.append(line)
            continue
        key, entry = keyword[1].upper(), _Entry(line.place, keyword[2])
        if key in entries and key != "COMMENT":
            raise InputError(f"{line.place}: {key} appears twice")
        entries[key] = entry
        section = entry if key.endswith("_SECTION") else None
        if section and entry.value:
            section.body.append(Line(line.place, entry.value))
        if key == "DIMENSION":
            require_within_limit(line.place, parse_count(line.place, key, entry.value))
        if key == "EOF":
            break
    return entries


def _required(path: Path, entries: dict[str, _Entry], key: str) -> _Entry:
    if key not in entries:
        hint = "" if "EOF" in entries else "; is the file cut off?"
        raise InputError(f"{path}: there is no {key}{hint}")
    return entries[key]


def _by_node(
    path: Path, entries: dict[str, _Entry], key: str, names: tuple[str, ...]
) -> dict[int, list[float]]:
    """A section whose lines each hold a node's number and then its values."""
    section, values = _required(path, entries, key), {}
    require_within_limit(section.place, len(section.body))
    for place, text in section.body:
        first, *words = text.split()
        if len(words) != len(names):
            raise InputError(
                f"{place}: expected a node's number and {' and '.join(names)}, not {quoted(text)}"
            )
        node = parse_count(place, "a node's number", first)
        if node in values:
            raise InputError(f"{place}: node {node} is listed twice")
        values[node] = [
            parse_number(place, name, word, signed=name in ("x", "y"))
            for name, word in zip(names, words, strict=True)
        ]
    stated = entries.get("DIMENSION")
    if stated and len(values) != parse_count(stated.place, "DIMENSION", stated.value):
        raise InputError(
            f"{section.place}: {key} has {len(values)} nodes, but DIMENSION is {stated.value}"
        )
    if not values:
        raise InputError(f"{section.place}: {key} is empty")
    return values


def _points(
    path: Path, entries: dict[str, _Entry], key: str, demands: dict[int, list[float]]
) -> dict[int, list[float]]:
    points = _by_node(path, entries, key, ("x", "y"))
    if unmatched := points.keys() ^ demands.keys():
        lacking = "DEMAND_SECTION" if min(unmatched) in points else key
        raise InputError(f"{entries[lacking].place}: {lacking} lacks node {min(unmatched)}")
    return points


def _distance_kind(path: Path, entries: dict[str, _Entry]) -> str:
    if "EDGE_WEIGHT_SECTION" in entries:
        return "EXPLICIT"
    stated = _required(path, entries, "EDGE_WEIGHT_TYPE")
    if stated.value.upper() not in _ROUNDINGS:
        raise InputError(
            f"{stated.place}: EDGE_WEIGHT_TYPE must be one of {', '.join(_ROUNDINGS)}, "
            f"not {quoted(stated.value)}"
        )
    return stated.value.upper()


def _explicit_distances(path: Path, entries: dict[str, _Entry], nodes: int) -> Floats:
    layout = _required(path, entries, "EDGE_WEIGHT_FORMAT")
    section = _required(path, entries, "EDGE_WEIGHT_SECTION")
    return read_edge_weights(Line(layout.place, layout.value), section.place, section.body, nodes)


def _fleet(entries: dict[str, _Entry]) -> dict[float, int | None] | None:
    stated = entries.get("CAPACITY")
    return {parse_number(stated.place, "CAPACITY", stated.value): None} if stated else None


def _depot(entries: dict[str, _Entry], nodes: list[int]) -> int:
    section = entries.get("DEPOT_SECTION")
    if section is None:
        return nodes.index(min(nodes))
    stated = [
        parse_count(place, "a depot's number", word, signed=True)
        for place, text in section.body
        for word in text.split()
    ]
    depots = [node for node in stated if node != -1]
    require_one_depot(section.place, [f"node {node}" for node in depots])
    if not depots or depots[0] not in nodes:
        raise InputError(f"{section.place}: DEPOT_SECTION names none of the nodes")
    return nodes.index(depots[0])

"""VRPLIB, the format of TSPLIB and CVRPLIB: keywords, and sections of numbers."""

import re
from collections import Counter
from pathlib import Path

import numpy as np

from sdvrp.arrays import Floats
from sdvrp.errors import InputError
from sdvrp.formats.benchmarks.edge_weights import read_edge_weights
from sdvrp.formats.benchmarks.vrplib_syntax import (
    Entry,
    by_node,
    numbered_lines,
    read_entries,
    required,
)
from sdvrp.formats.instance import (
    Instance,
    Rounding,
    nearest,
    require_one_depot,
    warn_of_ignored,
)
from sdvrp.formats.roads import complete_roads
from sdvrp.formats.text import Line, parse_count, parse_number, quoted, warn

_SIGN = re.compile(
    r"^[ \t]*(DIMENSION[ \t]*:|(NODE_COORD|DEMAND|EDGE_WEIGHT)_SECTION)", re.I | re.M
)
_ROUNDINGS: dict[str, Rounding | None] = {
    "EUC_2D": nearest,
    "EXACT_2D": None,
    "CEIL_2D": np.ceil,
    "FLOOR_2D": np.floor,
    "EXPLICIT": None,
}
_SCENARIOS = "SCENARIO_DEMAND_SECTION"
_UNDERSTOOD = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION"),
    *("DISPLAY_DATA_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "EOF"),
    *("CAPACITY_SECTION", "EDGE_WEIGHT_UNIT_OF_MEASUREMENT", "NUMBER_SCENARIOS", _SCENARIOS),
}
_IN_WORDS = {
    "VEHICLES": "a vehicle count that is a hint",
    "DISTANCE": "a duration limit",
    "VEHICLES_MAX_DURATION": "a duration limit",
    "SERVICE_TIME": "service times",
    "SERVICE_TIME_SECTION": "service times",
    "TIME_WINDOW_SECTION": "time windows",
    "VEHICLES_FIXED_COST_SECTION": "vehicles' fixed costs",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION": "vehicles' costs by distance",
}


def is_vrplib(text: str) -> bool:
    return bool(_SIGN.search(text[:20_000].replace("\r", "\n")))


def read_vrplib(path: Path, text: str, *, has_history: bool = False) -> Instance:
    entries = read_entries(path, text)
    instance = _instance(path, entries)
    if "EOF" not in entries and "DEPOT_SECTION" not in entries:
        if not text[-1].isspace():
            raise InputError(f"{path}: the file ends within a line and has no EOF; is it cut off?")
        warn(f"{path}: there is no DEPOT_SECTION and no EOF, so the file may be cut off")
    if instance.distances is not None:
        place = entries["EDGE_WEIGHT_SECTION"].place
        complete_roads(place, instance.distances, [f"node {node}" for node in instance.ids])
    warn_of_ignored(path, _ignored(entries))
    if _SCENARIOS in entries and not has_history:
        warn(f"{path}: the demand scenarios are not used; to plan for them, add --history {path}")
    return instance.numbered()


def read_scenarios(path: Path, text: str) -> dict[str, list[float]]:
    """Each customer's demand in each scenario, under the id that it has in the instance."""
    entries = read_entries(path, text)
    if _SCENARIOS not in entries:
        raise InputError(f"{path}: a table goes here, or for a history a file with {_SCENARIOS}")
    section, stated = entries[_SCENARIOS], entries.get("NUMBER_SCENARIOS")
    count = len(section.body[0].text.split()) - 1 if section.body else 0
    if stated and count != parse_count(stated.place, "NUMBER_SCENARIOS", stated.value):
        raise InputError(
            f"{section.place}: {count} scenarios, but NUMBER_SCENARIOS is {stated.value}"
        )
    demands, instance = numbered_lines(section, ("the demand",) * count), _instance(path, entries)
    nodes = list(map(int, instance.ids))
    if unmatched := (demands.keys() ^ set(nodes)) - {nodes[0]}:
        fault = "has the unknown" if min(unmatched) in demands else "lacks"
        raise InputError(f"{section.place}: {_SCENARIOS} {fault} node {min(unmatched)}")
    ids = instance.numbered().ids
    return {name: demands[node] for name, node in zip(ids[1:], nodes[1:], strict=True)}


def _instance(path: Path, entries: dict[str, Entry]) -> Instance:
    demands = by_node(path, entries, "DEMAND_SECTION", ("the demand",))
    kind = _distance_kind(path, entries)
    explicit = kind == "EXPLICIT"
    section = "NODE_COORD_SECTION"
    if explicit and section not in entries:
        section = "DISPLAY_DATA_SECTION"
    points = {} if explicit and section not in entries else _points(path, entries, section, demands)
    nodes = sorted(demands) if explicit else list(points)
    return Instance(
        name=(entries["NAME"].value.strip('"') if "NAME" in entries else "") or path.stem,
        ids=list(map(str, nodes)),
        means=np.array([demands[node][0] for node in nodes]),
        coordinates=np.array([points[node] for node in nodes]) if points else None,
        distances=_explicit_distances(path, entries, len(nodes)) if explicit else None,
        rounding=_ROUNDINGS[kind],
        fleet=_fleet(entries),
    ).with_depot(path, _depot(entries, nodes))


def _ignored(entries: dict[str, Entry]) -> list[str]:
    unused = [key for key in entries if key not in _UNDERSTOOD]
    if "CAPACITY_SECTION" in entries:
        unused = [key for key in unused if key != "VEHICLES"]
        unused += ["CAPACITY beside CAPACITY_SECTION"] * ("CAPACITY" in entries)
    if "TYPE" in entries and re.match("C?OC?VRP", entries["TYPE"].value.upper()):
        unused.append("routes that do not return")
    return [_IN_WORDS.get(key, key) for key in unused]


def _points(
    path: Path, entries: dict[str, Entry], key: str, demands: dict[int, list[float]]
) -> dict[int, list[float]]:
    points = by_node(path, entries, key, ("x", "y"))
    if unmatched := points.keys() ^ demands.keys():
        lacking = "DEMAND_SECTION" if min(unmatched) in points else key
        raise InputError(f"{entries[lacking].place}: {lacking} lacks node {min(unmatched)}")
    return points


def _distance_kind(path: Path, entries: dict[str, Entry]) -> str:
    if "EDGE_WEIGHT_SECTION" in entries:
        return "EXPLICIT"
    stated = required(path, entries, "EDGE_WEIGHT_TYPE")
    if stated.value.upper() not in _ROUNDINGS:
        raise InputError(
            f"{stated.place}: EDGE_WEIGHT_TYPE must be one of {', '.join(_ROUNDINGS)}, "
            f"not {quoted(stated.value)}"
        )
    return stated.value.upper()


def _explicit_distances(path: Path, entries: dict[str, Entry], nodes: int) -> Floats:
    layout = required(path, entries, "EDGE_WEIGHT_FORMAT")
    section = required(path, entries, "EDGE_WEIGHT_SECTION")
    return read_edge_weights(Line(layout.place, layout.value), section.place, section.body, nodes)


def _fleet(entries: dict[str, Entry]) -> dict[float, int | None] | None:
    if section := entries.get("CAPACITY_SECTION"):
        vehicles = numbered_lines(section, ("the capacity",), "vehicle")
        stated = entries.get("VEHICLES")
        if stated and len(vehicles) != parse_count(stated.place, "VEHICLES", stated.value):
            raise InputError(
                f"{section.place}: CAPACITY_SECTION has {len(vehicles)} vehicles, "
                f"but VEHICLES is {stated.value}"
            )
        return dict(Counter(capacity for (capacity,) in vehicles.values()))
    stated = entries.get("CAPACITY")
    return {parse_number(stated.place, "CAPACITY", stated.value): None} if stated else None


def _depot(entries: dict[str, Entry], nodes: list[int]) -> int:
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

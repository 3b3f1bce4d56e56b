"""VRPLIB, the format of TSPLIB and CVRPLIB: keywords, and sections of numbers."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from sdvrp.formats.benchmarks import vrplib_scenarios, vrplib_times, vrplib_vehicles
from sdvrp.formats.benchmarks.edge_weights import read_edge_weights
from sdvrp.formats.benchmarks.vrplib_syntax import (
    Entry,
    by_node,
    read_entries,
    required,
)
from sdvrp.formats.instance import (
    Instance,
    Rounding,
    nearest,
    warn_of_ignored,
)
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.roads import complete_roads
from sdvrp.formats.text import Line, parse_count, quoted, warn
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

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
_UNDERSTOOD = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_SECTION", "NODE_COORD_SECTION"),
    *("DISPLAY_DATA_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "EOF"),
    *("EDGE_WEIGHT_UNIT_OF_MEASUREMENT", *vrplib_scenarios.KEYS),
}


def is_vrplib(text: str) -> bool:
    return bool(_SIGN.search(text[:20_000].replace("\r", "\n")))


def read_vrplib(path: Path, text: str, options: ReadOptions) -> Instance:
    entries, has_limits = read_entries(path, text), bool(options.limits)
    has_hours = has_limits and vrplib_vehicles.has_hours(entries) and options.timed is not False
    is_timed = options.has_day or has_hours
    instance = _instance(path, entries, is_timed=is_timed, has_limits=has_limits)
    fleet, needs = vrplib_vehicles.read_fleet(
        entries, instance, has_costs=options.vehicle_costs is not False, has_limits=has_limits
    )
    instance = replace(instance, fleet=fleet, needs=needs, routes=vrplib_scenarios.routes(entries))
    if "EOF" not in entries and "DEPOT_SECTION" not in entries:
        if not text[-1].isspace():
            raise InputError(f"{path}: the file ends within a line and has no EOF; is it cut off?")
        warn(f"{path}: there is no DEPOT_SECTION and no EOF, so the file may be cut off")
    if instance.distances is not None:
        place = entries["EDGE_WEIGHT_SECTION"].place
        names = [f"node {node}" for node in instance.ids]
        complete_roads(place, instance.distances, names, instance.homes)
    times = [vrplib_times.IN_WORDS[key] for key in entries if key in vrplib_times.IN_WORDS]
    warn_of_ignored(path, _ignored(entries, has_limits), [] if is_timed else times)
    if not has_limits and (limits := [key for key in entries if key in vrplib_vehicles.LIMITS]):
        warn(f"{path}: ignored: {', '.join(limits)}; give --limits to plan for them")
    if vrplib_scenarios.has_scenarios(entries) and options.history is None:
        warn(f"{path}: the demand scenarios are not used; to plan for them, add --history {path}")
    return instance.numbered()


def read_scenarios(path: Path, text: str) -> dict[str, list[float]]:
    """Each customer's demand in each scenario, under the id that it has in the instance."""
    entries = read_entries(path, text)
    if not vrplib_scenarios.has_scenarios(entries):
        raise InputError(
            f"{path}: a table goes here, or for a history a file with "
            f"{' or '.join(vrplib_scenarios.SECTIONS)}"
        )
    instance = _instance(path, entries)
    if instance.depots > 1:
        raise InputError(f"{path}: demand scenarios are read only from a file with one depot")
    demands = vrplib_scenarios.demands_of(entries, list(map(int, instance.ids)))
    return dict(zip(instance.numbered().ids[1:], demands, strict=True))


def _instance(
    path: Path, entries: dict[str, Entry], *, is_timed: bool = False, has_limits: bool = False
) -> Instance:
    demands = by_node(path, entries, "DEMAND_SECTION", ("the demand",))
    kind = _distance_kind(path, entries)
    explicit = kind == "EXPLICIT"
    section = "NODE_COORD_SECTION"
    if explicit and section not in entries:
        section = "DISPLAY_DATA_SECTION"
    points = {} if explicit and section not in entries else _points(path, entries, section, demands)
    nodes = sorted(demands) if explicit else list(points)
    depots, times = _depots(entries, nodes), None
    if is_timed:
        times = vrplib_times.read_times(path, entries, nodes, depots, has_limits=has_limits)
    return Instance(
        name=(entries["NAME"].value.strip('"') if "NAME" in entries else "") or path.stem,
        ids=list(map(str, nodes)),
        means=np.array([demands[node][0] for node in nodes]),
        coordinates=np.array([points[node] for node in nodes]) if points else None,
        distances=_explicit_distances(path, entries, len(nodes)) if explicit else None,
        rounding=_ROUNDINGS[kind],
        times=times,
    ).with_depots(path, list(map(nodes.index, depots)))


def _ignored(entries: dict[str, Entry], has_limits: bool) -> list[str]:
    read = _UNDERSTOOD | vrplib_vehicles.KEYS | vrplib_times.IN_WORDS.keys()
    unused = [key for key in entries if key not in read]
    if "VEHICLES" in entries and not vrplib_vehicles.lists_vehicles(entries, has_limits):
        unused.insert(0, "a vehicle count that is a hint")
    unused += [
        f"{key} beside {key}_SECTION"
        for key in entries
        if key in vrplib_vehicles.KEYS and f"{key}_SECTION" in entries
    ]
    if "TYPE" in entries and re.match("C?OC?VRP", entries["TYPE"].value.upper()):
        unused.append("routes that do not return")
    return unused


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


def _depots(entries: dict[str, Entry], nodes: list[int]) -> list[int]:
    section = entries.get("DEPOT_SECTION")
    if section is None:
        return [min(nodes)]
    stated = [
        parse_count(place, "a depot's number", word, signed=True)
        for place, text in section.body
        for word in text.split()
    ]
    depots = list(dict.fromkeys(node for node in stated if node != -1))
    if set(depots).isdisjoint(nodes):
        raise InputError(f"{section.place}: DEPOT_SECTION names none of the nodes")
    if unknown := set(depots).difference(nodes):
        raise InputError(f"{section.place}: there is no node {min(unknown)}")
    return depots

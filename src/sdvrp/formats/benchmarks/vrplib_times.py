"""The times of a VRPLIB file: service, windows, and a limit on a route's duration."""

from dataclasses import replace
from math import nan
from pathlib import Path

from sdvrp.formats.benchmarks.vrplib_syntax import Entry, numbered_lines
from sdvrp.formats.benchmarks.vrplib_vehicles import by_vehicle
from sdvrp.formats.stated_times import StatedTimes, common_shift, require_in_order
from sdvrp.formats.text import parse_number, warn
from sdvrp.support.errors import InputError

_SHIFTS = ("VEHICLES_MAX_DURATION_SECTION", "VEHICLES_MAX_DURATION", "DISTANCE")
IN_WORDS = {
    **dict.fromkeys(_SHIFTS, "a duration limit"),
    **dict.fromkeys(("SERVICE_TIME", "SERVICE_TIME_SECTION"), "service times"),
    "TIME_WINDOW_SECTION": "time windows",
}


def read_times(
    path: Path, entries: dict[str, Entry], nodes: list[int], depots: list[int], *, has_limits: bool
) -> StatedTimes:
    service = _by_node(entries, "SERVICE_TIME_SECTION", ("the service time",), nodes, depots)
    windows = _by_node(
        entries, "TIME_WINDOW_SECTION", ("the opening", "the closing"), nodes, depots
    )
    if section := entries.get("TIME_WINDOW_SECTION"):
        for line, window in zip(section.body, windows.values(), strict=True):
            require_in_order(line.place, *window)
    rows = [service.get(node, [nan]) + windows.get(node, [nan, nan]) for node in nodes]
    usual = _figure(entries, "SERVICE_TIME") if "SERVICE_TIME" in entries else 0
    return replace(
        StatedTimes.of(rows), usual_service=usual, shift=_shift(path, entries, has_limits)
    )


def _by_node(
    entries: dict[str, Entry], key: str, names: tuple[str, ...], nodes: list[int], depots: list[int]
) -> dict[int, list[float]]:
    if key not in entries:
        return {}
    values = numbered_lines(entries[key], names)
    if unmatched := (values.keys() ^ set(nodes)) - set(depots):
        fault = "has the unknown" if min(unmatched) in values else "lacks"
        raise InputError(f"{entries[key].place}: {key} {fault} node {min(unmatched)}")
    return values


def _shift(path: Path, entries: dict[str, Entry], has_limits: bool) -> float | None:
    key, *others = [key for key in _SHIFTS if key in entries] or [""]
    if others:
        warn(f"{path}: {key} is taken as the shift, and {others[0]} is ignored")
    if key.endswith("_SECTION"):
        shifts = list(by_vehicle(entries, key, "the duration").values())
        return None if has_limits and len(set(shifts)) > 1 else common_shift(path, shifts)
    return common_shift(path, [_figure(entries, key)] if key else [])


def _figure(entries: dict[str, Entry], key: str) -> float:
    return parse_number(entries[key].place, key, entries[key].value)

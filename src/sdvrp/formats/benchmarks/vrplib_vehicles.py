"""The vehicles of a VRPLIB file. PyVRP's dialect states a figure for all, or one for each."""

from sdvrp.formats.benchmarks.vrplib_syntax import Entry, numbered_lines
from sdvrp.formats.options.fleets import StatedVehicle, as_types
from sdvrp.formats.text import parse_count, parse_number
from sdvrp.support.errors import InputError

_FIGURES = {
    "capacity": "CAPACITY",
    "fixed_cost": "VEHICLES_FIXED_COST",
    "rate": "VEHICLES_UNIT_DISTANCE_COST",
}
KEYS = {key + ending for key in _FIGURES.values() for ending in ("", "_SECTION")}


def lists_vehicles(entries: dict[str, Entry]) -> bool:
    return any(f"{key}_SECTION" in entries for key in _FIGURES.values())


def read_fleet(entries: dict[str, Entry], *, has_costs: bool) -> list[StatedVehicle]:
    """Where costs do not count, neither does the number of vehicles that only they list."""
    common: dict[str, float] = {}
    listed: dict[int, dict[str, float]] = {}
    for figure, key in _FIGURES.items():
        if section := entries.get(f"{key}_SECTION"):
            values = by_vehicle(entries, f"{key}_SECTION", f"the {figure.replace('_', ' ')}")
            if listed and (odd := listed.keys() ^ values.keys()):
                raise InputError(f"{section.place}: only some sections list vehicle {min(odd)}")
            for number, value in values.items():
                listed.setdefault(number, {})[figure] = value
        elif stated := entries.get(key):
            common[figure] = parse_number(stated.place, key, stated.value)
    vehicles = [common | own for own in listed.values()] or [common]
    count = 1 if "CAPACITY_SECTION" in entries or (listed and has_costs) else None
    return as_types(
        StatedVehicle(each["capacity"], count, each.get("fixed_cost", 0), each.get("rate", 1))
        for each in vehicles
        if "capacity" in each
    )


def by_vehicle(entries: dict[str, Entry], key: str, name: str) -> dict[int, float]:
    section, stated = entries[key], entries.get("VEHICLES")
    vehicles = numbered_lines(section, (name,), "vehicle")
    if stated and len(vehicles) != parse_count(stated.place, "VEHICLES", stated.value):
        raise InputError(
            f"{section.place}: {key} has {len(vehicles)} vehicles, but VEHICLES is {stated.value}"
        )
    return {number: value for number, (value,) in vehicles.items()}

"""The vehicles of a VRPLIB file. PyVRP's dialect states a figure for all, or one for each."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from sdvrp.formats.benchmarks.vrplib_syntax import Entry, numbered_lines
from sdvrp.formats.ids import name_for_numbers
from sdvrp.formats.instance import Instance, Listed, Need, depot_ids
from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.text import parse_count, parse_number
from sdvrp.support.errors import InputError

_FIGURES = {
    "capacity": "CAPACITY",
    "fixed_cost": "VEHICLES_FIXED_COST",
    "rate": "VEHICLES_UNIT_DISTANCE_COST",
}
_LIMITS = {"max_distance": "VEHICLES_MAX_DISTANCE", "shift": "VEHICLES_MAX_DURATION"}
_ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"
_HOMES = {"depot": "VEHICLES_DEPOT"}
LIMITS = {_ALLOWED, "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DISTANCE_SECTION"}
"""The keys that count only under `--limits`."""
KEYS = {key + end for key in (_FIGURES | _HOMES).values() for end in ("", "_SECTION")} | LIMITS


def lists_vehicles(entries: dict[str, Entry], has_limits: bool) -> bool:
    keys = [*_FIGURES.values(), *_LIMITS.values()] if has_limits else _FIGURES.values()
    return any(f"{key}_SECTION" in entries for key in (*keys, *_HOMES.values())) or (
        has_limits and _ALLOWED in entries
    )


def has_hours(entries: dict[str, Entry]) -> bool:
    return any(_LIMITS["shift"] + ending in entries for ending in ("", "_SECTION"))


def read_fleet(
    entries: dict[str, Entry], instance: Instance, *, has_costs: bool, has_limits: bool
) -> tuple[list[StatedVehicle], dict[str, Need]]:
    """The types, and which of them may serve each customer, by its place in the instance.

    Where costs do not count, neither does the number of vehicles that only they list.
    """
    sites = _allowed_clients(entries, instance.ids) if has_limits and _ALLOWED in entries else {}
    figures = _figures(entries, _FIGURES | _HOMES | (_LIMITS if has_limits else {}), sites)
    is_counted = (
        "CAPACITY_SECTION" in entries
        or (instance.depots > 1 and "VEHICLES_DEPOT_SECTION" in entries)
        or (lists_vehicles(entries, has_limits) and (has_costs or has_limits))
    )
    has_own_shifts = len({each.get("shift") for each in figures.values()}) > 1
    equal = defaultdict[tuple[StatedVehicle, frozenset[str] | None], list[int]](list)
    for number, each in figures.items():
        if "capacity" in each:
            kind = StatedVehicle(
                each["capacity"], None, each.get("fixed_cost", 0), each.get("rate", 1)
            )
            # Files write 0 for no limit, and a shift that all have is the working day's.
            limits = {
                key: each.get(key) or None for key in _LIMITS if key != "shift" or has_own_shifts
            }
            home = _home(entries, instance, each.get("depot"), is_counted=is_counted)
            equal[kind.limited(**limits, depot=home), sites.get(number)].append(number)
    is_named = bool(sites) or len({kind.limits for kind, _ in equal}) > 1
    fleet = [
        kind._replace(
            available=len(numbers) if is_counted else None,
            name=name_for_numbers(numbers) if is_named else "",
        )
        for (kind, _), numbers in equal.items()
    ]
    served = {
        each.name: own for each, (_, own) in zip(fleet, equal, strict=True) if own is not None
    }
    return fleet, _needs(
        entries[_ALLOWED].place, instance.ids[instance.customers], served
    ) if served else {}


def _home(
    entries: dict[str, Entry], instance: Instance, node: float | None, *, is_counted: bool
) -> str | None:
    """Vehicles that are counted and have no home stand at the first depot, as in PyVRP."""
    homes = dict(zip(map(float, instance.home_ids), depot_ids(instance.depots), strict=True))
    if node is not None and node not in homes:
        stated = entries.get("VEHICLES_DEPOT_SECTION") or entries["VEHICLES_DEPOT"]
        raise InputError(f"{stated.place}: node {node:g} is not in DEPOT_SECTION")
    if instance.depots == 1 or (node is None and not is_counted):
        return None
    return homes[next(iter(homes)) if node is None else node]


def _figures(
    entries: dict[str, Entry], keys: Mapping[str, str], numbers: Collection[int]
) -> dict[int, dict[str, float]]:
    """Those of each vehicle. Where none is listed, one stands for all."""
    common: dict[str, float] = {}
    listed: dict[int, dict[str, float]] = {number: {} for number in numbers}
    for figure, key in keys.items():
        if section := entries.get(f"{key}_SECTION"):
            values = by_vehicle(entries, f"{key}_SECTION", f"the {figure.replace('_', ' ')}")
            if listed and (odd := listed.keys() ^ values.keys()):
                raise InputError(f"{section.place}: only some sections list vehicle {min(odd)}")
            for number, value in values.items():
                listed.setdefault(number, {})[figure] = value
        elif stated := entries.get(key):
            common[figure] = parse_number(stated.place, key, stated.value)
    return {number: common | own for number, own in listed.items()} or {1: common}


def _allowed_clients(entries: dict[str, Entry], nodes: Sequence[str]) -> dict[int, frozenset[str]]:
    allowed, known = dict[int, frozenset[str]](), set(nodes)
    for place, text in entries[_ALLOWED].body:
        number, *clients = (parse_count(place, "a number", word) for word in text.split())
        if number in allowed:
            raise InputError(f"{place}: vehicle {number} is listed twice")
        if unknown := [client for client in clients if str(client) not in known]:
            raise InputError(f"{place}: there is no node {unknown[0]}")
        allowed[number] = frozenset(map(str, clients))
    _require_each(entries, _ALLOWED, len(allowed))
    return allowed


def _needs(
    place: str, nodes: Sequence[str], served: Mapping[str, Collection[str]]
) -> dict[str, Need]:
    needs = {}
    for customer, node in enumerate(nodes, 1):
        if not (names := [name for name, own in served.items() if node in own]):
            raise InputError(f"{place}: no vehicle may serve node {node}")
        needs[str(customer)] = Need({}, [Listed(place, names)], [])
    return needs


def by_vehicle(entries: dict[str, Entry], key: str, name: str) -> dict[int, float]:
    vehicles = numbered_lines(entries[key], (name,), "vehicle")
    _require_each(entries, key, len(vehicles))
    return {number: value for number, (value,) in vehicles.items()}


def _require_each(entries: dict[str, Entry], key: str, listed: int) -> None:
    stated = entries.get("VEHICLES")
    if stated and listed != parse_count(stated.place, "VEHICLES", stated.value):
        raise InputError(
            f"{entries[key].place}: {key} has {listed} vehicles, but VEHICLES is {stated.value}"
        )

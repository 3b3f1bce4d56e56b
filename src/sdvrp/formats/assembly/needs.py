"""What customers need, matched with what the vehicles offer: by name, by skill and by load."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

from sdvrp.formats.ids import loose, some
from sdvrp.formats.instance import Instance, Listed
from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import measures
from sdvrp.formats.tables.lists import skill_key
from sdvrp.formats.tables.loads import load_under, measures_of
from sdvrp.formats.text import quoted, warn
from sdvrp.formats.units import whole_units
from sdvrp.model.fleet import capacity_name, vehicle_types
from sdvrp.support.errors import InputError

_ANY = {"any", "all", "*", "no restriction", "no restrictions", "unrestricted"}


def with_loads_and_skills(
    path: Path, instance: Instance, fleet: Sequence[StatedVehicle], options: ReadOptions
) -> list[StatedVehicle]:
    """Each further load named as the customers' column is, and each skill spelt in one way."""
    usual, spellings = options.load_limits, dict[str, str]()
    stated = [usual, *(each.limits.get("max_loads", {}) for each in fleet)]
    columns = {
        limit: _column(path, instance, limit, max(each.get(limit, 0) for each in stated))
        for limit in dict.fromkeys(limit for each in stated for limit in each)
    }
    return [
        each.limited(
            max_loads={columns[limit]: most for limit, most in (*usual.items(), *own.items())},
            skills=[spellings.setdefault(skill_key(x), x) for x in each.limits.get("skills", ())],
        )
        for each, own in zip(fleet, stated[1:], strict=True)
    ]


def _column(path: Path, instance: Instance, limit: str, largest: float) -> str:
    found = load_under(limit, instance.load_headings)
    if len(found) != 1:
        doubt = f"could be about {some(found)}" if found else "is about no column of the customers"
        raise InputError(f"{path}: the limit {quoted(limit)} {doubt}; name it as the column is")
    heading = found[0]
    amounts = [need.loads[heading] for need in instance.needs.values() if need.loads[heading]]
    compared = f"{path}: the limit {quoted(limit)} is compared with {quoted(heading)} as it stands"
    if measures.differ(measures_of(limit), measures_of(heading)):
        warn(f"{compared}, though their units seem to differ")
    elif amounts and 0 < 2 * largest < median(amounts):
        warn(f"{compared}, though most orders are over twice {largest:g}; do their units differ?")
    return heading


def needs_of(instance: Instance, fleet: Sequence[StatedVehicle], unit: float) -> dict[str, Any]:
    """The keywords of `Problem` for what its customers need."""
    if not instance.needs:
        return {}
    needs = [instance.needs[name] for name in instance.ids[instance.customers]]
    limited = {load for each in fleet for load in each.limits.get("max_loads", ())}
    skills = {skill_key(x): x for each in fleet for x in each.limits.get("skills", ())}
    labels = _labels(fleet, unit)
    return {
        "loads": {
            load: [need.loads[load] for need in needs]
            for load in instance.load_headings
            if load in limited
        },
        "allowed_vehicles": [_allowed(need.vehicles, labels) for need in needs],
        "skills": [[x for cell in need.skills for x in _skills(cell, skills)] for need in needs],
    }


def _labels(fleet: Sequence[StatedVehicle], unit: float) -> dict[str, set[str]]:
    """For each type's name, all that it goes by: the labels in its rows, or else its capacity."""
    fleet = sorted(fleet, key=lambda each: whole_units(each.capacity, unit))
    sized = [(each, size) for each in fleet if (size := whole_units(each.capacity, unit))]
    housed = [
        replace(x.holding(size), count=1, depot=x.limits.get("depot", "")) for x, size in sized
    ]
    named = vehicle_types(None, housed, unit, sorted({each.depot or "" for each in housed}))
    labels = defaultdict[str, set[str]](set)
    for (each, size), kind in zip(sized, named, strict=True):
        own = loose(kind.name), loose(each.name or capacity_name(size, unit)), *each.labels
        labels[kind.name].update(own)
    return labels


def _allowed(cells: Sequence[Listed], labels: Mapping[str, set[str]]) -> set[str] | None:
    def named(name: str) -> set[str]:
        key = loose(name)
        return {kind for kind, own in labels.items() if key in own}

    allowed = None
    for place, names, text in cells:
        if not names or (loose(text) in _ANY and not named(text)):
            continue
        found = named(text)  # a name may hold a comma
        parts = (part for x in names for part in ([x] if named(x) else _in_prose(x)))
        for name in () if found else parts:
            if not (each := named(name)):
                known = some(list(labels))
                raise InputError(f"{place}: the fleet has no vehicle {quoted(name)}, only {known}")
            found = found | each
        allowed = found if allowed is None else allowed & found
        if not allowed:
            raise InputError(f"{place}: no vehicle is allowed by all of this customer's rows")
    return allowed


def _in_prose(text: str) -> list[str]:
    """The names in `van or truck`, `van/truck` and `van only`."""
    bare = re.sub("(?i)^only | only$", "", " ".join(text.split()))
    return re.split("(?i) ?/ ?| or ", bare)


def _skills(cell: Listed, offered: Mapping[str, str]) -> list[str]:
    for name in cell.names:
        if skill_key(name) not in offered:
            has = f"only {some(list(offered.values()))}" if offered else "as the fleet lists none"
            raise InputError(f"{cell.place}: no vehicle has the skill {quoted(name)}, {has}")
    return [offered[skill_key(name)] for name in cell.names]

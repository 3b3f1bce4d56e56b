"""A fleet as people state it, in real quantities: as text, in Python, or as a file's name."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

from sdvrp.formats.files import exists, without_sheet
from sdvrp.formats.options import values
from sdvrp.model.fleet import Vehicle
from sdvrp.support.checks import tidy
from sdvrp.support.errors import InputError
from sdvrp.support.frozen import FrozenDict

Fleet = Mapping[float, int | None] | Sequence[Vehicle]

NO_LIMIT = {"", "unlimited", "inf", "infinite", "infinity", "∞", "any", "nolimit", "no limit"}
_LIMITS = [each.name for each in fields(Vehicle) if each.kw_only]


class StatedVehicle(NamedTuple):
    """A `Vehicle` whose capacity is a real quantity."""

    capacity: float
    available: int | None = None
    fixed_cost: float = 0
    rate: float = 1
    name: str = ""
    limits: Mapping[str, Any] = FrozenDict()
    """The keywords of those that it sets."""
    labels: frozenset[str] = frozenset()
    """The names by which customers ask for it, in their `loose` spelling."""

    @property
    def has_costs(self) -> bool:
        return (self.fixed_cost, self.rate) != (0, 1)

    def holding(self, units: int) -> Vehicle:
        return Vehicle(units, *self[1:5], **self.limits)

    def limited(self, **limits: Any) -> "StatedVehicle":
        """With these limits too, once checked."""
        stated = _as_fields(Vehicle(1, **{**self.limits, **limits}))
        return self._replace(
            limits=FrozenDict({key: stated[key] for key in _LIMITS if key in stated})
        )


def as_types(vehicles: Iterable[StatedVehicle]) -> list[StatedVehicle]:
    """Equal vehicles form one type."""
    counts, unlimited = Counter[StatedVehicle](), set()
    for each in vehicles:
        kind = each._replace(available=None)
        counts[kind] += each.available or 0
        if each.available is None:
            unlimited.add(kind)
    return [kind if kind in unlimited else kind._replace(available=n) for kind, n in counts.items()]


def fleet(name: str, value: Any) -> Path | str | list[dict[str, Any]]:
    """For `Option.check`: a file, or else the types in a form that JSON can hold."""
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _is_file(value)):
        return values.path(name, value)
    types = stated_vehicles(value)
    if any(each.name or each.limits for each in types):
        return [_as_fields(each.holding(1)) | {"capacity": each.capacity} for each in types]
    return ",".join(map(_as_text, types))


def stated_vehicles(given: Any) -> list[StatedVehicle]:
    try:
        types = [checked_vehicle(*parts) for parts in _parts(given)]
    except InputError:
        raise
    except (ValueError, TypeError):
        types = []
    if not types:
        raise InputError(
            "fleet must be capacity:count pairs such as 70:6,100:2, or capacity:count:fixed "
            f"cost:rate as in 70:6:120:1.5, or a file, not {given!r}"
        )
    if all(each.available == 0 for each in types):
        raise InputError("the fleet has no vehicle: every count is 0")
    return types


def _is_file(text: str) -> bool:
    if re.fullmatch(r"[\d\s.,:]*", text):
        return False
    return bool(re.search(r"[/\\]|\.[A-Za-z]{2}", text)) or exists(without_sheet(text))


def _parts(given: Any) -> Iterable[Sequence[Any]]:
    if isinstance(given, str):
        return [_from_text(*map(str.strip, each.split(":"))) for each in given.split(",")]
    if isinstance(given, Mapping):
        return given.items()
    return [_from_fields(**(_as_fields(x) if isinstance(x, Vehicle) else x)) for x in given]


def _as_fields(vehicle: Vehicle) -> dict[str, Any]:
    """Without the limits that it does not set."""
    unset: tuple[object, ...] = (None, (), {})
    return {key: x for key, x in vars(vehicle).items() if key == "count" or x not in unset}


def _from_text(capacity: str, count: str = "", fixed: str = "", rate: str = "") -> Sequence[Any]:
    available = None if count.lower() in NO_LIMIT else int(count)
    return float(capacity), available, float(fixed or 0), float(rate or 1)


def _from_fields(count: int | None = None, **others: Any) -> Sequence[Any]:
    limits = {key: others.pop(key) for key in _LIMITS if key in others}
    return StatedVehicle(available=count, limits=limits, **others)


def checked_vehicle(capacity: Any, *rest: Any) -> StatedVehicle:
    each = StatedVehicle(1, *rest).holding(1)
    capacity = values.quantity("a capacity of the fleet", capacity)
    stated = StatedVehicle(capacity, each.count, each.fixed_cost, each.rate, each.name)
    return stated.limited(**{key: getattr(each, key) for key in _LIMITS})


def _as_text(vehicle: StatedVehicle) -> str:
    parts = [vehicle.capacity, "" if vehicle.available is None else vehicle.available]
    costs = [tidy(cost) if tidy(cost) == cost else cost for cost in vehicle[2:4]]
    return ":".join(map(str, parts + costs * vehicle.has_costs)).removesuffix(":")

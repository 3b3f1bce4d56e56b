"""The types of vehicle: what each carries, how many there are, and what they cost."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from sdvrp.support.checks import LARGEST_NUMBER, number, whole_number
from sdvrp.support.errors import InputError

MAX_CAPACITY = 1_000_000_000


@dataclass(frozen=True)
class Vehicle:
    """A type of vehicle: `Vehicle(70, count=6, fixed_cost=120, rate=1.5, name="van")`.

    Args:
        capacity: In the problem's units.
        count: How many there are, or None for as many as needed.
        fixed_cost: Paid once for each route, whatever its reloads.
        rate: The cost of a unit of distance.
        name: By default its capacity, with a number added where two types share one.
    """

    capacity: int
    count: int | None = None
    fixed_cost: float = 0.0
    rate: float = 1.0
    name: str = ""

    def __post_init__(self) -> None:
        count = None if self.count is None else whole_number("a number of vehicles", self.count)
        vars(self).update(
            capacity=whole_number("capacity", self.capacity, 1, MAX_CAPACITY),
            count=count,
            fixed_cost=number("a fixed cost", self.fixed_cost, 0, LARGEST_NUMBER),
            rate=number("a rate", self.rate, 0, LARGEST_NUMBER),
            name=str(self.name or "").strip(),
        )


Fleet = Mapping[int, int | None] | Iterable[Vehicle]


def route_cost(fixed_cost: float, rate: float, distance: Any) -> Any:
    """What a route costs that covers this distance, reloads included."""
    return fixed_cost + rate * distance


def vehicle_types(capacity: int | None, fleet: Fleet | None, unit: float) -> tuple[Vehicle, ...]:
    """Those at hand, each with a name of its own, smallest first."""
    if (capacity is None) == (not fleet):
        raise InputError("give either a capacity or a fleet")
    given = _listed(fleet) if fleet else [Vehicle(capacity or 0)]
    sharing, seen = Counter(each.capacity for each in given if not each.name), Counter[int]()
    named = []
    for each in given:
        seen[each.capacity] += not each.name
        name = capacity_name(each.capacity, unit)
        name += f" #{seen[each.capacity]}" * (sharing[each.capacity] > 1)
        named.append(replace(each, name=each.name or name))
    for name, uses in Counter(each.name for each in named).items():
        if uses > 1:
            raise InputError(f"{uses} types of vehicle are named {name!r}")
    if not (at_hand := [each for each in named if each.count != 0]):
        raise InputError("the fleet has no vehicle: every count is 0")
    return tuple(sorted(at_hand, key=lambda each: each.capacity))


def capacity_name(capacity: int, unit: float) -> str:
    return f"{capacity * unit:.14g}"


def _listed(fleet: Fleet) -> list[Vehicle]:
    if isinstance(fleet, Mapping):
        return [Vehicle(capacity, count) for capacity, count in fleet.items()]
    listed = list(fleet) if isinstance(fleet, Iterable) else []
    if not listed or not all(isinstance(each, Vehicle) for each in listed):
        raise InputError(
            "fleet must map capacities to counts, as {70: 6} does, or list sdvrp.Vehicle types, "
            f"not {fleet!r}"
        )
    return listed

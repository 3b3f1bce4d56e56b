"""The types of vehicle: what each carries, how many there are, their costs and their limits."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from typing import Any

from sdvrp.support.checks import LARGEST_NUMBER, number, whole_number
from sdvrp.support.errors import InputError
from sdvrp.support.frozen import FrozenDict

MAX_CAPACITY = 1_000_000_000

Names = str | Iterable[str] | None


@dataclass(frozen=True)
class Vehicle:
    """A type of vehicle: `Vehicle(70, count=6, fixed_cost=120, rate=1.5, name="van")`.

    Args:
        capacity: In the problem's units.
        count: How many there are, or None for as many as needed.
        fixed_cost: Paid once for each route, whatever its reloads.
        rate: The cost of a unit of distance.
        name: By default its capacity, with a number added where two types share one.
        max_stops: The most visits on a route, in place of the rules' limit.
        max_distance: The greatest planned length of a route, in place of the rules' limit.
        max_loads: The most of each of the problem's further `loads`: `{"volume": 18}`.
        skills: What it offers to customers who need it: `["chilled", "tail lift"]`.
        shift: In minutes, in place of the working day's.
        opens: Its earliest start, within the depot's window.
        closes: Its latest end, within the depot's window.
        depot: The id of its home. With several depots, a type with no home and no count stands at
            each.
        trips: How often it may go out, in place of the rules' limit.
    """

    capacity: int
    count: int | None = None
    fixed_cost: float = 0.0
    rate: float = 1.0
    name: str = ""
    _: KW_ONLY
    max_stops: int | None = None
    max_distance: float | None = None
    max_loads: Mapping[str, float] = field(default_factory=FrozenDict)
    skills: Collection[str] = ()
    shift: float | None = None
    opens: float | None = None
    closes: float | None = None
    depot: str | None = None
    trips: int | None = None

    def __post_init__(self) -> None:
        count = None if self.count is None else whole_number("a number of vehicles", self.count)
        vars(self).update(
            capacity=whole_number("capacity", self.capacity, 1, MAX_CAPACITY),
            count=count,
            fixed_cost=number("a fixed cost", self.fixed_cost, 0, LARGEST_NUMBER),
            rate=number("a rate", self.rate, 0, LARGEST_NUMBER),
            name=str(self.name or "").strip(),
            max_stops=_limit("max_stops", self.max_stops, whole_number, low=1),
            max_distance=_limit("max_distance", self.max_distance, number, above=True),
            max_loads=_load_limits(self.max_loads),
            skills=names_in("a vehicle's skills", self.skills),
            shift=_limit("a vehicle's shift", self.shift, number, above=True),
            opens=None if self.opens is None else number("a vehicle's opening", self.opens),
            closes=_limit("a vehicle's closing", self.closes, number),
            depot=None if self.depot is None else str(self.depot),
            trips=None if self.trips is None else whole_number("trips", self.trips, 1),
        )
        if self.closes is not None and self.closes < (self.opens or 0):
            raise InputError("a vehicle's hours close before they open")

    def __repr__(self) -> str:
        stated = [
            f"{each.name}={value!r}"
            for each in fields(self)
            if (value := getattr(self, each.name)) not in (None, (), {}) or not each.kw_only
        ]
        return f"Vehicle({', '.join(stated)})"

    @property
    def _has_hours(self) -> bool:
        return (self.shift, self.opens, self.closes) != (None, None, None)

    def _within(self, opens: float, closes: float) -> tuple[float, float]:
        """Its earliest start and its latest end, at a depot with these hours."""
        own_closing = math.inf if self.closes is None else self.closes
        return max(float(opens), self.opens or 0), min(float(closes), own_closing)


Fleet = Mapping[int, int | None] | Iterable[Vehicle]


def route_cost(fixed_cost: float, rate: float, distance: Any) -> Any:
    """What a route costs that covers this distance, reloads included."""
    return fixed_cost + rate * distance


def vehicle_types(
    capacity: int | None, fleet: Fleet | None, unit: float, depots: Sequence[str]
) -> tuple[Vehicle, ...]:
    """Smallest first. No two at one depot share a name, and some may have a count of 0."""
    if (capacity is None) == (not fleet):
        raise InputError("give either a capacity or a fleet")
    given = _listed(fleet) if fleet else [Vehicle(capacity or 0)]
    everywhere = {each.capacity for each in given if not each.name and each.depot is None}
    sizes = [(each.capacity, each.capacity in everywhere or each.depot) for each in given]
    sharing = Counter(size for size, each in zip(sizes, given, strict=True) if not each.name)
    seen, named = Counter[object](), []
    for size, each in zip(sizes, given, strict=True):
        seen[size] += not each.name
        name = capacity_name(each.capacity, unit) + f" #{seen[size]}" * (sharing[size] > 1)
        named += _at_home(replace(each, name=each.name or name), depots)
    for (name, depot), uses in Counter((each.name, each.depot) for each in named).items():
        if uses > 1:
            place = f" at {depot}" * (len(depots) > 1)
            raise InputError(f"{uses} types of vehicle{place} are named {name!r}")
    if all(each.count == 0 for each in named):
        raise InputError("the fleet has no vehicle: every count is 0")
    return tuple(sorted(named, key=lambda each: each.capacity))


def _at_home(vehicle: Vehicle, depots: Sequence[str]) -> list[Vehicle]:
    """With its home named if there is a choice, and once for each depot if it has none."""
    if vehicle.depot not in (None, *depots):
        raise InputError(
            f"the type {vehicle.name} has its home at {vehicle.depot!r}, which is no depot; "
            f"the depots are {', '.join(depots)}"
        )
    if len(depots) == 1:
        return [replace(vehicle, depot=None)]
    if vehicle.depot is None and vehicle.count:
        raise InputError(
            f"the type {vehicle.name} has a count, so it needs a home: {' or '.join(depots)}"
        )
    return [replace(vehicle, depot=each) for each in depots if vehicle.depot in (None, each)]


def capacity_name(capacity: int, unit: float) -> str:
    return f"{capacity * unit:.14g}"


def names_in(what: str, given: Names) -> tuple[str, ...]:
    """One name, several or none, in a fixed order and each once."""
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    names: list[Any] = [] if given is None else [*given] if is_list else [given]
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{what} must be a name or a list of names, not {given!r}")
    return tuple(sorted({name.strip() for name in names} - {""}))


def load_name(name: object) -> str:
    if not isinstance(name, str) or name.strip() in ("", "stops", "distance"):
        raise InputError(f"a further load cannot be named {name!r}")
    return name


def _limit(name: str, value: Any, check: Callable[..., float], **span: Any) -> float | None:
    is_unset = value is None or (isinstance(value, float) and value == math.inf)
    return None if is_unset else check(name, value, **span)


def _load_limits(given: Mapping[str, float] | None) -> FrozenDict[float]:
    if not isinstance(given, Mapping | None):
        raise InputError(f"max_loads must map a name, such as 'volume', to a limit, not {given!r}")
    limits = {
        load_name(name): _limit(f"the limit on {name}", limit, number)
        for name, limit in (given or {}).items()
    }
    return FrozenDict({name: limit for name, limit in limits.items() if limit is not None})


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

"""A routing problem: places, demand, vehicles and rules, validated once."""

import copy
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.model.demand import Demand, Poisson
from sdvrp.model.distances import distance_matrix
from sdvrp.model.fleet import Fleet, Names, Vehicle, capacity_name, vehicle_types
from sdvrp.model.needs import further_loads, names_for_each
from sdvrp.model.plan import Route, VisitLike
from sdvrp.model.rules import Rules
from sdvrp.model.travel import Minimise, RoadNetwork, cost_matrix, on_roads, unit_of_cost
from sdvrp.model.working_day import WorkingDay
from sdvrp.support.arrays import Floats, frozen_array, refreeze
from sdvrp.support.checks import number, whole_number
from sdvrp.support.errors import InputError

MAX_CUSTOMERS, MAX_DEPOTS = 10_000, 100


class CapacityCount(NamedTuple):
    capacity: int
    available: int | None
    """How many there are, or None for as many as needed."""


class Driven(Protocol):
    """What a route, or a priced one, says of its vehicle."""

    @property
    def capacity(self) -> int | None: ...
    @property
    def vehicle(self) -> str | None: ...
    @property
    def depot(self) -> int | None: ...


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Problem:
    """A depot, node 0, and customers 1…n. Any further depots come after those.

    Args:
        demand: A law such as `Poisson(means)`, or just the n means for Poisson demand.
        capacity: The capacity of every vehicle, with as many vehicles as needed.
        fleet: In place of `capacity`, the number of vehicles of each capacity: `{70: 6, 100: 2}`.
            Or a list of `Vehicle` types, which may have names and costs.
        coordinates: n + 1 points (x, y), the depot first.
        geographic: The points are (longitude, latitude), and distances great-circle kilometres.
        distances: An (n + 1) × (n + 1) matrix whose row is "from". It overrides `coordinates`.
            An infinite entry is a road that does not exist.
        roads: In place of `distances`, the `Roads` on which to drive between geographic points.
            They also give the driving times of a day that has no durations and no speed.
        minimise: With "time", the minutes of driving take the place of the distances as the cost.
        distance_unit: What `distances` holds, such as "mi", for display only.
        ids: n + 1 names for the nodes, the depot first.
        depots: How many there are. `coordinates`, `distances`, `ids` and the arrays of `day` then
            have an entry for each further one, after the customers'.
        rules: Which plans are allowed, and how failures are priced.
        day: Shifts and time windows, if there are any. A type's own hours imply a plain one.
        loads: Further loads, with an amount for each customer: `{"volume": [2, 0.5, 3]}`.
        allowed_vehicles: For each customer, the names of the types that may serve it, or None.
        skills: For each customer, the skills that its vehicle must have, or None.
        odometer: The matrix by which `max_distance` is measured, if not `distances`: kilometres,
            say, where the cost is in minutes.
        unit: The real quantity for which one unit of `demand` and `capacity` stands.
        name: A title for results.
        read_options: The options of `read` that made this problem, which saved plans repeat.
    """

    demand: Demand
    vehicles: tuple[Vehicle, ...]
    """The types of vehicle, smallest first."""
    coordinates: Floats | None
    geographic: bool
    distances: Floats
    roads: RoadNetwork | None
    minimise: Minimise
    distance_unit: str | None
    """That of `distances`, and so of every length, where it is known."""
    ids: tuple[str, ...]
    depots: tuple[int, ...]
    """Their nodes."""
    rules: Rules
    day: WorkingDay | None
    loads: Mapping[str, tuple[float, ...]]
    allowed_vehicles: tuple[tuple[str, ...], ...]
    """Like `loads` and `skills`, it begins with customer 1. An empty entry allows every type."""
    skills: tuple[tuple[str, ...], ...]
    odometer: Floats
    unit: float
    name: str
    means: Floats
    """The mean demand of each node, so 0 for a depot."""
    _read_options: tuple[tuple[str, Any], ...]

    def __init__(
        self,
        *,
        demand: Demand | ArrayLike,
        capacity: int | None = None,
        fleet: Fleet | None = None,
        coordinates: ArrayLike | None = None,
        geographic: bool = False,
        distances: ArrayLike | None = None,
        roads: RoadNetwork | None = None,
        minimise: Minimise = "distance",
        distance_unit: str | None = None,
        ids: Iterable[object] | None = None,
        depots: int = 1,
        rules: Rules | None = None,
        day: WorkingDay | None = None,
        loads: Mapping[str, ArrayLike] | None = None,
        allowed_vehicles: Iterable[Names] | None = None,
        skills: Iterable[Names] | None = None,
        odometer: ArrayLike | None = None,
        unit: float = 1,
        name: str = "problem",
        read_options: Mapping[str, Any] | None = None,
    ) -> None:
        law = demand if isinstance(demand, Demand) else Poisson(demand)
        size = whole_number("the number of customers", len(law.means), 1, MAX_CUSTOMERS)
        nodes = size + whole_number("the number of depots", depots, 1, MAX_DEPOTS)
        points = None if coordinates is None else _points(coordinates, nodes, geographic)
        unit, names = number("unit", unit, above=True), _ids(ids, size, nodes)
        homes, customer_ids = (0, *range(size + 1, nodes)), names[1 : size + 1]
        is_kilometres, minutes = geographic and distances is None, None
        distance_unit = unit_of_cost(minimise, distance_unit, is_kilometres=is_kilometres)
        if roads is not None:
            degrees, has_own = points if geographic else None, distances is not None
            distances, minutes = on_roads(
                roads, degrees, names, has_distances=has_own, depots=homes
            )
        matrix = _distances(distances, points, nodes, geographic)
        _require_ways_home(matrix, homes)
        types = vehicle_types(capacity, fleet, unit, [names[node] for node in homes])
        at_hand = tuple(each for each in types if each.count != 0)
        if day is not None or any(each._has_hours for each in at_hand):
            day, matrix = _day(WorkingDay() if day is None else day, matrix, names, minutes, homes)
        offered = {skill for each in types for skill in each.skills}
        vars(self).update(
            demand=law,
            vehicles=at_hand,
            coordinates=points,
            geographic=geographic,
            distances=cost_matrix(minimise, matrix, day.durations if day else minutes),
            roads=roads,
            minimise=minimise,
            distance_unit=distance_unit,
            ids=names,
            depots=homes,
            rules=_rules(rules, day),
            day=day,
            loads=further_loads(loads, size),
            allowed_vehicles=names_for_each(
                "allowed_vehicles", allowed_vehicles, customer_ids, [each.name for each in types]
            ),
            skills=names_for_each("skills", skills, customer_ids, offered),
            odometer=matrix if odometer is None else _odometer(odometer, matrix),
            unit=unit,
            name=str(name),
            means=frozen_array("demand", np.pad(law.means, (1, len(homes) - 1)), 1),
            _read_options=tuple((read_options or {}).items()),
        )
        for vehicle in at_hand:
            _require_sound_limits(self, vehicle)

    @property
    def size(self) -> int:
        """The number of customers."""
        return len(self.demand.means)

    @property
    def customers(self) -> range:
        return range(1, self.size + 1)

    @property
    def capacity(self) -> int:
        """The largest capacity."""
        return self.vehicles[-1].capacity

    @property
    def fleet(self) -> tuple[CapacityCount, ...]:
        """How many vehicles have each capacity, smallest first."""
        counts: dict[int, int | None] = {}
        for vehicle in self.vehicles:
            so_far = counts.get(vehicle.capacity, 0)
            is_limited = so_far is not None and vehicle.count
            counts[vehicle.capacity] = (so_far or 0) + (vehicle.count or 0) if is_limited else None
        return tuple(CapacityCount(*pair) for pair in counts.items())

    @property
    def read_options(self) -> dict[str, Any]:
        return dict(self._read_options)

    def with_rules(self, **changes: Any) -> "Problem":
        """The same problem with some rules changed: `problem.with_rules(share_steps=1)`."""
        changed = copy.copy(self)
        vars(changed)["rules"] = _rules(replace(self.rules, **changes), self.day)
        return changed

    def __setstate__(self, state: dict[str, Any]) -> None:
        refreeze(self, {"depots": (0,)} | state)

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {self.size} customers, {self.demand.name} demand>"


def has_costs(problem: Problem) -> bool:
    """Whether some route's cost differs from its distance."""
    return any((each.fixed_cost, each.rate) != (0, 1) for each in problem.vehicles)


def depot_of(problem: Problem, vehicle: Vehicle) -> int:
    """The node from which a type of vehicle sets out, and at which it reloads."""
    homes = (node for node in problem.depots if problem.ids[node] == vehicle.depot)
    return next(homes, 0)


def round_trips(problem: Problem, matrix: Floats, depot: int | None = None) -> Floats:
    """For each customer, the way there and back, from one depot or else from its nearest.

    The matrix may hold distances or durations.
    """
    depots, customers = problem.depots if depot is None else [depot], slice(1, problem.size + 1)
    return np.minimum.reduce([matrix[each, customers] + matrix[customers, each] for each in depots])


def vehicle_of(problem: Problem, route: Driven) -> Vehicle:
    """The type that drives a route. For a capacity that the fleet lacks, one with a count of 0."""
    if route.depot not in (None, *problem.depots):
        raise InputError(f"starts from node {route.depot}, which is no depot")
    home = None if route.depot is None or len(problem.depots) == 1 else problem.ids[route.depot]
    there = [each for each in problem.vehicles if home in (None, each.depot)]
    named = [each for each in there if each.name == route.vehicle]
    sized = [each for each in named or there if route.capacity in (None, each.capacity)]
    if named and not sized:
        size = capacity_name(named[0].capacity, problem.unit)
        raise InputError(f"states another capacity than the {size} of {route.vehicle!r}")
    if route.vehicle is not None and not named and (route.capacity is None or len(sized) > 1):
        owner = "the fleet" if home is None else f"the depot {home}"
        raise InputError(f"names the vehicle {route.vehicle!r}, which {owner} does not have")
    if len({each.depot for each in sized}) > 1:
        raise InputError("must state its depot, as the problem has several")
    if len({each.capacity for each in sized}) > 1:
        raise InputError("must state its capacity, as the fleet has several")
    if len(sized) > 1:
        raise InputError(f"must name its vehicle: {' or '.join(repr(x.name) for x in sized)}")
    if sized:
        return sized[0]
    capacity = route.capacity or problem.capacity
    return Vehicle(capacity, 0, name=capacity_name(capacity, problem.unit), depot=home)


def driven_by(
    problem: Problem, vehicle: Vehicle, visits: Iterable[VisitLike], trips: Iterable[int] = ()
) -> Route:
    """A route of this type, which it names only where its capacity leaves the type open."""
    alike = {each.name for each in problem.vehicles if each.capacity == vehicle.capacity}
    depot = depot_of(problem, vehicle) if len(problem.depots) > 1 else None
    name = vehicle.name if len(alike) > 1 else None
    return Route(visits, vehicle.capacity, name, depot=depot, trips=trips)


def _rules(rules: Rules | None, day: WorkingDay | None) -> Rules:
    if not isinstance(rules, Rules | None):
        raise InputError(f"rules must be an sdvrp.Rules, not {rules!r}")
    if rules and rules.balance == "duration" and day is None:
        raise InputError(
            "--balance duration needs a working day: give --speed, --durations or --timed"
        )
    return rules or Rules()


def _day(
    day: WorkingDay,
    distances: Floats,
    ids: tuple[str, ...],
    minutes: Floats | None,
    depots: tuple[int, ...],
) -> tuple[WorkingDay, Floats]:
    """The day, and the distances without the roads that it lacks."""
    if not isinstance(day, WorkingDay):
        raise InputError(f"day must be an sdvrp.WorkingDay, not {day!r}")
    day = day._on(distances, ids, minutes, depots)
    _require_roads("durations", day.durations, len(ids))
    _require_ways_home(day.durations, depots)
    if day.durations is not distances and day.durations.max() == np.inf:
        distances = np.where(day.durations == np.inf, np.inf, distances)
        distances.flags.writeable = False
    return day, distances


def _require_sound_limits(problem: Problem, vehicle: Vehicle) -> None:
    if unknown := [name for name in vehicle.max_loads if name not in problem.loads]:
        raise InputError(
            f"the type {vehicle.name} has a limit on {unknown[0]!r}, "
            "but the customers have no such load"
        )
    if day := problem.day:
        home = depot_of(problem, vehicle)
        opens, closes = vehicle._within(day.opens[home], day.closes[home])
        if closes < opens:
            raise InputError(f"the hours of the type {vehicle.name} lie outside the depot's window")


def _odometer(given: ArrayLike, distances: Floats) -> Floats:
    matrix = frozen_array("odometer", given, 2, infinite=True)
    if matrix.shape != distances.shape:
        raise InputError(f"odometer must be laid out like the distances, not {matrix.shape}")
    if matrix.diagonal().any() or (np.isinf(matrix) & np.isfinite(distances)).any():
        raise InputError("odometer must be 0 from each node to itself, and finite on every road")
    return matrix


def _points(coordinates: ArrayLike, nodes: int, geographic: bool) -> Floats:
    points = frozen_array("coordinates", coordinates, 2, signed=True)
    if points.shape != (nodes, 2):
        raise InputError(f"coordinates must be {nodes} points, the depot first, not {points.shape}")
    if geographic and (np.abs(points) > (180, 90)).any():
        raise InputError("longitudes must lie within ±180 and latitudes within ±90")
    return points


def _distances(
    distances: ArrayLike | None, points: Floats | None, nodes: int, geographic: bool
) -> Floats:
    if distances is None:
        if points is None:
            raise InputError("give coordinates or distances")
        return distance_matrix(points, geographic=geographic)
    matrix = frozen_array("distances", distances, 2, infinite=True)
    _require_roads("distances", matrix, nodes)
    return matrix


def _require_roads(name: str, matrix: Floats, nodes: int) -> None:
    if matrix.shape != (nodes, nodes):
        raise InputError(f"{name} must be {nodes} × {nodes}, the depot first, not {matrix.shape}")
    if matrix.diagonal().any():
        raise InputError(f"the {name[:-1]} from each node to itself must be 0")


def _require_ways_home(matrix: Floats, depots: tuple[int, ...]) -> None:
    customers = slice(1, len(matrix) - len(depots) + 1)
    for depot in depots:
        if len(
            cut_off := np.flatnonzero(np.isinf(matrix[depot, customers] + matrix[customers, depot]))
        ):
            which = "the depot" if len(depots) == 1 else f"the depot at node {depot}"
            raise InputError(
                f"node {1 + cut_off[0]} lacks a road to or from {which}, "
                "which a reload there would need"
            )


def _ids(ids: Iterable[object] | None, size: int, nodes: int) -> tuple[str, ...]:
    further = (f"depot {number}" for number in range(2, nodes - size + 1))
    names = tuple(map(str, ["depot", *range(1, size + 1), *further] if ids is None else ids))
    if len(names) != nodes:
        raise InputError(f"ids must be {nodes} names, the depot first, not {len(names)}")
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"the id {name!r} is used {count} times")
    return names

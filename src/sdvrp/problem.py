"""A routing problem: places, demand, vehicles and rules, validated once."""

import copy
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.arrays import Floats, frozen_array, refreeze
from sdvrp.checks import number, whole_number
from sdvrp.demand import Demand, Poisson
from sdvrp.distances import distance_matrix
from sdvrp.errors import InputError
from sdvrp.rules import Rules

MAX_CUSTOMERS = 10_000
MAX_CAPACITY = 1_000_000_000


class VehicleType(NamedTuple):
    capacity: int
    available: int | None
    """How many there are, or None for as many as needed."""


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Problem:
    """A depot, node 0, and customers 1…n.

    Args:
        demand: A law such as `Poisson(means)`, or just the n means for Poisson demand.
        capacity: The capacity of every vehicle, with as many vehicles as needed.
        fleet: In place of `capacity`, the number of vehicles of each capacity: `{70: 6, 100: 2}`.
        coordinates: n + 1 points (x, y), the depot first.
        geographic: The points are (longitude, latitude), and distances great-circle kilometres.
        distances: An (n + 1) × (n + 1) matrix whose row is "from". It overrides `coordinates`.
            An infinite entry is a road that does not exist.
        ids: n + 1 names for the nodes, the depot first.
        rules: Which plans are allowed, and how failures are priced.
        unit: The real quantity for which one unit of `demand` and `capacity` stands.
        name: A title for results.
        read_options: The options of `read` that made this problem, which saved plans repeat.
    """

    demand: Demand
    fleet: tuple[VehicleType, ...]
    """The vehicle types, smallest first."""
    coordinates: Floats | None
    geographic: bool
    distances: Floats
    ids: tuple[str, ...]
    rules: Rules
    unit: float
    name: str
    means: Floats
    """The mean demand of each node, so 0 for the depot."""
    _read_options: tuple[tuple[str, Any], ...]

    def __init__(
        self,
        *,
        demand: Demand | ArrayLike,
        capacity: int | None = None,
        fleet: Mapping[int, int | None] | None = None,
        coordinates: ArrayLike | None = None,
        geographic: bool = False,
        distances: ArrayLike | None = None,
        ids: Iterable[object] | None = None,
        rules: Rules | None = None,
        unit: float = 1,
        name: str = "problem",
        read_options: Mapping[str, Any] | None = None,
    ) -> None:
        law = demand if isinstance(demand, Demand) else Poisson(demand)
        nodes = 1 + whole_number("the number of customers", len(law.means), 1, MAX_CUSTOMERS)
        points = None if coordinates is None else _points(coordinates, nodes, geographic)
        vars(self).update(
            demand=law,
            fleet=_fleet(capacity, fleet),
            coordinates=points,
            geographic=geographic,
            distances=_distances(distances, points, nodes, geographic),
            ids=_ids(ids, nodes),
            rules=_rules(rules),
            unit=number("unit", unit, above=True),
            name=str(name),
            means=frozen_array("demand", np.append(0, law.means), 1),
            _read_options=tuple((read_options or {}).items()),
        )

    @property
    def size(self) -> int:
        """The number of customers."""
        return len(self.ids) - 1

    @property
    def customers(self) -> range:
        return range(1, len(self.ids))

    @property
    def capacity(self) -> int:
        """The largest capacity."""
        return self.fleet[-1].capacity

    @property
    def read_options(self) -> dict[str, Any]:
        return dict(self._read_options)

    def with_rules(self, **changes: Any) -> "Problem":
        """The same problem with some rules changed: `problem.with_rules(share_steps=1)`."""
        changed = copy.copy(self)
        vars(changed)["rules"] = replace(self.rules, **changes)
        return changed

    __setstate__ = refreeze

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {self.size} customers, {self.demand.name} demand>"


def _fleet(capacity: int | None, fleet: Mapping[int, int | None] | None) -> tuple[VehicleType, ...]:
    if (capacity is None) == (not fleet):
        raise InputError("give either a capacity or a fleet")
    if fleet and not isinstance(fleet, Mapping):
        raise InputError(f"fleet must map capacities to counts, as {{70: 6}} does, not {fleet!r}")
    counts = dict(fleet) if fleet else {capacity or 0: None}
    types = [
        VehicleType(
            whole_number("capacity", size, 1, MAX_CAPACITY),
            None if count is None else whole_number("a number of vehicles", count),
        )
        for size, count in counts.items()
    ]
    if not (at_hand := sorted(vehicle for vehicle in types if vehicle.available != 0)):
        raise InputError("the fleet has no vehicle: every count is 0")
    return tuple(at_hand)


def _rules(rules: Rules | None) -> Rules:
    if not isinstance(rules, Rules | None):
        raise InputError(f"rules must be an sdvrp.Rules, not {rules!r}")
    return rules or Rules()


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
    if matrix.shape != (nodes, nodes):
        raise InputError(
            f"distances must be {nodes} × {nodes}, the depot first, not {matrix.shape}"
        )
    if matrix.diagonal().any():
        raise InputError("the distance from each node to itself must be 0")
    if len(cut_off := np.flatnonzero(np.isinf(matrix[0] + matrix[:, 0]))):
        raise InputError(
            f"node {cut_off[0]} lacks a road to or from the depot, which a reload there would need"
        )
    return matrix


def _ids(ids: Iterable[object] | None, nodes: int) -> tuple[str, ...]:
    names = tuple(map(str, ["depot", *range(1, nodes)] if ids is None else ids))
    if len(names) != nodes:
        raise InputError(f"ids must be {nodes} names, the depot first, not {len(names)}")
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"the id {name!r} is used {count} times")
    return names

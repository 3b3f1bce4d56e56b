"""What an instance file holds, before the options make a Problem of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.stated_times import StatedTimes
from sdvrp.formats.text import warn
from sdvrp.model.problem import MAX_CUSTOMERS
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

Rounding = Callable[[Floats], Floats]


class Listed(NamedTuple):
    """A cell that names vehicles or skills."""

    place: str
    names: Sequence[str]
    text: str = ""
    """All of it, which may be one name with a comma."""


class Need(NamedTuple):
    """What a customer asks of a vehicle. Each of its cells must be met."""

    loads: Mapping[str, float]
    """By the heading of their column."""
    vehicles: Sequence[Listed]
    skills: Sequence[Listed]


class Offer(NamedTuple):
    """What the vehicles' limits are about, which tells what to read of the customers."""

    loads: Sequence[str] = ()
    """As the limits are headed."""
    skills: Sequence[str] = ()
    has_hours: bool = False


@dataclass(frozen=True, kw_only=True)
class Instance:
    """Nodes, with real quantities. Once a reader is done, they are in the order of a `Problem`."""

    name: str
    ids: Sequence[str]
    means: Floats | None
    coordinates: Floats | None
    depots: int = 1
    """The first node is one, and any others are the last."""
    geographic: bool = False
    distances: Floats | None = None
    rounding: Rounding | None = None
    fleet: Sequence[StatedVehicle] = ()
    routes: int | None = None
    """How many a plan for the file's demand scenarios has."""
    times: StatedTimes | None = None
    """Read only for a problem with a working day."""
    needs: Mapping[str, Need] = field(default_factory=dict)
    """By id. Read only under `--limits`."""
    rows: Sequence[int | None] = ()
    """Each node's position in the file, or None for a depot from a file of its own."""
    rows_in_file: int = 0
    demand_heading: str = ""
    """It may tell what a capacity is measured in."""
    is_table: bool = False
    """A planner's table, and not a benchmark file."""

    def __post_init__(self) -> None:
        if not self.rows:
            vars(self).update(rows=range(len(self.ids)), rows_in_file=len(self.ids))

    @property
    def size(self) -> int:
        return len(self.ids) - self.depots

    @property
    def customers(self) -> slice:
        return slice(1, 1 + self.size)

    @property
    def homes(self) -> list[int]:
        """The nodes of the depots."""
        return [0, *range(1 + self.size, len(self.ids))]

    @property
    def home_ids(self) -> list[str]:
        return [self.ids[node] for node in self.homes]

    @property
    def load_headings(self) -> list[str]:
        return next((list(need.loads) for need in self.needs.values()), [])

    def select(self, nodes: Sequence[int]) -> Self:
        """These nodes only, in this order."""
        nodes = list(nodes)
        if nodes == list(range(len(self.ids))):
            return self
        return replace(
            self,
            ids=[self.ids[node] for node in nodes],
            rows=[self.rows[node] for node in nodes],
            means=None if self.means is None else self.means[nodes],
            coordinates=None if self.coordinates is None else self.coordinates[nodes],
            distances=None if self.distances is None else self.distances[np.ix_(nodes, nodes)],
            times=self.times and self.times.select(nodes),
        )

    def with_depots(self, path: Path, depots: Sequence[int]) -> Self:
        """The first of them first, then the customers in their order, and then the others."""
        customers = sorted(set(range(len(self.ids))) - set(depots))
        if not customers:
            raise InputError(f"{path}: there is a depot, but no customer")
        for depot in depots:
            if self.means is not None and self.means[depot]:
                warn(
                    f"{path}: {self.ids[depot]!r} is taken as the depot, "
                    f"so its demand of {self.means[depot]:g} is ignored"
                )
        return replace(self.select([depots[0], *customers, *depots[1:]]), depots=len(depots))

    def numbered(self) -> Self:
        """With the ids of benchmark solutions: the customers are 1…n."""
        first, *others = depot_ids(self.depots)
        return replace(self, ids=[first, *map(str, range(1, self.size + 1)), *others])


def depot_ids(depots: int) -> list[str]:
    """Those of a benchmark file."""
    return [f"depot {number}" for number in range(1, depots + 1)] if depots > 1 else ["depot"]


def nearest(distances: Floats, decimals: int = 0) -> Floats:
    """Rounded with halves going up, as in TSPLIB."""
    return np.floor(distances * 10**decimals + 0.5) / 10**decimals


def require_within_limit(place: object, nodes: int) -> None:
    if nodes - 1 > MAX_CUSTOMERS:
        raise InputError(f"{place}: more customers than the limit of {MAX_CUSTOMERS:,}")


def warn_of_ignored(path: Path, features: Sequence[str], times: Sequence[str] = ()) -> None:
    listed = ", ".join(dict.fromkeys([*features, *times]))
    if times:
        warn(f"{path}: ignored: {listed}; give --timed to plan for the times")
    elif features:
        warn(f"{path}: ignored, as the model has none: {listed}")


def clear_diagonal(place: object, distances: Floats) -> None:
    """Some matrices hold a large number where a node meets itself."""
    if distances.diagonal().any():
        warn(f"{place}: the distance from a place to itself is taken as 0, not as stated")
        np.fill_diagonal(distances, 0)

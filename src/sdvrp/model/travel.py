"""What a problem asks of real roads, and whether its cost is distance or time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, Protocol, get_args, runtime_checkable

from sdvrp.support.checks import one_of
from sdvrp.support.errors import InputError

if TYPE_CHECKING:  # `--help` loads this module, and needs no numpy
    from sdvrp.support.arrays import Floats, Integers

Minimise = Literal["distance", "time"]
DistanceUnit = Literal["km", "m", "mi", "s", "min", "h"]


class Matrices(NamedTuple):
    """Of the quickest way from each place to each other. A row is "from"."""

    kilometres: Floats
    minutes: Floats


class Lines(NamedTuple):
    """Many lines in one array."""

    points: Floats
    lines: Integers
    """For each point, the number of the line that it is on."""


@runtime_checkable
class RoadNetwork(Protocol):
    """What `sdvrp.Roads` provides. Points are (longitude, latitude)."""

    @property
    def settings(self) -> Mapping[str, str]:
        """What a saved plan keeps, to find these roads again."""

    def between(
        self, points: Floats, names: Sequence[str], depots: Sequence[int] = (0,)
    ) -> Matrices:
        """`depots` are indices of points. The names are for messages."""

    def legs(self, stops: Floats) -> list[Floats] | None:
        """The line from each stop to the next, or None, with a warning, if it is not to be had."""

    def streets(self, low: Floats, high: Floats) -> dict[str, Lines]:
        """What a map shows between two corners, by kind, with the least important first."""


def on_roads(
    roads: RoadNetwork,
    points: Floats | None,
    names: Sequence[str],
    *,
    has_distances: bool,
    depots: Sequence[int] = (0,),
) -> Matrices:
    """`points` is None unless they are in degrees."""
    if not isinstance(roads, RoadNetwork):
        raise InputError(f"roads must be an sdvrp.Roads, not a {type(roads).__name__}")
    if has_distances:
        raise InputError("give either distances or roads, not both")
    if points is None:
        raise InputError(
            "roads need each place's latitude and longitude: columns lat and lon in a table, "
            "or geographic=True in Python"
        )
    return roads.between(points, names, depots)


def cost_matrix(minimise: str, distances: Floats, minutes: Floats | None) -> Floats:
    one_of("minimise", minimise, get_args(Minimise))
    if minimise == "distance":
        return distances
    if minutes is None:
        raise InputError("to minimise time, give roads, or a day with durations or a speed")
    return minutes


def unit_of_cost(minimise: str, stated: str | None, *, is_kilometres: bool) -> str | None:
    """What lengths and recourse are in, where that is known."""
    if stated is not None:
        one_of("distance_unit", stated, get_args(DistanceUnit))
        if is_kilometres and stated != "km":
            raise InputError(
                f"--distance-unit says what a matrix of your own holds, and converts nothing; "
                f"these distances are in km, not {stated}"
            )
    return "min" if minimise == "time" else "km" if is_kilometres else stated


def travel_settings(roads: RoadNetwork | None, minimise: str) -> dict[str, str]:
    """For a saved plan, also of a problem that no file gave."""
    settings = dict(roads.settings) if roads else {}
    return settings if minimise == "distance" else settings | {"minimise": minimise}

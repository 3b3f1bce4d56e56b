"""The line that each route follows: along the roads where those are known, or else straight."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sdvrp.model.plan import nodes_of
from sdvrp.model.result import Result
from sdvrp.support.arrays import Floats, Integers

CREDIT = "© OpenStreetMap contributors"
LICENCE = "https://www.openstreetmap.org/copyright"


class Track(NamedTuple):
    points: Floats
    stops: Integers
    """The index of the point at which each stop lies, the depot before and after each trip too."""
    is_on_roads: bool = False
    returns: tuple[int, ...] = ()
    """The stops that are the depot between two trips."""

    @property
    def by_trip(self) -> list["Track"]:
        ends = pairwise((0, *self.returns, len(self.stops) - 1))
        return [
            Track(self.points[own[0] : own[-1] + 1], own - own[0], self.is_on_roads)
            for own in (self.stops[first : last + 1] for first, last in ends)
        ]

    @property
    def parts(self) -> tuple[Floats, Floats, Floats]:
        """Of one trip: the way out, that among the customers, and the way back."""
        first, last = self.stops[1], self.stops[-2]
        return self.points[: first + 1], self.points[first : last + 1], self.points[last:]


def tracks(result: Result, places: Floats) -> list[Track]:
    """`places` has a point for each node."""
    roads, found = result.problem.roads, []
    for planned, route in zip(result.plan.routes, result.routes, strict=True):
        nodes = nodes_of(planned, route.depot)
        returns = tuple(stop for stop, node in enumerate(nodes) if node == route.depot)[1:-1]
        if roads and route.length < np.inf and (legs := roads.legs(places[nodes])):
            points = np.vstack([legs[0][:1], *(leg[1:] for leg in legs)])
            stops = np.cumsum([0, *(len(leg) - 1 for leg in legs)])
            found.append(Track(points, stops, True, returns))
        else:
            found.append(Track(places[nodes], np.arange(len(nodes)), False, returns))
    return found

"""The line that each route follows: along the roads where those are known, or else straight."""

from typing import NamedTuple

import numpy as np

from sdvrp.model.result import Result
from sdvrp.support.arrays import Floats, Integers

CREDIT = "© OpenStreetMap contributors"
LICENCE = "https://www.openstreetmap.org/copyright"


class Track(NamedTuple):
    points: Floats
    stops: Integers
    """The index of the point at which each stop lies, from the depot and back to it."""
    is_on_roads: bool = False

    @property
    def parts(self) -> tuple[Floats, Floats, Floats]:
        """The way out, that among the customers, and the way back."""
        first, last = self.stops[1], self.stops[-2]
        return self.points[: first + 1], self.points[first : last + 1], self.points[last:]


def tracks(result: Result, places: Floats) -> list[Track]:
    """`places` has a point for each node."""
    roads, found = result.problem.roads, []
    for route in result.routes:
        stops = places[[0, *(visit.customer for visit in route.visits), 0]]
        if roads and route.length < np.inf and (legs := roads.legs(stops)):
            points = np.vstack([legs[0][:1], *(leg[1:] for leg in legs)])
            found.append(Track(points, np.cumsum([0, *(len(leg) - 1 for leg in legs)]), True))
        else:
            found.append(Track(stops, np.arange(len(stops))))
    return found

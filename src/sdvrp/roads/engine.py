"""What is asked of OSRM, and how its replies are read, the same for a map and for a server."""

import math
import re
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise, product
from typing import Any, TypeVar

import numpy as np

from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError
from sdvrp.support.messages import note

Answer = TypeVar("Answer")
_SECONDS_BETWEEN_NOTES = 10


class TooBigError(InputError):
    """The engine would answer a smaller question."""


class NoRoadNearError(InputError):
    """A server that looks only so far for a road has found none."""

    def __init__(self, reason: str, point: Floats) -> None:
        super().__init__(reason)
        self.point = point


class Engine(ABC):
    """Points are (longitude, latitude)."""

    name: str
    most_places: int
    """On a side of a table, or on a route, in one question. It halves when that is too many."""

    @abstractmethod
    def ask(self, service: str, points: Floats, **options: Any) -> Any:
        """OSRM's reply. The options are those of its HTTP interface."""

    def table(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """Metres and seconds between the points, with NaN for no road, and how many metres each
        point was moved to lie on a road."""
        return self._in_smaller_blocks(self._table, points)

    def legs(self, stops: Floats) -> list[Floats]:
        """The line along the roads from each stop to the next."""
        return self._in_smaller_blocks(self._legs, stops)

    def _in_smaller_blocks(self, question: Callable[[Floats], Answer], points: Floats) -> Answer:
        while True:
            try:
                with self._reading():
                    return question(points)
            except TooBigError:
                if (size := min(self.most_places, len(points))) <= 2:
                    raise
                self.most_places = (size + 1) // 2

    def _table(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        size, say = len(points), occasional_notes()
        metres, seconds, moved = np.empty((size, size)), np.empty((size, size)), np.zeros(size)
        count = math.ceil(size / self.most_places)
        sides = [slice(size * k // count, size * (k + 1) // count) for k in range(count)]
        for done, (rows, columns) in enumerate(product(sides, sides)):
            say(f"{self.name}: {done / count**2:.0%} of the distances are known")
            reply = self._block(points[rows], None if rows == columns else points[columns])
            _fill(metres[rows, columns], reply["distances"])
            _fill(seconds[rows, columns], reply["durations"])
            gaps = np.array([each["distance"] for each in reply["sources"]], dtype=float)
            moved[rows] = np.maximum(moved[rows], gaps.reshape(moved[rows].shape))
        return metres, seconds, moved

    def _block(self, sources: Floats, destinations: Floats | None) -> Any:
        points, options = sources, {}
        if destinations is not None or len(sources) == 1:  # OSRM wants two points at least
            points = np.vstack([sources, sources if destinations is None else destinations])
            options["sources"] = list(range(len(sources)))
            options["destinations"] = list(range(len(sources), len(points)))
        return self.ask("table", points, annotations=["duration", "distance"], **options)

    def _legs(self, stops: Floats) -> list[Floats]:
        legs = []
        for first in range(0, len(stops) - 1, self.most_places - 1):
            part = stops[first : first + self.most_places]
            # A table lets a vehicle turn at a stop. A route does so only if it is told to.
            route = self.ask(
                "route",
                part,
                continue_straight=False,
                overview="full",
                geometries="geojson",
                annotations=["distance"],
            )["routes"][0]
            line = np.array([[x, y] for x, y in route["geometry"]["coordinates"]], dtype=float)
            ends = np.cumsum([0, *(len(leg["annotation"]["distance"]) for leg in route["legs"])])
            if (len(ends), ends[-1] + 1) != (len(part), len(line)) or not np.isfinite(line).all():
                raise ValueError
            legs += [line[start : end + 1] for start, end in pairwise(ends)]
        return legs

    def refusal(self, code: str, reason: str, points: Floats) -> InputError:
        """The error for a reply whose code is not `Ok`."""
        line = f"{self.name} refused: {reason}"
        index = re.search(r"coordinate (\d{1,6})", reason)
        if code == "NoSegment" and index and int(index[1]) < len(points):
            return NoRoadNearError(line, points[int(index[1])])
        return TooBigError(line) if code == "TooBig" else InputError(line)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (LookupError, TypeError, ValueError, OverflowError):
            raise InputError(
                f"{self.name} gave a reply that lacks what was asked; is it OSRM 5.18 or later?"
            ) from None


def _fill(block: Floats, rows: Any) -> None:
    """Row by row, since OSRM's own arrays copy whatever is taken from them."""
    height, width = block.shape
    if len(rows) != height:
        raise ValueError
    for index in range(height):
        if len(row := rows[index]) != width or isinstance(row, str | dict):
            raise ValueError
        block[index] = np.fromiter(row, float, width)


def occasional_notes() -> Callable[[str], None]:
    """Tells of a long job now and then, and of a short one never."""
    last = time.monotonic()

    def say(message: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_NOTES:
            last = time.monotonic()
            note(message)

    return say

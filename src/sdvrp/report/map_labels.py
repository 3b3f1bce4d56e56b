"""Finds room on a map for each label, so that none covers another."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.plan import nodes_of
from sdvrp.model.result import Result
from sdvrp.report.map_layout import split_customers
from sdvrp.report.wording import node_name, percent
from sdvrp.support.arrays import Floats

_LONGEST_NAME = 22
# Sizes are in lines of text. The paper is ruled into cells, each either free or taken.
_CELLS_PER_LINE = 3
_LETTER_WIDTH, _DOT_RADIUS = 0.54, 0.3
GAP = 0.55
"""From a point to its label, in lines."""
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))


class Label(NamedTuple):
    """A customer's name, or else its shares: apart, each finds room more easily."""

    customer: int
    name: str
    shares: list[tuple[int, str]]
    """Of a split customer: each route's index, and its share in words."""
    neighbours: list[int]
    """The stops before and after, whose legs the label had better not cover."""
    side: tuple[int, int] = _SIDES[0]
    """Where it lies from its point: to the right and upwards, each −1, 0 or 1."""
    is_depot: bool = False

    @property
    def is_vital(self) -> bool:
        """It shows even on a large map."""
        return self.is_depot or bool(self.shares)


def customer_labels(result: Result) -> list[Label]:
    """Several depots, then the shares of each split customer, and then every name."""
    neighbours: dict[int, list[int]] = defaultdict(list)
    for route, priced in zip(result.plan.routes, result.routes, strict=True):
        stops = nodes_of(route, priced.depot)
        for before, customer, after in zip(stops, stops[1:], stops[2:], strict=False):
            neighbours[customer] += [before, after]
    depots = result.problem.depots if len(result.problem.depots) > 1 else ()
    labels = [Label(x, _name(result, x), [], neighbours[x], is_depot=True) for x in depots]
    labels += [
        Label(
            customer, "", [(route, percent(share)) for route, share in shares], neighbours[customer]
        )
        for customer, shares in split_customers(result).items()
    ]
    return labels + [
        Label(x, _name(result, x), [], neighbours[x]) for x in result.problem.customers
    ]


def _name(result: Result, node: int) -> str:
    name = node_name(result.problem, node)
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


class Paper:
    """A map that is `size` lines wide and high. Points are fractions of it, with y upwards."""

    def __init__(self, points: Floats, size: tuple[float, float], depots: Sequence[int]) -> None:
        self.size = size
        self.points = (points * np.array(self.size)).tolist()
        self.taken = np.zeros(np.ceil(np.multiply(size, _CELLS_PER_LINE)).astype(int), dtype=bool)
        self.reserve(points[list(depots)], 1.7 * _DOT_RADIUS)
        self.reserve(points, _DOT_RADIUS)

    def reserve(self, points: Floats, radius: float) -> None:
        for x, y in (points * np.array(self.size)).tolist():
            self._cells(x - radius, y - radius, 2 * radius, 2 * radius)[:] = True

    def place(self, label: Label) -> Label | None:
        """The label on its best free side, which is then taken.

        Where none is free it gives way, and None is returned. A depot's is placed even so.
        """
        sides = sorted(_SIDES, key=lambda side: self._awkwardness(label, side))
        options = [label._replace(side=side) for side in sides]
        inside = [option for option in options if self._is_inside(option)]
        for option in inside:
            if not self._cells(*self._box(option)).any():
                return self.put(option)
        return self.put((inside or options)[0]) if label.is_depot else None

    def put(self, label: Label) -> Label:
        self._cells(*self._box(label))[:] = True
        return label

    def _awkwardness(self, label: Label, side: tuple[int, int]) -> float:
        """How much a side suffers from a leg, from distance, or from hiding whose name it is."""
        (x, y), towards = self.points[label.customer], math.atan2(side[1], side[0])
        legs = (math.atan2(self.points[n][1] - y, self.points[n][0] - x) for n in label.neighbours)
        nearest = max((math.cos(leg - towards) for leg in legs), default=0)
        return max(nearest, 0.3) + 0.25 * all(side) + 0.03 * len(label.name) * (side[0] == 0)

    def _is_inside(self, label: Label) -> bool:
        left, bottom, width, height = self._box(label)
        return 0 <= left <= self.size[0] - width and 0 <= bottom <= self.size[1] - height

    def _box(self, label: Label) -> tuple[float, float, float, float]:
        text = label.name + "".join(f"{share}  " for _, share in label.shares)
        wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
        width, (x, y) = _LETTER_WIDTH * (len(text) + wide), self.points[label.customer]
        across, up = label.side
        return x + across * GAP + (across - 1) * width / 2, y + up * GAP + (up - 1) / 2, width, 1

    def _cells(self, left: float, bottom: float, width: float, height: float) -> NDArray[np.bool_]:
        edges = (left, left + width, bottom, bottom + height)
        x0, x1, y0, y1 = (max(round(edge * _CELLS_PER_LINE), 0) for edge in edges)
        return self.taken[x0:x1, y0:y1]

"""The plans met so far that no other beats on both cost and imbalance."""

import math

import numpy as np

from sdvrp.alns.draft import Draft
from sdvrp.alns.draft.encoding import Rows, blank_rows, write_plan
from sdvrp.alns.draft.score import Score
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, record, records

_NOISE = 1e-9


class Point:
    cost: float
    imbalance: float
    shelf: int
    """Where its plan lies in `Archive.plans`."""


class Extent:
    points: int
    max_imbalance: float


class Archive(Bundle):
    points: Records[Point]
    """Cheapest first. The entries past the last point hold the free shelves."""
    plans: Rows
    extent: Extent


def empty_archive(customers: int, most_plans: int, max_imbalance: float) -> Archive:
    points = records(Point, most_plans + 1 if most_plans else 0)
    points["shelf"] = np.arange(len(points))
    plans = blank_rows(len(points), 2 * customers + 1)
    return Archive(points, plans, record(Extent, max_imbalance=max_imbalance))


@kernel
def offer_to_archive(archive: Archive, plan: Draft, score: Score) -> None:
    points, extent, noise = archive.points, archive.extent, _NOISE * abs(score.cost)
    blur = _NOISE * plan.totals.work  # the measure may have another unit than the cost
    if plan.totals.breach or score.imbalance > extent.max_imbalance:
        return
    position = extent.points
    while position and points[position - 1].cost > score.cost + noise:
        position -= 1
    if position and points[position - 1].imbalance <= score.imbalance + blur:
        return
    if position and points[position - 1].cost >= score.cost - noise:
        position -= 1
    while position < extent.points and points[position].imbalance >= score.imbalance - blur:
        _drop(archive, position)
    shelf = points[extent.points].shelf
    for later in range(extent.points, position, -1):
        points[later] = points[later - 1]
    point = points[position]
    point.cost, point.imbalance, point.shelf = score.cost, score.imbalance, shelf
    write_plan(plan, archive.plans[shelf])
    extent.points += 1
    if extent.points == len(points):
        _drop(archive, _least_needed(points))


@inline
def _drop(archive: Archive, position: int) -> None:
    points, shelf = archive.points, archive.points[position].shelf
    archive.extent.points -= 1
    for later in range(position, archive.extent.points):
        points[later] = points[later + 1]
    points[archive.extent.points].shelf = shelf


@inline
def _least_needed(points: Records[Point]) -> int:
    """The inner point that alone dominates the smallest area."""
    least, smallest = 1, math.inf
    for position in range(1, len(points) - 1):
        width = points[position + 1].cost - points[position].cost
        area = width * (points[position - 1].imbalance - points[position].imbalance)
        if area < smallest:
            least, smallest = position, area
    return least

"""The geometry of the page's map. Positions are percentages, so text keeps its size on zooming."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from sdvrp.formats.geography.tracks import Track
from sdvrp.model.distances import EARTH_RADIUS_KM
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result
from sdvrp.model.travel import Lines
from sdvrp.report.html.charts import round_numbers
from sdvrp.report.map_labels import Label, Paper, customer_labels
from sdvrp.report.map_layout import Layout, layout, route_colours
from sdvrp.report.map_lines import GRID, along, corners, route_tracks, simplified, starts, streets
from sdvrp.support.arrays import Floats

LABEL_WIDTHS = (0, 520, 1000, 2000, 4000)
"""The widths of the map, in pixels, from each of which more labels appear."""
_PHONE_WIDTH, _LINE_HEIGHT = 330, 12
_BADGE_RADIUS = 0.8  # in lines
_PIXELS_PER_LABEL = 1900  # a map with less paper than this for each customer shows no names
_MARGIN = 0.06

LabelsByCustomer = dict[int, list[tuple[Label, int]]]
"""Each label comes with the index into `LABEL_WIDTHS` from which it shows."""


class TripShape(NamedTuple):
    parts: list[str]
    """SVG paths on the `GRID`: the way out, that among the customers, and the way back."""
    arrows: list[list[float]]
    """x, y and the heading in degrees."""
    badge: list[float]
    """Where its number stands."""


class RouteShape(NamedTuple):
    colour: str
    trips: list[TripShape]


class PageMap(NamedTuple):
    height: float
    """As a multiple of the width."""
    points: list[list[float]]
    routes: list[RouteShape]
    labels: LabelsByCustomer
    scale_bar: tuple[float, str] | None
    estimated: bool
    is_on_roads: bool


class _Frame(NamedTuple):
    """What a map shows, in true proportions."""

    low: Floats
    size: Floats
    height: float

    def fractions(self, points: Floats) -> Floats:
        return (points - self.low) / self.size


def page_maps(results: Sequence[Result]) -> tuple[list[PageMap], dict[str, str]]:
    """A map for each plan of one problem, and a path for each kind of street.

    The maps share a frame, so that a page holds the streets once.
    """
    problem, places = results[0].problem, layout(results[0].problem)
    drawn = [route_tracks(result, places) for result in results]
    frame = _fit(corners(places, [track for tracks in drawn for track in tracks]), places.aspect)
    paths = {
        kind: _path(Lines(frame.fractions(points), numbers))
        for kind, (points, numbers) in streets(problem, frame.low, frame.low + frame.size).items()
    }
    return [_map(*each, places, frame) for each in zip(results, drawn, strict=True)], paths


def _map(result: Result, tracks: list[Track], places: Layout, frame: _Frame) -> PageMap:
    points, height = frame.fractions(places.points), frame.height
    tracks = [track._replace(points=frame.fractions(track.points)) for track in tracks]
    trips = [trip for track in tracks for trip in track.by_trip]
    badges = _badges(trips, points, result.problem.depots, height)
    shapes = (
        TripShape(_parts(trip), _arrows(trip, height), badge)
        for trip, badge in zip(trips, _percent(badges), strict=True)
    )
    routes = [
        RouteShape(colour, list(islice(shapes, len(route.by_trip))))
        for colour, route in zip(route_colours(result, places.points), result.routes, strict=True)
    ]
    kilometres = math.radians(frame.size[0] / places.aspect) * EARTH_RADIUS_KM
    return PageMap(
        height=height,
        points=_percent(points),
        routes=routes,
        labels=_labels(result, points, badges, height),
        scale_bar=_scale_bar(kilometres)
        if places.axis_names and result.problem.geographic
        else None,
        estimated=places.axis_names is None,
        is_on_roads=all(track.is_on_roads for track in tracks),
    )


def _fit(box: Floats, aspect: float) -> _Frame:
    across, up = np.ptp(box, axis=0) * (1, aspect)
    height = float(np.clip(up / across, 0.6, 1.05)) if across else 1.0
    span = float(max(across, up / height) / (1 - 2 * _MARGIN)) or 1.0
    size = np.array([span, span * height / aspect])
    return _Frame(box.mean(axis=0) - size / 2, size, height)


def _percent(points: Floats) -> list[list[float]]:
    return np.round(100 * np.column_stack([points[:, 0], 1 - points[:, 1]]), 2).tolist()


def _parts(track: Track) -> list[str]:
    parts = [Lines(part, np.zeros(len(part), dtype=np.int64)) for part in track.parts]
    return [_path(part, simplify=track.is_on_roads) for part in parts]


def _path(lines: Lines, *, simplify: bool = False) -> str:
    """In whole steps from each point to the next, which are short to write."""
    lines = lines._replace(points=(lines.points * (1, -1) + (0, 1)) * GRID)
    lines = simplified(lines) if simplify else lines
    steps = np.diff(lines.points.round().astype(int), axis=0, prepend=0).tolist()
    return "".join(
        f"{'m' if is_first else ' '}{x} {y}"
        for (x, y), is_first in zip(steps, starts(lines).tolist(), strict=True)
        if x or y or is_first
    ).replace(" -", "-")


def _arrows(track: Track, height: float) -> list[list[float]]:
    """One on the longest leg but the way back, and one on each other that has room for it."""
    points, headings, lengths = (each[:-1] for each in along(track, 0.68, (1, height)))
    spots, degrees = _percent(points), np.degrees(np.arctan2(-headings[:, 1], headings[:, 0]))
    roomy = lengths > 0.045
    roomy[lengths.argmax()] = lengths.any()
    return [[*spots[leg], round(degrees[leg])] for leg in np.flatnonzero(roomy)]


def _badges(tracks: list[Track], points: Floats, depots: Sequence[int], height: float) -> Floats:
    """On each trip, the spot that is farthest from all customers and earlier badges."""
    true_shape = np.array([1, height])
    customers, badges = KDTree(points * true_shape), points[list(depots)] * true_shape
    for track in tracks:
        spots = np.vstack([along(track, part, (1, height)).points for part in (0.3, 0.5, 0.85)])
        spots *= true_shape
        to_badges = cdist(spots, badges)  # the depots come first
        clearance = np.minimum(customers.query(spots)[0], to_badges.min(axis=1))
        # Near the depot many routes run together, so a spot farther out wins a tie.
        best = np.argmax(np.minimum(clearance, 0.05) + to_badges[:, : len(depots)].min(axis=1) / 20)
        badges = np.vstack([badges, spots[best]])
    return badges[len(depots) :] / true_shape


def _labels(result: Result, points: Floats, badges: Floats, height: float) -> LabelsByCustomer:
    waiting = customer_labels(result)
    placed: list[tuple[Label, int]] = []
    for level, width in enumerate(max(width, _PHONE_WIDTH) for width in LABEL_WIDTHS):
        if not waiting:
            break
        size = width / _LINE_HEIGHT, width * height / _LINE_HEIGHT
        paper = Paper(points, size, result.problem.depots)
        paper.reserve(badges, _BADGE_RADIUS)
        for label, _ in placed:
            paper.put(label)
        is_roomy = width**2 * height >= _PIXELS_PER_LABEL * result.problem.size
        found = [paper.place(label) if is_roomy or label.is_depot else None for label in waiting]
        placed += [(label, level) for label in found if label]
        waiting = [label for label, place in zip(waiting, found, strict=True) if not place]
    # The rest show only when their route is pointed at.
    placed += [(label, len(LABEL_WIDTHS)) for label in waiting]
    by_customer = defaultdict(list)
    for label, level in placed:
        by_customer[label.customer].append((label, level))
    return by_customer


def _scale_bar(map_width: float) -> tuple[float, str]:
    length = round_numbers(0, map_width, 8)[1]
    return 100 * length / map_width, f"{length:,g} km"


def place_link(problem: Problem, node: int) -> str:
    """RFC 5870's address of a place, which a phone opens in its own map. `q` sets a pin there."""
    if not problem.geographic or problem.coordinates is None:
        return ""
    longitude, latitude = problem.coordinates[node]
    return f"geo:{latitude:.6f},{longitude:.6f}?q={latitude:.6f},{longitude:.6f}"

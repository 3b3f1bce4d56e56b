"""The geometry of the page's map. Positions are percentages, so text keeps its size on zooming."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from sdvrp.model.distances import EARTH_RADIUS_KM
from sdvrp.model.result import Result
from sdvrp.report.html.charts import round_numbers
from sdvrp.report.map_labels import Label, Paper, customer_labels
from sdvrp.report.map_layout import layout, route_colours
from sdvrp.support.arrays import Floats

LABEL_WIDTHS = (0, 520, 1000, 2000, 4000)
"""The widths of the map, in pixels, from each of which more labels appear."""
_PHONE_WIDTH, _LINE_HEIGHT = 330, 12
_BADGE_RADIUS = 0.8  # in lines
_PIXELS_PER_LABEL = 1900  # a map with less paper than this for each customer shows no names
_MARGIN = 0.06

LabelsByCustomer = dict[int, list[tuple[Label, int]]]
"""Each label comes with the index into `LABEL_WIDTHS` from which it shows."""


class RouteShape(NamedTuple):
    colour: str
    path: list[list[float]]
    """From the depot and back."""
    arrows: list[list[float]]
    """x, y and the heading in degrees."""
    badge: list[float]
    """Where the route's number stands."""


class PageMap(NamedTuple):
    height: float
    """As a multiple of the width."""
    points: list[list[float]]
    routes: list[RouteShape]
    labels: LabelsByCustomer
    scale_bar: tuple[float, str] | None
    estimated: bool


def page_map(result: Result) -> PageMap:
    places = layout(result.problem)
    points, height, span = _fit(places.points * (1, places.aspect))
    paths = [points[[0, *route.customers, 0]] for route in result.plan.routes]
    badges = _badges(paths, points, height)
    routes = [
        RouteShape(colour, _percent(path), _arrows(path, height), _percent(badge[None])[0])
        for colour, path, badge in zip(
            route_colours(result, places.points), paths, badges, strict=True
        )
    ]
    kilometres = math.radians(span / places.aspect) * EARTH_RADIUS_KM
    return PageMap(
        height=height,
        points=_percent(points),
        routes=routes,
        labels=_labels(result, points, badges, height),
        scale_bar=_scale_bar(kilometres)
        if places.axis_names and result.problem.geographic
        else None,
        estimated=places.axis_names is None,
    )


def _fit(points: Floats) -> tuple[Floats, float, float]:
    """The points as fractions of a frame in true proportions, its height, and its real width."""
    across, up = np.ptp(points, axis=0)
    height = float(np.clip(up / across, 0.6, 1.05)) if across else 1.0
    span = float(max(across, up / height) / (1 - 2 * _MARGIN)) or 1.0
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    return 0.5 + (points - centre) / (span, span * height), height, span


def _percent(points: Floats) -> list[list[float]]:
    return np.round(100 * np.column_stack([points[:, 0], 1 - points[:, 1]]), 2).tolist()


def _arrows(path: Floats, height: float) -> list[list[float]]:
    """One on the way out, and one on each further leg that has room for it."""
    steps = np.diff(path[:-1], axis=0)
    across, up = (steps * (1, height)).T
    spots = _percent(path[:-2] + 0.68 * steps)
    headings, roomy = np.degrees(np.arctan2(-up, across)), np.hypot(across, up) > 0.045
    roomy[np.hypot(across, up).argmax()] = steps.any()
    return [[*spots[leg], round(headings[leg])] for leg in np.flatnonzero(roomy)]


def _badges(paths: list[Floats], points: Floats, height: float) -> Floats:
    """On each route, the spot that is farthest from all customers and earlier badges."""
    true_shape = np.array([1, height])
    customers, badges = KDTree(points * true_shape), points[:1] * true_shape
    for path in paths:
        legs = np.diff(path, axis=0)
        spots = np.concatenate([path[:-1] + part * legs for part in (0.3, 0.5, 0.85)]) * true_shape
        to_badges = cdist(spots, badges)  # the depot comes first
        clearance = np.minimum(customers.query(spots)[0], to_badges.min(axis=1))
        # Near the depot many routes run together, so a spot farther out wins a tie.
        best = np.argmax(np.minimum(clearance, 0.05) + to_badges[:, 0] / 20)
        badges = np.vstack([badges, spots[best]])
    return badges[1:] / true_shape


def _labels(result: Result, points: Floats, badges: Floats, height: float) -> LabelsByCustomer:
    waiting = customer_labels(result)
    placed: list[tuple[Label, int]] = []
    for level, width in enumerate(max(width, _PHONE_WIDTH) for width in LABEL_WIDTHS):
        if not waiting:
            break
        paper = Paper(points, (width / _LINE_HEIGHT, width * height / _LINE_HEIGHT))
        paper.reserve(badges, _BADGE_RADIUS)
        for label, _ in placed:
            paper.put(label)
        is_roomy = width**2 * height >= _PIXELS_PER_LABEL * result.problem.size
        found = [paper.place(label) if is_roomy else None for label in waiting]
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

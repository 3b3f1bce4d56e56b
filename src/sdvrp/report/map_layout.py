"""Where a map puts each node, and which colour each route gets."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedVisit, Result
from sdvrp.support.arrays import Floats

# Okabe and Ito's colours, which colour-blind eyes tell apart, with a dark wine for their yellow.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PALETTE = (BLUE, ORANGE, GREEN, "#882255", "#56B4E9", VERMILION, "#CC79A7")
INK, GREY = "#1F2933", "#8A939E"

_MOST_LANDMARKS = 200


class Layout(NamedTuple):
    points: Floats
    aspect: float
    """How much longer a unit of y is than a unit of x."""
    axis_names: tuple[str, str] | None
    """None if the points only imitate the distances."""


def layout(problem: Problem) -> Layout:
    if problem.coordinates is None:
        return Layout(_from_distances(problem.distances), 1.0, None)
    if not problem.geographic:
        return Layout(problem.coordinates, 1.0, ("x", "y"))
    points, latitude = (
        beside(problem.coordinates, problem.coordinates[0]),
        problem.coordinates[:, 1],
    )
    narrowing = max(np.cos(np.radians((latitude.min() + latitude.max()) / 2)), 0.01)
    return Layout(points, 1 / narrowing, ("Longitude", "Latitude"))


def beside(degrees: Floats, depot: Floats) -> Floats:
    """Measured from the depot, so that a region on the 180th meridian stays in one piece."""
    longitude = depot[0] + (degrees[:, 0] - depot[0] + 180) % 360 - 180
    return np.column_stack([longitude, degrees[:, 1]])


def _from_distances(distances: Floats) -> Floats:
    """Points whose distances come close to the matrix: classical scaling from some landmarks."""
    landmarks = np.arange(0, len(distances), 1 + len(distances) // _MOST_LANDMARKS)
    both_ways = (distances[:, landmarks] + distances[landmarks].T) / 2
    # A huge figure often marks a closed road, and would flatten the rest of the picture.
    round_trips = distances[0] + distances[:, 0]
    is_cut_off = np.isinf(round_trips)  # as another depot may be
    round_trips[is_cut_off] = round_trips[~is_cut_off].max()
    squares = np.minimum(both_ways, (round_trips[:, None] + round_trips[landmarks]) / 2) ** 2
    squares -= squares[landmarks].mean(axis=0)
    products = -(squares - squares.mean(axis=1, keepdims=True)) / 2
    values, vectors = np.linalg.eigh(products[landmarks])
    values, vectors = values[:-3:-1], vectors[:, :-3:-1]
    scales = np.sqrt(np.where(values > 1e-9 * values[0], values, np.inf))
    return products @ vectors / scales


def route_colours(result: Result, points: Floats) -> list[str]:
    """The palette dealt out around each depot, so that neighbouring routes differ."""
    depots = [route.depot for route in result.routes]
    centres = [
        points[list(route.customers)].mean(axis=0) - points[depot]
        for route, depot in zip(result.plan.routes, depots, strict=True)
    ]
    ranks = np.argsort(np.lexsort(([np.arctan2(y, x) for x, y in centres], depots)))
    colours = [PALETTE[rank % len(PALETTE)] for rank in range(len(ranks))]
    if len(colours) > 1 and colours[-1] == colours[0]:  # the circle closes here
        colours[-1] = PALETTE[3]
    return [colours[rank] for rank in ranks]


def split_customers(result: Result) -> dict[int, list[tuple[int, float]]]:
    """For each split customer, the index and the share of the routes that serve it."""
    shares = defaultdict(list)
    for index, route in enumerate(result.routes):
        for visit in route.visits:
            if visit.share < 1:
                shares[visit.customer].append((index, visit.share))
    return dict(shares)


def partners(
    splits: dict[int, list[tuple[int, float]]], visits: Iterable[PricedVisit], index: int
) -> list[int]:
    """The numbers, from 1, of the other routes that serve these visits of the route at `index`."""
    sharing = {other for visit in visits for other, _ in splits.get(visit.customer, [])}
    return sorted(other + 1 for other in sharing - {index})


def unserved_customers(result: Result) -> list[int]:
    served = {customer for route in result.plan.routes for customer in route.customers}
    return [customer for customer in result.problem.customers if customer not in served]

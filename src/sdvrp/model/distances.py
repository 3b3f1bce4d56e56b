"""Distance matrices from coordinates."""

import numpy as np

from sdvrp.support.arrays import Floats

EARTH_RADIUS_KM = 6371.0088


def distance_matrix(points: Floats, *, geographic: bool = False) -> Floats:
    """Euclidean distances, or great-circle kilometres between (longitude, latitude) points.

    The result is read-only.
    """
    measure = _great_circle if geographic else _euclidean
    x, y = np.array(points, dtype=np.float64).T.copy()
    matrix = np.empty((len(x), len(x)))
    for node in range(len(x)):  # row by row, so that a large matrix needs no temporary copy
        matrix[node] = measure(x, y, node)
    matrix.flags.writeable = False
    return matrix


def _euclidean(x: Floats, y: Floats, node: int) -> Floats:
    return np.sqrt((x - x[node]) ** 2 + (y - y[node]) ** 2)


def _great_circle(longitude: Floats, latitude: Floats, node: int) -> Floats:
    east, north = np.radians(longitude), np.radians(latitude)
    narrowing = np.cos(north) * np.cos(north[node])
    haversine = (
        np.sin((north - north[node]) / 2) ** 2 + narrowing * np.sin((east - east[node]) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))

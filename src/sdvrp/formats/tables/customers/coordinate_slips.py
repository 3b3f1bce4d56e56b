"""Coordinates that can be read, but are probably not what was meant."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from sdvrp.formats.ids import some
from sdvrp.formats.text import warn
from sdvrp.support.arrays import Floats

_FAR = 10  # times the usual distance from the middle
_FEW = 0.05


def warn_of_degrees_as_plane(place: str, points: Floats, headings: Sequence[str]) -> None:
    """Degrees have decimals, and lie in a patch that is small beside its distance from 0, 0."""
    size, spread = np.abs(points), np.ptp(points, axis=0)
    largest = size.max(axis=0)
    if largest.max() > 180 or largest.min() > 90:
        return
    decimals = 1 if spread.max() < 1 else 2
    is_fine = np.mean(np.abs(points - points.round(decimals)) > 1e-9) >= 0.5
    is_patch = spread.max() < 12 and size.min(axis=0).max() > max(2 * spread.max(), 3)
    is_continent = (points.max(axis=0) < -spread).any() and (size.min(axis=0) > 3).all()
    if is_fine and (is_patch or is_continent):
        lon, lat = headings if largest[1] <= 90 else headings[::-1]
        warn(
            f"{place}: x and y look like degrees, but are taken as a plane; for kilometres on the "
            f"globe, give --columns lon={lon},lat={lat} (or the reverse), or head them lon and lat"
        )


def warn_of_strays_on_a_plane(source: str, ids: Sequence[str], points: Floats) -> None:
    """A plane has no scale of its own, so it takes more places and a wider gap to tell."""
    apart = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    usual = np.median(apart)
    far = np.flatnonzero(apart > 2 * _FAR * usual)
    if len(points) > 4 and usual and len(far) and _are_few(len(far), len(points)):
        names = some([ids[int(node)] for node in far])
        warn(f"{source}: far from the other places, so check x and y: {names}")


def warn_of_strays(source: str, ids: Sequence[str], points: Floats) -> None:
    """Name the rows whose (longitude, latitude) lies far from the others, and the likely slip."""
    placed = points[points.any(axis=1)]
    if not len(placed):
        warn(f"{source}: every row is at 0, 0, as if its degrees were never filled in")
        return
    middle = np.quantile(placed, 0.5, axis=0, method="nearest")
    apart = _apart(points, middle)
    usual = float(np.quantile(_apart(placed, middle), 0.5, method="lower"))
    strays = defaultdict[str, list[str]](list)
    far = np.flatnonzero(apart > min(max(_FAR * usual, 1), 20))
    # Many far places are another town, unless they are a whole country away.
    beyond = _FAR * usual if _are_few(len(far), len(points)) else max(5 * _FAR * usual, 10)
    for node in far:
        if slip := _slip(points[node], middle, usual, beyond):
            strays[slip].append(ids[int(node)])
    for slip, names in strays.items():
        warn(f"{source}: far from the other places, {slip}: {some(names)}")


def _are_few(far: int, places: int) -> bool:
    return far <= max(2, _FEW * places)


def _slip(point: Floats, middle: Floats, usual: float, beyond: float) -> str:
    apart = _apart(point, middle)
    if not point.any():
        return "at 0, 0, as if the degrees were never filled in"
    if apart < _FAR * usual:
        return ""
    if _FAR * _apart(point[::-1], middle) < apart:
        return "as if latitude and longitude were swapped"
    if _FAR * _apart(point * [[-1, 1], [1, -1], [-1, -1]], middle).min() < apart:
        return "as if a minus sign were lost or added"
    return "so check the degrees" if apart > beyond and usual else ""


def _apart(points: Floats, middle: Floats) -> Floats:
    """In degrees, the short way round."""
    gaps: Floats = np.linalg.norm((points - middle + 180) % 360 - 180, axis=-1)
    return gaps

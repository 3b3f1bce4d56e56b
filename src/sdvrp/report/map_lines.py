"""The lines on a map: each route's track, and the streets beneath them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.formats.geography.tracks import Track, tracks
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result
from sdvrp.model.travel import Lines
from sdvrp.report.map_layout import Layout, beside
from sdvrp.support.arrays import Floats

GRID = 10_000
"""Detail that is smaller than one part in this many of a map's side is not drawn."""
STREET_STYLES = {
    "lane": ("#E3E6EA", 0.7),
    "street": ("#D6DAE0", 0.9),
    "road": ("#CCD1D8", 1.2),
    "water": ("#B3D4EA", 1.3),
    "main": ("#C2C8D0", 1.7),
}
"""The colour and the width of each kind of line."""
_MOST_STREET_POINTS = 120_000  # about a megabyte of a page


class Spots(NamedTuple):
    """One on each leg of a track."""

    points: Floats
    headings: Floats
    """Vectors of length 1, or of 0 on a leg that goes nowhere."""
    lengths: Floats
    """Of the legs."""


def route_tracks(result: Result, places: Layout) -> list[Track]:
    if not result.problem.roads:
        return tracks(result, places.points)
    assert result.problem.coordinates is not None
    found = tracks(result, result.problem.coordinates)
    return [track._replace(points=beside(track.points, places.points[0])) for track in found]


def corners(places: Layout, drawn: list[Track]) -> Floats:
    """The lowest and the highest x and y. A road may lead beyond the places."""
    points = np.vstack([places.points, *(track.points for track in drawn)])
    return np.array([points.min(axis=0), points.max(axis=0)])


def along(track: Track, part: float, stretch: tuple[float, float]) -> Spots:
    """This part of the way along each leg. `stretch` gives the points true proportions."""
    steps = np.diff(track.points, axis=0)
    sizes = np.hypot(*(steps * stretch).T)
    driven = np.append(0, np.cumsum(sizes))
    lengths = np.diff(driven[track.stops])
    goals = driven[track.stops[:-1]] + part * lengths
    step = np.clip(np.searchsorted(driven, goals) - 1, track.stops[:-1], track.stops[1:] - 1)
    pace = steps[step] / np.where(sizes[step] > 0, sizes[step], 1)[:, None]
    points = track.points[step] + (goals - driven[step])[:, None] * pace
    return Spots(points, pace * stretch, lengths)


def streets(problem: Problem, low: Floats, high: Floats) -> dict[str, Lines]:
    """By kind, the least important first. A large region loses its small streets."""
    found = problem.roads.streets(low, high) if problem.roads else {}
    kept: dict[str, Lines] = {}
    room, cell = _MOST_STREET_POINTS, (high - low) / GRID
    for kind, (points, numbers) in reversed(found.items()):
        if len(points):
            points, numbers = simplified(Lines(points / cell, numbers))
            if (room := room - len(points)) < 0:
                break
            kept[kind] = Lines(points * cell, numbers)
    return dict(reversed(kept.items()))


def starts(lines: Lines) -> NDArray[np.bool_]:
    """Whether each point is the first of its line."""
    return np.diff(lines.lines, prepend=-1) != 0


def simplified(lines: Lines) -> Lines:
    """Without the points that bend a line by less than 1."""
    from matplotlib.path import Path  # not above, as a page without roads has no need of it

    path = Path(lines.points, np.where(starts(lines), Path.MOVETO, Path.LINETO))
    path.simplify_threshold = 1
    simple = path.cleaned(simplify=True)
    points, codes = np.asarray(simple.vertices), np.asarray(simple.codes)
    return Lines(points[codes != Path.STOP], np.cumsum(codes == Path.MOVETO)[codes != Path.STOP])

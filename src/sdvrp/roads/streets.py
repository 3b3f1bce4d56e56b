"""The streets and shores of an extract, for the background of a picture."""

from pathlib import Path

import numpy as np

from sdvrp.model.travel import Lines
from sdvrp.roads.preparation import INSTALL
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_MAIN = ("motorway", "trunk", "primary", "secondary")
_TAGS = {
    "lane": [("highway", "service")],
    "street": [("highway", each) for each in ("residential", "unclassified", "living_street")],
    "road": [("highway", f"{each}_link") for each in (*_MAIN, "tertiary")]
    + [("highway", "tertiary")],
    "water": [("natural", "coastline"), ("waterway", "river")],
    "main": [("highway", each) for each in _MAIN],
}
"""OpenStreetMap's tags for each kind of line, the least important first."""
_HEADER_OF_WKB = 9


def read_streets(extract: Path) -> list[Floats]:
    """For each kind, rows of longitude, latitude and the number of the line."""
    try:
        import osmium
    except ImportError:
        raise InputError(f"they need the package osmium: {INSTALL}") from None
    kinds = {tag: kind for kind, tags in _TAGS.items() for tag in tags}
    lines: dict[str, list[bytes]] = {kind: [] for kind in _TAGS}
    factory = osmium.geom.WKBFactory()
    ways = osmium.FileProcessor(extract, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    ways.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    ways.with_filter(osmium.filter.TagFilter(*kinds))
    try:
        for way in ways:
            kind = next(kinds[tag.k, tag.v] for tag in way.tags if (tag.k, tag.v) in kinds)
            try:
                lines[kind].append(bytes.fromhex(factory.create_linestring(way))[_HEADER_OF_WKB:])
            except (osmium.InvalidLocationError, RuntimeError):  # the extract's edge cuts it
                known = [(node.lon, node.lat) for node in way.nodes if node.location.valid()]
                lines[kind].append(np.array(known, dtype=float).tobytes())
    except RuntimeError as error:
        raise InputError(f"{extract}: {error}") from None
    return [_rows(each) for each in lines.values()]


def _rows(lines: list[bytes]) -> Floats:
    points = np.frombuffer(b"".join(lines)).reshape(-1, 2)
    numbers = np.repeat(np.arange(len(lines)), [len(line) // 16 for line in lines] or 0)
    return np.column_stack([points, numbers])


def streets_within(streets: list[Floats], low: Floats, high: Floats) -> dict[str, Lines]:
    return {kind: _within(rows, low, high) for kind, rows in zip(_TAGS, streets, strict=True)}


def _within(rows: Floats, low: Floats, high: Floats) -> Lines:
    """The segments that may touch the box. A line that leaves it and comes back becomes two."""
    points, numbers = rows[:, :2].copy(), rows[:, 2]
    middle = (low[0] + high[0]) / 2  # the box may reach over the 180th meridian
    points[:, 0] -= 360 * np.round((points[:, 0] - middle) / 360)
    starts, ends = points[:-1], points[1:]
    is_in = ((np.maximum(starts, ends) >= low) & (np.minimum(starts, ends) <= high)).all(axis=1)
    is_in &= numbers[:-1] == numbers[1:]
    arrives, leaves = np.append(False, is_in)[: len(rows)], np.append(is_in, False)[: len(rows)]
    return Lines(points[arrives | leaves], np.cumsum(leaves & ~arrives)[arrives | leaves])

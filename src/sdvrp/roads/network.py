"""Real roads for a problem: an engine, behind a cache."""

import math
import os
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import compress
from pathlib import Path
from typing import Any, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.travel import Lines, Matrices
from sdvrp.roads import profiles
from sdvrp.roads.address import Address, address
from sdvrp.roads.cache import cache_folder, digest, digest_of_file, kept
from sdvrp.roads.engine import Engine, NoRoadNearError
from sdvrp.roads.local_map import LocalMap
from sdvrp.roads.placing import require_near_roads, require_reachable
from sdvrp.roads.preparation import prepare, require_package
from sdvrp.roads.server import Server
from sdvrp.roads.streets import read_streets, streets_within
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError
from sdvrp.support.messages import some, warn

CACHE_KEY = "roads_cache"
"""The setting that names a folder of the cache: the map's or the server's, then the profile's."""
_SECONDS_OF_REST = 30


class Roads:
    """Distances, driving times and the shapes of routes, from OSRM. Give it to a `Problem`.

    Args:
        map: An extract of OpenStreetMap, such as town.osm.pbf. It needs the extra `maps`.
        osrm: Or the address of an OSRM server, to which the places are sent.
        profile: For a map: "car", the default, "truck", or a .lua file.
    """

    _engine: Engine
    _failed_at = -math.inf

    def __init__(
        self,
        *,
        map: str | os.PathLike[str] | None = None,
        osrm: str | Address | None = None,
        profile: str | os.PathLike[str] | None = None,
    ) -> None:
        if profile is not None and map is None:
            raise InputError("--profile is the vehicle on a --map; a server has its own")
        if (map is None) == (osrm is None):
            raise InputError("give either --map or --osrm" + ", not both" * (map is not None))
        if map is not None:
            self._use_map(Path(map), profiles.profile("profile", profile or "car"))
        else:
            server = address("osrm", osrm)
            key = f"{digest(server.identity.encode())}/server"
            self._settings, self._engine = {"osrm": str(server), CACHE_KEY: key}, Server(server)

    def _use_map(self, extract: Path, profile: str | Path) -> None:
        package = require_package()
        parts = profiles.parts_of(profiles.script_of(profile, package.folder))
        vehicle = digest(" ".join([package.version, *map(digest_of_file, parts)]).encode())
        self._settings = {
            "map": str(extract.absolute()),
            "profile": str(profile.absolute() if isinstance(profile, Path) else profile),
            CACHE_KEY: f"{digest_of_file(extract)}/{vehicle}",
        }
        graph = self._folder / "graph"
        preparing = partial(prepare, extract, profile, package, graph)
        self._engine = LocalMap(f"the map {extract}", graph, preparing)

    @classmethod
    def _from_cache(cls, settings: Mapping[str, str], cure: str) -> Self:
        """Roads that ask no server and run no profile. `cure` is the error for what they lack."""

        def refuse() -> NoReturn:
            raise InputError(cure)

        roads = cls.__new__(cls)
        roads._settings = dict(settings)
        roads._engine = LocalMap("the prepared map", roads._folder / "graph", refuse)
        return roads

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle goes to files and to other machines, so it holds no password."""
        cure = "a pickled problem knows only the roads in the cache; read it again"
        return self._from_cache, (self._settings, cure)

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __repr__(self) -> str:
        return f"<Roads of {self._settings.get('map') or self._settings['osrm']}>"

    @property
    def settings(self) -> dict[str, str]:
        return dict(self._settings)

    @property
    def _folder(self) -> Path:
        return cache_folder() / self._settings[CACHE_KEY]

    def between(
        self, points: Floats, names: Sequence[str], depots: Sequence[int] = (0,)
    ) -> Matrices:
        """Kilometres and minutes between (longitude, latitude) points, some of which are depots."""
        points = _as_osrm_has_them(points)
        try:
            metres, seconds, moved = self._kept("table", points, self._engine.table)
        except NoRoadNearError as error:
            there = list(compress(names, (points == error.point).all(axis=1)))
            raise InputError(f"{error}; that is {some(there)}") from None
        require_near_roads(moved, names)
        is_missing = ~np.isfinite(metres + seconds)
        # OSRM counts in tenths of a metre and of a second, which these decimals keep.
        matrices = Matrices(_tidy(metres, 1000, 4, is_missing), _tidy(seconds, 60, 6, is_missing))
        require_reachable(matrices.kilometres, names, depots)
        return matrices

    def legs(self, stops: Floats) -> list[Floats] | None:
        """The line from each stop to the next. A plan is not lost for want of its picture."""

        def ask(points: Floats) -> list[Floats]:
            if time.monotonic() < self._failed_at + _SECONDS_OF_REST:
                raise TimeoutError  # or each route would wait for a server that is down
            return self._engine.legs(points)

        try:
            return list(self._kept("route", _as_osrm_has_them(stops), ask))
        except InputError as error:
            self._failed_at = time.monotonic()
            warn(f"routes are drawn as straight lines: {error}")
        except TimeoutError:
            pass
        return None

    def streets(self, low: Floats, high: Floats) -> dict[str, Lines]:
        """What the map shows between two corners. A server shows nothing."""
        if "map" not in self._settings:
            return {}
        path, extract = self._folder.with_name("streets.npz"), Path(self._settings["map"])

        def read() -> list[Floats]:
            if digest_of_file(extract) != path.parent.name:
                raise InputError(f"{extract} has changed")
            return read_streets(extract)

        try:
            return streets_within(list(kept(path, read)), low, high)
        except InputError as error:
            warn(f"the streets are not drawn: {error}")
            return {}

    def _kept(
        self, kind: str, points: Floats, ask: Callable[[Floats], Sequence[Floats]]
    ) -> Sequence[Floats]:
        return kept(self._folder / f"{kind}-{digest(points.tobytes())}.npz", partial(ask, points))


def _as_osrm_has_them(points: Floats) -> Floats:
    return np.round(np.asarray(points, dtype=np.float64), 6) + 0.0


def _tidy(values: Floats, unit: float, decimals: int, is_missing: NDArray[np.bool_]) -> Floats:
    """In place. Between two points on one street, OSRM's figure may be slightly negative."""
    values /= unit
    np.maximum(values.round(decimals, out=values), 0, out=values)
    values[is_missing] = np.inf
    np.fill_diagonal(values, 0)
    values.flags.writeable = False
    return values

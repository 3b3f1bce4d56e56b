"""OSRM in this process, on a prepared map."""

import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from sdvrp.roads.engine import Engine
from sdvrp.roads.preparation import GRAPH, is_whole
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError


class LocalMap(Engine):
    """`prepare` fills the folder. It is called only when a question needs that."""

    def __init__(self, name: str, folder: Path, prepare: Callable[[], None]) -> None:
        self.name, self._folder, self._prepare = name, folder, prepare
        self.most_places = 1_500  # a reply takes 300 bytes for each pair, and Ctrl-C waits for it
        self._loaded: list[Any] = []
        weakref.finalize(self, self._loaded.clear)  # at exit, or the bindings report a leak

    def ask(self, service: str, points: Floats, **options: Any) -> Any:
        if not self._loaded:
            self._loaded.append(self._ready())
        import osrm

        parameters = getattr(osrm, f"{service.title()}Parameters")
        question = parameters(coordinates=points.tolist(), generate_hints=False, **options)
        try:
            return getattr(self._loaded[0], service.title())(question)
        except RuntimeError as error:
            raise self.refusal(str(error).partition(" ")[0], str(error), points) from None

    def _ready(self) -> Any:
        if is_whole(self._folder):
            with suppress(ImportError, RuntimeError):  # a saved plan's may be of another OSRM
                return self._load()
        self._prepare()
        try:
            return self._load()
        except RuntimeError as error:
            raise InputError(f"{self._folder}: cannot load; delete this folder: {error}") from None

    def _load(self) -> Any:
        import osrm

        graph = str(self._folder / GRAPH)
        return osrm.OSRM(storage_config=graph, algorithm="CH", use_shared_memory=False)

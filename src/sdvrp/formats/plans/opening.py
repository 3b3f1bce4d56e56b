"""A saved plan in whichever form it has, as the plan of a problem or as a start for another."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from sdvrp.formats.files import PathLike
from sdvrp.formats.plans import drivers_sheet, json_reader, map_reader, sol
from sdvrp.formats.plans.stated import StatedRoute, as_plan, as_start
from sdvrp.formats.tables.sheets import candidates, open_file
from sdvrp.model.changes import Start
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.support.errors import InputError


class SavedPlan(NamedTuple):
    """A plan's file, whose settings are needed before the problem can be read."""

    settings: Mapping[str, Any]
    plan_for: Callable[[Problem], Plan]
    start_for: Callable[[Problem], Start]


def read_start(path: PathLike, problem: Problem, pick: int | None = None) -> Start:
    return open_plan(Path(path), pick, problem.read_options.get("encoding")).start_for(problem)


def open_plan(path: Path, pick: int | None, encoding: str | None) -> SavedPlan:
    contents = open_file(path, encoding)
    text = contents if isinstance(contents, str) else ""
    if json_reader.is_json(text) or (
        isinstance(contents, str) and path.suffix.lower().endswith("json")
    ):
        saved = json_reader.load_plan_document(path, text, pick)
        if map_reader.is_geojson(saved):
            return _with_ids(path, lambda _: map_reader.geojson_routes(path, saved))
        return SavedPlan(
            saved.get("settings") or {},
            partial(json_reader.plan_from_document, path, saved),
            lambda problem: as_start(path, json_reader.stated_routes(path, saved), problem),
        )
    if pick is not None:
        raise InputError(f"{path}: --pick takes a plan from a front that was saved as JSON")
    if map_reader.is_gpx(text):
        return _with_ids(path, partial(map_reader.gpx_routes, path, text))
    if sol.is_sol(text):
        return SavedPlan({}, partial(sol.read_sol, path, text), partial(sol.read_start, path, text))
    return _with_ids(path, partial(drivers_sheet.stated_routes, path, candidates(path, contents)))


def _with_ids(path: Path, routes: Callable[[Problem], Sequence[StatedRoute]]) -> SavedPlan:
    return SavedPlan(
        {},
        lambda problem: as_plan(routes(problem), problem),
        lambda problem: as_start(path, routes(problem), problem),
    )

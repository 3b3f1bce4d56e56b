"""Reopening a plan under the settings that it was saved with."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from sdvrp.formats.case import open_case
from sdvrp.formats.files import PathLike, exists, without_sheet
from sdvrp.formats.options.day_options import DayOptions
from sdvrp.formats.options.read_options import ReadOptions, named_files, not_displaced
from sdvrp.formats.plans.opening import open_plan
from sdvrp.formats.reading import read_under
from sdvrp.formats.text import located
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.rules import Rules
from sdvrp.roads.network import CACHE_KEY, Roads
from sdvrp.roads.profiles import is_harmless
from sdvrp.roads.recall import recalled
from sdvrp.support.checks import number
from sdvrp.support.options import among


class Reopened(NamedTuple):
    problem: Problem
    plan: Plan
    alpha: float


@dataclass(frozen=True, kw_only=True)
class _Reopening(ReadOptions):
    from_cache: Roads | None
    is_older: bool

    @property
    def has_one_depot(self) -> bool:
        return self.is_older

    @property
    def has_roads(self) -> bool:
        return bool(self.from_cache) or super().has_roads

    def roads(self) -> Roads | None:
        return self.from_cache or super().roads()


def reopen(
    instance: PathLike,
    path: Path,
    given: Mapping[str, Any],
    *,
    pick: int | None = None,
    ignore_settings: bool = False,
) -> Reopened:
    """Read an instance and its plan. The `given` options override a case's, and both the plan's."""
    instance, given = open_case(instance, given)
    saved = open_plan(path, pick, given.get("encoding"))
    with located(f"{path}, settings"):
        settings = _checked({} if ignore_settings else saved.settings)
    settings = not_displaced(settings, given)
    for name, place in named_files(settings).items():
        settings[name] = _moved(str(place), Path(instance).parent, path.parent)
    roads = recalled(settings, saved.settings.get(CACHE_KEY), given)
    settings = {name: value for name, value in settings.items() if is_harmless(name, value)}
    settings |= given
    is_older = "no_padding" in settings and "trips" not in saved.settings
    reading = _Reopening(**among(ReadOptions, settings), from_cache=roads, is_older=is_older)
    problem = read_under(instance, reading, Rules(**among(Rules, settings)))
    return Reopened(problem, saved.plan_for(problem), settings.get("alpha", 1.0))


def _checked(saved: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that describe the problem. A solver's, such as its seed, are only a record."""
    settings: dict[str, Any] = {}
    for group in (ReadOptions, Rules):
        stated = {name: value for name, value in among(group, saved).items() if value is not None}
        group(**stated)
        settings |= stated
    if "no_padding" in saved and "balance" not in saved:  # by release 1.0.0, which had no costs
        settings["vehicle_costs"] = False
    had_day = DayOptions(**among(DayOptions, settings)).has_day
    if "balance" in saved and (had_day or saved["balance"] == "duration"):
        settings.setdefault("leave", "early")  # as every route did in release 1.1.0
    if "history" in settings:
        settings.setdefault("history_model", "independent")  # the only one up to release 1.1.0
    if saved.get("alpha") is not None:
        settings["alpha"] = number("alpha", saved["alpha"], 0, 1)
    return settings


def _moved(saved: str, *folders: Path) -> str:
    """A file that the plan names: where it was, or else beside the instance or the plan."""
    name = PureWindowsPath(saved).name  # this understands both kinds of slash
    places = [saved, *(str(folder / name) for folder in folders if "." in name or name != saved)]
    return next((place for place in places if exists(without_sheet(place))), saved)

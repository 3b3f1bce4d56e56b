"""A case: a TOML file that names the tables and gives the options, under the flags' own names."""

import difflib
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from sdvrp.formats.bundled import locate
from sdvrp.formats.encodings import decode
from sdvrp.formats.files import PathLike, exists, read_bytes, without_sheet
from sdvrp.formats.options import values
from sdvrp.formats.options.read_options import ReadOptions, named_files, not_displaced
from sdvrp.formats.text import located, quoted
from sdvrp.model.rules import Rules
from sdvrp.roads.profiles import BUILT_IN, is_harmless
from sdvrp.support.checks import number, one_of, switch, whole_number
from sdvrp.support.errors import InputError
from sdvrp.support.options import among, checked, declared

_OF_THE_PROBLEM = {each.name: each for group in (ReadOptions, Rules) for each in declared(group)}
_NEGATIVES = {
    each.option.negative.removeprefix("--").replace("-", "_"): name
    for name, each in _OF_THE_PROBLEM.items()
    if each.option.negative
}


def _labels(name: str, value: Any) -> str:
    return ",".join(values.text(name, x) for x in (value if isinstance(value, list) else [value]))


OUTPUTS = ("out", "plot", "report", "lp", "durations_out")
OF_A_COMMAND: dict[str, Callable[[str, Any], Any]] = {
    "alpha": partial(number, high=1),
    "preset": partial(one_of, choices=("tuned", "paper")),
    "formulation": partial(one_of, choices=("auto", "compact", "routes")),
    "keep": _labels,
    **dict.fromkeys(("seconds", "exact_seconds", "memory_gb"), number),
    **dict.fromkeys(("iterations", "seed"), whole_number),
    **dict.fromkeys(
        ("workers", "pick", "runs", "days", "train", "test"), partial(whole_number, low=1)
    ),
    **dict.fromkeys(
        ("json", "csv", "exact", "explain", "replay", "no_start", "ignore_settings"), switch
    ),
    **dict.fromkeys(("start", *OUTPUTS), values.path),
}
"""The checks of the options that are no part of the problem."""


class Case(NamedTuple):
    instance: PathLike
    options: dict[str, Any]
    """Those of the problem."""

    @property
    def files(self) -> list[PathLike]:
        """The tables that it names."""
        return [self.instance, *named_files(self.options).values()]


def is_case(source: PathLike) -> bool:
    return Path(source).suffix.lower() == ".toml"


def open_case(source: PathLike, given: Mapping[str, Any] | None = None) -> Case:
    """With the `given` options in place of its own. Any other file is a case that has none."""
    path, given = Path(source), dict(given or {})
    if not is_case(path):
        return Case(source, given)
    stated = _stated(path)
    for name in given.keys() & _OF_THE_PROBLEM.keys():
        given[name] = checked(_OF_THE_PROBLEM[name], given[name])
    own = {name: value for name, value in stated.items() if name in _OF_THE_PROBLEM}
    options = not_displaced(own, given) | given
    with located(f"{path}, with the options given" if given else path):
        for group in (ReadOptions, Rules):
            group(**among(group, options))
    return Case(stated["instance"], options)


def instance_in(source: PathLike) -> PathLike:
    return _stated(Path(source))["instance"] if is_case(source) else source


def settings_in(source: PathLike) -> dict[str, Any]:
    """A case's options for the commands."""
    stated = _stated(Path(source)) if is_case(source) else {}
    return {name: value for name, value in stated.items() if name in OF_A_COMMAND}


def _stated(path: Path) -> dict[str, Any]:
    text = decode(path, read_bytes(path))
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = 'Text needs quotes, as in shift = "8h", and a path needs / and not \\'
        raise InputError(f"{path}: this is not valid TOML: {error}. {hint}") from None
    stated: dict[str, Any] = {}
    for key, value in document.items():
        with located(_place(path, text, key)):
            name, value = _option(key, value, path.parent)
            if name in stated:
                raise InputError(f"{name.replace('_', '-')} is given twice")
            stated[name] = value
    if "instance" not in stated:
        raise InputError(f'{path}: name the table of customers, as in instance = "shops.csv"')
    return stated


def _place(path: Path, text: str, key: str) -> str:
    found = re.search(rf"""^[ \t\["']*{re.escape(key)}[ \t"']*[=\].]""", text, re.MULTILINE)
    return f"{path}, line {1 + text.count(chr(10), 0, found.start())}" if found else str(path)


def _option(key: str, value: Any, folder: Path) -> tuple[str, Any]:
    """The name that Python gives a key, and its checked value."""
    name = key.removeprefix("--").replace("-", "_")
    _require_harmless(name, value)
    if name in _NEGATIVES:
        switch(key, value)
        return _NEGATIVES[name], not value
    if name == "instance":
        return name, _instance(values.path(key, value), folder)
    if name in OF_A_COMMAND:
        value = OF_A_COMMAND[name](key, value) or value
        if name in OUTPUTS and not _beside(folder, value).resolve().is_relative_to(
            folder.resolve()
        ):
            raise InputError(f"a case saves only within its own folder; give --{key} for {value}")
        return name, _beside(folder, value) if isinstance(value, Path) else value
    if name not in _OF_THE_PROBLEM:
        raise InputError(_unknown(key, value))
    each = _OF_THE_PROBLEM[name]
    if each.type is str and type(value) in (int, float):  # as the flag would have it
        value = str(value)
    if each.option.names_a_file:
        value = (
            value[0] if name == "depot" and isinstance(value, list) and len(value) == 1 else value
        )
        # A fleet or a depot may be a file or not.
        is_there = isinstance(value, str) and "." in value and exists(without_sheet(folder / value))
        if is_there or isinstance(checked(each, value), Path):
            value = _beside(folder, Path(value))
    return name, checked(each._replace(name=key), value)


def _require_harmless(name: str, value: object) -> None:
    if is_harmless(name, value) and name != "scheduler":
        return
    cause = f"it names no server; give --{name}"
    if name == "profile":
        cause = f"its profile is {' or '.join(BUILT_IN)}; give --profile for a .lua file"
    raise InputError(f"a case may be a stranger's, so {cause}")


def _beside(folder: Path, path: Path) -> Path:
    return folder / os.path.expanduser(path)  # noqa: PTH111 (Path's raises on an unknown user)


def _instance(path: Path, folder: Path) -> Path:
    if is_case(path):
        raise InputError("instance must be a table or a benchmark file, and not another case")
    beside = _beside(folder, path)
    is_named = not (exists(beside) or exists(path) or path.suffix or len(path.parts) > 1)
    return locate(path) if is_named else beside


def _unknown(key: str, value: object) -> str:
    names = ("instance", *_OF_THE_PROBLEM, *_NEGATIVES, *OF_A_COMMAND)
    known = {name: name.replace("_", "-") for name in names}
    known |= {"customers": "instance", "table": "instance"}
    if nearest := difflib.get_close_matches(key.lower().replace("-", "_"), known, 1):
        cure = f"did you mean {known[nearest[0]]}?"
    elif isinstance(value, dict):
        cure = "a case has no sections, so take this heading out"
    else:
        cure = "the keys are the flags of `sdvrp solve --help`, without their dashes"
    return f"there is no option {quoted(key)}; {cure}"

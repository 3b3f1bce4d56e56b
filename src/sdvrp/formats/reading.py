"""Read a problem or a plan, in whichever format the file has."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ParamSpec

from sdvrp.formats.assembly.problem import assemble, first_customers
from sdvrp.formats.bundled import locate
from sdvrp.formats.case import open_case
from sdvrp.formats.detection import read_instance, with_implied_limits
from sdvrp.formats.files import PathLike
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.plans.opening import open_plan
from sdvrp.formats.text import located
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.rules import Rules
from sdvrp.model.travel import Matrices, on_roads
from sdvrp.support.errors import InputError
from sdvrp.support.options import among, declared

Keywords = ParamSpec("Keywords")


@dataclass(frozen=True)
class _Request(Rules, ReadOptions):
    source: PathLike


def _taking(
    request: Callable[Keywords, object],
) -> Callable[[Callable[..., Problem]], Callable[Keywords, Problem]]:
    """Give a function the signature of a dataclass, for editors, type checkers and `help`."""

    def sign(function: Any) -> Callable[Keywords, Problem]:
        parameters = [
            each.replace(annotation=getattr(each.annotation, "__origin__", each.annotation))
            for each in inspect.signature(request).parameters.values()
        ]
        function.__signature__ = inspect.Signature(parameters, return_annotation=Problem)
        lines = (f"        {each.name}: {each.option.help}\n" for each in declared(request))
        function.__doc__ = f"{(function.__doc__ or '').rstrip()}\n{''.join(lines)}"
        return function

    return sign


@_taking(_Request)
def read(source: PathLike, **given: Any) -> Problem:
    """Read a case file, a table of customers, a benchmark file, or a bundled case by name.

    Args:
        source: A path, or a name such as "R-25". The other arguments override a case file's own.
    """
    for name in given.keys() - {each.name for each in declared(_Request)}:
        raise TypeError(f"read() got an unexpected keyword argument {name!r}")
    source, given = open_case(source, given)
    options, rules = ReadOptions(**among(ReadOptions, given)), Rules(**among(Rules, given))
    return read_under(source, options, rules)


def read_under(source: PathLike, options: ReadOptions, rules: Rules) -> Problem:
    path, options = locate(source), with_implied_limits(options, rules)
    return assemble(path, read_instance(path, options), options, rules)


def read_roads(source: PathLike, **given: Any) -> tuple[Sequence[str], Matrices]:
    """The ids and the roads between them. These need no vehicles and no demand."""
    source, given = open_case(source, given)
    options, path = ReadOptions(**among(ReadOptions, given)), locate(source)
    if not (roads := options.roads()):
        raise InputError("give --map FILE.osm.pbf or --osrm URL")
    if options.default_demand is None:
        options = replace(options, default_demand=0)
    whole = read_instance(path, options)
    with located(path):
        places = first_customers(whole, options.first)
        degrees = places.coordinates if places.geographic else None
        return places.ids, on_roads(roads, degrees, places.ids, has_distances=False)


def read_plan(path: PathLike, problem: Problem, *, pick: int | None = None) -> Plan:
    """Read a plan for this problem: JSON, a drivers' sheet or a `.sol` file.

    `pick` chooses one plan of a saved front, counting from 1.
    """
    return open_plan(Path(path), pick, problem.read_options.get("encoding")).plan_for(problem)

"""Read a problem or a plan, in whichever format the file has."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from sdvrp.errors import InputError
from sdvrp.formats.assembly import assemble
from sdvrp.formats.bundled import locate
from sdvrp.formats.detection import read_instance
from sdvrp.formats.drivers import read_sheet
from sdvrp.formats.files import PathLike
from sdvrp.formats.json_in import is_json, load_plan_document, plan_from_document
from sdvrp.formats.options import DecimalMark, Fleet, Law, ReadOptions
from sdvrp.formats.sheets import candidates, open_file
from sdvrp.formats.sol import is_sol, read_sol
from sdvrp.plan import Plan
from sdvrp.problem import Problem
from sdvrp.rules import RecourseRule, Rules


def read(
    source: PathLike,
    *,
    capacity: float | None = None,
    fleet: str | Fleet | None = None,
    first: int | None = None,
    rescale: Sequence[float] | None = None,
    round: bool | None = None,
    matrix: PathLike | None = None,
    demand: Law | None = None,
    dispersion: float | None = None,
    history: PathLike | None = None,
    unit: float | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    depot: PathLike | None = None,
    columns: str | Mapping[str, str] | None = None,
    sheet: str | None = None,
    history_days: str | None = None,
    recourse: RecourseRule = Rules.recourse,
    confidence: float = Rules.confidence,
    share_steps: int = Rules.share_steps,
    max_load_factor: float | None = None,
    min_vehicles: int | None = None,
    max_vehicles: int | None = None,
    max_imbalance: float | None = None,
    no_padding: bool = False,
) -> Problem:
    """Read a table of customers, a VRPLIB, Solomon or VRP-REP file, or a bundled case by name.

    Args:
        source: A path, or a name such as "R-25".
        capacity: The capacity of every vehicle, in place of the file's.
        fleet: How many vehicles have each capacity: `{70: 6, 100: 2}` or `"70:6,100:2"`.
        first: Keep only this many customers.
        rescale: Stretch the means to run from `low` to `high` times the largest capacity.
        round: Whether to round distances to whole numbers. By default the format decides.
        matrix: A table of distances, whose row is "from".
        demand: The law of demand, Poisson by default.
        dispersion: Variance over mean, for negative-binomial demand.
        history: A table of observed demands, in place of a law.
        unit: The real quantity that counts as one unit of demand.
        encoding: That of text files which are not Unicode, such as "cp1250".
        decimal: The decimal mark, for tables whose numbers leave it open.

    The other options are the fields of `Rules`.
    """
    options = ReadOptions(
        capacity=capacity,
        fleet=fleet,
        first=first,
        rescale=rescale,
        round=round,
        matrix=matrix,
        demand=demand,
        dispersion=dispersion,
        history=history,
        unit=unit,
        encoding=encoding,
        decimal=decimal,
        depot=depot,
        columns=columns,
        sheet=sheet,
        history_days=history_days,
    )
    rules = Rules(
        recourse=recourse,
        confidence=confidence,
        share_steps=share_steps,
        max_load_factor=max_load_factor,
        min_vehicles=min_vehicles,
        max_vehicles=max_vehicles,
        max_imbalance=max_imbalance,
        no_padding=no_padding,
    )
    path = locate(source)
    return assemble(path, read_instance(path, options), options, rules)


def read_plan(path: PathLike, problem: Problem, *, pick: int | None = None) -> Plan:
    """Read a plan for this problem: JSON, a drivers' sheet or a `.sol` file.

    `pick` chooses one plan of a saved front, counting from 1.
    """
    return open_plan(Path(path), pick, problem.read_options.get("encoding")).plan_for(problem)


class SavedPlan(NamedTuple):
    """A plan's file, whose settings are needed before the problem can be read."""

    settings: Mapping[str, Any]
    plan_for: Callable[[Problem], Plan]


def open_plan(path: Path, pick: int | None, encoding: str | None) -> SavedPlan:
    contents = open_file(path, encoding)
    if isinstance(contents, str) and (is_json(contents) or path.suffix.lower() == ".json"):
        saved = load_plan_document(path, contents, pick)
        return SavedPlan(saved.get("settings") or {}, partial(plan_from_document, path, saved))
    if pick is not None:
        raise InputError(f"{path}: --pick takes a plan from a front that was saved as JSON")
    if isinstance(contents, str) and is_sol(contents):
        return SavedPlan({}, partial(read_sol, path, contents))
    return SavedPlan({}, partial(read_sheet, path, candidates(path, contents)))

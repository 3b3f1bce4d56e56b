"""`sdvrp validate`."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from cyclopts import Parameter

import sdvrp
from sdvrp.cli import flags
from sdvrp.cli.console import Status, show, show_json, working
from sdvrp.cli.output import say_what_was_read
from sdvrp.formats.files import require_writable, write_whole
from sdvrp.support.errors import InputError

if TYPE_CHECKING:
    from sdvrp.solving.gaps import Validation


@Parameter(name="*", group=flags.SEARCH)
@dataclass(frozen=True, kw_only=True)
class ComparisonOptions(flags.Options):
    preset: Literal["tuned", "paper"] | None = None
    """Run only this preset. Default: both."""
    runs: int = 5
    """How many seeds of each preset to run, counting up from --seed."""
    formulation: Literal["auto", "compact", "routes"] = "auto"
    """The MIP's formulation, as in `exact`."""
    exact_seconds: float = 60.0
    """A limit on the MIP for each instance. --seconds limits each run of the search."""


def validate(
    *instances: str,
    problem: flags.ProblemOptions = flags.PROBLEM_DEFAULTS,
    rules: flags.RuleOptions = flags.RULE_DEFAULTS,
    alpha: flags.Alpha = 1.0,
    search: flags.SearchOptions = flags.SEARCH_DEFAULTS,
    comparison: ComparisonOptions = ComparisonOptions(),
    workers: flags.WorkerOptions = flags.WORKER_DEFAULTS,
    json: flags.Json = False,
    csv: Annotated[bool, Parameter(group=flags.OUTPUT)] = False,
    out: Annotated[Path | None, Parameter(group=flags.OUTPUT)] = None,
) -> Status:
    """Measure how far the search ends from the proven optimum.

    Example: `sdvrp validate R-25 C1-25 --share-steps 1 --seconds 1 --out gaps.csv`

    Args:
        instances: Files or bundled cases. Default: five tiny cases.
        csv: Print CSV and nothing else.
        out: Save the table: .csv or .json.
    """
    from sdvrp.solving.validate import TINY_CASES

    if json and csv:
        raise InputError("give either --json or --csv, not both")
    if out:
        require_writable(out, (".csv", ".json"), keep=problem.files(*instances))
    reading = problem.given() | rules.given()
    cases = [sdvrp.read(instance, **reading) for instance in instances or TINY_CASES]
    for instance, case in zip(instances or TINY_CASES, cases, strict=True):
        say_what_was_read(instance, case)
    options = search.given() | comparison.given() | workers.given()
    with working() as progress:
        validation = sdvrp.validate(cases, alpha=alpha, progress=progress, **options)
    _print(validation, json, csv)
    if out and validation.rows:
        _save(validation, out)
    if validation.interrupted:
        return Status.INTERRUPTED
    return Status.DONE if all(row.runs_with_a_plan for row in validation) else Status.NO_PLAN


def _print(validation: "Validation", json: bool, csv: bool) -> None:
    from sdvrp.formats.tables.csv_writer import csv_text
    from sdvrp.solving.gap_table import validation_document, validation_rows, validation_view

    if json:
        show_json(validation_document(validation))
    elif csv:
        text = csv_text(validation_rows(validation))
        sys.stdout.write(text.removeprefix("\ufeff").replace("\r\n", "\n"))
    else:
        show(validation_view(validation))


def _save(validation: "Validation", path: Path) -> None:
    from sdvrp.formats.plans.json_writer import to_json
    from sdvrp.formats.tables.csv_writer import csv_text
    from sdvrp.solving.gap_table import validation_document, validation_rows

    if path.suffix.lower() == ".json":
        write_whole(path, to_json(validation_document(validation)))
    else:
        write_whole(path, csv_text(validation_rows(validation)))

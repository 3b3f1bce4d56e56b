"""Save a result in the format that the file's name asks for."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sdvrp.formats.csv_out import csv_text
from sdvrp.formats.drivers import sheet_rows
from sdvrp.formats.files import PathLike, require_writable, write_whole
from sdvrp.formats.json_out import document, to_json
from sdvrp.formats.sol import sol_text
from sdvrp.formats.text import located
from sdvrp.formats.xlsx import workbook_bytes
from sdvrp.result import Result, Simulation
from sdvrp.tradeoff import Front

FRONT_SUFFIXES = (".json", ".csv", ".xlsx")
PLAN_SUFFIXES = (*FRONT_SUFFIXES, ".sol")


def write(outcome: Result | Front | Simulation, path: PathLike) -> None:
    """Save a result, whole or not at all, in the format that the suffix names.

    A plan is saved as .json, as a drivers' sheet (.csv or .xlsx), or as .sol if it has no splits.
    A front is saved as .json, or as a sheet with a row for each plan. A simulation takes .json.
    """
    suffix = Path(path).suffix.lower()
    if isinstance(outcome, Simulation):
        require_writable(path, (".json",))
    else:
        require_writable(path, FRONT_SUFFIXES if isinstance(outcome, Front) else PLAN_SUFFIXES)
    with located(path):
        content = _content(outcome, suffix)
    write_whole(path, content)


def _content(outcome: Result | Front | Simulation, suffix: str) -> str | bytes:
    if suffix == ".json" or isinstance(outcome, Simulation):
        return to_json(document(outcome))
    if suffix == ".sol" and isinstance(outcome, Result):
        return sol_text(outcome)
    rows = _front_rows(outcome) if isinstance(outcome, Front) else sheet_rows(outcome)
    return csv_text(rows) if suffix == ".csv" else workbook_bytes(rows)


def _front_rows(front: Front) -> Iterator[Sequence[object]]:
    yield [
        *("plan", "cost", "extra_cost_percent", "imbalance"),
        *("shortest", "longest", "padding", "routes", "knee"),
    ]
    knee = front.knee
    for index, (plan, extra) in enumerate(zip(front, front.extra_costs, strict=True)):
        lengths = [route.length for route in plan.routes]
        yield [
            *(index + 1, plan.cost, extra, plan.imbalance),
            *(min(lengths), max(lengths), plan.padding, len(lengths), int(index == knee)),
        ]

"""The table of gaps, for a terminal, a spreadsheet and other programs."""

from dataclasses import asdict, astuple, fields
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from sdvrp.formats.plans.labels import measure_name
from sdvrp.report.facts import Grid
from sdvrp.report.terminal.views import grid_view
from sdvrp.report.wording import figure, plain
from sdvrp.solving.gaps import Gap, Validation

_BOUND_KEY = "* A bound, not an optimum. The true gap is at most the gap shown."


def validation_view(validation: Validation) -> RenderableType:
    measure = "cost" if validation.alpha == 1 else f"objective at alpha {validation.alpha:g}"
    title = f"The search against the MIP: {measure}" + ", interrupted" * validation.interrupted
    notes = [Text(note) for note in _notes(validation)]
    if validation.alpha != 1:
        for balance in dict.fromkeys(row.balance for row in validation):
            notes.append(Text(f"The objective weighs the imbalance of {measure_name(balance)}."))
    return Group(Text(title, "bold"), "", grid_view(_grid(validation)), *notes)


def validation_rows(validation: Validation) -> list[tuple[Any, ...]]:
    headings = ("alpha", *(each.name for each in fields(Gap)))
    return [headings, *((validation.alpha, *astuple(row)) for row in validation)]


def validation_document(validation: Validation) -> dict[str, Any]:
    return {"format": 1, **asdict(validation)}


def _grid(validation: Validation) -> Grid:
    headings = ["Instance", "Status", "Optimum", "MIP s", "Preset", "Best", "Mean"]
    rows, previous = [], None
    for row in validation:
        proof = _proof_cells(row)
        rows.append([*([""] * len(proof) if proof == previous else proof), *_search_cells(row)])
        previous = proof
    footnote = _BOUND_KEY if any(row.gap_to == "bound" for row in validation) else ""
    return Grid([*headings, "Best gap", "Mean gap", "Run s"], rows, 0, footnote)


def _proof_cells(row: Gap) -> list[str]:
    reference = {"optimum": _cell(row.optimum), "bound": f"{_cell(row.bound)}*", None: "-"}
    return [plain(row.instance), row.status, reference[row.gap_to], _cell(row.exact_seconds, ".1f")]


def _search_cells(row: Gap) -> list[str]:
    mark = "*" * (row.gap_to == "bound")
    gaps = (row.best_gap_percent, row.mean_gap_percent)
    return [
        row.preset,
        _cell(row.best_objective),
        _cell(row.mean_objective),
        *("-" if gap is None else f"{gap:z.2f}%{mark}" for gap in gaps),
        _cell(row.mean_seconds, ".2f"),
    ]


def _cell(value: float | None, style: str = "") -> str:
    return "-" if value is None else format(value, style) if style else figure(value)


def _notes(validation: Validation) -> list[str]:
    """Why a figure is missing, or rests on fewer runs."""
    notes = [f"{row.instance}: {row.reason}" for row in validation if row.gap_to is None]
    notes += [
        f"{row.instance}: {row.preset} found a plan in {row.runs_with_a_plan} of {row.runs} runs"
        for row in validation
        if row.runs_with_a_plan < row.runs and row.status != "infeasible"
    ]
    return [plain(note) for note in dict.fromkeys(notes)]

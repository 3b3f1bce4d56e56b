"""The numbers of the paper's study, as rows for CSV and JSON and as tables to read."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from sdvrp.mip.scale import OPTIMAL_GAP
from sdvrp.report.facts import Grid
from sdvrp.report.terminal.views import grid_view
from sdvrp.report.wording import figure
from sdvrp.solving.gaps import PRESETS
from sdvrp.study.findings import Costs, Study, Verdict

Rows = list[dict[str, Any]]


def map_rows(study: Study) -> Rows:
    return [
        {"case": case, "id": name, "x": x, "y": y, "mean_demand": mean}
        for case, problem in study.maps.items()
        for name, (x, y), mean in zip(
            problem.ids, np.asarray(problem.coordinates).tolist(), problem.means.tolist(),
            strict=True,
        )
    ]  # fmt: skip


def sweep_rows(study: Study, cases: Iterable[str]) -> Rows:
    return [
        {"case": case, "preset": preset, "alpha": alpha, "cost": cost, "imbalance": imbalance}
        for case in cases
        for preset in PRESETS
        for alpha, cost, imbalance in np.column_stack(study.sweeps[case, preset][:3]).tolist()
    ]


def route_rows(study: Study) -> Rows:
    return [
        {"preset": preset, "alpha": alpha, "route": number, "stop": stop}
        | {"customer": result.problem.ids[visit.customer], "share": visit.share}
        for (preset, alpha), (result, _) in study.crossings.items()
        for number, route in enumerate(result.routes, 1)
        for stop, visit in enumerate(route.visits, 1)
    ]


def course_rows(study: Study) -> Rows:
    return [
        {"case": case, "preset": preset, "iteration": int(iteration)}
        | {"mean_cost": float(runs.mean()), "least": float(runs.min()), "most": float(runs.max())}
        for (case, preset), (iterations, costs) in study.courses.items()
        for iteration, runs in zip(iterations, costs.T, strict=True)
    ]


def cost_rows(study: Study) -> Rows:
    return [
        {"case": case, "splits": splits, **costs.means, "mip_status": costs.status}
        | {"mip_cost": _finite(costs.exact_cost), "mip_bound": _finite(costs.bound)}
        | {"mip_budget_seconds": study.protocol.exact_seconds}
        for (case, splits), costs in study.costs.items()
    ]


def claim_rows(study: Study) -> Rows:
    return [
        {"source": claim.source, "claim": claim.statement, "test": claim.test, "preset": preset}
        | {"borne_out": bool(verdict.holds), "measured": verdict.measured}
        for claim in study.claims
        for preset, verdict in claim.verdicts.items()
    ]


def study_document(study: Study) -> dict[str, Any]:
    return {
        "format": 1,
        "protocol": study.protocol._asdict(),
        "claims": claim_rows(study),
        "table1": cost_rows(study),
        "sweeps": sweep_rows(study, study.maps),
    }


def cost_grid(study: Study) -> Grid:
    """Table 1."""
    rows = [
        [f"{case}, {'with' if splits else 'no'} splits", *_cost_cells(costs)]
        for (case, splits), costs in study.costs.items()
    ]
    proven = [
        costs.exact_cost < study.costs[case, False].bound * (1 - OPTIMAL_GAP)
        for (case, splits), costs in study.costs.items()
        if splits
    ]
    footnote = (
        f"The MIP had {study.protocol.exact_seconds:g} s for each row. "
        f"It proves that splitting lowers cost on {sum(proven)} of the {len(proven)} cases."
    )
    return Grid(["Case", *PRESETS, "MIP's plan", "Bound", "Status"], rows, 0, footnote)


def verdict_word(verdict: Verdict) -> str:
    return "borne out" if verdict.holds else "not borne out"


def study_view(study: Study) -> RenderableType:
    claims = Table.grid(padding=(0, 2))
    claims.add_row(*(Text(heading, "bold") for heading in ("The paper's claim", *PRESETS)))
    for claim in study.claims:
        claims.add_row(Text(claim.statement), *map(verdict_word, claim.verdicts.values()))
    return Group(
        Text("Table 1: cost at alpha 1", "bold"), "", grid_view(cost_grid(study)), "", claims
    )


def _cost_cells(costs: Costs) -> list[str]:
    return [*map(figure, (*costs.means.values(), costs.exact_cost, costs.bound)), costs.status]


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None

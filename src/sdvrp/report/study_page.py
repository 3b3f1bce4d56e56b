"""The study's folder: a picture and a CSV file for each exhibit, and the page that links them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from sdvrp.findings import PRESETS, Study
from sdvrp.formats.csv_out import csv_text
from sdvrp.formats.files import require_writable, write_whole
from sdvrp.report import study_figures, study_tables
from sdvrp.report.page import render
from sdvrp.report.plots import save_figure


class Exhibit(NamedTuple):
    name: str
    """Of its two files."""
    title: str
    caption: str
    draw: Callable[[Study], Figure]
    rows: Callable[[Study], study_tables.Rows]


def _sweeps(number: int, *cases: str) -> Exhibit:
    return Exhibit(
        f"figure{number}",
        f"Figure {number}. Cost and imbalance against α: {' and '.join(cases)}",
        "Means with the largest and the smallest run dropped. The preset paper weighs relative "
        "changes by α, and tuned a fixed sum, so the same α aims at different plans.",
        partial(study_figures.draw_sweeps, cases=cases),
        partial(study_tables.sweep_rows, cases=cases),
    )


_EXHIBITS = (
    Exhibit(
        "figure1",
        "Figure 1. The four cases of 25 customers",
        "The first customers of Solomon’s R101, RC101, C101 and C201.",
        study_figures.draw_maps,
        study_tables.map_rows,
    ),
    _sweeps(2, "R-25", "RC-25"),
    _sweeps(3, "C1-25", "C2-25"),
    Exhibit(
        "figure4",
        "Figure 4. The routes of RC-25 at α = 0 and 1",
        "The best run of each preset. A route crosses if it serves more than one cluster.",
        study_figures.draw_routes,
        study_tables.route_rows,
    ),
    Exhibit(
        "table1",
        "Table 1. Cost at α = 1, with and without splits",
        "Means with the largest and the smallest run dropped. No plan costs less than the bound.",
        study_figures.draw_savings,
        study_tables.cost_rows,
    ),
    Exhibit(
        "figure5",
        "Figure 5. The course of the search on 50 customers",
        "At α = 1, with no early stop. A line is the mean of the runs, and its band spans them.",
        study_figures.draw_courses,
        study_tables.course_rows,
    ),
)
_PAGE, _CLAIMS = "index.html", "claims.csv"


def require_study_writable(folder: Path) -> None:
    names = (exhibit.name + suffix for exhibit in _EXHIBITS for suffix in (".png", ".csv"))
    for name in (*names, _CLAIMS, _PAGE):
        require_writable(folder / name)


def write_study(study: Study, folder: Path) -> None:
    for exhibit in _EXHIBITS:
        save_figure(exhibit.draw(study), folder / f"{exhibit.name}.png")
        _write_rows(exhibit.rows(study), folder / f"{exhibit.name}.csv")
    _write_rows(study_tables.claim_rows(study), folder / _CLAIMS)
    page = render("study", study=study, presets=PRESETS, exhibits=_EXHIBITS, shown=study_tables)
    write_whole(folder / _PAGE, page)


def _write_rows(rows: study_tables.Rows, path: Path) -> None:
    write_whole(path, csv_text([list(rows[0]), *(list(row.values()) for row in rows)]))

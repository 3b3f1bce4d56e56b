"""The study's folder: a picture and a CSV file for each exhibit, and the page that links them."""

from collections.abc import Callable
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from sdvrp.formats.files import require_writable, write_whole
from sdvrp.formats.tables.csv_writer import csv_text
from sdvrp.report.html.page import environment
from sdvrp.report.plots.figures import save_figure
from sdvrp.solving.gaps import PRESETS
from sdvrp.study import figures, tables
from sdvrp.study.findings import Study


class Exhibit(NamedTuple):
    name: str
    """Of its two files."""
    title: str
    caption: str
    draw: Callable[[Study], Figure]
    rows: Callable[[Study], tables.Rows]


def _sweeps(number: int, *cases: str) -> Exhibit:
    return Exhibit(
        f"figure{number}",
        f"Figure {number}. Cost and imbalance against α: {' and '.join(cases)}",
        "Means with the largest and the smallest run dropped. The preset paper weighs relative "
        "changes by α, and tuned a fixed sum, so the same α aims at different plans.",
        partial(figures.draw_sweeps, cases=cases),
        partial(tables.sweep_rows, cases=cases),
    )


_EXHIBITS = (
    Exhibit(
        "figure1",
        "Figure 1. The four cases of 25 customers",
        "The first customers of Solomon’s R101, RC101, C101 and C201.",
        figures.draw_maps,
        tables.map_rows,
    ),
    _sweeps(2, "R-25", "RC-25"),
    _sweeps(3, "C1-25", "C2-25"),
    Exhibit(
        "figure4",
        "Figure 4. The routes of RC-25 at α = 0 and 1",
        "The best run of each preset. A route crosses if it serves more than one cluster.",
        figures.draw_routes,
        tables.route_rows,
    ),
    Exhibit(
        "table1",
        "Table 1. Cost at α = 1, with and without splits",
        "Means with the largest and the smallest run dropped. No plan costs less than the bound.",
        figures.draw_savings,
        tables.cost_rows,
    ),
    Exhibit(
        "figure5",
        "Figure 5. The course of the search on 50 customers",
        "At α = 1, with no early stop. A line is the mean of the runs, and its band spans them.",
        figures.draw_courses,
        tables.course_rows,
    ),
)
_PAGE, _CLAIMS = "index.html", "claims.csv"
_TEMPLATE = files("sdvrp.study") / "templates" / "study.html"


def require_study_writable(folder: Path) -> None:
    names = (exhibit.name + suffix for exhibit in _EXHIBITS for suffix in (".png", ".csv"))
    for name in (*names, _CLAIMS, _PAGE):
        require_writable(folder / name)


def write_study(study: Study, folder: Path) -> None:
    for exhibit in _EXHIBITS:
        save_figure(exhibit.draw(study), folder / f"{exhibit.name}.png")
        _write_rows(exhibit.rows(study), folder / f"{exhibit.name}.csv")
    _write_rows(tables.claim_rows(study), folder / _CLAIMS)
    template = environment().from_string(_TEMPLATE.read_text("utf-8"))
    page = template.render(study=study, presets=PRESETS, exhibits=_EXHIBITS, shown=tables)
    write_whole(folder / _PAGE, page)


def _write_rows(rows: tables.Rows, path: Path) -> None:
    write_whole(path, csv_text([list(rows[0]), *(list(row.values()) for row in rows)]))

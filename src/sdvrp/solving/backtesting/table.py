"""A backtest for a terminal, and for other programs."""

from dataclasses import asdict
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from sdvrp.formats.plans.json_writer import FORMAT
from sdvrp.report.facts import Grid, first_few
from sdvrp.report.terminal.views import grid_view
from sdvrp.report.wording import count, figure, plain
from sdvrp.solving.backtesting.outcome import IN_WORDS, SHARES, Backtest, Figures, Fold

_KEY = "Each figure is of a mean day as driven, with every reload counted, beside what was stated."


def headline(backtest: Backtest) -> str:
    return (
        f"{count(len(backtest.folds), 'plan')}, each made on {count(backtest.train, 'day')} "
        f"and driven through the next {backtest.test:,}" + ", interrupted" * backtest.interrupted
    )


def sentences(backtest: Backtest) -> list[str]:
    return backtest.verdict.replace(". ", ".\n").splitlines()


def measured(backtest: Backtest) -> list[str]:
    """The names of the figures that the problem has."""
    return [name for name, value in backtest.stated._asdict().items() if value is not None]


def backtest_view(backtest: Backtest) -> RenderableType:
    return Group(
        Text(f"{plain(backtest.problem.name)}: {headline(backtest)}", "bold"),
        *("", grid_view(_fold_grid(backtest)), Text(_KEY, "dim")),
        *("", grid_view(_total_grid(backtest))),
        *("", Text("\n".join(sentences(backtest)), "red" if backtest.worse else "")),
    )


def _fold_grid(backtest: Backtest) -> Grid:
    names = measured(backtest)
    rows = [
        [
            *(plain(fold.test[0]), str(len(fold.plan.routes))),
            *(_cell(each, name) for name in names for each in (fold.driven, fold.stated)),
        ]
        for fold in backtest.folds
    ]
    rows, footnote = first_few(rows, "plan", "--json")
    headings = [each for name in names for each in (IN_WORDS[name].capitalize(), "Stated")]
    return Grid(["Driven from", "Routes", *headings], rows, 0, footnote)


def _total_grid(backtest: Backtest) -> Grid:
    rows = []
    for name in measured(backtest):
        driven, stated = getattr(backtest.driven, name), getattr(backtest.stated, name)
        change = f"{driven / stated - 1:+z.1%}" if stated >= 0.005 else ""
        if name in SHARES:
            change = f"{100 * (driven - stated):+z.1f} points"
        cells = _cell(backtest.driven, name), _cell(backtest.stated, name)
        rows.append([IN_WORDS[name].capitalize(), *cells, change])
    return Grid(["All plans", "Driven", "Stated", "Difference"], rows, 0)


def _cell(figures: Figures, name: str) -> str:
    value = getattr(figures, name)
    return f"{value:z.1%}" if name in SHARES else figure(value)


def backtest_document(backtest: Backtest) -> dict[str, Any]:
    problem = backtest.problem
    named = ("train", "test", "worse", "growth", "verdict", "interrupted")
    return {
        "format": FORMAT,
        "instance": problem.name,
        "settings": problem.read_options | asdict(problem.rules),
        **{name: getattr(backtest, name) for name in named},
        **_both(backtest),
        "folds": [
            {"train": fold.train, "test": fold.test, "routes": len(fold.plan.routes), **_both(fold)}
            for fold in backtest.folds
        ],
    }


def _both(subject: Backtest | Fold) -> dict[str, Any]:
    both = {"stated": subject.stated._asdict(), "driven": subject.driven._asdict()}
    for figures in both.values():
        if figures["late_stops"] is None:
            del figures["late_stops"]
    return both

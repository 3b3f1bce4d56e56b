"""What a backtest returns."""

from dataclasses import dataclass, field
from typing import NamedTuple

from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem


class Figures(NamedTuple):
    """Of a mean day, with every reload counted."""

    cost: float
    reloads: float
    late: float | None
    """The share of returns that are late. None without a working day."""
    late_stops: float | None
    """The same of visits to customers who close. None if nobody does."""


IN_WORDS = {
    "cost": "cost",
    "reloads": "reloads",
    "late": "late returns",
    "late_stops": "late stops",
}
SHARES = ("late", "late_stops")


@dataclass(frozen=True, kw_only=True)
class Fold:
    """One plan, and the days through which it was driven."""

    train: tuple[str, str]
    """The first and the last day on which it was planned."""
    test: tuple[str, str]
    plan: Plan = field(repr=False)
    stated: Figures
    driven: Figures
    spells: tuple[Figures, ...] = field(repr=False)
    """Those of each driven day, or where they are many, of a few days in a row."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Backtest:
    problem: Problem
    train: int
    test: int
    folds: tuple[Fold, ...] = field(repr=False)
    """Those for which a plan was found, earliest first."""
    stated: Figures
    driven: Figures
    worse: tuple[str, ...]
    """The names of the figures that were driven worse than stated, beyond chance."""
    growth: float | None
    """The least at which the same plans would have stated those no better than they were driven.

    None if none is worse, or if no growth would have done it.
    """
    verdict: str
    interrupted: bool

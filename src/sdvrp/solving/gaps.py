"""What `validate` returns: how far each preset stays from the MIP's optimum or bound."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from sdvrp.model.rules import Measure

PRESETS = ("paper", "tuned")
"""Those that are compared, in the order of every table."""


@dataclass(frozen=True, kw_only=True)
class Gap:
    """The runs of one preset on one instance. A figure that does not exist is None."""

    instance: str
    customers: int
    status: str
    """The MIP's: optimal, feasible, infeasible or unknown."""
    optimum: float | None
    """The least objective, if it is proven."""
    bound: float | None
    """A proven lower bound on the objective."""
    exact_seconds: float | None
    reason: str
    """Why the status is not `optimal`."""
    preset: str
    runs: int
    runs_with_a_plan: int
    best_cost: float | None
    """The cost of the run with the least objective."""
    mean_cost: float | None
    best_objective: float | None
    mean_objective: float | None
    gap_to: Literal["optimum", "bound"] | None
    """A gap to a bound is an upper limit on the gap to the optimum."""
    best_gap_percent: float | None
    mean_gap_percent: float | None
    mean_seconds: float | None
    balance: Measure = "length"
    """The measure whose imbalance the objective weighs."""


@dataclass(frozen=True, kw_only=True)
class Validation:
    """One row for each instance and preset. Iterate over it or index it like a list."""

    rows: tuple[Gap, ...]
    alpha: float
    interrupted: bool
    """Ctrl-C came first, so the rows hold only the runs that had finished."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Gap]:
        return iter(self.rows)

    def __getitem__(self, index: int) -> Gap:
        return self.rows[index]

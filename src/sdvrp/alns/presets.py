"""The two presets, and what a user may change in them."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from sdvrp.model.demand import Tables
from sdvrp.model.problem import Problem, has_costs
from sdvrp.model.result import Moment
from sdvrp.support.checks import one_of
from sdvrp.support.errors import InputError

if TYPE_CHECKING:
    from sdvrp.alns.custom.plan_view import PlanView
    from sdvrp.alns.draft.score import Score

UsersOperator = Callable[["PlanView", np.random.Generator], object]
Acceptance = Callable[["Score", "Score", "Score", np.random.Generator], bool]
Stopping = Callable[[Moment], bool]

_TINY = 20
_ORDERS_IN_A_LOAD = 2.5  # with fewer, routes are too short to have tails
# Whoever leaves out the first does not expect its variant for tiny problems.
_GOES_WITH = {"strings": "scatter", "noisy": "anywhere"}
# These seldom pay on some problems, but serve if the user has left out all others.
_SUIT_ANY = ("tails", "noisy")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The parts of a search. docs/benchmarks.md shows what each of `tuned`'s is worth."""

    removals: tuple[str, ...]
    insertions: tuple[str, ...]
    construction: str
    savings: bool = True
    """With one type of vehicle, start from savings, and leave `construction` only the rest."""
    by_paper: bool = False
    """Compare plans by h, accept by record-to-record travel, and stop by the paper's rule."""
    both_ways: bool = True
    """Routes may be turned round."""
    least_weight: float = 0.3
    """No operator's weight falls below this, so none dies out while the search stalls."""
    locality: float = 0.98
    """The chance that a removal stays in the region of the last one."""
    short_route: int = 8
    """A route with more stops is priced only if a detour near the customer could win."""
    round_per_customer: int = 300
    """The iterations of a round, for each customer of a problem with up to 50."""
    recombination_share: float = 0.3
    """The part of the time that set partitioning may take."""
    softness: float = 3.0
    """The σ below which a round at first cares little, in distances between neighbours."""
    aimed_rounds: float = 0.6
    """The chance that a round under balance aims at another mean than the best plan's."""
    valley_prices: float = 0.7
    """The chance that an insertion prices balance as a sum over routes."""


SETTINGS = {
    "tuned": Settings(
        removals=(
            "strings",
            "short strings",
            "whole route",
            "tails",
            "long and short",
            "vehicles",
            "merge",
            "cut",
            "scatter",
        ),
        insertions=("cheapest", "cheapest split", "new route", "noisy", "anywhere"),
        construction="cheapest",
    ),
    "paper": Settings(
        removals=("worst balance", "random", "worst travel", "worst recourse"),
        insertions=("best balance", "split", "greedy", "least failure"),
        construction="construction",
        by_paper=True,
        savings=False,
        both_ways=False,
        least_weight=1e-100,
        recombination_share=0,
    ),
}


@dataclass(frozen=True)
class Preset:
    """A preset with parts of your own: `Preset("tuned", removals=[my_removal])`.

    Args:
        base: "tuned" or "paper".
        removals: More removals: functions of a `PlanView` and a numpy random generator.
        insertions: More insertions, likewise.
        without: The names of the base's operators to leave out.
        accept: In place of the base's rule, `accept(candidate, current, best, rng)` says whether
            to go on from a candidate. Each of the three has `cost`, `imbalance` and `objective`.
        stop: In place of the base's rule, `stop(moment)` says after each iteration whether to end.
    """

    base: str = "tuned"
    _: KW_ONLY
    removals: Sequence[UsersOperator] = ()
    insertions: Sequence[UsersOperator] = ()
    without: Sequence[str] = ()
    accept: Acceptance | None = None
    stop: Stopping | None = None
    _settings: Settings = field(init=False, repr=False)

    def __post_init__(self) -> None:
        one_of("preset", self.base, SETTINGS)
        settings = SETTINGS[self.base]
        object.__setattr__(self, "_settings", settings)
        for name in ("removals", "insertions", "without"):
            given = getattr(self, name)
            if isinstance(given, str) or callable(given):
                raise InputError(f"{name} must be a list")
            object.__setattr__(self, name, tuple(given))
        for name in self.without:
            one_of("an operator to go without", name, settings.removals + settings.insertions)
        for function in (*self.removals, *self.insertions, self.accept or len, self.stop or len):
            if not callable(function):
                raise InputError(f"a preset takes functions, not {function!r}")


def operators_for(
    problem: Problem, preset: Preset, balancing: bool
) -> tuple[list[str | UsersOperator], list[str | UsersOperator]]:
    """The removals and the insertions of one run: the preset's that suit, then the user's own."""
    refused = {*preset.without, *(_GOES_WITH.get(name) for name in preset.without)}
    pointless, settings = _pointless(problem, balancing), preset._settings

    def wheel(names: Sequence[str], own: Sequence[UsersOperator]) -> list[str | UsersOperator]:
        allowed = [name for name in names if name not in refused]
        members: list[str | UsersOperator] = [
            *(name for name in allowed if name not in pointless),
            *own,
        ]
        return members or [*(name for name in allowed if name in _SUIT_ANY)]

    return wheel(settings.removals, preset.removals), wheel(settings.insertions, preset.insertions)


def _pointless(problem: Problem, balancing: bool) -> list[str]:
    """The operators that this problem gives nothing to do, or that only cost it time."""
    rules, counts = problem.rules, [vehicle.available for vehicle in problem.fleet]
    is_fleet_limited = any([rules.min_vehicles, rules.max_vehicles, *counts])
    # On a tiny problem few orders of insertion exist, and greed reaches the same few plans.
    # With histories, it ranks places by a fitted law.
    is_fitted = isinstance(problem.demand, Tables)
    greed_misleads = is_fleet_limited or has_costs(problem) or is_fitted or problem.size <= _TINY
    needed = {
        "split": rules.share_steps > 1,
        "cheapest split": rules.share_steps > 1,
        "vehicles": len(problem.vehicles) > 1,
        "merge": len(problem.vehicles) > 1 and has_costs(problem),
        "cut": len(problem.vehicles) > 1 and has_costs(problem),
        "long and short": balancing,
        "tails": problem.capacity >= _ORDERS_IN_A_LOAD * problem.demand.means.mean(),
        "whole route": greed_misleads or balancing,
        "new route": greed_misleads or balancing,
        "scatter": problem.size <= _TINY,
        "anywhere": problem.size <= _TINY,
        "noisy": greed_misleads,
    }
    return [name for name, is_needed in needed.items() if not is_needed]

"""The two presets, and what a user may change in them."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass

from sdvrp.alns.custom.steps import Acceptance, UsersOperator
from sdvrp.alns.operators.insertions import paper as paper_insertions
from sdvrp.alns.operators.insertions import tuned as tuned_insertions
from sdvrp.alns.operators.registry import Operator, Situation
from sdvrp.alns.operators.removals import fleet as fleet_removals
from sdvrp.alns.operators.removals import paper as paper_removals
from sdvrp.alns.operators.removals import trips as trip_removals
from sdvrp.alns.operators.removals import tuned as tuned_removals
from sdvrp.alns.steering.acceptance import Annealing, RecordToRecord
from sdvrp.model.limits import has_trips
from sdvrp.model.result import Moment
from sdvrp.support.checks import one_of
from sdvrp.support.errors import InputError

Stopping = Callable[[Moment], bool]
OnWheel = list[Operator | UsersOperator]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The parts of a search. docs/benchmarks.md shows what each of `tuned`'s is worth."""

    removals: tuple[Operator, ...]
    insertions: tuple[Operator, ...]
    construction: Operator
    retired: tuple[str, ...] = ()
    """Operators of earlier releases, which a program may still ask to go without."""
    acceptance: type[Annealing] = Annealing
    savings: bool = True
    """With one type of vehicle, start from savings, and leave `construction` only the rest."""
    is_published: bool = False
    """Run with no schedule of temperatures, and stop by the paper's rule."""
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
    prospecting: float = 6.0
    """How many times as long as the rounds an LP may take, where it can ask for routes."""
    softness: float = 3.0
    """The σ below which a round at first cares little, in distances between neighbours."""
    aimed_rounds: float = 0.6
    """The chance that a round under balance aims at another mean than the best plan's."""
    valley_prices: float = 0.7
    """The chance that an insertion prices balance as a sum over routes."""


SETTINGS = {
    "tuned": Settings(
        removals=(
            tuned_removals.strings,
            tuned_removals.short_strings,
            tuned_removals.whole_route,
            tuned_removals.tails,
            tuned_removals.long_and_short,
            fleet_removals.vehicles,
            fleet_removals.merge,
            tuned_removals.scatter,
            trip_removals.whole_trip,
        ),
        insertions=(
            tuned_insertions.cheapest,
            tuned_insertions.cheapest_split,
            tuned_insertions.new_route,
            tuned_insertions.noisy,
            tuned_insertions.anywhere,
        ),
        construction=tuned_insertions.cheapest,
        retired=("cut",),
    ),
    "paper": Settings(
        removals=(
            paper_removals.worst_balance,
            paper_removals.random,
            paper_removals.worst_travel,
            paper_removals.worst_recourse,
        ),
        insertions=(
            paper_insertions.best_balance,
            paper_insertions.split,
            paper_insertions.greedy,
            paper_insertions.least_failure,
        ),
        construction=paper_insertions.construction,
        acceptance=RecordToRecord,
        is_published=True,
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

    def __post_init__(self) -> None:
        one_of("preset", self.base, SETTINGS)
        for name in ("removals", "insertions", "without"):
            given = getattr(self, name)
            if isinstance(given, str) or callable(given):
                raise InputError(f"{name} must be a list")
            object.__setattr__(self, name, tuple(given))
        built_in = [each.name for each in self._settings.removals + self._settings.insertions]
        for name in self.without:
            if name not in self._settings.retired:
                one_of("an operator to go without", name, built_in)
        for function in (*self.removals, *self.insertions, self.accept or len, self.stop or len):
            if not callable(function):
                raise InputError(f"a preset takes functions, not {function!r}")

    @property
    def _settings(self) -> Settings:
        return SETTINGS[self.base]


def operators_for(preset: Preset, situation: Situation) -> tuple[OnWheel, OnWheel]:
    """The removals and the insertions of one run: the preset's that suit, then the user's own."""
    if (preset.removals or preset.insertions) and has_trips(situation.problem):
        raise InputError("operators of your own know no trips; allow each vehicle only one")

    def wheel(kind: str, built_in: Sequence[Operator], own: Sequence[UsersOperator]) -> OnWheel:
        allowed = [each for each in built_in if not {each.name, each.goes_with} & {*preset.without}]
        members: OnWheel = [*(each for each in allowed if each.suits(situation)), *own]
        if not (members := members or [each for each in allowed if each.is_stand_in]):
            raise InputError(f"the preset has no {kind} that suits the problem")
        return members

    removals = wheel("removal", preset._settings.removals, preset.removals)
    return removals, wheel("insertion", preset._settings.insertions, preset.insertions)

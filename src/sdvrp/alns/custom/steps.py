"""The steps of a preset that has parts of a user's own. The loop then runs in Python."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sdvrp.alns.custom.plan_view import PlanView
from sdvrp.alns.draft import Dice, Draft, Judge
from sdvrp.alns.draft.score import Score, Scores
from sdvrp.alns.operators.placing.shortlist import Shortlist
from sdvrp.alns.operators.placing.terms import Brief
from sdvrp.alns.operators.registry import Operator
from sdvrp.alns.steps import CONSTRUCTION, Steps
from sdvrp.support.errors import InputError

UsersOperator = Callable[[PlanView, np.random.Generator], object]
Acceptance = Callable[[Score, Score, Score, np.random.Generator], bool]


@dataclass(frozen=True)
class UsersSteps:
    built_in: Steps
    removals: Sequence[Operator | UsersOperator]
    insertions: Sequence[Operator | UsersOperator]
    acceptance: Acceptance | None
    view: Callable[[], PlanView]
    users_rng: np.random.Generator

    def remove(self, position: int, plan: Draft, judge: Judge, rng: Dice) -> None:
        operator = self.removals[position]
        if isinstance(operator, Operator):
            return self.built_in.remove(position, plan, judge, rng)
        view = self._run("removal", operator)
        if back := set(view._waiting) & set(view.customers):
            cause = f"it inserted customer {min(back)}, which is an insertion's job"
            raise _fault("removal", operator, cause)

    def insert(
        self, position: int, plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief
    ) -> None:
        operator = self.insertions[position]
        if position == CONSTRUCTION or isinstance(operator, Operator):
            return self.built_in.insert(position, plan, judge, shortlist, brief)
        if left := self._run("insertion", operator).removed:
            cause = f"it left customer {left[0]} unserved, wholly or in part"
            raise _fault("insertion", operator, cause)

    def accept(self, scores: Scores, temperature: float, rng: Dice) -> bool:
        if self.acceptance is None:
            return self.built_in.accept(scores, temperature, rng)
        return bool(self.acceptance(*scores, self.users_rng))

    def _run(self, kind: str, operator: UsersOperator) -> PlanView:
        try:
            operator(view := self.view(), self.users_rng)
        except InputError as error:
            raise _fault(kind, operator, str(error)) from error
        return view


def name_of(operator: Operator | UsersOperator) -> str:
    if isinstance(operator, Operator):
        return operator.name
    return getattr(operator, "__name__", type(operator).__name__)


def _fault(kind: str, operator: UsersOperator, cause: str) -> InputError:
    return InputError(f"the {kind} {name_of(operator)} broke a rule: {cause}")

"""The steps of the loop that a preset decides: its operators, by number, and its acceptance."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from sdvrp.alns.draft import Dice, Draft, Judge
from sdvrp.alns.draft.score import Scores
from sdvrp.alns.operators.placing.shortlist import Shortlist
from sdvrp.alns.operators.placing.terms import Brief
from sdvrp.alns.operators.registry import Operator
from sdvrp.alns.steering.acceptance import Annealing
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import Bundle, inline, kernel

CONSTRUCTION = -1
"""The insertion that builds the first plan comes after those on the wheel."""


class _Last(Bundle):
    first: Callable[..., None]

    @inline
    def call(self, number: int, arguments: Any) -> None:
        self.first(*arguments)


class _Chain(_Last):
    """A list of kernels, which numba has no type for."""

    rest: _Last

    @inline
    def call(self, number: int, arguments: Any) -> None:
        if number == 0:
            self.first(*arguments)
        else:
            self.rest.call(number - 1, arguments)


class Menu(Bundle):
    """All of a preset's removals or insertions, compiled once for any choice of them."""

    operators: _Last
    numbers: Integers
    """For each position on the wheel, that of its operator in the list."""


def menu_of(operators: Sequence[Operator], on_wheel: Sequence[object]) -> Menu:
    chain = _Last(operators[-1].apply)
    for operator in operators[-2::-1]:
        chain = _Chain(operator.apply, chain)
    return Menu(chain, np.array([operators.index(o) if o in operators else -1 for o in on_wheel]))


class Steps(Bundle):
    """`custom.steps` has the same three methods in Python, for a preset with a user's own parts."""

    removals: Menu
    insertions: Menu
    acceptance: Annealing

    @inline
    def remove(self, position: int, plan: Draft, judge: Judge, rng: Dice) -> None:
        self.removals.operators.call(self.removals.numbers[position], (plan, judge, rng))

    @kernel
    def insert(
        self, position: int, plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief
    ) -> None:
        arguments = plan, judge, shortlist, brief
        self.insertions.operators.call(self.insertions.numbers[position], arguments)

    @inline
    def accept(self, scores: Scores, temperature: float, rng: Dice) -> bool:
        return self.acceptance.accepts(scores, temperature, rng)

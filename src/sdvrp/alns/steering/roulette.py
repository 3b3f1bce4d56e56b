"""Adaptive roulette: operators that have lately done well are chosen more often."""

import numpy as np

from sdvrp.alns.draft import Dice
from sdvrp.alns.draft.score import Scores
from sdvrp.alns.steering.acceptance import Annealing
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records

SEGMENT = 50
REACTION = 0.1
NEW_BEST, IMPROVED, ACCEPTED = 30, 10, 6


class Slice:
    """An operator's part of a wheel."""

    weight: float
    uses: int
    recent_uses: int
    recent_points: int


class Wheel(Bundle):
    slices: Records[Slice]

    @kernel
    def spin(self, rng: Dice) -> int:
        """The position of an operator, chosen in proportion to its weight."""
        slices, total = self.slices, 0.0
        for position in range(len(slices)):
            total += slices[position].weight
        mark = rng.uniform() * total
        for position in range(len(slices) - 1):
            mark -= slices[position].weight
            if mark < 0:
                return position
        return len(slices) - 1

    @inline
    def reward(self, position: int, points: int) -> None:
        used = self.slices[position]
        used.uses += 1
        used.recent_uses += 1
        used.recent_points += points

    @kernel
    def reweigh(self, least_weight: float) -> None:
        """End a segment: each operator that was used moves towards its mean points."""
        for position in range(len(self.slices)):
            each = self.slices[position]
            if each.recent_uses:
                mean_points = each.recent_points / each.recent_uses
                weight = (1 - REACTION) * each.weight + REACTION * mean_points
                each.weight = max(weight, least_weight)
            each.recent_uses = each.recent_points = 0


class Roulette(Bundle):
    removals: Wheel
    insertions: Wheel
    least_weight: float
    spins: Integers
    """One number."""

    @inline
    def iterations(self) -> int:
        return self.spins[0]

    @inline
    def learn(self, removal: int, insertion: int, points: int) -> None:
        self.removals.reward(removal, points)
        self.insertions.reward(insertion, points)
        self.spins[0] += 1
        if self.spins[0] % SEGMENT == 0:
            self.removals.reweigh(self.least_weight)
            self.insertions.reweigh(self.least_weight)


def roulette_of(slices: Records[Slice], removals: int, least_weight: float) -> Roulette:
    """The first slices are the removals', and the rest the insertions'."""
    slices["weight"] = 1
    wheels = Wheel(slices[:removals]), Wheel(slices[removals:])
    return Roulette(*wheels, least_weight, np.zeros(1, np.int64))


@inline
def points_for(scores: Scores, is_best: bool, is_accepted: bool, ranking: Annealing) -> int:
    if is_best:
        return NEW_BEST
    if not (is_accepted and ranking.earns_points(scores.candidate, scores.current)):
        return 0
    return IMPROVED if ranking.is_better(scores.candidate, scores.current) else ACCEPTED

"""Which plans are still worth finding."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from sdvrp.mip.proof import Proof
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.recourse.objective import objective_weights
from sdvrp.recourse.violations import IMBALANCE_TOLERANCE
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline, interpreted


class Wanted(NamedTuple):
    """A plan is wanted if its weighted cost and σ lie below a ceiling, which falls as σ rises."""

    cost_weight: float
    sigma_weight: float
    steps: Floats
    """Ascending. Each ceiling holds for any σ below its step, and none from the last step on."""
    ceilings: Floats

    def ceiling(self, sigma: float) -> float:
        return float(interpreted(ceiling_at)(self, sigma))

    def most_sigma(self, bound: float, least_cost: float) -> float:
        """Of the wanted plans that keep these bounds on their objective and their cost."""
        most, room = self.steps, self.ceilings - self.cost_weight * least_cost
        if self.sigma_weight:
            most = np.minimum(most, room / self.sigma_weight)
        return float(most[self.ceilings > bound].max(initial=-math.inf))


@inline
def ceiling_at(wanted: Wanted, sigma: float) -> float:
    for step in range(len(wanted.steps)):
        if sigma < wanted.steps[step]:
            return wanted.ceilings[step]
    return -math.inf


class Goal(Protocol):
    def wanted(self, greatest_measure: float) -> Wanted:
        """Among the plans that have no route of a greater measure."""

    def offer(self, plan: Plan) -> object: ...

    def report(self, bound: float, stage: str) -> None:
        """Take note of a bound on the objective of every plan that is still wanted."""

    def check(self) -> None: ...


class BetterPlans:
    """The plans that would beat the best of a proof, from a search that may miss some."""

    def __init__(self, proof: Proof) -> None:
        self._proof, self._weights = proof, objective_weights(proof.problem, proof.alpha)

    def wanted(self, greatest_measure: float) -> Wanted:
        proof = self._proof
        limit = min(sigma_limit(proof.problem, greatest_measure), proof.most_imbalance)
        return Wanted(*self._weights, np.array([limit]), np.array([proof.cutoff]))

    def offer(self, plan: Plan) -> object:
        return self._proof.offer(plan)

    def report(self, bound: float, stage: str) -> None:
        self._proof.stage = stage

    def check(self) -> None:
        self._proof.check()


class Optimum(BetterPlans):
    """The same from a search that misses none, so that its bound is the proof's."""

    def report(self, bound: float, stage: str) -> None:
        super().report(bound, stage)
        self._proof.raise_bound(min(bound, self._proof.cutoff))


def sigma_limit(problem: Problem, greatest_measure: float) -> float:
    """Just above any σ that the evaluator lets pass."""
    limit = problem.rules.max_imbalance
    leeway = 1.01 * IMBALANCE_TOLERANCE * greatest_measure
    return math.inf if limit is None else math.nextafter(limit + leeway, math.inf)

"""The one place where listed routes meet the gate, for the rules that listing does not build in."""

from typing import Any

import numpy as np

from sdvrp.mip.routes.demands import VisitDemands
from sdvrp.mip.rules import other_rules
from sdvrp.model.limits import has_trips
from sdvrp.model.problem import Problem
from sdvrp.recourse.gate.confidence import Confidence
from sdvrp.recourse.gate.listed import Listed
from sdvrp.recourse.gate.mean_load import MeanLoad
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.recourse.gate.one_split import OneSplit
from sdvrp.recourse.gate.punctuality import Punctuality
from sdvrp.recourse.gate.rule import Rule
from sdvrp.recourse.gate.rules import Gate, gate_of
from sdvrp.recourse.portions import Portion
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import kernel
from sdvrp.support.compiled.records import Records

# `sets` keeps the first three, and `timing` the last.
BUILT_IN = OneSplit, MeanLoad, Confidence, Punctuality


def listing_objection(problem: Problem) -> str:
    """Why no list of routes can prove anything of this problem, or nothing if one can."""
    for rule in other_rules(problem, BUILT_IN):
        if rule.depends_on_order and rule is not MostDistance and problem.rules.no_padding:
            return f"it cannot forbid padding under {rule.title()}"
    return ""


def balance_objection(problem: Problem) -> str:
    """The same, for a proof in which balance counts. It takes a route and its partner as one."""
    if has_trips(problem) and problem.rules.share_steps > 1:
        return "trips and splits let a route have several partners; give --share-steps 1"
    return ""


class Admission:
    """Says which rows of visits a type of vehicle may drive. With no rule, it compiles nothing."""

    def __init__(self, demands: VisitDemands, *, bars_supersets: bool) -> None:
        """For the rules that stop a set from growing, or else for the others."""
        problem, self._portions = demands.partition.problem, demands.by_item
        rules = [
            rule.of(problem, demands.portions)
            for rule in other_rules(problem, BUILT_IN)
            if rule.bars_supersets == bars_supersets
        ]
        self._gate = gate_of([Rule(), *rules]) if rules else None
        self._is_split = demands.partition.shares < 1
        self.depends_on_order = any(rule.depends_on_order for rule in rules)

    def admits(self, rows: Integers, vehicle: int, *, in_order: bool) -> Any:
        """As sets of visits, or `in_order` as the orders of sets that were admitted."""
        verdicts = np.ones(len(rows), bool)
        if self._gate and len(rows):
            _admit(self._gate, self._portions, self._is_split, vehicle, rows, in_order, verdicts)
        return verdicts


@kernel
def _admit(
    gate: Gate,
    portions: Records[Portion],
    is_split: Any,
    vehicle: int,
    rows: Integers,
    in_order: bool,
    verdicts: Any,
) -> None:
    for row in range(len(rows)):
        verdicts[row] = Listed(portions, is_split, vehicle, rows[row]).passes(gate, in_order)

"""The operators of one run: the preset's that suit the problem, then the user's own."""

from collections.abc import Sequence

from sdvrp.alns.operators.catalogue import INSERTIONS, REMOVALS, USERS_OWN
from sdvrp.alns.presets import Preset, UsersOperator
from sdvrp.alns.steering.roulette import Operator
from sdvrp.compiled.records import records
from sdvrp.demand import Tables
from sdvrp.errors import InputError
from sdvrp.problem import Problem
from sdvrp.result import OperatorUse

_TINY = 20


class Wheel:
    """The removals or the insertions, and the records in which the loop keeps their scores."""

    def __init__(self, kind: str, members: Sequence[str | UsersOperator]) -> None:
        if not members:
            raise InputError(f"the preset has no {kind} that suits the problem")
        numbers = REMOVALS if kind == "removal" else INSERTIONS
        self.kind, self.members = kind, members
        self.names = [
            each if isinstance(each, str) else getattr(each, "__name__", type(each).__name__)
            for each in members
        ]
        self.records = records(Operator, len(members))
        self.records["weight"] = 1
        self.records["number"] = [
            numbers.index(each) if isinstance(each, str) else USERS_OWN for each in members
        ]

    def weights(self) -> list[float]:
        return self.records["weight"].tolist()

    def uses(self) -> list[OperatorUse]:
        columns = zip(self.names, self.records["uses"].tolist(), self.weights(), strict=True)
        return [OperatorUse(name, self.kind, uses, weight) for name, uses, weight in columns]


def wheels(problem: Problem, preset: Preset, balancing: bool) -> tuple[Wheel, Wheel]:
    left_out = {*preset.without, *_pointless(problem, balancing)}
    removals = [name for name in preset._settings.removals if name not in left_out]
    insertions = [name for name in preset._settings.insertions if name not in left_out]
    return (
        Wheel("removal", [*removals, *preset.removals]),
        Wheel("insertion", [*insertions, *preset.insertions]),
    )


def _pointless(problem: Problem, balancing: bool) -> list[str]:
    """The operators that this problem gives nothing to do, or that only cost it time."""
    rules, counts = problem.rules, [vehicle.available for vehicle in problem.fleet]
    is_fleet_limited = any([rules.min_vehicles, rules.max_vehicles, *counts])
    # On a tiny problem few orders of insertion exist, and greed reaches the same few plans.
    # With histories, it ranks places by a fitted law.
    is_fitted = isinstance(problem.demand, Tables)
    greed_misleads = balancing or is_fleet_limited or is_fitted or problem.size <= _TINY
    needed = {
        "split": rules.share_steps > 1,
        "cheapest split": rules.share_steps > 1,
        "vehicles": len(problem.fleet) > 1,
        "long and short": balancing,
        "whole route": greed_misleads,
        "new route": greed_misleads,
        "noisy": greed_misleads,
    }
    return [name for name, is_needed in needed.items() if not is_needed]

"""Adaptive roulette: operators that have lately done well are chosen more often."""

from collections.abc import Callable, Sequence

from sdvrp.model.result import OperatorUse
from sdvrp.support.compiled import inline, inner
from sdvrp.support.compiled.records import Records, records
from sdvrp.support.errors import InputError

SEGMENT = 50
REACTION = 0.1
NEW_BEST, IMPROVED, ACCEPTED = 30, 10, 6
USERS_OWN = -1


class Operator:
    number: int
    weight: float
    uses: int
    recent_uses: int
    recent_score: int


@inner
def spin(wheel: Records[Operator], luck: float) -> int:
    """The position of an operator, chosen in proportion to its weight by a number in [0, 1)."""
    total = 0.0
    for position in range(len(wheel)):
        total += wheel[position].weight
    mark = luck * total
    for position in range(len(wheel) - 1):
        mark -= wheel[position].weight
        if mark < 0:
            return position
    return len(wheel) - 1


@inline
def reward(operator: Operator, score: int) -> None:
    operator.uses += 1
    operator.recent_uses += 1
    operator.recent_score += score


@inner
def reweigh(wheel: Records[Operator], least_weight: float) -> None:
    """End a segment: each operator that was used moves towards its mean score."""
    for position in range(len(wheel)):
        operator = wheel[position]
        if operator.recent_uses:
            mean_score = operator.recent_score / operator.recent_uses
            weight = (1 - REACTION) * operator.weight + REACTION * mean_score
            operator.weight = max(weight, least_weight)
        operator.recent_uses = operator.recent_score = 0


class Wheel:
    """The removals or the insertions, and the records in which the loop keeps their scores."""

    def __init__(
        self, kind: str, members: Sequence[str | Callable[..., object]], built_in: Sequence[str]
    ) -> None:
        if not members:
            raise InputError(f"the preset has no {kind} that suits the problem")
        self.kind, self.members = kind, members
        self.names = [
            each if isinstance(each, str) else getattr(each, "__name__", type(each).__name__)
            for each in members
        ]
        self.records = records(Operator, len(members))
        self.records["weight"] = 1
        self.records["number"] = [
            built_in.index(each) if isinstance(each, str) else USERS_OWN for each in members
        ]

    def weights(self) -> list[float]:
        return self.records["weight"].tolist()

    def uses(self) -> list[OperatorUse]:
        columns = zip(self.names, self.records["uses"].tolist(), self.weights(), strict=True)
        return [OperatorUse(name, self.kind, uses, weight) for name, uses, weight in columns]

"""Adaptive roulette: operators that have lately done well are chosen more often."""

from sdvrp.compiled import inline, inner
from sdvrp.compiled.records import Records

SEGMENT = 50
REACTION = 0.1
NEW_BEST, IMPROVED, ACCEPTED = 30, 10, 6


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

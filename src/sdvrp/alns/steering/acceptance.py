"""Which of two plans is better, and when a worse one is accepted all the same."""

import math

from sdvrp.alns.draft.score import Score
from sdvrp.support.compiled import inline

RECORD_DEVIATION = 0.01
_NOISE, _TIE = 1e-10, 1e-7


@inline
def relative_change(new: float, old: float) -> float:
    if old == 0:
        return 0.0 if new == 0 else 1.0
    return (new - old) / abs(old)


@inline
def paper_comparison(new: Score, old: Score, alpha: float) -> float:
    """The paper's h, which is negative if `new` is better. Keeping the limits comes first."""
    if new.breach != old.breach:
        return math.copysign(math.inf, new.breach - old.breach)
    cost = relative_change(new.cost, old.cost)
    return alpha * cost + (1 - alpha) * relative_change(new.imbalance, old.imbalance)


@inline
def is_better(new: Score, old: Score, by_paper: bool, alpha: float) -> bool:
    if by_paper:
        return paper_comparison(new, old, alpha) < -_NOISE
    if abs(new.breach - old.breach) > _NOISE or (new.breach == 0) != (old.breach == 0):
        return new.breach < old.breach
    if alpha == 0:  # cost only breaks ties, however large it is
        change = relative_change(new.imbalance, old.imbalance)
        return change < 0 if abs(change) > _TIE else relative_change(new.cost, old.cost) < -_NOISE
    return relative_change(new.objective, old.objective) < -_NOISE


@inline
def is_same(new: Score, old: Score) -> bool:
    return abs(relative_change(new.penalised, old.penalised)) <= _NOISE


@inline
def record_to_record(candidate: Score, best: Score, alpha: float) -> bool:
    return paper_comparison(candidate, best, alpha) < RECORD_DEVIATION


@inline
def annealing(candidate: Score, current: Score, temperature: float, luck: float) -> bool:
    return candidate.penalised <= current.penalised - temperature * math.log(1 - luck)

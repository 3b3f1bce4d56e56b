"""Which of two plans is better, and when a worse one is accepted all the same."""

import math

from sdvrp.alns.draft import Dice
from sdvrp.alns.draft.score import Score, Scores
from sdvrp.support.compiled import Bundle, inline

RECORD_DEVIATION = 0.01
_NOISE, _TIE = 1e-10, 1e-7


class Annealing(Bundle):
    """Plans are compared by the objective, and accepted by simulated annealing."""

    alpha: float

    @inline
    def is_better(self, new: Score, old: Score) -> bool:
        if abs(new.breach - old.breach) > _NOISE or (new.breach == 0) != (old.breach == 0):
            return new.breach < old.breach
        if self.alpha == 0:  # cost only breaks ties, however large it is
            change = _change(new.imbalance, old.imbalance)
            return change < 0 if abs(change) > _TIE else _change(new.cost, old.cost) < -_NOISE
        return _change(new.objective, old.objective) < -_NOISE

    @inline
    def earns_points(self, new: Score, old: Score) -> bool:
        """Putting everyone back where they were earns none."""
        return abs(_change(new.penalised, old.penalised)) > _NOISE

    @inline
    def accepts(self, scores: Scores, temperature: float, rng: Dice) -> bool:
        leeway = -temperature * math.log(1 - rng.uniform())
        return scores.candidate.penalised <= scores.current.penalised + leeway


class RecordToRecord(Annealing):
    """The paper's: plans are compared by h, and accepted if they are close to the best."""

    @inline
    def is_better(self, new: Score, old: Score) -> bool:
        return self.h(new, old) < -_NOISE

    @inline
    def earns_points(self, new: Score, old: Score) -> bool:
        return True

    @inline
    def accepts(self, scores: Scores, temperature: float, rng: Dice) -> bool:
        return self.h(scores.candidate, scores.best) < RECORD_DEVIATION

    @inline
    def h(self, new: Score, old: Score) -> float:
        """Negative if `new` is better. Keeping the limits comes first."""
        if new.breach != old.breach:
            return math.copysign(math.inf, new.breach - old.breach)
        cost, imbalance = _change(new.cost, old.cost), _change(new.imbalance, old.imbalance)
        return self.alpha * cost + (1 - self.alpha) * imbalance


@inline
def _change(new: float, old: float) -> float:
    """In relative terms."""
    if old == 0:
        return 0.0 if new == 0 else 1.0
    return (new - old) / abs(old)

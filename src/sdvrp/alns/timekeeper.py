"""Runs the loop a few iterations at a time, between looks at the budget, and logs its history."""

import math

from sdvrp.alns.draft.score import softened_limit
from sdvrp.alns.searcher import Searcher
from sdvrp.alns.steering.penalties import adapted
from sdvrp.alns.steering.stopping import Budget
from sdvrp.model.result import Moment, Progress
from sdvrp.support.compiled import interpreted

_BATCH = 250
_MOST_MOMENTS = 1000
_SECONDS_BETWEEN_REPORTS = 0.1


class Timekeeper:
    def __init__(self, searcher: Searcher, budget: Budget, progress: Progress | None) -> None:
        self.searcher, self.budget, self._progress = searcher, budget, progress
        self._first_aim = searcher.aim
        self._moments, self._stride, self._reported = [self.moment()], 1, -math.inf
        self._batches, self._seconds_each = 0, 0.0

    @property
    def spent(self) -> float:
        return self.budget.spent(self.searcher.iteration, self.searcher.last_best)

    @property
    def history(self) -> tuple[Moment, ...]:
        earlier = [m for m in self._moments if m.iteration < self.searcher.iteration]
        return (*earlier, self.moment())

    def moment(self) -> Moment:
        searcher, best = self.searcher, self.searcher.best
        return Moment(
            searcher.iteration,
            self.budget.elapsed,
            searcher.current.objective,
            best.objective,
            best.cost,
            best.imbalance,
            searcher.weights(),
        )

    def advance(self, temperature: float = 0.0) -> None:
        searcher, stop = self.searcher, self.searcher.preset.stop
        batch, started = self._batch_size(), self.budget.elapsed
        if stop is None:
            searcher.run(batch, temperature)
        else:
            for _ in range(batch):
                searcher.run(1, temperature)
                if stop(self.moment()):
                    self.budget.called_off = True
                    break
        self._seconds_each = (self.budget.elapsed - started) / batch
        self._adapt_penalties()
        self._remember()
        self._report()

    def _batch_size(self) -> int:
        searcher = self.searcher
        sizes = [
            self.budget.iterations_left(searcher.iteration, searcher.last_best),
            1 + searcher.iteration // 10,  # at first the history has most to show
            # The paper's operators each take a share of all customers, so they slow with size.
            2 * _BATCH // searcher.problem.size if searcher.settings.is_published else _BATCH,
        ]
        if self.budget.seconds < math.inf and self._seconds_each:
            sizes.append(_SECONDS_BETWEEN_REPORTS / self._seconds_each)
        return max(int(min(sizes)), 1)

    def _report(self) -> None:
        if self._progress and self.budget.elapsed >= self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported = self.budget.elapsed
            self._progress(self.spent if self.budget.is_limited else None, self.searcher.summary())

    def _remember(self) -> None:
        self._batches += 1
        if self._batches % self._stride == 0:
            self._moments.append(self.moment())
            if len(self._moments) > _MOST_MOMENTS:
                self._moments, self._stride = self._moments[::2], 2 * self._stride

    def _adapt_penalties(self) -> None:
        searcher, aim, first = self.searcher, self.searcher.aim, self._first_aim
        too_uneven = searcher.current.imbalance > interpreted(softened_limit)(aim)
        wrong_fleet = searcher.plans.current.totals.breach > 0
        searcher.aim = aim._replace(
            imbalance_penalty=adapted(aim.imbalance_penalty, first.imbalance_penalty, too_uneven),
            vehicle_penalty=adapted(aim.vehicle_penalty, first.vehicle_penalty, wrong_fleet),
        )

"""One run: the engine driven a few iterations at a time, between looks at the budget."""

import math

from sdvrp.alns.draft.score import softened_limit
from sdvrp.alns.engine import Engine
from sdvrp.alns.steering.penalties import with_adapted_penalties
from sdvrp.alns.steering.stopping import Budget
from sdvrp.model.result import Moment, Progress
from sdvrp.support.compiled import interpreted

_BATCH = 250
_MOST_MOMENTS = 1000
_SECONDS_BETWEEN_REPORTS = 0.1


class Run:
    def __init__(self, engine: Engine, budget: Budget, progress: Progress | None) -> None:
        self.engine, self.budget, self._progress = engine, budget, progress
        self._first_aim = engine.aim
        self._moments, self._stride, self._reported = [self.moment()], 1, -math.inf
        self._batches, self._seconds_each = 0, 0.0

    @property
    def spent(self) -> float:
        return self.budget.spent(self.engine.iteration, self.engine.last_best)

    @property
    def history(self) -> tuple[Moment, ...]:
        earlier = [m for m in self._moments if m.iteration < self.engine.iteration]
        return (*earlier, self.moment())

    def moment(self) -> Moment:
        engine, best = self.engine, self.engine.best
        return Moment(
            engine.iteration,
            self.budget.elapsed,
            engine.current.objective,
            best.objective,
            best.cost,
            best.imbalance,
            (*engine.removals.weights(), *engine.insertions.weights()),
        )

    def advance(self, temperature: float = 0.0) -> None:
        engine, stop = self.engine, self.engine.preset.stop
        batch, started = self._batch_size(), self.budget.elapsed
        if stop is None:
            engine.run(batch, temperature)
        else:
            for _ in range(batch):
                engine.run(1, temperature)
                if stop(self.moment()):
                    self.budget.called_off = True
                    break
        self._seconds_each = (self.budget.elapsed - started) / batch
        self._adapt_penalties()
        self._remember()
        self._report()

    def _batch_size(self) -> int:
        engine = self.engine
        sizes = [
            self.budget.iterations_left(engine.iteration, engine.last_best),
            1 + engine.iteration // 10,  # at first the history has most to show
            # The paper's operators each take a share of all customers, so they slow with size.
            2 * _BATCH // engine.problem.size if engine.settings.by_paper else _BATCH,
        ]
        if self.budget.seconds < math.inf and self._seconds_each:
            sizes.append(_SECONDS_BETWEEN_REPORTS / self._seconds_each)
        return max(int(min(sizes)), 1)

    def _report(self) -> None:
        if self._progress and self.budget.elapsed >= self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported = self.budget.elapsed
            self._progress(self.spent if self.budget.is_limited else None, self.engine.summary())

    def _remember(self) -> None:
        self._batches += 1
        if self._batches % self._stride == 0:
            self._moments.append(self.moment())
            if len(self._moments) > _MOST_MOMENTS:
                self._moments, self._stride = self._moments[::2], 2 * self._stride

    def _adapt_penalties(self) -> None:
        engine = self.engine
        too_uneven = engine.current.imbalance > interpreted(softened_limit)(engine.aim)
        wrong_fleet = engine.search.current.totals.breach > 0
        engine.aim = with_adapted_penalties(engine.aim, self._first_aim, too_uneven, wrong_fleet)

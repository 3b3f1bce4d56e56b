"""One job run once for each worker, each time from another seed."""

import time
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from sdvrp.model.result import Progress
from sdvrp.support.checks import number, whole_number
from sdvrp.support.errors import InfeasibleError
from sdvrp.support.parallel.crew import Outcome, Run
from sdvrp.support.parallel.workers import Workers


def seeds_from(seed: int, count: int) -> list[int]:
    """`seed` itself, then seeds unrelated to those that any other seed gives."""
    seed = whole_number("seed", seed)
    further = np.random.SeedSequence(seed).generate_state(count - 1) >> 1
    return [seed, *further.tolist()]


def run_seeds(
    job: Callable[..., Outcome],
    workers: Workers,
    *,
    seed: int,
    seconds: float | None,
    warm_up: Run[object],
    progress: Progress | None,
    finished: Callable[[Outcome], object] = lambda _: None,
) -> tuple[list[Outcome], bool]:
    """The outcomes of the runs that found a plan, by seed, and whether Ctrl-C cut them short."""
    runs = [partial(_attempt, job, each, seconds) for each in seeds_from(seed, workers.count)]
    limit = None if seconds is None else number("seconds", seconds)
    outcomes: dict[int, Outcome | InfeasibleError] = {}

    def collect(index: int, outcome: Outcome | InfeasibleError) -> None:
        outcomes[index] = outcome
        if not isinstance(outcome, InfeasibleError):
            finished(outcome)

    by_time = progress and _by_time(progress, limit)
    interrupted = workers.run(runs, warm_up=warm_up, finished=collect, progress=by_time)
    if not outcomes:  # Ctrl-C came before any run began
        raise KeyboardInterrupt
    ordered = [outcomes[index] for index in sorted(outcomes)]
    found = [outcome for outcome in ordered if not isinstance(outcome, InfeasibleError)]
    if not found:
        raise next(outcome for outcome in ordered if isinstance(outcome, InfeasibleError))
    return found, interrupted


def _by_time(progress: Progress, limit: float | None) -> Progress:
    """The runs end together, so the clock says more than their count does."""
    started = cache(time.perf_counter)

    def report(_: float | None, note: str) -> None:
        elapsed = -started() + time.perf_counter()
        progress(min(1.0, elapsed / limit) if limit else None, note)

    return report


def _attempt(
    job: Callable[..., Outcome], seed: int, seconds: float | None
) -> Outcome | InfeasibleError:
    try:
        return job(seed=seed, seconds=seconds)
    except InfeasibleError as error:  # another seed may yet find a plan
        return error

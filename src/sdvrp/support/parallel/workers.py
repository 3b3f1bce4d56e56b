"""The one seam between independent runs and the places where they happen."""

import time
from collections.abc import Callable, Sequence
from concurrent import futures
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from functools import partial
from threading import Event
from typing import Any

from sdvrp.support.checks import whole_number
from sdvrp.support.errors import InputError
from sdvrp.support.interrupts import deferred_interrupt, interrupted_since, stopping_on
from sdvrp.support.parallel.crew import Crew, Outcome, Run, cancel

Report = Callable[[float, str], object]
"""Told the share of the runs that have finished, with a note."""

MAX_WORKERS = 1024
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Workers:
    """Where runs happen: here, in `count` processes, on a Dask scheduler or on an executor."""

    count: int = 1
    scheduler: str | None = None
    executor: futures.Executor | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "count", whole_number("workers", self.count, 1, MAX_WORKERS))
        if self.scheduler is not None and self.executor is not None:
            raise InputError("give a scheduler or an executor, not both")
        if self.executor is not None and not isinstance(self.executor, futures.Executor):
            raise InputError(f"executor must be a concurrent.futures.Executor: {self.executor!r}")

    @property
    def in_this_process(self) -> bool:
        return self.count == 1 and self.scheduler is None and self.executor is None

    def run(
        self,
        runs: Sequence[Run[Outcome | None]],
        *,
        warm_up: Run[object],
        finished: Callable[[int, Outcome], object],
        progress: Report | None = None,
    ) -> bool:
        """Make the runs, and say whether Ctrl-C cut them short.

        `warm_up` compiles the kernels, once, before the workers need them. As each run ends,
        `finished` gets its index and its outcome, unless that is None.
        """
        with deferred_interrupt() as stop:
            tally = _Tally(len(runs), finished, progress)
            if self.in_this_process:
                for index, run in enumerate(runs):
                    tally.report()
                    tally.add(index, None if stop.is_set() else run())
            elif runs:
                with self._crew(len(runs), stop) as crew:
                    if self.scheduler is None and self.executor is None:
                        warm_up()
                    else:
                        _gather(crew, [warm_up], stop, lambda *_: None, tally.report)
                    _gather(crew, runs, stop, tally.add, tally.report)
            return stop.is_set()

    def _crew(self, runs: int, stop: Event) -> AbstractContextManager[Crew]:
        if (executor := self.executor) is not None:
            return nullcontext(Crew(lambda run: executor.submit(_Stoppable(run, stop)), cancel))
        if self.scheduler is not None:
            from sdvrp.support.parallel.cluster import cluster

            return cluster(self.scheduler)
        from sdvrp.support.parallel.processes import processes

        return processes(min(self.count, runs))


@dataclass(frozen=True)
class _Stoppable:
    """A run that hears `stop` in a thread. Another process has to get the Ctrl-C itself."""

    run: Run[Any]
    stop: Event
    submitted: float = field(default_factory=time.time)

    def __call__(self) -> Any:
        with stopping_on(self.stop):
            return self.run()

    def __reduce__(self) -> tuple[Any, ...]:
        return partial, (_unless_interrupted, self.run, self.submitted)


def _unless_interrupted(run: Run[Any], submitted: float) -> Any:
    """A process pool takes a few runs ahead of its workers, and those cannot be cancelled."""
    return None if interrupted_since(submitted) else run()


@dataclass
class _Tally:
    total: int
    finished: Callable[[int, Any], object]
    progress: Report | None
    count: int = 0

    def add(self, index: int, outcome: object) -> None:
        if outcome is not None:
            self.count += 1
            self.finished(index, outcome)

    def report(self) -> None:
        if self.progress:
            self.progress(self.count / self.total, f"{self.count} of {self.total} runs finished")


def _gather(
    crew: Crew,
    runs: Sequence[Run[Any]],
    stop: Event,
    finished: Callable[[int, Any], object],
    waiting: Callable[[], object],
) -> None:
    unfinished = {crew.submit(run): index for index, run in enumerate(runs) if not stop.is_set()}
    try:
        while unfinished:
            waiting()
            if stop.is_set():
                crew.halt(unfinished)
            futures.wait(unfinished, _POLL_SECONDS, futures.FIRST_COMPLETED)
            for future in [each for each in unfinished if each.done()]:
                index = unfinished.pop(future)
                if not (stop.is_set() and _is_lost_to_ctrl_c(future)):
                    finished(index, future.result())
    finally:
        if unfinished:
            crew.halt(unfinished)


def _is_lost_to_ctrl_c(future: futures.Future[Any]) -> bool:
    """A terminal's Ctrl-C also reaches a caller's workers, between runs and outside the solvers."""
    losses = (KeyboardInterrupt, futures.BrokenExecutor)
    return future.cancelled() or isinstance(future.exception(), losses)

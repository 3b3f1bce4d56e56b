"""The one seam between independent runs and the places where they happen."""

from collections.abc import Callable, Sequence
from concurrent import futures
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from threading import Event
from typing import Any, NamedTuple, TypeVar

from sdvrp.checks import whole_number
from sdvrp.errors import InputError
from sdvrp.interrupts import deferred_interrupt

Outcome = TypeVar("Outcome")
Run = Callable[[], Outcome]
"""A picklable call that needs nothing from any other run."""

MAX_WORKERS = 1024
_POLL_SECONDS = 0.1


class Crew(NamedTuple):
    """An executor at work."""

    submit: Callable[[Run[Any]], futures.Future[Any]]
    """A run that is halted before it starts gives None, or is cancelled."""
    halt: Callable[[set[futures.Future[Any]]], object]
    """Ask these unfinished runs to return what they have."""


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
        runs: Sequence[Run[Outcome]],
        *,
        warm_up: Run[object],
        finished: Callable[[int, Outcome], object],
        waiting: Callable[[], object] = lambda: None,
    ) -> bool:
        """Make the runs, and say whether Ctrl-C cut them short.

        `warm_up` compiles the kernels, once, before the workers need them. `finished` gets each
        run's index and outcome as it ends, and `waiting` is called now and then in between.
        """
        with deferred_interrupt() as stop:
            if self.in_this_process:
                for index, run in enumerate(runs):
                    if not stop.is_set():
                        finished(index, run())
            elif runs:
                with self._crew(len(runs)) as crew:
                    if self.scheduler is None and self.executor is None:
                        warm_up()
                    else:
                        _gather(crew, [warm_up], stop, lambda *_: None, lambda: None)
                    _gather(crew, runs, stop, finished, waiting)
            return stop.is_set()

    def _crew(self, runs: int) -> AbstractContextManager[Crew]:
        if self.executor is not None:
            return nullcontext(Crew(self.executor.submit, cancel))
        if self.scheduler is not None:
            from sdvrp.study.cluster import cluster

            return cluster(self.scheduler)
        from sdvrp.study.processes import processes

        return processes(min(self.count, runs))


def cancel(unfinished: set[futures.Future[Any]]) -> None:
    for future in unfinished:
        future.cancel()


def _gather(
    crew: Crew,
    runs: Sequence[Run[Outcome]],
    stop: Event,
    finished: Callable[[int, Outcome], object],
    waiting: Callable[[], object],
) -> None:
    indexes = {crew.submit(run): index for index, run in enumerate(runs) if not stop.is_set()}
    unfinished = set(indexes)
    try:
        while unfinished:
            if stop.is_set():
                crew.halt(unfinished)
            futures.wait(unfinished, _POLL_SECONDS, futures.FIRST_COMPLETED)
            for future in sorted(filter(futures.Future.done, unfinished), key=indexes.__getitem__):
                unfinished.remove(future)
                if not (future.cancelled() and stop.is_set()) and future.result() is not None:
                    finished(indexes[future], future.result())
            waiting()
    finally:
        if unfinished:
            crew.halt(unfinished)

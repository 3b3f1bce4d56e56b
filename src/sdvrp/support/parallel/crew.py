"""What every place for runs provides: a way to start a run, and a way to halt it."""

from collections.abc import Callable, Iterable
from concurrent import futures
from typing import Any, NamedTuple, TypeVar

Outcome = TypeVar("Outcome")
Run = Callable[[], Outcome]
"""A picklable call that needs nothing from any other run."""


class Crew(NamedTuple):
    """An executor at work."""

    submit: Callable[[Run[Any]], futures.Future[Any]]
    """A run that is halted before it starts gives None, or is cancelled."""
    halt: Callable[[Iterable[futures.Future[Any]]], object]
    """Ask these unfinished runs to return what they have."""


def cancel(unfinished: Iterable[futures.Future[Any]]) -> None:
    for future in unfinished:
        future.cancel()

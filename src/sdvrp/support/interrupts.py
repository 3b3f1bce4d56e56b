"""Ctrl-C as a request to stop, so that a solver can return its best plan."""

import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from types import FrameType
from typing import Any

_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)
_last_heard = 0.0


@contextmanager
def stopping_on(requested: threading.Event) -> Iterator[threading.Event]:
    """Make every solver called within stop when `requested` is set, as it does on Ctrl-C."""
    token = _stop.set(requested)
    try:
        yield requested
    finally:
        _stop.reset(token)


@contextmanager
def deferred_interrupt() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets. A second one raises KeyboardInterrupt as usual."""
    if (outer := _stop.get()) is not None:
        yield outer
        return
    requested, usual = threading.Event(), signal.getsignal(signal.SIGINT)
    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or usual not in (signal.default_int_handler, _raise_unless_idle):
        yield requested
        return
    signal.signal(signal.SIGINT, _Deferral(requested, usual))
    try:
        with stopping_on(requested):
            yield requested
    finally:
        signal.signal(signal.SIGINT, usual)


def interrupted_since(moment: float) -> bool:
    """Whether this process has outlived a Ctrl-C since that `time.time()`."""
    return _last_heard > moment


def _note_ctrl_c() -> None:
    global _last_heard
    _last_heard = time.time()


@dataclass(frozen=True)
class _Deferral:
    """The handler of the first Ctrl-C."""

    requested: threading.Event
    usual: Any

    def __call__(self, *_: object) -> None:
        _note_ctrl_c()
        self.requested.set()
        signal.signal(signal.SIGINT, self.usual)


def _raise_unless_idle(_: int, frame: FrameType | None) -> None:
    """Python's own handler would end a worker that waits for a task, and so break its pool."""
    _note_ctrl_c()
    module = frame.f_globals.get("__name__", "") if frame else ""
    if not module.startswith(("multiprocessing.", "concurrent.futures.process")):
        raise KeyboardInterrupt


def _start_afresh() -> None:
    """A pool forks its workers during our first call. They outlive that call and its request."""
    _stop.set(None)
    if isinstance(signal.getsignal(signal.SIGINT), _Deferral):
        signal.signal(signal.SIGINT, _raise_unless_idle)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)

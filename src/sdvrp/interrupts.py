"""Ctrl-C as a request to stop, so that a solver can return its best plan."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)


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
    requested = threading.Event()
    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield requested
        return

    def request_stop(*_: object) -> None:
        requested.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, request_stop)
    try:
        with stopping_on(requested):
            yield requested
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)

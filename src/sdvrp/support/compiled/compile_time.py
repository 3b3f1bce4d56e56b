"""A clock that leaves compilation out, and a notice of when it begins."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from numba.core import event


class _CompilerTime(event.Listener):  # type: ignore[misc]
    """Adds up the time that numba spends compiling kernels or loading them from its cache."""

    seconds = 0.0
    _depth = 0
    _started = 0.0

    def on_start(self, _: object) -> None:
        if self._depth == 0:
            self._started = time.perf_counter()
        self._depth += 1

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self.seconds += time.perf_counter() - self._started


_compiler_time = _CompilerTime()
event.register("numba:compiler_lock", _compiler_time)


def clock() -> float:
    """Wall time in seconds that stands still while numba is at work."""
    return time.perf_counter() - _compiler_time.seconds


@contextmanager
def announcing_compilation(announce: Callable[[], object]) -> Iterator[None]:
    """Call `announce` once, if and when a kernel has to be compiled."""
    once = cache(announce)

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            once()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Announcer()):
        yield

"""How kernels are compiled, and a clock that leaves compilation out."""

import hashlib
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from sdvrp.support.compiled.cache import cache_on_disk
from sdvrp.support.compiled.linking import FOR_INNER_FUNCTIONS, FOR_KERNELS

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[2]
_INNER = {"no_cpython_wrapper": True, "pipeline_class": FOR_INNER_FUNCTIONS}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache it on disk.

    No kernel allocates: its caller passes the arrays. That lets numba drop reference counting,
    which otherwise costs more than the arithmetic.
    """
    compiled = _compile(function, pipeline_class=FOR_KERNELS)
    if not numba.config.DISABLE_JIT:
        cache_on_disk(compiled, _source_digest(function.__module__.split(".")[1]))
    return compiled


def inner(function: Function) -> Function:
    """Compile a function that only other kernels call. Calling it from Python is an error."""
    return _compile(function, **_INNER)


def inline(function: Function) -> Function:
    """Like `inner`, for a small function on a hot path."""
    return _compile(function, **_INNER, forceinline=True)


def thin(function: Function) -> Function:
    """Like `inner`, but pasted into each caller before it is typed, so it may take functions."""
    return _compile(function, **_INNER, inline="always")


def interpreted(function: Function) -> Function:
    """The plain Python form of a kernel, so that a formula also serves numpy arrays."""
    return getattr(function, "py_func", function)


def _compile(function: Function, **choices: object) -> Function:
    options = {"_nrt": False, "no_cfunc_wrapper": True, "forceinline": False} | choices
    compiled = numba.njit(error_model="numpy", **options)(function)
    if resolve := getattr(compiled, "get_call_template", None):
        # Left alone, numba compiles a function again for each constant that a caller passes.
        compiled.get_call_template = lambda types, named: resolve(
            tuple(map(numba.types.unliteral, types)), named
        )
    return cast(Function, compiled)


@cache
def _source_digest(subpackage: str) -> str:
    # numba notices a change only in a kernel's own file, not in those of the kernels it calls.
    folders = sorted({_PACKAGE / name for name in ("support/compiled", "recourse", subpackage)})
    files = [file for folder in folders for file in sorted(folder.rglob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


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

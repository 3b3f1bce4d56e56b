"""The two decorators that compile a function or a method, with numba, on its first use."""

import warnings
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba

from sdvrp.support.errors import SdvrpWarning

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function, for other kernels and for Python to call.

    No kernel allocates: its caller passes the arrays. A method's arguments go by position.
    """
    return cast(Function, _compiler()(function, False))


def inline(function: Function) -> Function:
    """Like `kernel`, for a small function on a hot path."""
    return cast(Function, _compiler()(function, True))


def interpreted(function: Function) -> Function:
    """The plain Python form of a kernel, so that a formula also serves numpy arrays."""
    return getattr(function, "py_func", function)


@cache
def _compiler() -> Callable[[Any, bool], Any]:
    if numba.config.DISABLE_JIT:
        return lambda function, _: function
    try:
        from sdvrp.support.compiled.numba_internals import Kernel
    except (ImportError, AttributeError) as error:
        message = (
            f"numba {numba.__version__} lacks a part that sdvrp uses ({error}), so every run "
            "compiles for minutes; another version of numba would mend that"
        )
        warnings.warn(message, SdvrpWarning, stacklevel=2)
        from sdvrp.support.compiled.plain_njit import plain_njit

        return plain_njit
    return Kernel

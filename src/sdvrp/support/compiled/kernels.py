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
    if not numba.config.DISABLE_JIT:
        try:
            from sdvrp.support.compiled.numba_internals import Kernel

            return Kernel
        except (ImportError, AttributeError) as error:  # numba cannot be taught about bundles
            message = f"numba {numba.__version__} is too new ({error}), so sdvrp runs far slower"
            warnings.warn(message, SdvrpWarning, stacklevel=2)
    return lambda function, _: function

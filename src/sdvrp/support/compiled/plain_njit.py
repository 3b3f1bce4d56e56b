"""Kernels by numba's public interface alone: the same results, after minutes of compiling."""

from functools import cache
from typing import Any

import numba
from numba import extending

from sdvrp.support.compiled.bundles import Bundle

# By this name numba knows a named tuple, which it passes by value.
Bundle._asdict = Bundle._by_name  # type: ignore[attr-defined]


def plain_njit(function: Any, is_inlined: bool) -> Any:
    if "." in function.__qualname__.rpartition("<locals>.")[2]:
        _allow_method(function.__name__)
    return numba.njit(function, error_model="numpy")


@cache
def _allow_method(name: str) -> None:
    def method_of(bundle: Any, *arguments: Any) -> Any:
        method = _method(bundle, name)
        return lambda bundle, *arguments: method(bundle, *arguments)

    # On all tuples, so that a named tuple's own field of this name comes first.
    extending.overload_method(numba.types.BaseTuple, name, strict=False)(method_of)


@cache
def _method(bundle: Any, name: str) -> Any:
    """One for each type, or numba would take a call to a nested bundle's for recursion."""
    return numba.njit(getattr(bundle.instance_class, name).py_func, error_model="numpy")


@extending.register_model(numba.types.NamedTuple)
class _ReturnedAsItIs(extending.models.TupleModel):  # type: ignore[misc]
    """numba's own model cannot return a tuple with a record in it."""

    def get_return_type(self) -> Any:
        return self.get_value_type()

    def as_return(self, _: Any, value: Any) -> Any:
        return value

    from_return = as_return

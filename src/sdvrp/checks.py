"""Checks on numbers and arrays that users pass in, with one wording for all of them."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sdvrp.errors import InputError

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.int64]

# Far beyond any real distance or quantity, and small enough that sums of squares stay finite.
LARGEST_NUMBER = 1e15


def number(
    name: str, value: Any, low: float = 0, high: float = math.inf, *, above: bool = False
) -> float:
    """`value` as a finite float from `low` (excluded if `above`) to `high`."""
    if _is_finite(value) and low <= value <= high and not (above and value == low):
        return float(value)
    raise InputError(f"{name} must be a number {_span(low, high, above)}, not {_native(value)!r}")


def whole_number(name: str, value: Any, low: int = 0, high: float = math.inf) -> int:
    """`value` as an int from `low` to `high`. A float such as 70.0 counts."""
    if _is_finite(value) and value % 1 == 0 and low <= value <= high:
        return int(value)
    span = _span(low, high, above=False)
    raise InputError(f"{name} must be a whole number {span}, not {_native(value)!r}")


def one_of(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def switch(name: str, value: object) -> None:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {value!r}")


def frozen_array(
    name: str, values: ArrayLike, dimensions: int, *, signed: bool = False, infinite: bool = False
) -> Floats:
    """A read-only array of numbers, finite unless stated. A read-only one is not copied."""
    is_frozen = isinstance(values, np.ndarray) and not values.flags.writeable
    try:
        array = np.array(values, dtype=np.float64, order="C", copy=None if is_frozen else True)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of numbers") from None
    if array.ndim != dimensions or array.size == 0:
        raise InputError(
            f"{name} must be a non-empty array of {dimensions} dimension(s), not {array.shape}"
        )
    least, greatest = array.min(), array.max()
    if infinite and greatest == math.inf:
        greatest = array.max(where=array < math.inf, initial=0)
        least = min(least, greatest)
    for extreme in (least, greatest):
        low = -LARGEST_NUMBER if signed else 0
        number(f"each entry of {name}", float(extreme), low, LARGEST_NUMBER)
    array.flags.writeable = False
    return array


def refreeze(holder: object, state: dict[str, Any]) -> None:
    """A `__setstate__` for holders of read-only arrays, which pickle hands back writeable."""
    vars(holder).update(state)
    for value in state.values():
        for array in value if isinstance(value, tuple) else (value,):
            if isinstance(array, np.ndarray):
                array.flags.writeable = False


def _is_finite(value: Any) -> bool:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return is_number and -1e300 < _native(value) < 1e300


def _native(value: Any) -> Any:
    """A numpy scalar as Python's own, which prints plainly and compares without overflow."""
    return value.item() if isinstance(value, np.generic) else value


def _span(low: float, high: float, above: bool) -> str:
    if high == math.inf:
        return f"above {low:,.12g}" if above else f"of at least {low:,.12g}"
    if above:
        return f"above {low:,.12g} and at most {high:,.12g}"
    return f"from {low:,.12g} to {high:,.12g}"

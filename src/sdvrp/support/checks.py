"""Checks on numbers and choices that users pass in, with one wording for all of them."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any

from sdvrp.support.errors import InputError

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


def tidy(quantity: float) -> float:
    """A quantity as a person would state it: 7.5 and not 7.500000000000001, 70 and not 70.0."""
    value = float(f"{quantity:.14g}")
    return int(value) if value.is_integer() else value


def _is_finite(value: Any) -> bool:
    # Asking `Real` is slow, and a large plan has thousands of plain numbers.
    is_number = isinstance(value, (int, float, Real)) and not isinstance(value, bool)
    return is_number and -1e300 < _native(value) < 1e300


def _native(value: Any) -> Any:
    """A numpy scalar as Python's own, which prints plainly and compares without overflow."""
    return (
        value.item()
        if getattr(value, "shape", None) == () and not hasattr(value, "__len__")
        else value
    )


def _span(low: float, high: float, above: bool) -> str:
    if high == math.inf:
        return f"above {low:,.12g}" if above else f"of at least {low:,.12g}"
    if above:
        return f"above {low:,.12g} and at most {high:,.12g}"
    return f"from {low:,.12g} to {high:,.12g}"

"""The types of arrays, and the read-only ones that the data is made of."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sdvrp.support.checks import LARGEST_NUMBER, number
from sdvrp.support.errors import InputError

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.int64]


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

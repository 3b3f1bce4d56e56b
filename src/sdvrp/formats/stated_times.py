"""The times that an instance file states, in minutes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.formats.text import warn
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError


@dataclass(frozen=True, kw_only=True)
class StatedTimes:
    """An entry for each node, with NaN for a blank."""

    service: Floats
    opens: Floats
    closes: Floats
    usual_service: float = 0
    """For a node that states none."""
    shift: float | None = None
    night_ends: float = -1
    """Where the depot's hours cross midnight, times of day up to this are the next day's."""

    @classmethod
    def of(cls, rows: ArrayLike) -> Self:
        """From each node's service time, opening and closing."""
        service, opens, closes = np.array(rows, dtype=float).T
        return cls(service=service, opens=opens, closes=closes)

    def select(self, nodes: Sequence[int]) -> Self:
        return replace(
            self, service=self.service[nodes], opens=self.opens[nodes], closes=self.closes[nodes]
        )


def require_in_order(place: str, opens: float, closes: float) -> None:
    if closes < opens:
        raise InputError(f"{place}: the window closes ({closes:g}) before it opens ({opens:g})")


def common_shift(place: object, shifts: Sequence[float | None]) -> float | None:
    """The shift that all vehicles have. Files write 0 for no limit."""
    if len({shift or None for shift in shifts}) > 1:
        warn(
            f"{place}: the vehicles' own shifts count only with --limits; --shift gives one for all"
        )
        return None
    return shifts[0] or None if shifts else None

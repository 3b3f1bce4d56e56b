"""The working day: how long things take, and when they must be done. Times are in minutes."""

import copy
import math
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.model.rules import Leave
from sdvrp.support.arrays import Floats, frozen_array, refreeze
from sdvrp.support.checks import LARGEST_NUMBER, number, one_of
from sdvrp.support.errors import InputError

PUNCTUALITY = 0.9


@dataclass(frozen=True, eq=False, init=False, repr=False)
class WorkingDay:
    """Shifts and time windows, each kept with a stated chance. Minute 0 is midnight.

    An array has an entry for each node, the depot first, and one number stands for them all.
    A `Problem` holds its day with every array filled in.

    Args:
        durations: Driving times, laid out like the distances. An infinite one is a missing road.
        speed: In place of `durations`, the distance driven in an hour. With neither, times are
            those of the problem's roads, or else the speed is 60.
        service: The time that a visit takes, whatever it delivers.
        service_per_unit: The further time for each real unit that it delivers.
        reload_time: The time at the depot for each reload.
        opens: A visit that arrives earlier waits. The depot's is the earliest start.
        closes: A visit that arrives later is late. The depot's is the latest end.
        shift: The longest time from a route's start to its end.
        punctuality: The least chance that a visit, or the end of a route, is on time.
        leave: "late" starts a route later where it then waits less, at next to no risk. The
            default is "early", but "late" where the rules balance duration.
    """

    durations: Floats
    service: Floats
    service_per_unit: float
    reload_time: float
    opens: Floats
    closes: Floats
    shift: float
    punctuality: float
    _minutes_per_distance: float | None
    leave: Leave | None = None

    def __init__(
        self,
        *,
        durations: ArrayLike | None = None,
        speed: float | None = None,
        service: ArrayLike = 0,
        service_per_unit: float = 0,
        reload_time: float = 0,
        opens: ArrayLike = 0,
        closes: ArrayLike = math.inf,
        shift: float | None = None,
        punctuality: float = PUNCTUALITY,
        leave: Leave | None = None,
    ) -> None:
        if durations is not None and speed is not None:
            raise InputError("give either durations or a speed, not both")
        if durations is not None:
            durations = frozen_array("durations", durations, 2, infinite=True)
        if leave is not None:
            one_of("leave", leave, get_args(Leave))
        has_shift = shift is not None and shift != math.inf
        vars(self).update(
            durations=durations,
            service=_times("service", service),
            service_per_unit=number("service_per_unit", service_per_unit, 0, LARGEST_NUMBER),
            reload_time=number("reload_time", reload_time, 0, LARGEST_NUMBER),
            opens=_times("opens", opens),
            closes=_times("closes", closes, infinite=True),
            shift=number("shift", shift, above=True) if has_shift else math.inf,
            punctuality=number("punctuality", punctuality, 0, 1, above=True),
            leave=leave,
            _minutes_per_distance=None if speed is None else 60 / number("speed", speed, 1e-9),
        )

    def _on(
        self,
        distances: Floats,
        ids: tuple[str, ...],
        minutes: Floats | None,
        depots: tuple[int, ...],
    ) -> "WorkingDay":
        """This day with an entry for each node. `minutes` are those of the roads, if any."""
        durations, pace = self.durations, self._minutes_per_distance
        if durations is None and pace is None:
            durations = minutes
        if durations is None:
            durations = distances if pace is None or pace == 1 else distances * pace
        filled = {
            name: _for_each_node(name, getattr(self, name), len(ids))
            for name in ("service", "opens", "closes")
        }
        filled["service"][list(depots)] = 0
        if len(shut := np.flatnonzero(filled["closes"] < filled["opens"])):
            raise InputError(f"the window of {ids[shut[0]]} closes before it opens")
        return self._but(**filled, durations=durations)

    def _leaves_late(self, balance: str) -> bool:
        """By default where hours are balanced, lest waiting at a closed door even them out."""
        return self.leave == "late" if self.leave else balance == "duration"

    def _but(self, **changes: Any) -> "WorkingDay":
        day = copy.copy(self)
        refreeze(day, changes)
        return day

    __setstate__ = refreeze

    def __repr__(self) -> str:
        return f"<WorkingDay: shift {self.shift:g}, punctuality {self.punctuality:g}>"


def _times(name: str, given: Any, *, infinite: bool = False) -> Floats:
    listed: Any = [given] if np.isscalar(given) else given
    return frozen_array(name, listed, 1, infinite=infinite)


def _for_each_node(name: str, times: Floats, nodes: int) -> Floats:
    if len(times) not in (1, nodes):
        raise InputError(f"{name} must be one time or {nodes}, the depot first, not {len(times)}")
    return np.resize(times, nodes)

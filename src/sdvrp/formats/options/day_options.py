"""The options that describe the working day."""

from dataclasses import dataclass
from datetime import time, timedelta
from functools import partial
from typing import Annotated, Literal

from sdvrp.formats.files import PathLike
from sdvrp.formats.options import times, values
from sdvrp.model.rules import Leave
from sdvrp.support.checks import number
from sdvrp.support.errors import InputError
from sdvrp.support.options import Option, check_options, declared

Length = str | float | timedelta


@dataclass(frozen=True, kw_only=True)
class DayOptions:
    """Once checked, each time is a number of minutes."""

    timed: Annotated[
        bool | None,
        Option(
            "Apply the times in the files. Every other option of the working day implies it.",
            negative="--no-timed",
        ),
    ] = None
    durations: Annotated[
        PathLike | None,
        Option(
            "A table of driving times, laid out like a matrix.",
            values.path,
            displaces=("speed",),
            names_a_file=True,
        ),
    ] = None
    durations_unit: Annotated[
        Literal["s", "min", "h"] | None, Option("The unit of the driving times. Default: min.")
    ] = None
    speed: Annotated[
        float | None,
        Option(
            "The distance driven in an hour. At 60, a unit of distance takes a minute.",
            values.quantity,
            displaces=("durations", "durations_unit"),
        ),
    ] = None
    service: Annotated[
        Length | None,
        Option("The time of a visit whose customer states none, such as 10min.", times.length),
    ] = None
    service_per_unit: Annotated[
        Length | None,
        Option("The further time for each real unit delivered, such as 90s.", times.length),
    ] = None
    reload_time: Annotated[
        Length | None, Option("The time at the depot for each reload.", times.length)
    ] = None
    shift: Annotated[
        Length | None, Option("The longest duration of a route, such as 8h or 7:30.", times.shift)
    ] = None
    punctuality: Annotated[
        float | None,
        Option(
            "The least chance that a visit, or the end of a route, is on time. Default: 0.9.",
            partial(number, high=1, above=True),
        ),
    ] = None
    depart: Annotated[
        Length | time | None,
        Option("The earliest start, such as 6:30, in place of the depot's.", times.time_of_day),
    ] = None
    leave: Annotated[
        Leave | None,
        Option(
            "Whether a route starts as early as it can, or later so as to wait less. "
            "Default: early, but late with --balance duration."
        ),
    ] = None
    clock: Annotated[
        Literal["min", "h", "s", "hhmm"] | None,
        Option("How a bare number in a table's window is read."),
    ] = None

    def __post_init__(self) -> None:
        check_options(self)
        if self.timed is False and self._implying:
            raise InputError(f"--no-timed cannot go with --{self._implying[0].replace('_', '-')}")
        if self.durations is not None and self.speed is not None:
            raise InputError("give either --durations or --speed, not both")
        if self.durations_unit is not None and self.durations is None:
            raise InputError("--durations-unit is the unit of a table: give --durations")

    @property
    def has_day(self) -> bool:
        return bool(self.timed or self._implying)

    @property
    def _implying(self) -> list[str]:
        names = (each.name for each in declared(DayOptions) if each.name != "timed")
        return [name for name in names if getattr(self, name) is not None]

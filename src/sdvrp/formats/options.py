"""The options that say how files become a problem, checked once."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal, get_args

from sdvrp.checks import LARGEST_NUMBER, number, one_of, whole_number
from sdvrp.errors import InputError
from sdvrp.formats.files import PathLike
from sdvrp.formats.units import tidy

Law = Literal["poisson", "negative-binomial", "fixed"]
DecimalMark = Literal["point", "comma"]
Fleet = Mapping[float, int | None]

_SMALLEST_QUANTITY = 1e-6


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The problem options of `sdvrp.read`. None leaves the choice to the file."""

    capacity: float | None = None
    fleet: str | Fleet | None = None
    first: int | None = None
    rescale: Sequence[float] | None = None
    round: bool | None = None
    matrix: PathLike | None = None
    demand: Law | None = None
    dispersion: float | None = None
    history: PathLike | None = None
    unit: float | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    depot: PathLike | None = None
    columns: str | Mapping[str, str] | None = None
    sheet: str | None = None
    history_days: str | None = None

    def __post_init__(self) -> None:
        for name, check in _CHECKS.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, check(name, value))
        if self.capacity is not None and self.fleet is not None:
            raise InputError("give either --capacity or --fleet, not both")
        for name in ("demand", "dispersion", "rescale"):
            if self.history is not None and getattr(self, name) is not None:
                raise InputError(f"--history gives the demand, so --{name} cannot go with it")
        if self.demand == "negative-binomial" and self.dispersion is None:
            raise InputError("negative-binomial demand needs --dispersion: variance over mean")
        if self.demand not in (None, "negative-binomial") and self.dispersion is not None:
            raise InputError(f"--dispersion is for negative-binomial demand, not {self.demand}")

    @property
    def vehicles(self) -> dict[float, int | None] | None:
        """The number of vehicles of each capacity, if the options state any."""
        if self.capacity is not None:
            return {self.capacity: None}
        counts = _parse_fleet(self.fleet) if self.fleet else {}
        return {capacity: count for capacity, count in counts.items() if count != 0} or None

    @property
    def headings(self) -> dict[str, str]:
        """The heading that the user gave for each column."""
        given = self.columns or {}
        return (
            dict(given)
            if isinstance(given, Mapping)
            else dict(p.split("=", 1) for p in given.split(","))
        )

    @property
    def weekdays(self) -> frozenset[int] | None:
        """The days of the week that count, with Monday as 0."""
        if self.history_days is None:
            return None
        names = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
        spans = [
            [names.index(day) for day in part.split("-")] for part in self.history_days.split(",")
        ]
        return frozenset(
            (span[0] + k) % 7 for span in spans for k in range((span[-1] - span[0]) % 7 + 1)
        )

    def saved(self) -> dict[str, Any]:
        """Those that were given, as JSON can hold them and any working folder can use them."""
        given = {each.name: getattr(self, each.name) for each in fields(self)}
        return {
            name: str(value.absolute()) if isinstance(value, Path) else value
            for name, value in given.items()
            if value is not None
        }


def _quantity(name: str, value: Any) -> float:
    return tidy(number(name, value, _SMALLEST_QUANTITY, LARGEST_NUMBER))


def _parse_fleet(fleet: str | Fleet) -> dict[float, int | None]:
    try:
        pairs = list(fleet.items()) if isinstance(fleet, Mapping) else _fleet_pairs(fleet)
    except (ValueError, AttributeError):
        pairs = []
    if not pairs:
        raise InputError(f"fleet must be capacity:count pairs such as 70:6,100:2, not {fleet!r}")
    counts = {
        _quantity("a capacity of the fleet", capacity): (
            None if count is None else whole_number("a number of vehicles", count)
        )
        for capacity, count in pairs
    }
    if len(counts) < len(pairs):
        raise InputError(f"fleet must name each capacity once, not {fleet!r}")
    if all(count == 0 for count in counts.values()):
        raise InputError("the fleet has no vehicle: every count is 0")
    return counts


def _fleet_pairs(fleet: str) -> list[tuple[float, int | None]]:
    parts = (part.partition(":") for part in fleet.split(","))
    return [(float(size), int(count) if colon else None) for size, colon, count in parts]


def _fleet(_: str, fleet: Any) -> str:
    counts = _parse_fleet(fleet).items()
    return ",".join(f"{size}:{count}" if count is not None else f"{size}" for size, count in counts)


def _range(name: str, value: Any) -> tuple[float, float]:
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise InputError(f"{name} must be two numbers, low and high, not {value!r}")
    low = number(f"the low end of {name}", value[0], 0, 1000)
    return low, number(f"the high end of {name}", value[1], low, 1000)


def _switch(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return value


def _path(name: str, value: Any) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise InputError(f"{name} must be the path of a file, not {value!r}")
    return Path(value)


def _choice(name: str, value: Any) -> str:
    one_of(name, value, get_args(Law if name == "demand" else DecimalMark))
    return str(value)


def _encoding(name: str, value: Any) -> str:
    try:
        "a".encode(value)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{name} must be a name such as cp1252, not {value!r}") from None
    return str(value)


_CHECKS = {
    "capacity": _quantity,
    "fleet": _fleet,
    "first": lambda name, value: whole_number(name, value, 1),
    "rescale": _range,
    "round": _switch,
    "matrix": _path,
    "demand": _choice,
    "dispersion": lambda name, value: number(name, value, 1, above=True),
    "history": _path,
    "unit": _quantity,
    "encoding": _encoding,
    "decimal": _choice,
}

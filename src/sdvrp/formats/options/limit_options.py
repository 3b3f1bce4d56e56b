"""The options that apply the limits on a route. Those on stops and distance are rules."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any

from sdvrp.support.checks import LARGEST_NUMBER, number, tidy
from sdvrp.support.errors import InputError
from sdvrp.support.options import Option


def load_limits(name: str, value: Any) -> dict[str, float]:
    """From `volume=18`, from several such, or from a mapping."""
    pairs: list[Any] = []
    if isinstance(value, Mapping):
        pairs = list(value.items())
    elif isinstance(value, Sequence):
        with suppress(AttributeError, ValueError):
            parts = (
                each.rpartition("=") for each in ([value] if isinstance(value, str) else value)
            )
            pairs = [(load, float(most)) for load, _, most in parts]
    if not pairs or not all(isinstance(load, str) and load.strip() for load, _ in pairs):
        raise InputError(f"{name} must be a heading and a number, as in volume=18, not {value!r}")
    limits = {
        load.strip(): tidy(number(f"the limit on {load}", most, 0, LARGEST_NUMBER))
        for load, most in pairs
    }
    if len(limits) < len(pairs):
        raise InputError(f"{name} must name each load once, not {value!r}")
    return limits


@dataclass(frozen=True, kw_only=True)
class LimitOptions:
    limits: Annotated[
        bool | None,
        Option(
            "Apply the limits in the files: stops, distance, further loads, who may serve whom, "
            "and a vehicle's own hours. --limit, --max-stops and --max-distance imply it."
        ),
    ] = None
    limit: Annotated[
        list[str] | str | Mapping[str, float] | None,
        Option(
            "A further load as heading=most, such as volume=18, for each type that states none. "
            "It may be repeated.",
            load_limits,
        ),
    ] = None

    @property
    def load_limits(self) -> dict[str, float]:
        return load_limits("limit", self.limit) if self.limit else {}

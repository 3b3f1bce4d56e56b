"""The settings that decide which plans are allowed and how failures are priced."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Literal

from sdvrp.support.checks import number, whole_number
from sdvrp.support.errors import InputError
from sdvrp.support.options import Option, check_options

RecourseRule = Literal["first-failure", "all-failures", "classical"]
Measure = Literal["length", "driven", "duration", "load", "stops"]
Leave = Literal["early", "late"]

MAX_SHARE_STEPS = 100

_counting = partial(whole_number, low=1)


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The rules of a problem. The defaults are the paper's model."""

    recourse: Annotated[
        RecourseRule,
        Option(
            "Which reloads the cost counts, when a vehicle runs out. Planners want all-failures, "
            "and the paper counts only a route's first."
        ),
    ] = "first-failure"
    confidence: Annotated[
        float,
        Option(
            "The least probability that a route's demand is at most twice its capacity.",
            partial(number, high=1, above=True),
        ),
    ] = 0.9
    share_steps: Annotated[
        int,
        Option(
            "1 forbids two vehicles to share a customer. With 10, they share in tenths.",
            partial(_counting, high=MAX_SHARE_STEPS),
        ),
    ] = 10
    max_load_factor: Annotated[
        float | None,
        Option(
            "1 makes a route's mean orders fit its vehicle, and 0.9 leaves a margin. "
            "Without it a route may be planned with nearly two loads, as in the paper.",
            partial(number, above=True),
        ),
    ] = None
    min_vehicles: Annotated[int | None, Option("The least number of routes.", _counting)] = None
    max_vehicles: Annotated[int | None, Option("The greatest number of routes.", _counting)] = None
    max_imbalance: Annotated[
        float | None, Option("The greatest standard deviation of the routes' work.", number)
    ] = None
    no_padding: Annotated[
        bool,
        Option(
            "Forbid detours that only make routes look even: each keeps its cheapest order.",
            negative="--padding",
        ),
    ] = False
    balance: Annotated[Measure, Option("What counts as a route's work.")] = "length"
    max_stops: Annotated[
        int | None, Option("The most visits on a route, for each type that states none.", _counting)
    ] = None
    max_distance: Annotated[
        float | None,
        Option(
            "The greatest planned length of a route, for each type that states none.",
            partial(number, above=True),
        ),
    ] = None
    trips: Annotated[
        int,
        Option("The most trips of one vehicle, for each type that states none.", _counting),
    ] = 1

    def __post_init__(self) -> None:
        check_options(self)
        if self.min_vehicles and self.max_vehicles and self.min_vehicles > self.max_vehicles:
            raise InputError(
                f"min_vehicles ({self.min_vehicles}) is above max_vehicles ({self.max_vehicles})"
            )

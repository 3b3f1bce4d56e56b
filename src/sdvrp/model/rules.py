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

    recourse: Annotated[RecourseRule, Option("Which failures the cost counts.")] = "first-failure"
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
            "Shares are multiples of one over this, so 1 forbids splits.",
            partial(_counting, high=MAX_SHARE_STEPS),
        ),
    ] = 10
    max_load_factor: Annotated[
        float | None,
        Option(
            "The greatest mean demand of a route, as a multiple of its capacity.",
            partial(number, above=True),
        ),
    ] = None
    min_vehicles: Annotated[int | None, Option("The least number of routes.", _counting)] = None
    max_vehicles: Annotated[int | None, Option("The greatest number of routes.", _counting)] = None
    max_imbalance: Annotated[
        float | None, Option("The greatest standard deviation of the routes' measure.", number)
    ] = None
    no_padding: Annotated[
        bool,
        Option(
            "Allow only routes that no other order of their visits makes cheaper.",
            negative="--padding",
        ),
    ] = False
    balance: Annotated[Measure, Option("The measure of a route that imbalance is taken of.")] = (
        "length"
    )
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

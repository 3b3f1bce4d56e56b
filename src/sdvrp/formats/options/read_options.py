"""The options that say how files become a problem."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from sdvrp.formats.files import PathLike
from sdvrp.formats.options import fleets, values
from sdvrp.formats.options.day_options import DayOptions
from sdvrp.formats.options.limit_options import LimitOptions
from sdvrp.formats.options.road_options import OF_ROADS, RoadOptions
from sdvrp.roads.address import Address
from sdvrp.support.checks import LARGEST_NUMBER, number, whole_number
from sdvrp.support.errors import InputError
from sdvrp.support.options import Option, among, declared

Law = Literal["poisson", "negative-binomial", "fixed"]
DecimalMark = Literal["point", "comma"]
HistoryModel = Literal["levels", "independent", "recorded"]
Missing = Literal["unknown", "zero"]

_OF_MEANS = ("demand", "dispersion", "rescale", "day_levels")
_OF_A_HISTORY = ("history", "history_days", "history_dates", "history_model", "missing")


@dataclass(frozen=True, kw_only=True)
class ReadOptions(LimitOptions, DayOptions, RoadOptions):
    """None leaves the choice to the file."""

    capacity: Annotated[
        float | None,
        Option(
            "What every vehicle holds, in the unit of the orders.",
            values.quantity,
            displaces=("fleet",),
        ),
    ] = None
    fleet: Annotated[
        PathLike | fleets.Fleet | None,
        Option(
            "Types of vehicle as capacity:count:fixed cost:rate, such as 70:6:120:1.5,100:2. "
            "Or a table or a benchmark file that lists them.",
            fleets.fleet,
            displaces=("capacity", "vehicle_costs"),
            names_a_file=True,
        ),
    ] = None
    vehicle_costs: Annotated[
        bool | None,
        Option(
            "Count the vehicles' fixed costs and rates, as by default.",
            negative="--no-vehicle-costs",
        ),
    ] = None
    first: Annotated[
        int | None, Option("Keep only this many customers.", partial(whole_number, low=1))
    ] = None
    rescale: Annotated[
        tuple[float, float] | Sequence[float] | None,
        Option(
            "LOW HIGH: stretch the means to run from LOW to HIGH times the largest capacity.",
            values.low_and_high,
            displaces=_OF_A_HISTORY,
        ),
    ] = None
    round: Annotated[
        bool | None,
        Option(
            "Round distances to whole numbers. By default the format decides.",
            negative="--no-round",
        ),
    ] = None
    matrix: Annotated[
        PathLike | None,
        Option(
            "Or your own table of distances, from each row to each column, or a list of pairs.",
            values.path,
            displaces=OF_ROADS,
            names_a_file=True,
        ),
    ] = None
    demand: Annotated[
        Law | None,
        Option("The law of demand. Default: poisson.", displaces=_OF_A_HISTORY),
    ] = None
    dispersion: Annotated[
        float | None,
        Option(
            "Variance over mean, above 1, for negative-binomial demand.",
            partial(number, low=1, above=True),
            displaces=("demand", *_OF_A_HISTORY),
        ),
    ] = None
    day_levels: Annotated[
        str | Mapping[float, float] | Sequence[tuple[float, float]] | None,
        Option(
            "Kinds of day as level:chance, such as 0.8:0.2,1:0.6,1.3:0.2. "
            "A level is a factor on every mean.",
            values.levels_of_days,
            displaces=_OF_A_HISTORY,
        ),
    ] = None
    growth: Annotated[
        float | None,
        Option(
            "A factor on every mean or recorded order, such as 1.2.",
            partial(number, low=0, high=values.LARGEST_FACTOR, above=True),
        ),
    ] = None
    history: Annotated[
        PathLike | None,
        Option(
            "Past orders: a list of customer, date and quantity, or a column for each day.",
            values.path,
            displaces=_OF_MEANS,
            names_a_file=True,
        ),
    ] = None
    history_days: Annotated[
        str | None,
        Option(
            "The days of the week that count in a history, such as mon-fri or mon,wed-fri.",
            values.days_of_the_week,
        ),
    ] = None
    history_dates: Annotated[
        str | None,
        Option(
            "The dates that count in a history, such as 2025-01-01..2025-03-31. "
            "Both ends are included, and either may be left out.",
            values.range_of_dates,
        ),
    ] = None
    history_model: Annotated[
        HistoryModel | None,
        Option(
            "How a history gives demand: as a few kinds of day, quiet or busy for everyone; "
            "for each customer alone; or as its very days. Default: levels, where it has days."
        ),
    ] = None
    missing: Annotated[
        Missing | None,
        Option(
            "What a customer's lack of a record means, on a day when others have one. "
            "Default: unknown."
        ),
    ] = None
    default_demand: Annotated[
        float | None,
        Option(
            "The mean demand of a customer that has none in the table or the history.",
            partial(number, low=0, high=LARGEST_NUMBER),
        ),
    ] = None
    unit: Annotated[
        float | None,
        Option("The real quantity that counts as one unit of demand.", values.quantity),
    ] = None
    depot: Annotated[
        list[str] | PathLike | int | Sequence[str | int] | None,
        Option(
            "The id of a row that is a depot, which may be repeated. Or a table of the depots.",
            values.ids_or_path,
            names_a_file=True,
        ),
    ] = None
    columns: Annotated[
        str | Mapping[str, str] | None,
        Option("Which heading is which column, such as id=Outlet,demand=Cases.", values.headings),
    ] = None
    sheet: Annotated[
        str | None,
        Option(
            "The customers' sheet in a workbook. Give any other table as book.xlsx#Sheet.",
            values.text,
        ),
    ] = None
    encoding: Annotated[
        str | None,
        Option("The encoding of files that are not Unicode, such as cp1250.", values.encoding),
    ] = None
    decimal: Annotated[
        DecimalMark | None, Option("The decimal mark, for tables whose numbers leave it open.")
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.capacity is not None and self.fleet is not None:
            raise InputError("give either --capacity or --fleet, not both")
        if self.has_roads and (self.matrix or self.round):
            flag = "--matrix" if self.matrix else "--round"
            raise InputError(f"--map and --osrm give the distances, so {flag} cannot go with them")
        if self.minimise == "time" and not self.has_driving_times:
            raise InputError("--minimise time needs --map, --osrm, --durations or --speed")
        for name in _OF_MEANS:
            if self.history is not None and getattr(self, name) is not None:
                flag = name.replace("_", "-")
                raise InputError(f"--history gives the demand, so --{flag} cannot go with it")
        for name in _OF_A_HISTORY:
            if self.history is None and getattr(self, name) is not None:
                flag = name.replace("_", "-")
                raise InputError(f"--{flag} is about the days of a history: give --history")
        if self.demand == "negative-binomial" and self.dispersion is None:
            raise InputError("negative-binomial demand needs --dispersion: variance over mean")
        if self.demand not in (None, "negative-binomial") and self.dispersion is not None:
            raise InputError(f"--dispersion is for negative-binomial demand, not {self.demand}")

    @property
    def has_driving_times(self) -> bool:
        return bool(self.has_roads or self.durations or self.speed)

    @property
    def unit_of_matrix(self) -> str | None:
        """As stated. A matrix that also gives the driving times is in their unit."""
        is_times = self.matrix is not None and self.matrix == self.durations
        return self.distance_unit or ((self.durations_unit or "min") if is_times else None)

    @property
    def depots(self) -> list[str]:
        """Their ids, or the one file that holds them."""
        given = self.depot if isinstance(self.depot, list) else [self.depot]
        return [str(each) for each in given if each is not None]

    @property
    def has_one_depot(self) -> bool:
        """Whether the first marked row is the only depot, as it was up to release 1.1.0."""
        return False

    @property
    def headings(self) -> dict[str, str]:
        """The heading that the user gave for each column."""
        return values.headings("columns", self.columns) if self.columns else {}

    @property
    def weekdays(self) -> frozenset[int] | None:
        """The days of the week that count, with Monday as 0."""
        return values.weekdays("history_days", self.history_days) if self.history_days else None

    @property
    def date_span(self) -> tuple[datetime.date, datetime.date] | None:
        """The first and the last date that count. A bare `..` lifts a saved plan's dates."""
        is_open = self.history_dates in (None, "..")
        return None if is_open else values.date_span("history_dates", self.history_dates)

    @property
    def choice_of_days(self) -> str:
        """The flags that leave some days of a history out, as a message names them."""
        flags = {"--history-days": self.weekdays, "--history-dates": self.date_span}
        return " and ".join(flag for flag, given in flags.items() if given)

    def without_history(self) -> Self:
        return replace(self, **dict.fromkeys(_OF_A_HISTORY))

    def saved(self) -> dict[str, Any]:
        """Those that were given, as JSON can hold them and any working folder can use them."""
        given = {each.name: getattr(self, each.name) for each in declared(self)}
        return {name: _as_saved(value) for name, value in given.items() if value is not None}


def _as_saved(value: Any) -> Any:
    if isinstance(value, Path):
        return str(value.absolute())
    return str(value) if isinstance(value, Address) else value


def not_displaced(settings: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a file's settings that can go with the options given beside it."""
    options = (each.option for each in declared(ReadOptions) if given.get(each.name) is not None)
    displaced = {name for option in options for name in option.displaces}
    if given.get("demand") in ("poisson", "fixed"):
        displaced.add("dispersion")
    if given.get("timed") is False:
        displaced.update(each.name for each in declared(DayOptions))
    elif among(DayOptions, given) and settings.get("timed") is False:
        displaced.add("timed")
    return {name: value for name, value in settings.items() if name not in displaced}


def named_files(options: Mapping[str, Any]) -> dict[str, PathLike]:
    """Those of some options that may name a file."""
    names = (each.name for each in declared(ReadOptions) if each.option.names_a_file)
    given = {name: options.get(name) for name in names}
    single = {name: x[0] if isinstance(x, list) and len(x) == 1 else x for name, x in given.items()}
    return {name: value for name, value in single.items() if isinstance(value, str | Path)}

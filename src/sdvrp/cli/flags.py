"""The arguments and groups of options that the commands share."""

from dataclasses import asdict, dataclass, make_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cyclopts import Group, Parameter

from sdvrp.formats.files import PathLike
from sdvrp.formats.options.day_options import DayOptions
from sdvrp.formats.options.limit_options import LimitOptions
from sdvrp.formats.options.read_options import ReadOptions, named_files
from sdvrp.formats.options.road_options import RoadOptions
from sdvrp.model.rules import Rules
from sdvrp.support.options import Declared, declared

PROBLEM, ROADS, DAY, LIMITS, RULES, SEARCH, OUTPUT = (
    Group(name, sort_key=order)
    for order, name in enumerate(
        (
            "The problem",
            "The roads",
            "The working day",
            "The limits on a route",
            "The rules",
            "The search",
            "The output",
        )
    )
)

Instance = Annotated[
    str,
    Parameter(help="A table of customers, a benchmark file, or a bundled case such as R-25."),
]
Alpha = Annotated[
    float, Parameter(group=RULES, help="The weight of cost against imbalance, from 0 to 1.")
]
PresetName = Annotated[
    Literal["tuned", "paper"], Parameter(group=SEARCH, help="The operators and their settings.")
]
Seconds = Annotated[
    float | None, Parameter(group=SEARCH, help="A limit on wall time, compilation apart.")
]
Seed = Annotated[int, Parameter(group=SEARCH, help="The seed of the random numbers.")]
Start = Annotated[
    Path | None,
    Parameter(group=SEARCH, help="A saved plan to start from. The table may have changed since."),
]
Json = Annotated[bool, Parameter(group=OUTPUT, help="Print one JSON document and nothing else.")]


@dataclass(frozen=True, kw_only=True)
class Options:
    def given(self) -> dict[str, Any]:
        """As keyword arguments, leaving to the library what the user has not stated."""
        return {name: value for name, value in asdict(self).items() if value is not None}

    def files(self) -> list[PathLike]:
        """The inputs that the options name."""
        return list(named_files(self.given()).values())


def flags_of(declaration: type, group: Group) -> type[Options]:
    """A flag for each declared option. None stands for one that is not given."""
    parts = (RoadOptions, ROADS), (DayOptions, DAY), (LimitOptions, LIMITS)

    def flag(each: Declared) -> tuple[str, Any, None]:
        default = f" Default: {each.default}." if each.default else ""
        shown = Parameter(
            help=each.option.help + default,
            negative=each.option.negative or (),
            group=next((own for part, own in parts if each in declared(part)), group),
        )
        return each.name, Annotated[each.type | None, shown], None

    flags = map(flag, declared(declaration))
    made = make_dataclass(declaration.__name__, flags, bases=(Options,), frozen=True, kw_only=True)
    made.__module__, made.__doc__ = __name__, None
    return Parameter(name="*", group=group)(made)


if TYPE_CHECKING:
    ProblemOptions = Options
    RuleOptions = Options
else:
    ProblemOptions, RuleOptions = flags_of(ReadOptions, PROBLEM), flags_of(Rules, RULES)


@Parameter(name="*", group=SEARCH)
@dataclass(frozen=True, kw_only=True)
class SearchOptions(Options):
    seconds: Seconds = None
    iterations: int | None = None
    """A limit on iterations. With it alone, the same seed gives the same plan."""
    seed: Seed = 1


@Parameter(name="*", group=SEARCH)
@dataclass(frozen=True, kw_only=True)
class WorkerOptions(Options):
    workers: int = 1
    """How many runs to make at once."""
    scheduler: str | None = None
    """The address of a Dask scheduler that makes the runs."""


@Parameter(name="*", group=OUTPUT)
@dataclass(frozen=True, kw_only=True)
class OutputOptions(Options):
    json: Json = False
    out: Path | None = None
    """Save the result: .json, .csv or .xlsx (a sheet for drivers), .geojson, .gpx or .sol."""
    plot: Path | None = None
    """Save a picture: .png, .svg or .pdf."""
    report: Path | None = None
    """Save a page that works offline: .html."""


# A group's default is an instance with nothing given.
PROBLEM_DEFAULTS, RULE_DEFAULTS = ProblemOptions(), RuleOptions()
SEARCH_DEFAULTS, WORKER_DEFAULTS = SearchOptions(), WorkerOptions()
OUTPUT_DEFAULTS = OutputOptions()

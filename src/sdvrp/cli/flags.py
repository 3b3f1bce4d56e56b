"""The arguments and groups of options that the commands share."""

from dataclasses import asdict, dataclass, make_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cyclopts import Group, Parameter

from sdvrp.formats.files import PathLike
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.model.rules import Rules
from sdvrp.support.options import Declared, declared

(
    _VEHICLES,
    OUTPUT,
    _HISTORY,
    _ROADS,
    _DAY,
    _LIMITS,
    BALANCE,
    SEARCH,
    REPLAN,
    _TABLES,
    _RESEARCH,
) = (
    Group(task, sort_key=order)
    for order, task in enumerate(
        (
            "Describe the vehicles",
            "Save the result",
            "Use past orders",
            "Drive on real roads",
            "Keep to the working day",
            "Keep the limits of vehicles and sites",
            "Share the work evenly",
            "Control the search",
            "Replan",
            "Say how a table is to be read",
            "Vary the model, for research",
        )
    )
)
# The options of the problem that serve each task, the commonest first. Any other is for research.
_TASKS = (
    (_VEHICLES, "capacity fleet max_load_factor recourse share_steps depot trips"),
    (_VEHICLES, "min_vehicles max_vehicles vehicle_costs"),
    (_HISTORY, "history history_days history_dates missing default_demand growth history_model"),
    (_ROADS, "map osrm profile matrix minimise distance_unit"),
    (_DAY, "shift service service_per_unit reload_time speed durations durations_unit"),
    (_DAY, "punctuality depart leave timed clock"),
    (_LIMITS, "limits limit max_stops max_distance"),
    (BALANCE, "balance max_imbalance no_padding"),
    (_TABLES, "columns sheet encoding decimal unit"),
)
_GROUP_OF = {name: group for group, names in _TASKS for name in names.split()}

Instance = Annotated[
    str,
    Parameter(
        help="A case.toml, a table of customers, a benchmark file, or a bundled case such as R-25."
    ),
]
Alpha = Annotated[
    float,
    Parameter(
        group=BALANCE, help="1 seeks the cheapest plan, 0 the most even, and 0.8 mostly the first."
    ),
]
PresetName = Annotated[
    Literal["tuned", "paper"], Parameter(group=SEARCH, help="Our own search, or the paper's.")
]
Seconds = Annotated[
    float | None, Parameter(group=SEARCH, help="How long to search. Compiling does not count.")
]
Seed = Annotated[int, Parameter(group=SEARCH, help="The seed of the random numbers.")]
Start = Annotated[
    Path | None,
    Parameter(group=REPLAN, help="A saved plan to start from. The table may have changed since."),
]
Json = Annotated[bool, Parameter(group=OUTPUT, help="Print one JSON document and nothing else.")]


@dataclass(frozen=True, kw_only=True)
class Options:
    def given(self) -> dict[str, Any]:
        """As keyword arguments, leaving to the library what the user has not stated."""
        return {name: value for name, value in asdict(self).items() if value is not None}

    def files(self, *instances: str) -> list[PathLike]:
        """The inputs: the instances, and what their cases and these options name."""
        from sdvrp.formats.case import open_case

        cases = (open_case(each, self.given()) for each in instances)
        return [*instances, *(file for case in cases for file in case.files)]


def flags_of(declaration: type) -> type[Options]:
    """A flag for each declared option. None stands for one that is not given."""
    rank = {name: place for place, name in enumerate(_GROUP_OF)}

    def flag(each: Declared) -> tuple[str, Any, None]:
        default = f" Default: {each.default}." if each.default else ""
        shown = Parameter(
            help=each.option.help + default,
            negative=each.option.negative or (),
            group=_GROUP_OF.get(each.name, _RESEARCH),
        )
        return each.name, Annotated[each.type | None, shown], None

    flags = map(flag, sorted(declared(declaration), key=lambda x: rank.get(x.name, len(rank))))
    made = make_dataclass(declaration.__name__, flags, bases=(Options,), frozen=True, kw_only=True)
    made.__module__, made.__doc__ = __name__, None
    return Parameter(name="*")(made)


if TYPE_CHECKING:
    ProblemOptions = Options
    RuleOptions = Options
else:
    ProblemOptions, RuleOptions = flags_of(ReadOptions), flags_of(Rules)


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
    """Save a web page with the map, and a sheet to print for each driver: .html."""


# A group's default is an instance with nothing given.
PROBLEM_DEFAULTS, RULE_DEFAULTS = ProblemOptions(), RuleOptions()
SEARCH_DEFAULTS, WORKER_DEFAULTS = SearchOptions(), WorkerOptions()
OUTPUT_DEFAULTS = OutputOptions()

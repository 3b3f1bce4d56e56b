"""The arguments and groups of options that the commands share."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from cyclopts import Group, Parameter

PROBLEM, RULES, SEARCH, OUTPUT = (
    Group(name, sort_key=order)
    for order, name in enumerate(("The problem", "The rules", "The search", "The output"))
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
Start = Annotated[Path | None, Parameter(group=SEARCH, help="A saved plan to start from.")]
Json = Annotated[bool, Parameter(group=OUTPUT, help="Print one JSON document and nothing else.")]


@dataclass(frozen=True, kw_only=True)
class Options:
    def given(self) -> dict[str, Any]:
        """As keyword arguments, leaving to the library what the user has not stated."""
        return {name: value for name, value in asdict(self).items() if value is not None}


@Parameter(name="*", group=PROBLEM)
@dataclass(frozen=True, kw_only=True)
class ProblemOptions(Options):
    capacity: float | None = None
    """The capacity of every vehicle, in place of the file's."""
    fleet: str | None = None
    """Capacities and counts, such as 70:6,100:2."""
    first: int | None = None
    """Keep only this many customers."""
    rescale: tuple[float, float] | None = None
    """LOW HIGH: stretch the means to run from LOW to HIGH times the capacity."""
    round: Annotated[bool | None, Parameter(negative="--no-round")] = None
    """Round distances to whole numbers. By default the format decides."""
    matrix: Path | None = None
    """A table of distances, with the ids along its first row and column. A row is "from"."""
    demand: Literal["poisson", "negative-binomial", "fixed"] | None = None
    """The law of demand. Default: poisson."""
    dispersion: float | None = None
    """Variance over mean, above 1, for negative-binomial demand."""
    history: Path | None = None
    """A table of observed demands: id, date, demand, or a column for each day."""
    unit: float | None = None
    """The real quantity that counts as one unit of demand."""
    encoding: str | None = None
    """The encoding of files that are not Unicode, such as cp1250."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, for tables whose numbers leave it open."""
    depot: str | None = None
    """The id of the row that is the depot, or a table of one row that holds it."""
    columns: str | None = None
    """Which heading is which column, such as id=Outlet,demand=Cases."""
    sheet: str | None = None
    """The customers' sheet in a workbook. Give any other table as book.xlsx#Sheet."""
    history_days: str | None = None
    """The days of the week that count in a history, such as mon-fri or mon,wed-fri."""


@Parameter(name="*", group=RULES)
@dataclass(frozen=True, kw_only=True)
class RuleOptions(Options):
    recourse: Literal["first-failure", "all-failures", "classical"] | None = None
    """Which failures the cost counts. Default: first-failure."""
    confidence: float | None = None
    """The least probability that a route's demand is at most twice its capacity. Default: 0.9."""
    max_load_factor: float | None = None
    """The greatest mean demand of a route, as a multiple of its capacity."""
    share_steps: int | None = None
    """Shares are multiples of one over this, so 1 forbids splits. Default: 10."""
    min_vehicles: int | None = None
    """The least number of routes."""
    max_vehicles: int | None = None
    """The greatest number of routes."""
    max_imbalance: float | None = None
    """The greatest standard deviation of the routes' lengths."""
    no_padding: Annotated[bool | None, Parameter(negative="--padding")] = None
    """Allow only routes that no other order of their visits makes cheaper."""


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
    """Save the result: .json, .csv (a sheet for drivers) or .sol."""
    plot: Path | None = None
    """Save a picture: .png, .svg or .pdf."""
    report: Path | None = None
    """Save a page that works offline: .html."""


# A group's default is an instance with nothing given.
PROBLEM_DEFAULTS, RULE_DEFAULTS = ProblemOptions(), RuleOptions()
SEARCH_DEFAULTS, WORKER_DEFAULTS = SearchOptions(), WorkerOptions()
OUTPUT_DEFAULTS = OutputOptions()

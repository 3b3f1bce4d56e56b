"""What the evaluator, the simulator and the solvers return."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, NamedTuple, Self

from sdvrp.model.changes import Changes
from sdvrp.model.fleet import route_cost
from sdvrp.model.limits import LIMIT_TOLERANCE
from sdvrp.model.plan import Plan, Route, cut_into_trips
from sdvrp.model.problem import Problem, driven_by, vehicle_of
from sdvrp.support.arrays import Floats
from sdvrp.support.frozen import FrozenDict

Progress = Callable[[float | None, str], object]
"""Told now and then how much of a long job is done (0 to 1, or None if unknown), with a note."""


class PricedVisit(NamedTuple):
    customer: int
    share: float
    distance: float
    """From the previous stop, by way of the depot if a trip begins here."""
    cumulative_mean: float
    """The trip's mean demand up to and including this visit."""
    type1: float
    """The expected number of times that demand exceeds what is left: under `first-failure`,
    a probability."""
    type2: float
    """The same for demand that equals what is left."""
    type1_cost: float
    """The price of one type I failure here."""
    type2_cost: float

    @property
    def recourse(self) -> float:
        return self.type1 * self.type1_cost + self.type2 * self.type2_cost


class TimedVisit(NamedTuple):
    """A visit's expected times, in minutes and in the order in which they pass."""

    driving: float
    """From the previous stop, by the direct road, or by way of the depot if a trip begins here."""
    arrival: float
    on_time: float
    """The chance of arriving by the end of the window."""
    waiting: float
    service: float
    reloading: float
    """What reloads here, or on the way to the next stop, add. Loading for a next trip counts."""


@dataclass(frozen=True, kw_only=True)
class Timetable:
    """A route's day, in minutes. Each reload takes time, whichever of them the cost counts."""

    start: float
    visits: tuple[TimedVisit, ...]
    driving: float
    """Along the planned route, the way home included."""
    duration: float
    """Expected, from the start to the end."""
    deadline: float
    """The end of the shift or the depot's closing, whichever is first."""
    on_time: float
    """The chance of ending by the deadline."""
    return_spread: tuple[float, float, float]
    """The times by which it is back on 5%, 50% and 95% of days."""

    @property
    def waiting(self) -> float:
        return math.fsum(visit.waiting for visit in self.visits)

    @property
    def service(self) -> float:
        return math.fsum(visit.service for visit in self.visits)

    @property
    def reloading(self) -> float:
        return math.fsum(visit.reloading for visit in self.visits)


class LimitUse(NamedTuple):
    """How near a route is to one of its limits."""

    name: str
    """Either "stops", "distance" or the name of a further load."""
    used: float
    limit: float

    @property
    def is_broken(self) -> bool:
        return self.used > self.limit + LIMIT_TOLERANCE


@dataclass(frozen=True, kw_only=True)
class PricedRoute:
    capacity: int
    visits: tuple[PricedVisit, ...]
    length: float
    recourse: float
    all_failures_recourse: float
    load: float
    """The route's mean demand."""
    failure_probability: float
    """The chance that its vehicle has to reload at least once. A planned return is no reload."""
    confidence: float
    """The chance that demand is at most twice the capacity, on its worst trip."""
    vehicle: str
    """The name of its type."""
    fixed_cost: float
    rate: float
    measure: float
    """What the problem balances, such as its length."""
    timetable: Timetable | None
    """None without a working day, or where a road is missing."""
    reloads: tuple[float, ...] = ()
    """For each visit, how often the vehicle reloads there or on its way to the next customer, on a
    mean day. Every reload counts, under any rule, and coming home exactly empty is none."""
    loads: Mapping[str, float] = field(default_factory=FrozenDict)
    """The sum of each further load, on its fullest trip."""
    limits: tuple[LimitUse, ...] = ()
    """One for each limit that its type has on stops, distance or a further load."""
    depot: int = 0
    """The node of its home."""
    trips: tuple[int, ...] = ()
    """For each visit, its trip, counted from 1. Empty for a route of one trip."""

    @property
    def by_trip(self) -> tuple[tuple[PricedVisit, ...], ...]:
        """The visits of each trip."""
        return cut_into_trips(self.visits, self.trips)

    @property
    def cost(self) -> float:
        return self._priced(self.recourse)

    @property
    def all_failures_cost(self) -> float:
        return self._priced(self.all_failures_recourse)

    def _priced(self, recourse: float) -> float:
        if self.length == math.inf:
            return math.inf
        return route_cost(self.fixed_cost, self.rate, self.length + recourse)


def as_planned(problem: Problem, route: PricedRoute) -> Route:
    visits = [visit[:2] for visit in route.visits]
    return driven_by(problem, vehicle_of(problem, route), visits, route.trips)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """A plan with its exact price."""

    problem: Problem
    plan: Plan
    alpha: float
    routes: tuple[PricedRoute, ...]
    cost: float
    """Travel plus expected recourse, at the vehicles' rates and with their fixed costs."""
    travel: float
    recourse: float
    all_failures_cost: float
    """The cost with every failure counted: what the fleet really drives on average."""
    imbalance: float
    """The standard deviation of the routes' measure."""
    objective: float
    padding: float
    """The cost that reordering visits within their routes would save."""
    violations: tuple[str, ...]
    """One sentence for each rule that the plan breaks."""
    solver_settings: Mapping[str, Any] = field(default_factory=dict)
    """The options of the solver that found the plan, such as its seed."""
    changes: Changes | None = None
    """Who was added, removed and moved, if the solver was given a starting plan."""

    @property
    def fixed_cost(self) -> float:
        """With `driving_cost` and `reload_cost`, it makes up `cost`."""
        return math.fsum(route.fixed_cost for route in self.routes)

    @property
    def driving_cost(self) -> float:
        return math.fsum(route.rate * route.length for route in self.routes)

    @property
    def reload_cost(self) -> float:
        return math.fsum(route.rate * route.recourse for route in self.routes)

    @classmethod
    def _extending(cls, result: "Result", **more: Any) -> Self:
        """`result` as this subclass, with its further fields."""
        return cls(**{each.name: getattr(result, each.name) for each in fields(Result)} | more)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__} {self.problem.name}: {len(self.routes)} routes, "
            f"cost {self.cost:.2f}, imbalance {self.imbalance:.2f}>"
        )

    def __str__(self) -> str:
        from sdvrp.report.terminal.printing import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from sdvrp.report.terminal.printing import as_html

        return as_html(self)


class Moment(NamedTuple):
    """A moment of a search. Its figures are the search's own, close to the evaluator's."""

    iteration: int
    seconds: float
    current_objective: float
    best_objective: float
    best_cost: float
    best_imbalance: float
    weights: tuple[float, ...]
    """The operators' weights, in the order of `SolveResult.operators`."""


class OperatorUse(NamedTuple):
    name: str
    kind: str
    """Either "removal" or "insertion"."""
    uses: int
    weight: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SolveResult(Result):
    """The best plan of a search, and how the search went."""

    iterations: int
    seconds: float
    history: tuple[Moment, ...]
    """Up to about 1,000 moments, from the first plan to the last iteration."""
    operators: tuple[OperatorUse, ...]
    interrupted: bool
    """Ctrl-C ended the search."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExactResult(Result):
    """The best plan of a MIP, and what was proven.

    With no plan, `routes` is empty and `cost`, `objective` and `gap` are infinite.
    """

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    bound: float
    """A proven lower bound on `objective`."""
    gap: float
    """(objective − bound) / max(objective, scale / 100), where the scale is the cost of the
    shortest way to the farthest customer and back. `optimal` means at most 1e-6."""
    formulation: str
    reason: str
    """Why the status is not `optimal`, in a sentence; empty if it is."""
    seconds: float
    interrupted: bool


class SimulatedVisit(NamedTuple):
    name: str
    """The customer's id."""
    arrival: float
    """The mean over the days."""
    on_time: float
    """The share of the days."""


class SimulatedRoute(NamedTuple):
    """A route's mean times over the days, and its shares of them on time."""

    start: float
    duration: float
    on_time: float
    visits: tuple[SimulatedVisit, ...]
    model: Timetable
    """What the evaluator expects."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Simulation:
    """What a plan cost on random days, every failure counted, and how punctual it was."""

    days: int
    mean: float
    standard_error: float
    standard_deviation: float
    percentile_95: float
    mean_under_rule: float
    """The mean of the failures that the problem's rule counts: it estimates `Result.cost`."""
    costs: Floats = field(repr=False)
    """Each day's cost."""
    reloads: float = math.nan
    """How often vehicles reload on a mean day, all routes together."""
    routes: tuple[SimulatedRoute, ...] = field(default=(), repr=False)
    """Empty without a working day, or where a road is missing."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Replay(Simulation):
    """What a plan cost on the recorded days of a history, and what the model expects."""

    model: Simulation
    """Independent customers. Its means are exact, and its spread is that of random days."""
    day_names: tuple[str, ...] = field(repr=False)
    """The day of each of the `costs`."""
    missing_records: int
    """How often a customer had no record for a day, and was given its mean order."""
    split_customers: int
    """How many customers' orders were divided by their shares."""

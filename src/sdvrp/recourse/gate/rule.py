"""What a rule for a route brings, and what it is shown of the route."""

from collections.abc import Iterator
from typing import ClassVar, NamedTuple, Protocol, Self

from sdvrp.model.problem import Problem
from sdvrp.model.result import LimitUse, PricedRoute
from sdvrp.recourse.estimates.ledger import Ledger
from sdvrp.recourse.portions import Portion, Portions
from sdvrp.support.compiled import Bundle, inline

END = -1


class Cargo(NamedTuple):
    """The sums over the visits of one trip, which a solver knows without walking it."""

    vehicle: int
    """The index of its type."""
    load: float
    variance: float
    stops: int
    splits: int
    key: int
    """A hash of the visits, in any order."""
    trips: int
    """How many its vehicle makes, this one included."""
    other_stops: int
    """On the others."""


class RouteView(Protocol):
    """One trip of a route, as a solver shows it. Most routes have no other.

    Its stops run from `first()`, by `following`, until `END`.
    """

    def cargo(self) -> Cargo: ...
    def first(self) -> int: ...
    def following(self, stop: int) -> int: ...
    def portion(self, stop: int) -> Portion: ...
    def trip(self, number: int) -> "RouteView":
        """Any of the route's trips, counted from 0."""


class Rule(Bundle):
    """A rule that allows every route. A real one overrides what it needs, and holds its data."""

    depends_on_order: ClassVar[bool] = False
    """Whether it may allow some orders of a set of visits, and bar others."""
    favours_short_orders: ClassVar[bool] = False
    """Whether it mostly allows the cheapest order if it allows any, unlike time windows."""
    bars_supersets: ClassVar[bool] = False
    """Whether visits that it bars stay barred when others join them. A proof then lists fewer."""

    @staticmethod
    def applies(problem: Problem) -> bool:
        """Only a problem to which it applies compiles it."""
        return True

    @classmethod
    def title(cls) -> str:
        """What a message calls it."""
        return f"the rule {cls.__name__}"

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        return cls()

    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        """For `violations`: each way in which a route breaks it, to follow the words "Route 3"."""
        yield from ()

    def ledgers(self) -> Iterator[Ledger]:
        """Those of the rules in it that a sample screens."""
        yield from ()

    @inline
    def has_room(self, cargo: Cargo) -> bool:
        """The check of a rule that sums decide. Solvers ask this first, and most often."""
        return True

    @inline
    def allows(self, route: RouteView) -> bool:
        """The check of a rule that has to look at the visits."""
        return True

    @inline
    def rules_out(self, route: RouteView) -> bool:
        """A quick sign that `allows` would refuse this route, which may miss some."""
        return False


def on_trip(route: PricedRoute, number: int) -> str:
    """For a sentence about one trip, where there is more than one."""
    return f" on trip {number}" * bool(route.trips)


def excess(use: LimitUse) -> str:
    over = f"{use.used - use.limit:.6g} more than its limit of {use.limit:.15g}"
    return f"{unlike(use.used, use.limit)}, {over}"


def unlike(value: float, limit: float) -> str:
    """A figure with enough digits to show on which side of a limit it lies."""
    texts = (f"{value:.{digits}g}" for digits in range(6, 18))
    return next((text for text in texts if (float(text) - limit) * (value - limit) > 0), str(value))

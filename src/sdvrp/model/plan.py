"""Plans: who drives to whom, in which order, with which share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, TypeVar

from sdvrp.support.checks import number, whole_number
from sdvrp.support.errors import InputError


class Visit(NamedTuple):
    customer: int
    """The customer's node, from 1 to n. `problem.ids[customer]` is its name."""
    share: float = 1.0


VisitLike = int | tuple[int, float]
Item = TypeVar("Item")


@dataclass(frozen=True, init=False)
class Route:
    """Visits in driving order, from the depot and back: `Route([1, 2, (3, 0.5)])`.

    The capacity may be left out where the problem has only one. `vehicle` is the name of a type,
    and `depot` the node of its home. Each is needed only where the type is otherwise left open.

    A vehicle that goes out more than once has a trip for each visit, counted from 1:
    `Route([1, 2, 3], trips=[1, 1, 2])` goes home between customers 2 and 3.
    """

    visits: tuple[Visit, ...]
    capacity: int | None
    vehicle: str | None
    depot: int | None = None
    trips: tuple[int, ...] = ()
    """Empty for a route of one trip."""

    def __init__(
        self,
        visits: Iterable[VisitLike],
        capacity: int | None = None,
        vehicle: str | None = None,
        *,
        depot: int | None = None,
        trips: Iterable[int] = (),
    ) -> None:
        if capacity is not None:
            capacity = whole_number("a route's capacity", capacity, 1)
        if not isinstance(visits, Iterable):
            raise InputError(f"a route must be a list of visits, not {visits!r}")
        if not isinstance(vehicle, str | None):
            raise InputError(f"a route's vehicle must be the name of a type, not {vehicle!r}")
        vars(self).update(visits=tuple(map(_visit, visits)), capacity=capacity, vehicle=vehicle)
        depot = None if depot is None else whole_number("a route's depot", depot)
        vars(self).update(depot=depot, trips=_trips(trips, len(self.visits)))

    @property
    def customers(self) -> tuple[int, ...]:
        return tuple(visit.customer for visit in self.visits)

    @property
    def by_trip(self) -> tuple[tuple[Visit, ...], ...]:
        """The visits of each trip."""
        return cut_into_trips(self.visits, self.trips)

    def __repr__(self) -> str:
        rare = f", depot={self.depot}" * (self.depot is not None)
        rare += f", trips={self.trips}" * bool(self.trips)
        return (
            f"Route(visits={self.visits}, capacity={self.capacity}, vehicle={self.vehicle!r}{rare})"
        )


def nodes_of(route: Route, depot: int) -> list[int]:
    """In driving order, with the depot before and after each trip."""
    return [
        depot,
        *(node for trip in route.by_trip for node in (*(v.customer for v in trip), depot)),
    ]


def cut_into_trips(items: Sequence[Item], trips: Sequence[int]) -> tuple[tuple[Item, ...], ...]:
    """Anything that a route has one of for each visit."""
    if items and not trips:
        return (tuple(items),)
    numbered = zip(trips, items, strict=True)
    return tuple(tuple(item for _, item in trip) for _, trip in groupby(numbered, itemgetter(0)))


@dataclass(frozen=True, init=False)
class Plan:
    """The routes in use: `Plan([[1, 2, (3, 0.5)], [(3, 0.5)]])`. Empty routes are dropped."""

    routes: tuple[Route, ...]

    def __init__(self, routes: Iterable[Route | Iterable[VisitLike]]) -> None:
        given = (route if isinstance(route, Route) else Route(route) for route in routes)
        vars(self).update(routes=tuple(route for route in given if route.visits))


def _trips(given: Iterable[int], visits: int) -> tuple[int, ...]:
    """Numbered anew, so that no trip is empty."""
    if not isinstance(given, Iterable):
        raise InputError(f"a route's trips must be a number for each visit, not {given!r}")
    numbers = [whole_number("a trip", each, 1) for each in given]
    if numbers and (len(numbers) != visits or numbers != sorted(numbers)):
        raise InputError("a route's trips must be a number for each visit, in rising order")
    distinct = sorted(set(numbers))
    return tuple(1 + distinct.index(each) for each in numbers) if len(distinct) > 1 else ()


def _visit(visit: VisitLike) -> Visit:
    pair = visit if isinstance(visit, tuple | list) else (visit, 1.0)
    if len(pair) != 2:
        raise InputError(f"a visit must be a customer or (customer, share), not {visit!r}")
    customer, share = pair
    return Visit(
        whole_number("a customer", customer, 1), number("a share", share, 0, 1, above=True)
    )

"""Plans: who drives to whom, in which order, with which share."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from sdvrp.support.checks import number, whole_number
from sdvrp.support.errors import InputError


class Visit(NamedTuple):
    customer: int
    """The customer's node, from 1 to n. `problem.ids[customer]` is its name."""
    share: float = 1.0


VisitLike = int | tuple[int, float]


@dataclass(frozen=True, init=False)
class Route:
    """Visits in driving order, from the depot and back: `Route([1, 2, (3, 0.5)])`.

    The capacity may be left out where the problem has only one. `vehicle` is the name of a type,
    and is needed only where the capacity leaves the type open.
    """

    visits: tuple[Visit, ...]
    capacity: int | None
    vehicle: str | None

    def __init__(
        self, visits: Iterable[VisitLike], capacity: int | None = None, vehicle: str | None = None
    ) -> None:
        if capacity is not None:
            capacity = whole_number("a route's capacity", capacity, 1)
        if not isinstance(visits, Iterable):
            raise InputError(f"a route must be a list of visits, not {visits!r}")
        if not isinstance(vehicle, str | None):
            raise InputError(f"a route's vehicle must be the name of a type, not {vehicle!r}")
        vars(self).update(visits=tuple(map(_visit, visits)), capacity=capacity, vehicle=vehicle)

    @property
    def customers(self) -> tuple[int, ...]:
        return tuple(visit.customer for visit in self.visits)


@dataclass(frozen=True, init=False)
class Plan:
    """The routes in use: `Plan([[1, 2, (3, 0.5)], [(3, 0.5)]])`. Empty routes are dropped."""

    routes: tuple[Route, ...]

    def __init__(self, routes: Iterable[Route | Iterable[VisitLike]]) -> None:
        given = (route if isinstance(route, Route) else Route(route) for route in routes)
        vars(self).update(routes=tuple(route for route in given if route.visits))


def _visit(visit: VisitLike) -> Visit:
    pair = visit if isinstance(visit, tuple | list) else (visit, 1.0)
    if len(pair) != 2:
        raise InputError(f"a visit must be a customer or (customer, share), not {visit!r}")
    customer, share = pair
    return Visit(
        whole_number("a customer", customer, 1), number("a share", share, 0, 1, above=True)
    )

"""An earlier plan, for a table that may have changed since, and what a new plan changes in it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from sdvrp.model.plan import Route


class Start(NamedTuple):
    """An earlier plan in the nodes of today's problem. It may break any rule."""

    routes: tuple[Route, ...]
    """Less the customers who are gone, so some may be empty. One whose vehicle is gone too
    states none."""
    labels: tuple[str, ...]
    """Each route's number, or whatever its file called it."""
    removed: tuple[str, ...] = ()
    """The ids of those who are gone."""

    @staticmethod
    def of(routes: Sequence[Route]) -> "Start":
        return Start(tuple(routes), tuple(str(number) for number in range(1, len(routes) + 1)))

    @property
    def numbers(self) -> list[int]:
        numbers = [int(x) if x.isdecimal() and len(x) < 10 else 0 for x in self.labels]
        is_numbered = all(numbers) and len(set(numbers)) == len(numbers)
        return numbers if is_numbered else list(range(1, len(numbers) + 1))


class Move(NamedTuple):
    customer: str
    before: tuple[str, ...]
    """The label of its route in the starting plan, or of both if it was split."""
    after: tuple[int, ...]
    """The same numbers in the new plan."""


class Changes(NamedTuple):
    """How a plan differs from the one that it started from. Customers go by their ids."""

    added: tuple[str, ...]
    removed: tuple[str, ...]
    moves: tuple[Move, ...]
    renumbered: tuple[tuple[str, int], ...]
    """The routes that go on under another number: each one's old label, and its new number."""

    @property
    def moved(self) -> tuple[str, ...]:
        """Those who are on another route. Another place on the same route is no move."""
        return tuple(move.customer for move in self.moves)


def compare(start: Start, routes: Sequence[Route], ids: Sequence[str]) -> tuple[list[int], Changes]:
    """The order in which the new routes keep the old numbers, and what has changed.

    Numbers have no gaps, so a route whose number is now too high takes one that has come free.
    """
    heirs, numbers = heirs_of(start.routes, routes), start.numbers
    places = {numbers[old]: new for old, new in heirs.items() if numbers[old] <= len(routes)}
    others = iter(sorted(set(range(len(routes))) - set(places.values())))
    order = [places[k] if k in places else next(others) for k in range(1, len(routes) + 1)]
    number_of = {new: number for number, new in enumerate(order, 1)}
    before, after = _routes_of(start.routes), _routes_of(routes)
    moves = (
        Move(
            ids[customer],
            tuple(start.labels[old] for old in before[customer]),
            tuple(sorted(number_of[new] for new in after[customer])),
        )
        for customer in sorted(before.keys() & after.keys())
        if {heirs.get(old) for old in before[customer]} != set(after[customer])
    )
    renumbered = ((start.labels[old], number_of[new]) for old, new in sorted(heirs.items()))
    return order, Changes(
        added=tuple(ids[customer] for customer in sorted(after.keys() - before.keys())),
        removed=start.removed,
        moves=tuple(moves),
        renumbered=tuple((label, k) for label, k in renumbered if label != str(k)),
    )


def heirs_of(old: Sequence[Route], new: Sequence[Route]) -> dict[int, int]:
    """For each old route, the new one that carries it on. Who has most of it has first claim."""
    before, after = _routes_of(old), _routes_of(new)
    shared, unmoved = Counter[tuple[int, int]](), defaultdict[tuple[int, int], float](float)
    for customer in sorted(before.keys() & after.keys()):
        ones, others = before[customer], after[customer]
        for pair in product(ones, others):
            shared[pair] += 1
            unmoved[pair] += (len(ones) == len(others)) / len(ones)  # a new split is a move anyhow

    def claim(pair: tuple[int, int]) -> tuple[float, ...]:
        one, other, common = old[pair[0]], new[pair[1]], shared[pair]
        has_vehicle = (one.capacity, one.vehicle, one.depot) == (
            other.capacity,
            other.vehicle,
            other.depot,
        )
        is_same, has_most = one.visits == other.visits, 2 * common > len(one.visits)
        likeness = common, has_vehicle, common / len(other.visits)
        return is_same, has_most, unmoved[pair], *likeness, -pair[0]

    heirs: dict[int, int] = {}
    taken = set()
    for one, other in sorted(shared, key=claim, reverse=True):
        if one not in heirs and other not in taken:
            heirs[one] = other
            taken.add(other)
    return heirs


def _routes_of(routes: Sequence[Route]) -> dict[int, list[int]]:
    """For each customer, the indices of its routes."""
    found = defaultdict[int, list[int]](list)
    for index, route in enumerate(routes):
        for customer in dict.fromkeys(route.customers):
            found[customer].append(index)
    return dict(found)

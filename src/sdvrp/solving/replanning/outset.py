"""The earlier routes as tours, with sound shares and no more vehicles than there are."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from sdvrp.formats.ids import loose
from sdvrp.model.changes import Start
from sdvrp.model.plan import Plan, Visit
from sdvrp.model.problem import Problem, vehicle_of
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.gate.one_split import SHARE_TOLERANCE
from sdvrp.recourse.limits import most_vehicles
from sdvrp.solving.replanning.tours import Tour, Tours, joined
from sdvrp.support.errors import InputError
from sdvrp.support.messages import quoted, some


class Outset(NamedTuple):
    tours: tuple[Tour, ...]
    """One for each route of the start."""
    kept: frozenset[int]
    """The indices of those that must not change."""
    pinned: frozenset[int]
    """The customers of those. One may have its other visit on a route that is not kept."""


def outset_of(maker: Tours, start: Start, keep: Iterable[int | str]) -> Outset:
    kept = frozenset(_index(start, label) for label in keep)
    kept = frozenset(index for index in kept if start.routes[index].visits)
    visits = _with_sound_shares(maker.problem, start, kept)
    vehicles = _vehicles_at_hand(maker.problem, start, visits, kept)
    tours = tuple(map(maker.tour, vehicles, visits))
    for index in sorted(kept):
        if fault := _fault(maker.problem, start, index, tours[index]):
            raise InputError(f"route {start.labels[index]} cannot be kept: {fault}")
    return Outset(tours, kept, frozenset(x for index in kept for x in tours[index].customers))


def _index(start: Start, label: int | str) -> int:
    for spelling in (str, loose):
        labels = list(map(spelling, start.labels))
        if (wanted := spelling(str(label).strip())) in labels:
            return labels.index(wanted)
    raise InputError(
        f"there is no route {quoted(label)} to keep; the starting plan has {some(start.labels, 20)}"
    )


def _with_sound_shares(
    problem: Problem, start: Start, kept: Collection[int]
) -> list[tuple[Visit, ...]]:
    """Each customer stays on the one or two trips that had most of it, with shares on the grid."""
    had = defaultdict[int, dict[tuple[int, int], float]](dict)
    for index, route in enumerate(start.routes):
        for number, trip in enumerate(route.by_trip):
            for customer, share in trip:
                had[customer][index, number] = had[customer].get((index, number), 0) + share
    steps, shares = problem.rules.share_steps, defaultdict[tuple[int, int], dict[int, float]](dict)
    for customer, own in had.items():
        one, *others = sorted(own, key=lambda trip: (trip[0] not in kept, -own[trip]))
        taken = max(min(round(own[one] * steps), steps), 1) if others else steps
        shares[one][customer] = taken / steps
        if taken < steps:
            shares[others[0]][customer] = (steps - taken) / steps

    def sound(trip: Sequence[Visit], own: dict[int, float]) -> list[Visit]:
        return [Visit(x, own[x]) for x in dict.fromkeys(x for x, _ in trip) if x in own]

    return [
        joined(filter(None, (sound(x, shares[index, k]) for k, x in enumerate(route.by_trip))))
        for index, route in enumerate(start.routes)
    ]


def _vehicles_at_hand(
    problem: Problem, start: Start, visits: Sequence[Sequence[Visit]], kept: Collection[int]
) -> list[int | None]:
    """Where there are too few, the routes with the fewest visits go without."""
    vehicles: list[int | None] = [None] * len(visits)
    in_use, most = Counter[int](), most_vehicles(problem)
    for index in sorted(range(len(visits)), key=lambda x: (x not in kept, -len(visits[x]))):
        route = start.routes[index]
        if route.capacity is None and len(problem.vehicles) > 1:
            continue
        kind = problem.vehicles.index(vehicle_of(problem, route)) if route.capacity else 0
        is_spare = in_use[kind] < (problem.vehicles[kind].count or most) and in_use.total() < most
        if is_spare and visits[index]:
            vehicles[index] = kind
            in_use[kind] += 1
    return vehicles


def _fault(problem: Problem, start: Start, index: int, tour: Tour) -> str:
    """Why a route cannot stay as it is. Blank if it can."""
    for (customer, share), sound in zip_longest(joined(start.routes[index].by_trip), tour.visits):
        if (
            sound is None
            or sound.customer != customer
            or abs(sound.share - share) > SHARE_TOLERANCE
        ):
            return (
                f"the visits to {problem.ids[customer]} must be on one trip or two, with shares "
                f"that sum to 1 in steps of 1/{problem.rules.share_steps}"
            )
    if tour.vehicle is None:
        return "the fleet has no vehicle of its type left for it"
    alone = evaluate(problem, Plan([tour.route]))
    faults = [x.replace("Route 1", "it", 1) for x in alone.violations if x.startswith("Route 1 ")]
    if problem.rules.no_padding and alone.padding:
        faults.append("another order of its visits is cheaper, and padding is forbidden")
    return faults[0].removesuffix(".") if faults else ""

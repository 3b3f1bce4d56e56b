"""The checks that every solver makes first. Each refuses only a problem that has no plan."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import LIMIT_TOLERANCE, has_limits, limits_of, load_amounts, who_may_serve
from sdvrp.model.problem import Problem
from sdvrp.recourse.limits import least_vehicles, load_limit, most_vehicles
from sdvrp.recourse.no_plan.unservable import require_servable
from sdvrp.recourse.timing.reach import require_reachable
from sdvrp.support.arrays import Integers
from sdvrp.support.errors import InfeasibleError


def require_possible(problem: Problem) -> None:
    """Raise InfeasibleError, with the reason, if counting or one customer rules out every plan."""
    if is_limited := has_limits(problem) or len(problem.depots) > 1:
        require_servable(problem)
    least, most = least_vehicles(problem), most_vehicles(problem)
    if least > most:
        raise InfeasibleError(f"the demand takes at least {least} vehicles, but {most} may be used")
    if (problem.rules.min_vehicles or 0) > most:
        raise InfeasibleError(
            f"no plan has {problem.rules.min_vehicles} routes: "
            f"these customers and vehicles make {most} at most"
        )
    if not is_limited:
        return require_reachable(problem)
    for types, customers in _groups(problem):
        _require_room(problem, types, customers)


def _groups(problem: Problem) -> Iterator[tuple[list[Vehicle], Integers]]:
    """The fleet and parts of it, each with the customers whom no other type may serve."""
    may_serve = who_may_serve(problem)[:, problem.customers].T
    for group in dict.fromkeys([(True,) * len(problem.vehicles), *map(tuple, may_serve)]):
        types = [each for each, is_in in zip(problem.vehicles, group, strict=True) if is_in]
        yield types, 1 + np.flatnonzero((may_serve <= group).all(axis=1))


def _require_room(problem: Problem, types: Sequence[Vehicle], customers: Integers) -> None:
    """These types must have room for these customers, by each measure."""
    most = most_vehicles(problem)
    counts = [min(each.count or most, most) for each in types]
    limits = [limits_of(problem, each) for each in types]
    demand = problem.means[customers].sum() * problem.unit
    trips = np.array([each.trips for each in limits])
    needs: dict[str, tuple[float, ArrayLike]] = {
        "{} stops": (len(customers), [each.stops for each in limits]),
        "a mean demand of {}": (
            demand,
            trips * [load_limit(problem, each.capacity) for each in types] * problem.unit,
        ),
    }
    sums = load_amounts(problem)[customers].sum(axis=0)
    for index, name in enumerate(problem.loads):
        needs[f"{{}} of {name}"] = sums[index], trips * [each.loads[index] for each in limits]
    for what, (need, rooms) in needs.items():
        largest = np.sort(np.repeat(rooms, counts))[::-1][:most]
        if need > (room := math.fsum(largest)) * (1 + 1e-9) + len(largest) * LIMIT_TOLERANCE:
            who = "the customers"
            if len(types) < len(problem.vehicles):
                names = " or ".join(dict.fromkeys(each.name for each in types))
                who = f"the {len(customers)} customer(s) whom only the type {names} may serve"
            raise InfeasibleError(
                f"{who} need {what.replace('{}', f'{need:g}', 1)}, "
                f"but {len(largest)} vehicle(s) have room for {room:g}"
            )

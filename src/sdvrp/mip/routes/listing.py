"""Every route that keeps the rules, as a column: in its cheapest order, or in each that counts."""

from collections.abc import Callable, Iterator

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.admission import Admission
from sdvrp.mip.routes.columns import Columns, Measured, stack
from sdvrp.mip.routes.demands import VisitDemands
from sdvrp.mip.routes.lister import Lister, Tally
from sdvrp.mip.routes.mileage import Mileage
from sdvrp.mip.routes.sets import Sets, Sieves
from sdvrp.mip.routes.timing import Timing
from sdvrp.mip.routes.trips import routes_of_trips
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.gate.most_distance import MostDistance


def list_routes(partition: Partition, check: Callable[[int], object]) -> Columns:
    """Each set of visits, for each type of vehicle, in its cheapest allowed order.

    `check` is told often how many routes there are so far.
    """
    tally = Tally(check)
    return stack([Columns(*part[:2]) for part in _list(partition, tally, is_measured=False)], tally)


def list_measured_routes(partition: Partition, check: Callable[[int], object]) -> Measured:
    """The same, with the cheapest order for each measure that a set can have."""
    none = Measured(np.zeros((0, 2), np.int64), np.zeros(0), np.zeros((0, 1)))
    tally = Tally(check)
    return stack([none, *_list(partition, tally, is_measured=True)], tally)


def _list(partition: Partition, tally: Tally, *, is_measured: bool) -> Iterator[Measured]:
    problem, demands = partition.problem, VisitDemands(partition)
    rules: list[RecourseRule] = [problem.rules.recourse]
    if is_measured and (problem.rules.balance, *rules) == ("driven", "first-failure"):
        rules.append("all-failures")
    timing = Timing(demands, problem.day, tally) if problem.day else None
    mileage = Mileage(partition, tally) if MostDistance.applies(problem) else None
    sieves = Sieves(Admission(demands, bars_supersets=True), timing, mileage)
    admission = Admission(demands, bars_supersets=False)
    for index, vehicle in enumerate(problem.vehicles):
        if timing:
            timing.take(vehicle)
        if mileage:
            mileage.take(vehicle)
        lister = Lister(Sets(demands, index, sieves, *rules), admission, tally, is_measured)
        for part in routes_of_trips(lister) if lister.limits.trips > 1 else lister.routes():
            tally(routes=len(part.costs))
            yield part

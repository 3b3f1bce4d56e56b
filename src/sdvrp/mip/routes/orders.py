"""Every route in every order, for when a route's length matters as well as its cost."""

import math
from itertools import permutations

import numpy as np

from sdvrp.arrays import Floats
from sdvrp.errors import InputError
from sdvrp.mip.partition import Partition
from sdvrp.mip.proof import Budget
from sdvrp.mip.routes.counting import count_routes
from sdvrp.mip.routes.listing import list_routes
from sdvrp.plan import Route
from sdvrp.recourse.pricing import price_route

_MOST_ORDERS = 100_000
_NOISE = 1e-9


def every_order(partition: Partition, budget: Budget) -> tuple[list[Route], Floats, Floats]:
    """Routes with their costs and lengths. Of a set's orders of one length, only the cheapest."""
    problem = partition.problem

    def check(count: float) -> None:
        if count > _MOST_ORDERS:
            raise InputError(
                "an exact front is for tiny problems: "
                f"this one has more than {_MOST_ORDERS:,} routes, counting every order"
            )
        budget.check("listing routes")

    check(count_routes(problem, _MOST_ORDERS))
    sets = list_routes(partition, check).items
    check(sum(map(math.factorial, np.count_nonzero(sets[:, 1:], axis=1))))
    kept: list[tuple[float, float, Route]] = []
    for cheapest in partition.routes(sets):
        orders = []
        for visits in permutations(cheapest.visits):
            check(0)
            route = Route(visits, cheapest.capacity)
            if (priced := price_route(problem, route)).length < math.inf:
                orders.append((priced.cost, priced.length, route))
        orders.sort(key=lambda order: -order[0])
        most = orders[-1][0] * (1 + _NOISE) if problem.rules.no_padding else math.inf
        by_length = {f"{order[1]:.14g}": order for order in orders if order[0] <= most}
        kept += by_length.values()
    costs, lengths, routes = zip(*kept, strict=True)
    return list(routes), np.array(costs), np.array(lengths)

"""Every route in every order, for when a route's length matters as well as its cost."""

import math
from itertools import permutations

import numpy as np

from sdvrp.checks import Floats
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
    sets, least_costs = list_routes(partition, check)
    check(sum(map(math.factorial, np.count_nonzero(sets[:, 1:], axis=1))))
    kept: list[tuple[float, float, Route]] = []
    for cheapest, least in zip(partition.routes(sets), least_costs, strict=True):
        by_length: dict[str, tuple[float, float, Route]] = {}
        for visits in permutations(cheapest.visits):
            check(0)
            route = Route(visits, cheapest.capacity)
            priced = price_route(problem, route)
            length = f"{priced.length:.13g}"
            is_forbidden = problem.rules.no_padding and priced.cost > least * (1 + _NOISE)
            if not is_forbidden and priced.cost < by_length.get(length, (math.inf,))[0]:
                by_length[length] = priced.cost, priced.length, route
        kept += by_length.values()
    costs, lengths, routes = zip(*kept, strict=True)
    return list(routes), np.array(costs), np.array(lengths)

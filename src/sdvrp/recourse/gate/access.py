"""Who may serve whom: a customer may name its types of vehicle, and the skills that it needs."""

from collections.abc import Iterator
from typing import Self

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.limits import bar, who_may_serve
from sdvrp.model.problem import Problem, vehicle_of
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.gate.rule import END, RouteView, Rule
from sdvrp.recourse.portions import Portions
from sdvrp.support.compiled import inline, kernel


class Access(Rule):
    bars_supersets = True

    may_serve: NDArray[np.bool_]
    """By type of vehicle and node."""

    @staticmethod
    def applies(problem: Problem) -> bool:
        return not who_may_serve(problem).all()

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        return cls(who_may_serve(problem))

    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        vehicle = vehicle_of(problem, route)
        for visit in route.visits:
            if reason := bar(problem, vehicle, visit.customer):
                name = problem.ids[visit.customer]
                yield f"may not serve {name}: the type {vehicle.name} {reason}."

    @inline
    def allows(self, route: RouteView) -> bool:
        return self.serves_all(route)

    @kernel
    def serves_all(self, route: RouteView) -> bool:
        stop, vehicle = route.first(), route.cargo().vehicle
        while stop != END and self.may_serve[vehicle, route.portion(stop).node]:
            stop = route.following(stop)
        return stop == END

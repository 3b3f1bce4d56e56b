"""Results to show, made without a solver."""

from itertools import pairwise
from types import MappingProxyType

import numpy as np

from sdvrp import (
    ExactResult,
    Fixed,
    Front,
    Plan,
    Problem,
    Route,
    Rules,
    SolveResult,
    Vehicle,
    WorkingDay,
    evaluate,
)
from sdvrp.model.result import Moment, OperatorUse
from sdvrp.model.tradeoff import non_dominated
from sdvrp.model.travel import Lines, Matrices
from tests.recourse.cases import PLAN, rectangle

AWKWARD_NAMES = ["[bold]A[/] :smile:", r"$\frac$ & $5", "</script><b>北京"]


def awkward_result():
    return evaluate(rectangle(ids=["<i>depot", *AWKWARD_NAMES]), PLAN)


def sweep(size, stops=3, day=None):
    """Random customers, served in the order of their bearing from the depot."""
    rng = np.random.default_rng(1)
    points = np.vstack([(0, 0), rng.uniform(-50, 50, (size, 2))])
    demand = rng.uniform(80, 110, size) / stops
    problem = Problem(demand=demand, capacity=70, coordinates=points, day=day)
    order = 1 + np.argsort(np.arctan2(*points[1:].T))
    return evaluate(problem, Plan(np.array_split(order, size // stops)))


def searched():
    history = tuple(Moment(10 * k, k, 400 - k, 390 - k, 0, 0, (1, k + 1, 2)) for k in range(5))
    operators = (
        OperatorUse("<mine>", "removal", 15, 1),
        OperatorUse("random", "removal", 25, 5),
        OperatorUse("greedy", "insertion", 40, 2),
    )
    more = {"iterations": 40, "seconds": 0.5, "interrupted": False}
    return SolveResult._extending(
        evaluate(rectangle(), PLAN), history=history, operators=operators, **more
    )


def proof(plan=PLAN, **more):
    fields = {"formulation": "compact", "seconds": 2.0, "interrupted": False, "reason": ""}
    return ExactResult._extending(evaluate(rectangle(), plan), **fields | more)


class Detours:
    """Roads on which every leg goes by `CORNER`, beyond all places, along one street."""

    CORNER = (7.1, 45.1)
    settings = MappingProxyType({})

    def between(self, points, names, depots):
        return Matrices(*[rectangle().distances] * 2)

    def legs(self, stops):
        return [np.array([start, self.CORNER, end]) for start, end in pairwise(stops)]

    def streets(self, low, high):
        return {"main": Lines(np.array([(7, 45), self.CORNER]), np.zeros(2, dtype=int))}


def on_roads():
    places = [(7, 45), (7.03, 45), (7.03, 45.04), (7, 45.04)]
    return Problem(
        demand=[1] * 3, capacity=10, coordinates=places, geographic=True, roads=Detours()
    )


def front(problem=None):
    """Four plans, with imbalances 30, 20, 16.33 and 0."""
    problem = problem or rectangle([1, 1, 1])
    plans = [[1, 2], [3]], [[1], [2], [3]], [[1, (2, 0.5)], [(2, 0.5), 3]], [[1], [2, 3]]
    results = [evaluate(problem, Plan(routes)) for routes in plans]
    return Front(plans=non_dominated(results), seconds=1)


def timed(balance="duration", start=0, names=("van", "truck")):
    """Case C of the worked timetables, put off by `start` minutes, with two priced types."""
    problem = Problem(
        demand=[6, 5, 8],
        fleet=[Vehicle(10, 3, 100, 2, names[0]), Vehicle(10, None, 30, 1.5, names[1]), Vehicle(40)],
        coordinates=rectangle().coordinates,
        rules=Rules(balance=balance),
        day=WorkingDay(
            service=10,
            service_per_unit=2,
            reload_time=15,
            shift=320,
            opens=start + np.array([0, 60, 130, 0]),
            closes=start + np.array([np.inf, 90, 180, 290]),
        ),
    )
    routes = (
        Route(route.visits, vehicle=name) for route, name in zip(PLAN.routes, names, strict=True)
    )
    return evaluate(problem, Plan(routes))


def away(**more):
    """Two trips from the south, of 60 and 80, and one of 20 from the north. Nothing fails."""
    problem = Problem(
        demand=Fixed([6, 5, 8]),
        capacity=10,
        coordinates=[(0, 0), (30, 0), (30, 40), (0, 40), (30, 50)],
        ids=["<South>", "Mill", "School", "Inn", "North"],
        depots=2,
        **more,
        rules=Rules(trips=2),
        day=WorkingDay(reload_time=15),
    )
    return evaluate(problem, Plan([Route([1, 3], depot=0, trips=[1, 2]), Route([2], depot=4)]))

"""One fold: the problem as it was known on some days, and a plan's figures before and after."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from sdvrp.model.fleet import route_cost
from sdvrp.model.history.laws import law_of_history, own_tables
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result
from sdvrp.recourse.pricing import price_route
from sdvrp.recourse.simulator.driving import clock_in, drive
from sdvrp.recourse.simulator.orders import RecordedOrders
from sdvrp.solving.backtesting.outcome import Figures, Fold
from sdvrp.support.arrays import Floats, frozen_array

_MOST_SPELLS = 20


@dataclass(frozen=True)
class Past:
    """A problem's recorded days, and the way of planning on them."""

    problem: Problem
    days: Floats
    """As they were, without the growth, which is a forecast of the later ones."""
    names: Sequence[str]
    model: str
    growth: float
    train: int
    test: int

    @property
    def firsts(self) -> range:
        """The first driven day of each fold."""
        return range(self.train, len(self.days) - self.test + 1, self.test)

    @property
    def default_mean(self) -> float:
        return float(self.problem.read_options.get("default_demand", 0) / self.problem.unit)

    def known_before(self, first: int) -> Floats:
        return self.days[first - self.train : first]

    def unknown_before(self, first: int) -> np.ndarray:
        """Whether nothing tells what each customer orders."""
        has_default = "default_demand" in self.problem.read_options
        return np.asarray(np.isnan(self.known_before(first)).all(axis=0) & (not has_default))

    def problem_before(self, first: int, growth: float) -> Problem:
        days = growth * self.known_before(first)
        tables = own_tables((each[~np.isnan(each)] for each in days.T), growth * self.default_mean)
        law = law_of_history(tables._on_days(days), self.model)
        known = copy.copy(self.problem)
        means = np.pad(law.means, (1, len(known.depots) - 1))
        vars(known).update(demand=law, means=frozen_array("demand", means, 1))
        return known

    def fold(self, first: int, result: Result) -> Fold:
        problem, end = result.problem, first + self.test
        later = np.where(self.unknown_before(first), 0, self.days[first:end])
        means = problem.demand.means / self.growth
        # The verdict needs to know how days differ, so they are driven a few at a time.
        spells = np.array_split(later, min(self.test, _MOST_SPELLS))
        driven = tuple(_driven(result, RecordedOrders(spell, means)) for spell in spells)
        weights = list(map(len, spells))
        columns = zip(*driven, strict=True)
        return Fold(
            train=(self.names[first - self.train], self.names[first - 1]),
            test=(self.names[first], self.names[end - 1]),
            plan=result.plan,
            stated=stated(problem, result.plan),
            driven=Figures._make(None if c[0] is None else fmean(c, weights) for c in columns),
            spells=driven,
        )


def stated(problem: Problem, plan: Plan) -> Figures:
    """What the evaluator expects of a plan."""
    priced = [price_route(problem, route) for route in plan.routes]
    timetables = [route.timetable for route in priced if route.timetable]
    return _figures(
        problem,
        plan,
        cost=math.fsum(route.all_failures_cost for route in priced),
        reloads=math.fsum(each for route in priced for each in route.reloads),
        on_time=[[*(visit.on_time for visit in each.visits), each.on_time] for each in timetables],
    )


def _driven(result: Result, orders: RecordedOrders) -> Figures:
    problem, cost, reloads, on_time = result.problem, 0.0, 0.0, []
    for route, priced in zip(result.plan.routes, result.routes, strict=True):
        demands = [orders.met_by(visit) for visit in route.visits]
        trip = drive(problem, route, demands, "all-failures")
        cost += route_cost(priced.fixed_cost, priced.rate, float(trip.distance.mean()))
        reloads += float(trip.reloads.mean())
        if priced.timetable:
            _, days_on_time = clock_in(problem, route, demands, priced.timetable.start).T
            on_time.append((days_on_time / orders.days).tolist())
    return _figures(problem, result.plan, cost, reloads, on_time)


def _figures(
    problem: Problem, plan: Plan, cost: float, reloads: float, on_time: list[list[float]]
) -> Figures:
    """`on_time` has the chances of each route's visits, and then of its return."""
    if not on_time:
        return Figures(cost, reloads, None, None)
    closing = _closing_stops(problem, plan)
    missed = math.fsum(1 - chance for route in on_time for chance in route[:-1])
    late = fmean(1 - route[-1] for route in on_time)
    return Figures(cost, reloads, max(late, 0.0), max(missed, 0.0) / closing if closing else None)


def _closing_stops(problem: Problem, plan: Plan) -> int:
    stops = [customer for route in plan.routes for customer in route.customers]
    return int(np.isfinite(problem.day.closes[stops]).sum()) if problem.day else 0


def mean_of(problem: Problem, figures: Sequence[Figures], plans: Sequence[Plan]) -> Figures:
    """A share is of all the plans' returns or stops, however many each plan has."""
    cost, reloads, late, late_stops = zip(*figures, strict=True)
    returns = [len(plan.routes) for plan in plans]
    stops = [_closing_stops(problem, plan) for plan in plans]
    return Figures(
        fmean(cost),
        fmean(reloads),
        None if late[0] is None else fmean(late, returns),
        None if late_stops[0] is None else fmean(late_stops, stops),
    )

"""The exact evaluator has the last word on a plan that estimates have chosen."""

import math
from itertools import compress
from statistics import mean

from sdvrp.alns.searcher import Searcher
from sdvrp.alns.steering.temperature import POLISH
from sdvrp.model.plan import Plan, Route
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.gate.rules import rules_for
from sdvrp.recourse.padding import reorderings
from sdvrp.recourse.pricing import price_route
from sdvrp.support.compiled import clock

_MOST_RETRACTIONS = 8  # by then the sample is trusted with nothing
_PART_TO_RECOVER, _BATCH = 0.2, 20
_SAMPLED_ROUTES, _FEWEST_ROUTES, _SECONDS_TO_SAMPLE = 20, 4, 0.1


def audited(searcher: Searcher, alpha: float) -> Result:
    """The best plan, exactly priced. A route that the sample misjudged gives up its last visit."""
    problem, best = searcher.problem, searcher.plans.best.totals
    for _ in range(_MOST_RETRACTIONS):
        result = priced(problem, searcher.best_plan(), alpha)
        if best.breach or not (leaving := _last_on_broken_routes(result)):
            break
        searcher.retract(_without(result.plan, leaving))
        # They may have needed a vehicle too many, or made the routes too uneven.
        patience = searcher.iteration * (1 + _PART_TO_RECOVER)
        while searcher.best.breach and searcher.iteration < patience:
            searcher.run(_BATCH, POLISH.hot * searcher.warmth)
    return result


def priced(problem: Problem, plan: Plan, alpha: float) -> Result:
    """A plan of the search as the exact evaluator sees it."""
    result = evaluate(problem, plan, alpha=alpha)
    # The search orders routes by interpolated prices, which can leave a trace of padding.
    while problem.rules.no_padding and result.padding:
        plan = Plan(route for route, _ in reorderings(problem, result.routes))
        result = evaluate(problem, plan, alpha=alpha)
    return result


def pricing_seconds(searcher: Searcher) -> float:
    """How long the exact evaluator takes over one plan, judged by a few of its routes."""
    problem, routes, seconds = searcher.problem, searcher.best_plan().routes, list[float]()
    for route in routes[:: math.ceil(len(routes) / _SAMPLED_ROUTES)]:
        if len(seconds) < _FEWEST_ROUTES or sum(seconds) < _SECONDS_TO_SAMPLE:
            started = clock()
            reorderings(problem, [price_route(problem, route)])
            seconds.append(clock() - started)
    # One close call can take as long as all the rest, and says little of the next plan's.
    return len(routes) * mean(sorted(seconds)[: max(len(seconds) - 1, 1)])


def _last_on_broken_routes(result: Result) -> set[int]:
    problem, rules = result.problem, rules_for(result.problem)
    return {
        trip[-1].customer
        for route in (result.routes if result.violations else ())
        if any(any(rule.breaches(problem, route)) for rule in rules)
        for trip in route.by_trip
    }


def _without(plan: Plan, customers: set[int]) -> Plan:
    def rest(route: Route) -> Route:
        stays = [visit.customer not in customers for visit in route.visits]
        visits, trips = compress(route.visits, stays), compress(route.trips, stays)
        return Route(visits, route.capacity, route.vehicle, depot=route.depot, trips=trips)

    return Plan(map(rest, plan.routes))

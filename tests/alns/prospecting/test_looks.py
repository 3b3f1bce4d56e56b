"""The routes that the LP asks for, against the evaluator, and its plans against proven optima."""

import math
from itertools import permutations

import numpy as np
import pytest

import sdvrp
from sdvrp.alns.memory.recombination import Tariff
from sdvrp.alns.prospecting.prospector import Prospector
from sdvrp.alns.prospecting.short_routes import short_routes
from sdvrp.alns.prospecting.valleys import BLUR, Look, Site, next_site
from sdvrp.alns.searcher import Searcher
from sdvrp.mip.partition import Partition
from sdvrp.mip.valley import Valley
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.recourse.pricing import price_route
from tests.random_problems import case_where, random_problem, seeds

NEVER = ("working_day", "kinds_of_day", "no_padding")


def warmed(problem, alpha, iterations):
    searcher = Searcher(problem, sdvrp.Preset(), alpha, seed=1)
    searcher.start()
    searcher.run(iterations, searcher.warmth)
    return searcher


def never():
    return False


def listed(problem, tariff, earnings, wanted):
    searcher, partition = warmed(problem, 0.5, 1), Partition(problem)
    items = Valley(problem, range(1, problem.size), None, never).items
    routes = short_routes(searcher.plans.best.problem, searcher.measure, items, 3, wanted)
    items, found = routes.best(tariff, earnings, 1e9, never)
    return [price_route(problem, *partition.routes(row)) for row in items], found


@pytest.mark.parametrize("seed", seeds(4, 40))
def test_a_listed_route_has_the_evaluators_figures(seed):
    law = ("poisson", "negative-binomial", "fixed")[seed % 3]
    measure = ("length", "driven", "load", "stops")[seed % 4]
    problem = random_problem(seed, size=5, law=law, mixed_fleet=seed % 5 < 2, balance=measure)
    earnings = np.zeros(1 + problem.size + len(problem.vehicles))
    routes, found = listed(problem, Tariff(1.0, 0.01, 5.0), earnings, 500)
    assert len(routes) >= problem.size
    assert found["cost"] == pytest.approx([route.cost for route in routes], rel=1e-4, abs=1e-3)
    assert found["work"] == pytest.approx([route.measure for route in routes], rel=1e-4, abs=1e-3)


def test_the_listing_has_the_routes_of_least_excess():
    problem, tariff = sdvrp.read("RC-8", share_steps=1), Tariff(0.5, 0.05, 80.0)
    earnings, least = np.r_[0, problem.distances[0, 1:], 0], {}
    for order in (x for stops in (1, 2, 3) for x in permutations(range(1, 9), stops)):
        priced = price_route(problem, sdvrp.Route(order, problem.capacity))
        if priced.confidence >= problem.rules.confidence:
            excess = 0.5 * priced.cost + 0.05 * (priced.length - 80) ** 2 - earnings[[*order]].sum()
            least[frozenset(order)] = min(excess, least.get(frozenset(order), np.inf))
    _, found = listed(problem, tariff, earnings, 20)
    assert found["excess"] == pytest.approx(sorted(least.values())[:20], abs=1e-3)


@pytest.mark.parametrize(
    ("name", "steps", "optimum"), [("R-25", 10, 532.7883), ("C2-25", 1, 523.5020)]
)
def test_looks_take_a_young_search_to_the_proven_optimum(name, steps, optimum):
    searcher = warmed(sdvrp.read(name, share_steps=steps), 0.5, 3000)
    assert searcher.best.objective > 1.005 * optimum
    prospector = Prospector(searcher)
    for _ in range(12):
        if searcher.best.objective < optimum + 1e-3 or not prospector.look(never):
            break
    assert searcher.best.objective == pytest.approx(optimum, abs=1e-3)


@pytest.mark.parametrize("seed", seeds(2, 40))
def test_a_look_keeps_the_rules_and_loses_nothing(seed):
    """With ties, missing roads, priced fleets, depots and limits on vehicles among the draws."""

    def suits(case):
        try:
            require_possible(case.problem)
        except sdvrp.InfeasibleError:
            return False
        return case.problem.demand.has_closed_form and Prospector(warmed(*case[:2], 2000)).applies

    always, shapes = ["depots"] * (seed % 4 == 3), ((11, 3), (12, 1), (12, 2))
    problem, alpha, _ = case_where(suits, seed, always=always, never=NEVER, shapes=shapes)
    searcher = warmed(problem, alpha, 2000)
    before = sdvrp.evaluate(problem, searcher.best_plan(), alpha=alpha)
    prospector = Prospector(searcher)
    assert prospector.look(never)
    prospector.look(never)
    after = sdvrp.evaluate(problem, searcher.best_plan(), alpha=alpha)
    assert not after.violations
    assert after.objective <= before.objective + 1e-5 * before.cost


def test_the_looks_reach_a_distant_best_centre_in_a_few_steps():
    """The bound falls by 0.05% for each of 14 steps, with a bump beside the first centre."""
    stiffness, looks = 1.0, []
    step = 2 * math.sqrt(BLUR * 1000 / (stiffness * 10))

    def bound(site):
        steps = round((100 - site.centre) / step)
        return 993 + 0.5 * abs(steps - 14) + 2 * (steps in (1, 2)) + 50 * (site.routes != 10)

    best = Site(10, 100.0, stiffness)
    for _ in range(9):
        site = next_site(best, 1000.0, range(10, 12), looks)
        looks.append(Look(site, bound(site)))
    assert min(look.bound for look in looks) == 993

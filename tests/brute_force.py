"""Every plan of a tiny problem.

Nothing here calls `sdvrp.recourse`. Failures are counted outcome by outcome, from scipy's
probabilities of each demand. Five customers take about a second.
"""

from collections import Counter
from functools import cache, lru_cache
from itertools import combinations, permutations, product
from math import fsum, inf, sqrt
from typing import NamedTuple

import numpy as np
from scipy import stats

from sdvrp import Fixed, NegativeBinomial, Plan, Route, Tables
from tests.random_problems import LAWS, MATRICES, RECOURSE_RULES, random_problem  # noqa: F401


class Trip(NamedTuple):
    cost: float
    length: float
    visits: tuple
    capacity: int


class Point(NamedTuple):
    cost: float
    imbalance: float
    trips: tuple
    objective: float = inf

    @property
    def travel(self):
        return fsum(trip.length for trip in self.trips)

    @property
    def plan(self):
        return Plan(Route(trip.visits, trip.capacity) for trip in self.trips)


def optimum(problem, alpha=1.0):
    """The point of least objective, with cost to break ties, or None if there is no plan."""
    return min(weighed(problem, alpha, front(problem)), key=lambda p: p.objective, default=None)


def weighed(problem, alpha, points):
    """The points with their objectives."""
    round_trips = problem.distances[0, 1:] + problem.distances[1:, 0]
    radial = max(round_trips @ problem.means[1:] / problem.capacity, round_trips.max())
    weight = (1 - alpha) * (radial / round_trips.mean() if round_trips.any() else 1)
    return [p._replace(objective=alpha * p.cost + weight * p.imbalance) for p in points]


@lru_cache(maxsize=64)
def front(problem):
    """The points that no other beats on both cost and imbalance, cheapest first."""
    kept = []
    for point in sorted(all_plans(problem), key=lambda p: (float(f"{p.cost:.11g}"), p.imbalance)):
        if not kept or point.imbalance < kept[-1].imbalance - 1e-13 * point.travel:
            kept.append(point)
    return kept


def all_plans(problem, *, every_share=False):
    """Every plan that keeps the rules. Of those alike but for shares, the cheapest or all."""
    rules, available = problem.rules, dict(problem.fleet)
    blocks = _blocks(problem, every_share)

    @cache
    def covers(customers):
        if not customers:
            return [()]
        return [
            block + rest
            for others in _subsets(customers[1:])
            for block in blocks((customers[0], *others))
            for rest in covers(tuple(c for c in customers[1:] if c not in others))
        ]

    for trips in covers(tuple(problem.customers)):
        if not (rules.min_vehicles or 0) <= len(trips) <= (rules.max_vehicles or inf):
            continue
        used = Counter(trip.capacity for trip in trips)
        if any(count > (available[capacity] or inf) for capacity, count in used.items()):
            continue
        mean = fsum(trip.length for trip in trips) / len(trips)
        imbalance = sqrt(fsum((trip.length - mean) ** 2 for trip in trips) / len(trips))
        if rules.max_imbalance is None or imbalance <= rules.max_imbalance + 1e-9 * mean:
            yield Point(fsum(trip.cost for trip in trips), imbalance, trips)


def _subsets(items):
    return [chosen for size in range(len(items) + 1) for chosen in combinations(items, size)]


def _blocks(problem, every_share):
    """A function from customers to the single routes, and the pairs, that serve just them."""
    steps, trips = problem.rules.share_steps, _trips(problem)
    capacities = [vehicle.capacity for vehicle in problem.fleet]

    def whole(customers):
        return tuple((customer, 1.0) for customer in customers)

    def pairs(split, left, right, capacity, other_capacity):
        cheapest = {}
        for step in range(1, steps):
            ones = trips(((split, step / steps), *whole(left)), capacity)
            others = trips(((split, (steps - step) / steps), *whole(right)), other_capacity)
            for one, other in product(ones, others):
                kind = (one, other) if every_share else (one.length, other.length)
                if (cost := one.cost + other.cost) < cheapest.get(kind, (inf,))[0]:
                    cheapest[kind] = cost, (one, other)
        return [pair for _, pair in cheapest.values()]

    @cache
    def blocks(customers):
        found = [(trip,) for capacity in capacities for trip in trips(whole(customers), capacity)]
        for split in customers:
            rest = tuple(customer for customer in customers if customer != split)
            for left, vehicles in product(_subsets(rest), product(capacities, repeat=2)):
                right = tuple(customer for customer in rest if customer not in left)
                if left <= right:
                    found += pairs(split, left, right, *vehicles)
        return found

    return blocks


def _trips(problem):
    """A function from a set of visits and a capacity to its allowed orders, priced."""
    rules, d = problem.rules, problem.distances.tolist()

    @cache
    def outcomes(visits):
        if len(visits) <= 1:
            return _visit_outcomes(problem, *min(visits)) if visits else (np.zeros(1), np.ones(1))
        last = frozenset([max(visits)])
        (before, p), (demand, q) = outcomes(visits - last), outcomes(last)
        totals, index = np.unique(np.add.outer(before, demand), return_inverse=True)
        return totals, np.bincount(index.ravel(), np.outer(p, q).ravel())

    @cache
    def failures(earlier, visit, capacity):
        (before, p), (demand, q) = outcomes(earlier), outcomes(frozenset([visit]))
        start = np.round(before[:, None] / capacity, 10)
        end = np.round((before[:, None] + demand) / capacity, 10)
        return [float(p @ count @ q) for count in _count_failures(rules.recourse, start, end)]

    def price(order, capacity):
        nodes = [customer for customer, _ in order]
        length = cost = d[0][nodes[0]]
        for k, (i, j) in enumerate(zip(nodes, [*nodes[1:], 0], strict=True)):
            short, empty = failures(frozenset(order[:k]), order[k], capacity)
            cost += short * (d[i][0] + d[0][i]) + empty * (d[i][0] + d[0][j])
            cost += (1 - empty) * d[i][j]
            length += d[i][j]
        return Trip(cost, length, order, capacity)

    @cache
    def trips(visits, capacity):
        totals, p = outcomes(frozenset(visits))
        load = sum(problem.means[customer] * share for customer, share in visits)
        too_risky = p[totals > 2 * capacity + 1e-10].sum() > 1 - rules.confidence + 1e-12
        if too_risky or load > (rules.max_load_factor or inf) * capacity + 1e-10:
            return []
        priced = [price(order, capacity) for order in permutations(visits)]
        priced = [trip for trip in priced if trip.length < inf]
        least = min((trip.cost for trip in priced), default=inf)
        return [t for t in priced if not rules.no_padding or t.cost <= least + 1e-9 * abs(least)]

    return trips


def _count_failures(rule, start, end):
    """Type I and II failures of a visit that takes the demand from `start` to `end` truckloads."""
    if rule == "first-failure":
        return (start < 1) & (end > 1), (start < 1) & (end == 1)
    if rule == "classical":
        return np.maximum(np.ceil(end), 1) - np.maximum(np.ceil(start), 1), 0 * end
    exactly_empty = (end > start) & (end % 1 == 0)
    return np.floor(end) - np.floor(start) - exactly_empty, exactly_empty


def _visit_outcomes(problem, customer, share):
    """The demands that a visit can meet, and their probabilities."""
    law, mean = problem.demand, problem.means[customer] * share
    if isinstance(law, Fixed) or mean == 0:
        return np.array([mean]), np.ones(1)
    if isinstance(law, Tables):
        table = law.probabilities[customer - 1]
        units = np.arange(len(table))
        return units, stats.binom.pmf(units[:, None], units, share) @ table
    v = getattr(law, "dispersion", 1)
    units = np.arange(int(mean + 9 * sqrt(v * mean) + 30 * v))
    if isinstance(law, NegativeBinomial):
        return units, stats.nbinom.pmf(units, mean / (v - 1), 1 / v)
    return units, stats.poisson.pmf(units, mean)

"""Every plan of a tiny problem.

Nothing here calls `sdvrp.recourse`. Failures are counted outcome by outcome, from scipy's
probabilities of each demand, and times come from `day_by_day`. Five customers take about a second.
"""

from collections import Counter
from functools import cache, lru_cache
from itertools import combinations, pairwise, permutations, product
from math import fsum, inf, sqrt
from typing import NamedTuple

import numpy as np
from scipy import stats

from sdvrp import Fixed, NegativeBinomial, Plan, Route, Tables
from tests.day_by_day import home_of, timetable


class Trip(NamedTuple):
    """A whole route."""

    cost: float
    length: float
    visits: tuple
    capacity: int
    vehicle: str
    depot: int
    numbers: tuple
    """If it goes out more than once, the trip of each visit."""
    measure: float


class Point(NamedTuple):
    cost: float
    imbalance: float
    trips: tuple
    objective: float = inf

    @property
    def travel(self):
        return fsum(trip.length for trip in self.trips)

    @property
    def work(self):
        return fsum(trip.measure for trip in self.trips)

    @property
    def plan(self):
        return Plan(Route(*each[2:5], depot=each.depot, trips=each.numbers) for each in self.trips)


def optimum(problem, alpha=1.0):
    """The point of least objective, with cost to break ties, or None if there is no plan."""
    return min(weighed(problem, alpha, front(problem)), key=lambda p: p.objective, default=None)


def weighed(problem, alpha, points):
    """The points with their objectives."""
    weight = (1 - alpha) * _imbalance_weight(problem)
    return [p._replace(objective=alpha * p.cost + weight * p.imbalance) for p in points]


def _imbalance_weight(problem):
    """The least cost of carrying everything straight out in full loads, over a route's measure."""

    def nearest(matrix):
        return (matrix + matrix.T)[np.ix_(problem.depots, problem.customers)].min(axis=0)

    means, day, round_trips = problem.demand.means, problem.day, nearest(problem.distances)

    def rough(vehicle):
        routes = max(means.sum() / vehicle.capacity, 1)
        radial = max(round_trips @ means / vehicle.capacity, round_trips.max())
        return routes * vehicle.fixed_cost + vehicle.rate * radial, vehicle.capacity, routes

    cost, _, routes = min(map(rough, problem.vehicles))
    typical = {"load": problem.unit * means.sum() / routes, "stops": problem.size / routes}
    if day:
        serving = day.service.sum() / routes + day.service_per_unit * typical["load"]
        typical["duration"] = nearest(day.durations).mean() + serving
    measure = typical.get(problem.rules.balance, round_trips.mean())
    return cost / measure if cost and measure else 1


@lru_cache(maxsize=64)
def front(problem):
    """The points that no other beats on both cost and imbalance, cheapest first."""
    kept = []
    for point in sorted(all_plans(problem), key=lambda p: (float(f"{p.cost:.11g}"), p.imbalance)):
        if not kept or point.imbalance < kept[-1].imbalance - 1e-13 * point.work:
            kept.append(point)
    return kept


def all_plans(problem, *, every_share=False):
    """Every plan that keeps the rules. Of those alike but for shares, the cheapest or all."""
    rules = problem.rules
    available = {(each.name, home_of(problem, each)): each.count for each in problem.vehicles}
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

    goes_out_again = any((each.trips or rules.trips) > 1 for each in problem.vehicles)
    for trips in _any_sharing(problem) if goes_out_again else covers(tuple(problem.customers)):
        if not (rules.min_vehicles or 0) <= len(trips) <= (rules.max_vehicles or inf):
            continue
        used = Counter((trip.vehicle, trip.depot) for trip in trips)
        if any(count > (available[name] or inf) for name, count in used.items()):
            continue
        mean = fsum(trip.measure for trip in trips) / len(trips)
        imbalance = sqrt(fsum((trip.measure - mean) ** 2 for trip in trips) / len(trips))
        if rules.max_imbalance is None or imbalance <= rules.max_imbalance + 1e-9 * mean:
            yield Point(fsum(trip.cost for trip in trips), imbalance, trips)


def _any_sharing(problem):
    """With trips, a route may share customers with several others, and with itself."""
    steps, trips = problem.rules.share_steps, _trips(problem)

    @cache
    def covers(visits):
        if not visits:
            return [()]
        found = []
        for others in dict.fromkeys(_subsets(visits[1:])):
            rest = covers(tuple((Counter(visits[1:]) - Counter(others)).elements()))
            for vehicle in problem.vehicles:
                found += [(one, *x) for one in trips((visits[0], *others), vehicle) for x in rest]
        return found

    parts = [(1.0,), *((k / steps, (steps - k) / steps) for k in range(1, steps // 2 + 1))]
    for shares in product(parts, repeat=problem.size):
        yield from covers(tuple((i, x) for i, own in enumerate(shares, 1) for x in own))


def _subsets(items):
    return [chosen for size in range(len(items) + 1) for chosen in combinations(items, size)]


def _blocks(problem, every_share):
    """A function from customers to the single routes, and the pairs, that serve just them."""
    steps, trips = problem.rules.share_steps, _trips(problem)

    def whole(customers):
        return tuple((customer, 1.0) for customer in customers)

    def pairs(split, left, right, vehicle, other_vehicle):
        cheapest = {}
        for step in range(1, steps):
            ones = trips(((split, step / steps), *whole(left)), vehicle)
            others = trips(((split, (steps - step) / steps), *whole(right)), other_vehicle)
            for one, other in product(ones, others):
                kind = (one, other) if every_share else (one.measure, other.measure)
                if (cost := one.cost + other.cost) < cheapest.get(kind, (inf,))[0]:
                    cheapest[kind] = cost, (one, other)
        return [pair for _, pair in cheapest.values()]

    @cache
    def blocks(customers):
        found = [(trip,) for each in problem.vehicles for trip in trips(whole(customers), each)]
        for split in customers:
            rest = tuple(customer for customer in customers if customer != split)
            for left, vehicles in product(_subsets(rest), product(problem.vehicles, repeat=2)):
                right = tuple(customer for customer in rest if customer not in left)
                if left <= right:
                    found += pairs(split, left, right, *vehicles)
        return found

    return blocks


def _trips(problem):
    """A function from a set of visits and a type of vehicle to its allowed orders, priced."""
    rules, d, kinds = problem.rules, problem.distances.tolist(), problem.demand.kinds

    @cache
    def outcomes(law, visits):
        if len(visits) <= 1:
            return _visit_outcomes(law, *min(visits)) if visits else (np.zeros(1), np.ones(1))
        last = frozenset([max(visits)])
        (before, p), (demand, q) = outcomes(law, visits - last), outcomes(law, last)
        totals, index = np.unique(np.add.outer(before, demand), return_inverse=True)
        return totals, np.bincount(index.ravel(), np.outer(p, q).ravel())

    @cache
    def failures(*visit):
        return sum(chance * np.array(failures_under(law, *visit)) for chance, law in kinds).tolist()

    def failures_under(law, earlier, visit, capacity, rule):
        (before, p), (demand, q) = outcomes(law, earlier), outcomes(law, frozenset([visit]))
        start = np.round(before[:, None] / capacity, 10)
        end = np.round((before[:, None] + demand) / capacity, 10)
        return [float(p @ count @ q) for count in _count_failures(rule, start, end)]

    def distance(order, vehicle, rule):
        """What a trip drives on average, with the reloads that this rule counts."""
        nodes, home = [customer for customer, _ in order], home_of(problem, vehicle)
        total = d[home][nodes[0]]
        for k, (i, j) in enumerate(zip(nodes, [*nodes[1:], home], strict=True)):
            short, empty = failures(frozenset(order[:k]), order[k], vehicle.capacity, rule)
            total += short * (d[i][home] + d[home][i]) + empty * (d[i][home] + d[home][j])
            total += (1 - empty) * d[i][j]
        return total

    @cache
    def price(outings, vehicle):
        """Of some trips in turn. None for a route that is late, too long, or lacks a road."""
        home, order, duration = home_of(problem, vehicle), sum(outings, ()), 0
        nodes = [home, *(node for trip in outings for node in (*(i for i, _ in trip), home))]
        numbers = tuple(k for k, trip in enumerate(outings, 1) for _ in trip if len(outings) > 1)
        length = sum(d[i][j] for i, j in pairwise(nodes))
        longest = vehicle.max_distance or rules.max_distance or inf
        is_too_long = sum(problem.odometer[i, j] for i, j in pairwise(nodes)) > longest + 1e-6
        if length == inf or is_too_long:
            return None
        if problem.day:
            own = {"vehicle": vehicle, "trips": numbers}
            times = timetable(problem, order, vehicle.capacity, _visit_outcomes, **own)
            if not times.is_punctual:
                return None
            duration = times.duration
        every_reload = "classical" if rules.recourse == "classical" else "all-failures"
        measure = {
            "length": lambda: length,
            "driven": lambda: sum(distance(trip, vehicle, every_reload) for trip in outings),
            "duration": lambda: duration,
            "load": lambda: problem.unit * fsum(problem.means[i] * share for i, share in order),
            "stops": lambda: len(order),
        }[rules.balance]()
        driven = sum(distance(trip, vehicle, rules.recourse) for trip in outings)
        cost = vehicle.fixed_cost + vehicle.rate * driven
        return Trip(cost, length, order, vehicle.capacity, vehicle.name, home, numbers, measure)

    @cache
    def carries(visits, vehicle):
        capacity = vehicle.capacity
        if not _may_take(problem, vehicle, visits) or sum(share < 1 for _, share in visits) > 1:
            return False
        by_kind = [(chance, *outcomes(law, frozenset(visits))) for chance, law in kinds]
        risk = sum(q * p[totals > 2 * capacity + 1e-10].sum() for q, totals, p in by_kind)
        load = sum(problem.means[customer] * share for customer, share in visits)
        too_risky = risk > 1 - rules.confidence + 1e-12
        return not too_risky and load <= (rules.max_load_factor or inf) * capacity + 1e-10

    def is_padded(outings, vehicle):
        others = (
            price((*outings[:k], order, *outings[k + 1 :]), vehicle)
            for k, trip in enumerate(outings)
            for order in permutations(trip)
        )
        least = min(other.cost for other in others if other)
        noise = 1e-9 * abs(least - vehicle.fixed_cost) + 1e-15 * vehicle.fixed_cost
        return price(outings, vehicle).cost > least + noise

    @cache
    def trips(visits, vehicle):
        if len(visits) > (vehicle.max_stops or rules.max_stops or inf):
            return []
        ways = (
            tuple(order[start:end] for start, end in pairwise((0, *cuts, len(visits))))
            for returns in range(vehicle.trips or rules.trips)
            for cuts in combinations(range(1, len(visits)), returns)
            for order in dict.fromkeys(permutations(visits))
        )
        return [
            price(outings, vehicle)
            for outings in ways
            if all(carries(tuple(sorted(trip)), vehicle) for trip in outings)
            and price(outings, vehicle)
            and not (rules.no_padding and is_padded(outings, vehicle))
        ]

    return trips


def _may_take(problem, vehicle, visits):
    """On one trip: the limits on further loads, and who may serve whom."""
    for name, limit in vehicle.max_loads.items():
        if sum(problem.loads[name][i - 1] * share for i, share in visits) > limit + 1e-6:
            return False
    return all(
        vehicle.name in (problem.allowed_vehicles[i - 1] or [vehicle.name])
        and set(problem.skills[i - 1]) <= set(vehicle.skills)
        for i, _ in visits
    )


def _count_failures(rule, start, end):
    """Type I and II failures of a visit that takes the demand from `start` to `end` truckloads."""
    if rule == "first-failure":
        return (start < 1) & (end > 1), (start < 1) & (end == 1)
    if rule == "classical":
        return np.maximum(np.ceil(end), 1) - np.maximum(np.ceil(start), 1), 0 * end
    exactly_empty = (end > start) & (end % 1 == 0)
    return np.floor(end) - np.floor(start) - exactly_empty, exactly_empty


def _visit_outcomes(law, customer, share):
    """The demands that a visit can meet, and their probabilities."""
    mean = law.means[customer - 1] * share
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

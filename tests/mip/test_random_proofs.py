"""No status and no bound is false, on random problems whose every plan is listed.

A long run: SDVRP_SEEDS=1000:3000 pytest tests/mip/test_random_proofs.py
"""

import math

import numpy as np
import pytest

from sdvrp import InfeasibleError, InputError, exact
from sdvrp.mip import compact_model, solve_model
from sdvrp.mip.compact.scope import compact_objection
from sdvrp.mip.fronts import exact_front
from tests.brute_force import all_plans, weighed
from tests.mip.extra_constraints import EXTRA_CONSTRAINTS
from tests.random_problems import case_where, random_case, seeds, stream

pytestmark = pytest.mark.filterwarnings("ignore:customer .* cannot be served on time even alone")

# Beyond the first seeds, those on which a proof is most delicate.
DELICATE = [106, 124, 149]
# These are so for the compact model, without the twists that would have it refuse them.
PLAIN = [326, 391, 1312, 1395, 1702, 2187]
SECONDS = 120


@pytest.mark.parametrize("seed", seeds(30, 250, DELICATE))
def test_routes_against_every_plan(seed, monkeypatch):
    check_routes(random_case(seed), seed, monkeypatch)


@pytest.mark.parametrize("seed", seeds(45, 250, DELICATE))
def test_compact_against_every_plan(seed):
    check_compact(case_where(suits_compact, seed, never=["working_day"]), seed)


@pytest.mark.parametrize("seed", PLAIN)
def test_both_where_the_compact_model_is_delicate(seed, monkeypatch):
    case = random_case(seed, never=["working_day", "kinds_of_day", "priced_fleet", "other_measure"])
    check_routes(case, seed, monkeypatch)
    check_compact(case, seed)


def suits_compact(case):
    return not compact_objection(case.problem, case.alpha)


def check_routes(case, seed, monkeypatch):
    listing = Listing(case.problem)
    if stream(seed, "effort").random() < 0.4:
        as_if_large(monkeypatch)
    for weight in {case.alpha, 1, float(stream(seed, "alpha").choice([0, 0.1, 0.5, 0.9]))}:
        listing.check(exact(case.problem, alpha=weight, formulation="routes", seconds=SECONDS))
    listing.check_front()


def as_if_large(monkeypatch):
    """With next to no effort allowed, a tiny problem goes through the steps of a large one."""
    for name, value in {
        "balance.node._EFFORT": 300,
        "balance.node._FIRST_LISTED": 3,
        "balance.node._PROMISING": 2,
        "balance.branching._FIRST_PAIRS": 20,
        "balance.solver._NODES_WITHOUT_SPLITS": 0,
        "routes.orders._STEPS_AT_ONCE": 20,
    }.items():
        monkeypatch.setattr(f"sdvrp.mip.{name}", value)


def check_compact(case, seed):
    """Half of the cases get a constraint of a user's. The others, and any refused, go without."""
    listing, rng = Listing(case.problem), stream(seed, "constraint")
    if rng.random() >= 0.5:
        try:
            return check_extended(listing, case.alpha, rng)
        except InputError as refusal:
            assert "favours long routes" in str(refusal)
    result = exact(case.problem, alpha=case.alpha, formulation="compact", seconds=SECONDS)
    return listing.check(result)


def check_extended(listing, alpha, rng):
    problem = listing.problem
    model = compact_model(problem, alpha=alpha)
    i, j = rng.choice(problem.size + 1, 2, replace=False).tolist()
    lengths = [trip.length for point in listing.points for trip in point.trips]
    length = rng.choice(lengths or [1]) * rng.uniform(0.9, 1.1)
    holds = rng.choice(EXTRA_CONSTRAINTS)(model, i, j, length)
    result = solve_model(model, seconds=SECONDS)
    # The user's model cannot be built again at the scale of a mark that its plans must drive.
    return listing.check(result, holds, is_proven="out of scale" not in result.reason)


class Listing:
    """Every plan of a problem, against which to check what a solver claims."""

    def __init__(self, problem):
        self.problem, limit = problem, problem.rules.max_imbalance
        self.points = list(all_plans(problem.with_rules(max_imbalance=None), every_share=True))
        self.limit = math.inf if limit is None else limit
        roads = problem.distances[np.isfinite(problem.distances)]
        self.noise = 1e-14 * roads.max() * max(vehicle.rate for vehicle in problem.vehicles)
        """What rounding can do to a price."""
        self.least_cost = min((point.cost for point in self.points), default=0)

    def allowed(self, holds=lambda _: True):
        return [p for p in self.points if p.imbalance <= self.limit and holds(p.trips)]

    def point_of(self, result):
        """The listed plan that a result holds, which must have the same price."""
        routes = sorted(
            (tuple(v[:2] for v in r.visits), r.capacity, r.vehicle, r.depot, r.trips)
            for r in result.routes
        )
        point = next(p for p in self.points if sorted(trip[2:7] for trip in p.trips) == routes)
        assert result.cost == pytest.approx(point.cost, rel=1e-9, abs=self.noise)
        assert point.imbalance <= self.limit + 1e-9 * point.work
        return point

    def check(self, result, holds=lambda _: True, is_proven=True):
        points = weighed(self.problem, result.alpha, self.allowed(holds))
        best = min((point.objective for point in points), default=math.inf)
        size = max(best, self.least_cost / 100)
        assert result.bound <= best + 1e-7 * size + self.noise
        if result.routes:
            assert holds(self.point_of(result).trips)
        if is_proven:
            assert result.status == ("optimal" if result.routes else "infeasible"), result.reason
        if result.status == "optimal":
            assert result.objective <= best + 1e-6 * size + self.noise
        if result.status == "optimal" and result.alpha == 0:
            ties = (point.cost for point in points if point.imbalance <= result.imbalance)
            assert result.cost <= min(ties, default=math.inf) * (1 + 1e-6) + self.noise

    def check_front(self):
        points = self.allowed()
        try:
            found = exact_front(self.problem, seconds=SECONDS)
        except InfeasibleError as error:
            assert not points
            assert "stopped" not in str(error)
            return
        assert found.proven
        front = [self.point_of(plan) for plan in found]
        for point in points:
            assert any(self.is_as_good(each, point) for each in front)
        for each in front:
            as_even = (p.cost for p in points if p.imbalance <= each.imbalance)
            assert each.cost <= min(as_even, default=math.inf) * (1 + 1e-6) + self.noise

    def is_as_good(self, one, other):
        """To the resolution that the docs state for a front."""
        is_as_even = one.imbalance * (1 - 1e-6) <= other.imbalance + 2e-9 * (one.work or 1)
        return is_as_even and one.cost <= other.cost * (1 + 1e-6) + self.noise

"""Proofs with several depots and with trips, against the list of every plan.

A long run: SDVRP_SEEDS=1000:2000 pytest tests/mip/test_depots_and_trips.py
"""

import numpy as np
import pytest

import sdvrp
from sdvrp.mip.routes.solver import prove_by_routes
from tests.mip.generation.test_proofs import proven
from tests.mip.test_random_proofs import Listing, check_routes
from tests.random_problems import away_case, case_where, seeds

pytestmark = pytest.mark.filterwarnings("ignore:customer .* cannot be served")


@pytest.mark.parametrize("seed", seeds(3, 150))
def test_routes_against_every_plan(seed, monkeypatch):
    case = away_case(seed)
    if "trips" in case.twists and case.problem.rules.share_steps > 1:
        any_balance = case.problem.with_rules(max_imbalance=None)
        Listing(any_balance).check(sdvrp.exact(any_balance))
        case = case._replace(problem=case.problem.with_rules(share_steps=1))
    check_routes(case, seed, monkeypatch)


@pytest.mark.parametrize("seed", seeds(4, 100))
def test_generation_against_every_plan(seed, request):
    twists = {"always": ["depots"], "never": ["working_day", "limit_on_imbalance"]}
    problem = case_where(lambda case: case.problem.demand.sums_by_mean, seed, **twists).problem
    if seed % 2:
        request.getfixturevalue("hard_way")
    Listing(problem).check(proven(problem))


def scattered(seed, size, depots=1, **rules):
    rng = np.random.default_rng(seed)
    return sdvrp.Problem(
        demand=rng.integers(2, 9, size),
        fleet=[sdvrp.Vehicle(15, fixed_cost=20)],
        coordinates=rng.uniform(0, 100, (size + depots, 2)),
        depots=depots,
        rules=sdvrp.Rules(share_steps=1, **rules),
    )


@pytest.mark.usefixtures("hard_way")
@pytest.mark.parametrize("seed", seeds(2, 30))
def test_branches_reach_the_optimum_of_listing(seed):
    problem = scattered(seed, 12, depots=3)
    listed, generated = proven(problem, prove_by_routes), proven(problem)
    assert (generated.status, generated.cost) == ("optimal", pytest.approx(listed.cost, rel=1e-6))


def test_where_nothing_limits_a_route_trips_only_save_its_fixed_cost():
    """So with enough trips, one vehicle drives the optimal routes of a fleet that is free."""
    problem = scattered(0, 9, trips=9, max_load_factor=1)
    same = {name: getattr(problem, name) for name in ("demand", "capacity", "distances")}
    free = sdvrp.Problem(**same, rules=problem.with_rules(trips=1).rules)
    result = sdvrp.exact(problem)
    assert (result.status, len(result.routes)) == ("optimal", 1)
    assert result.cost == pytest.approx(20 + sdvrp.exact(free).cost)


@pytest.mark.parametrize(
    ("problem", "options", "reason"),
    [
        (scattered(0, 3, depots=2), {"formulation": "compact"}, "it has one depot"),
        (scattered(0, 3, trips=2), {"formulation": "compact"}, "one trip for each vehicle"),
        (scattered(0, 60, trips=3), {}, "routes of several trips cannot be generated"),
        (scattered(0, 3, trips=2).with_rules(share_steps=2), {"alpha": 0}, "--share-steps 1"),
    ],
)
def test_what_a_method_cannot_do_it_refuses(problem, options, reason):
    with pytest.raises(sdvrp.InputError, match=reason):
        sdvrp.exact(problem, **options)

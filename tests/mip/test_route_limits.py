"""Proofs under the limits on a route, against the list of every plan.

A long run: SDVRP_SEEDS=1000:2000 pytest tests/mip/test_route_limits.py
"""

import pytest

from tests.mip.test_random_proofs import check_compact, check_routes, suits_compact
from tests.random_problems import case_where, random_case, seeds

pytestmark = pytest.mark.filterwarnings("ignore:customer .* cannot be served")


@pytest.mark.parametrize("seed", seeds(1, 200))
def test_routes_against_every_plan(seed, monkeypatch):
    check_routes(random_case(seed, always=["every_limit"]), seed, monkeypatch)


@pytest.mark.parametrize("seed", seeds(1, 150))
def test_compact_against_every_plan(seed):
    case = case_where(suits_compact, seed, always=["every_limit"], never=["working_day"])
    check_compact(case, seed)

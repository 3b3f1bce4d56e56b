import sdvrp
from sdvrp.solving.head_start import exact_from_search

PROBLEM = sdvrp.read("R-25")


def test_the_mip_with_no_time_keeps_the_plan_of_the_search():
    result = exact_from_search(sdvrp.read("RC-50"), seconds=0.01)
    assert result.status == "feasible"
    assert not result.violations


def test_the_mip_has_the_last_word_on_an_impossible_problem():
    """25 means of at least 35 do not fit two routes of at most 126.01."""
    assert exact_from_search(PROBLEM.with_rules(max_vehicles=2)).status == "infeasible"


def test_a_limit_that_no_plan_keeps_comes_with_the_closest_value():
    """Two routes to points 3 and 4 from the depot are 6 and 8 long, so σ is 1."""
    rules = sdvrp.Rules(min_vehicles=2, max_imbalance=0.5, share_steps=1)
    places = [(0, 0), (3, 0), (0, 4)]
    result = exact_from_search(
        sdvrp.Problem(demand=[1, 1], capacity=9, coordinates=places, rules=rules)
    )
    assert result.status == "infeasible"
    assert "closest" in result.reason
    assert "imbalance is 1," in result.reason

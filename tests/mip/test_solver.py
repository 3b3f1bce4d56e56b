import csv
import math
import signal
import subprocess
import sys

import numpy as np
import pytest

import sdvrp
from sdvrp import InputError, Plan, Problem, SdvrpWarning, Tables, Vehicle, exact
from sdvrp.mip.fronts import exact_front
from sdvrp.mip.routes import solver as routes_solver
from sdvrp.mip.solver import choose_formulation
from sdvrp.solving.head_start import exact_from_search

# R101's first five customers: the cheapest of all plans, from a complete listing.
R5_OPTIMUM = 200.590622
FORMULATIONS = ["compact", "routes"]


@pytest.fixture
def r5():
    return sdvrp.read("R-5", share_steps=1)


@pytest.mark.parametrize(
    ("case", "steps", "column"),
    [("C1-25", 10, "best_known_with_splits"), ("RC-50", 1, "optimum_without_splits")],
)
def test_routes_proves_reference_optima(data, case, steps, column):
    with (data / "reference" / "paper-cases.csv").open() as file:
        expected = next(float(row[column]) for row in csv.DictReader(file) if row["case"] == case)
    result = exact(sdvrp.read(case, share_steps=steps))
    assert (result.status, result.formulation) == ("optimal", "routes")
    assert result.cost == pytest.approx(expected, abs=1e-4)


def test_compact_proves_a_reference_optimum(r5):
    """The front's second point, (202.468893, 6.543459), is the best at w = 2.953238."""
    result = exact(r5, alpha=0.5, formulation="compact")
    assert result.status == "optimal"
    assert result.objective == pytest.approx((202.468893 + 2.953238 * 6.543459) / 2, abs=1e-5)


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_no_time_gives_the_start_or_no_plan(r5, formulation):
    empty = exact(r5, formulation=formulation, seconds=0)
    assert (empty.status, empty.routes, empty.gap) == ("unknown", (), math.inf)
    start = Plan([[customer] for customer in r5.customers])
    result = exact(r5, formulation=formulation, seconds=0, start=start)
    assert (result.status, len(result.routes), result.reason) == ("feasible", 5, "Time ran out.")
    assert 0 < result.bound < R5_OPTIMUM
    assert result.gap == (result.objective - result.bound) / result.objective


@pytest.mark.parametrize(
    ("case", "alpha", "formulation", "optimum"),
    [
        ("C1-25", 1, "routes", 820.8468),
        ("R-5", 0.5, "compact", 110.896643),
    ],
)
@pytest.mark.parametrize("part", [0.1, 0.5, 0.9])
def test_ctrl_c_leaves_a_valid_bound(case, alpha, formulation, optimum, part, monkeypatch):
    """The optima are the reference's. Ctrl-C comes once the bound passes a part of them."""
    monkeypatch.setattr("sdvrp.mip.proof._SECONDS_BETWEEN_REPORTS", 0)
    bounds = []

    def progress(_, note):
        bounds.append(float(note.split("bound ")[1].split(",")[0]))
        if bounds[-1] > part * optimum:
            signal.raise_signal(signal.SIGINT)

    problem = sdvrp.read(case, share_steps=1)
    result = exact(problem, alpha=alpha, formulation=formulation, progress=progress)
    assert result.interrupted
    assert result.reason == "It was interrupted."
    assert bounds == sorted(bounds)
    assert part * optimum < result.bound < optimum


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_infeasible_though_the_loads_add_up(formulation):
    """Two vehicles carry 20 together, but no wholes and halves of 8, 7 and 5 make 10."""
    rules = sdvrp.Rules(max_load_factor=1, share_steps=2, max_vehicles=2)
    problem = Problem(
        demand=sdvrp.Fixed([8, 7, 5]), capacity=10, distances=1 - np.eye(4), rules=rules
    )
    result = exact(problem, formulation=formulation)
    assert (result.status, result.bound, result.cost) == ("infeasible", math.inf, math.inf)
    assert result.reason == "No plan keeps the rules with max_vehicles 2."


def test_a_customer_too_large_is_named():
    result = exact(Problem(demand=[500], capacity=10, distances=1 - np.eye(2)))
    assert result.status == "infeasible"
    assert "customer 1 is too large" in result.reason


def test_a_start_that_breaks_a_rule_is_ignored(r5):
    with pytest.warns(SdvrpWarning, match="Customer 2 is on no route"):
        result = exact(r5, start=Plan([[1]]))
    assert result.cost == pytest.approx(R5_OPTIMUM)


def test_orders_too_many_to_list_leave_the_bound_from_the_least_cost():
    """Half the optimal cost, 1015.2282, bounds the objective at alpha 0.5."""
    result = exact(sdvrp.read("R-25", share_steps=1), alpha=0.5, memory_gb=0.002)
    assert (result.status, result.formulation) == ("feasible", "routes")
    assert result.bound == pytest.approx(1015.2282 / 2)
    assert "rests on cost alone" in result.reason


def test_auto_leaves_few_customers_with_too_many_orders_to_compact():
    problem = Problem(demand=np.ones(12), capacity=50, distances=1 - np.eye(13))
    assert choose_formulation(problem, alpha=0.5) == "compact"
    assert choose_formulation(problem.with_rules(balance="stops"), alpha=0.5) == "routes"


HISTORY = Problem(demand=Tables([[0.5, 0.5]]), capacity=1, distances=1 - np.eye(2))
NO_ROAD = Problem(demand=[1, 1], capacity=9, distances=[[0, 1, 1], [1, 0, 1e9], [1, 1, 0]])
TWO_MARKS = Problem(demand=[1, 1], capacity=9, distances=[[0, 1, 1], [1, 0, 1e9], [1, 1e8, 0]])
LARGE = Problem(demand=np.ones(1001), capacity=50, coordinates=np.zeros((1002, 2)))
EVERY_SIZE = Problem(demand=[1], fleet=dict.fromkeys(range(1, 1002)), distances=1 - np.eye(2))
COMPACT = {"formulation": "compact", "alpha": 0.5}


def with_fleet(*vehicles, day=None):
    return Problem(demand=[1], fleet=vehicles, distances=1 - np.eye(2), day=day)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (HISTORY, COMPACT, "no quantile"),
        (NO_ROAD.with_rules(no_padding=True), COMPACT, "cannot forbid padding"),
        (NO_ROAD.with_rules(balance="load"), COMPACT, "planned lengths only, not 'load'"),
        (TWO_MARKS, COMPACT, "1e\\+09 is out of scale"),
        (with_fleet(Vehicle(9), day=sdvrp.WorkingDay()), COMPACT, "working day"),
        (with_fleet(Vehicle(9, fixed_cost=1e6)), COMPACT, "costs lie over 1,000 times apart"),
        (sdvrp.read("R-25"), {"formulation": "routes", "alpha": 0, "memory_gb": 0.1}, "too many"),
        (LARGE, {}, "too many to list in 4 GB.*arc variables"),
        (HISTORY, {"formulation": "routes", "memory_gb": 1e-7}, "too many to list in 1e-07 GB"),
        (NO_ROAD, {"formulation": "other"}, "formulation must be one of"),
        (NO_ROAD, {"seconds": -1}, "seconds must be"),
        (EVERY_SIZE, {"seconds": 5}, "limit on time with 1,001 different capacities"),
        (NO_ROAD, {"alpha": 2}, "alpha must be"),
    ],
)
def test_refusals(problem, options, message):
    with pytest.raises(InputError, match=message):
        exact(problem, **options)


@pytest.mark.parametrize("prove", [exact_from_search, exact_front])
def test_a_limit_that_cannot_be_kept_is_refused_before_any_work(prove):
    with pytest.raises(InputError, match="1,001 different capacities"):
        prove(EVERY_SIZE, seconds=5, progress=lambda *_: pytest.fail("the work began"))


def test_a_list_that_outgrows_its_count_gives_way_to_generation_or_stops(r5, monkeypatch):
    monkeypatch.setattr(routes_solver, "most_routes", lambda *_, **__: 3)
    assert exact(r5).cost == pytest.approx(R5_OPTIMUM)
    result = exact(
        Problem(demand=Tables([[0.5, 0.5]] * 3), capacity=9, distances=r5.distances[:4, :4])
    )
    assert result.status == "unknown"
    assert "more than 3 routes" in result.reason


def test_an_exact_front_is_refused_beyond_tiny_sizes():
    with pytest.raises(InputError, match="for tiny problems"):
        exact_front(sdvrp.read("R-25"))


def test_an_interrupted_front_is_not_called_proven(r5, monkeypatch):
    monkeypatch.setattr("sdvrp.mip.proof._SECONDS_BETWEEN_REPORTS", 0)
    found = exact_front(
        r5,
        progress=lambda _, note: note.startswith("1 point") and signal.raise_signal(signal.SIGINT),
    )
    assert (found.proven, found.interrupted) == (False, True)
    assert found[0].cost == pytest.approx(R5_OPTIMUM)


def test_the_package_loads_no_solver_until_asked():
    code = "import sys, sdvrp.mip; sys.exit(bool({'pyomo', 'highspy', 'numba'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

import signal

import numpy as np
import pytest

import sdvrp
from sdvrp.mip.balance.boxes import Box, Side
from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.columns import Measured
from sdvrp.mip.routes.listing import list_measured_routes
from sdvrp.recourse.pricing import price_route
from tests.random_problems import MEASURES, random_case


@pytest.mark.parametrize("seed", range(20))
def test_a_box_admits_its_plans_and_understates_their_sigma_by_little(seed):
    """The two errors add up to at most twice the larger."""
    rng = np.random.default_rng(seed)
    measures = rng.uniform(0, 100, (rng.integers(2, 9), 1))
    mean, sigma = measures.mean(), measures.std()
    spans = (Side(x - sigma * rng.random(), x + sigma * rng.random()) for x in (mean, sigma))
    box, routes = Box(len(measures), *spans), len(measures)
    linear = box.linear(Measured(np.zeros((routes, 1)), np.zeros(routes), measures), 0, 1)
    assert box.holds(measures).all()
    assert (linear.figures.sum(axis=0) >= 0).all()
    assert sigma - 2 * box.sigma_error <= box.constant(1) + linear.costs.sum() <= sigma


@pytest.mark.parametrize("measure", MEASURES)
def test_listed_routes_have_the_evaluators_cost_and_measure(measure):
    drawn = random_case(3, always=["working_day", "priced_fleet"]).problem
    problem = drawn.with_rules(balance=measure, recourse="first-failure")
    partition = Partition(problem)
    items, costs, measures = list_measured_routes(partition, lambda _: None)
    priced = [price_route(problem, route) for route in partition.routes(items)]
    assert max(len(route.visits) for route in priced) > 1
    assert costs == pytest.approx([route.cost for route in priced])
    assert measures[:, 0] == pytest.approx([route.measure for route in priced])


def test_it_proves_a_reference_optimum():
    """The value is that of benchmarks/reference/balance.toml, found by other code."""
    result = sdvrp.exact(sdvrp.read("C2-25", share_steps=1), alpha=0.8)
    assert (result.status, result.formulation) == ("optimal", "routes")
    assert result.objective == pytest.approx(794.9776, abs=1e-4)


def test_ctrl_c_among_the_boxes_leaves_a_valid_bound(monkeypatch):
    monkeypatch.setattr("sdvrp.mip.proof._SECONDS_BETWEEN_REPORTS", 0)

    def progress(_, note):
        if "open box" in note and float(note.split("bound ")[1].split(",")[0]) > 770:
            signal.raise_signal(signal.SIGINT)

    result = sdvrp.exact(sdvrp.read("C2-25", share_steps=1), alpha=0.8, progress=progress)
    assert (result.status, result.reason) == ("feasible", "It was interrupted.")
    assert 770 < result.bound < 794.9776


def test_boxes_that_outgrow_the_memory_leave_a_valid_bound(monkeypatch):
    monkeypatch.setattr("sdvrp.mip.balance.tree._PART_FOR_WAITING", 1e-5)
    result = sdvrp.exact(sdvrp.read("C2-25", share_steps=1), alpha=0.8)
    assert (result.status, "outgrow 4 GB" in result.reason) == ("feasible", True)
    assert 0.8 * 936.39 < result.bound < 794.9776

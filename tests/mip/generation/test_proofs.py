"""With generation forced on, no status and no bound is false where every plan can be listed.

A long run: SDVRP_SEEDS=1000:3000 pytest tests/mip/generation/test_proofs.py
"""

import math
from threading import Event

import numpy as np
import pytest

import sdvrp
from sdvrp.mip.generation import finishing, node
from sdvrp.mip.generation.network import Network
from sdvrp.mip.generation.solver import (
    generation_objection,
    prefers_generation,
    prove_by_generation,
    root_node,
)
from sdvrp.mip.proof import Budget, Proof
from sdvrp.mip.routes.solver import prove_by_routes
from sdvrp.mip.verdict import conclude
from tests.mip.generation.samples import long_routes
from tests.mip.test_random_proofs import Listing
from tests.random_problems import case_where, seeds


def proven(problem, prove=prove_by_generation, budget=None, start=None, memory_gb=4):
    proof = Proof(problem, 1, budget or Budget(60, Event(), None))
    return conclude(proof, "routes", lambda: prove(proof, memory_gb), start)


@pytest.mark.parametrize("seed", seeds(60, 400))
def test_against_every_plan(seed, request):
    check_against_every_plan(seed, request)


@pytest.mark.parametrize("seed", seeds(10, 150))
def test_levels_against_every_plan(seed, request):
    check_against_every_plan(seed, request, always=["kinds_of_day"])


def check_against_every_plan(seed, request, always=()):
    problem, *_ = case_where(
        lambda case: case.problem.demand.sums_by_mean,
        seed,
        always=always,
        never=["working_day", "limit_on_imbalance"],
    )
    assert not generation_objection(problem)
    if seed % 2:
        request.getfixturevalue("hard_way")
    Listing(problem).check(proven(problem))


@pytest.mark.usefixtures("hard_way")
@pytest.mark.parametrize("seed", seeds(15, 60))
def test_cuts_and_branches_reach_the_optimum_of_listing(seed):
    size, steps = (6, 2) if seed % 4 == 3 else (11, 1)
    problem = long_routes(seed, size=size, share_steps=steps, twisted=True, levels=seed % 5 == 4)
    listed, generated = proven(problem, prove_by_routes), proven(problem)
    assert generated.status == listed.status
    assert generated.cost == pytest.approx(listed.cost, rel=1e-6)
    assert generated.bound <= listed.cost * (1 + 1e-7)


class Countdown(Budget):
    """Interrupts at a given glance at the clock."""

    def __init__(self, glances):
        super().__init__(None, Event(), None)
        self.glances = glances

    def check(self, note):
        self.glances -= 1
        if self.glances < 0:
            self.interrupt.set()
        super().check(note)


@pytest.mark.usefixtures("hard_way")
def test_the_bound_is_valid_whenever_the_work_stops():
    problem = long_routes(4, size=12)
    optimum = proven(problem, prove_by_routes).cost
    stopped = [proven(problem, budget=Countdown(glances)) for glances in (0, 20, 60, 150, 400)]
    assert all(each.bound <= optimum * (1 + 1e-9) for each in stopped)
    assert stopped[0].reason == "It was interrupted."
    assert stopped[-1].bound > stopped[0].bound


@pytest.mark.parametrize(
    ("memory_gb", "what"), [(1e-5, "states of load"), (3e-3, "partial routes")]
)
def test_too_little_memory_ends_with_a_bound_and_the_reason(memory_gb, what):
    result = proven(long_routes(5, size=50, whole_means=True), memory_gb=memory_gb)
    assert result.status != "optimal"
    assert result.reason == f"The {what} outgrow {memory_gb:g} GB."
    assert 0 < result.bound < math.inf


def test_short_routes_are_listed_and_long_ones_generated():
    for steps in (1, 10):
        assert not prefers_generation(sdvrp.read("RC-50", share_steps=steps), 4)
        assert prefers_generation(long_routes(0, size=60, share_steps=steps, routes=6), 4)


def test_fixed_demands_that_need_rounding_are_listed_while_they_fit():
    def problem(means):
        rules, places = sdvrp.Rules(share_steps=1), np.zeros((22, 2))
        return sdvrp.Problem(
            demand=sdvrp.Fixed(means), capacity=99, coordinates=places, rules=rules
        )

    assert prefers_generation(problem(np.arange(1, 22) / 4), 4)
    assert not prefers_generation(problem(np.sqrt(np.arange(1, 22))), 4)


def test_a_dive_finds_a_good_plan_where_there_is_no_start(monkeypatch):
    """With splits the LP shows no plan, and the optimum without them is within reach of a dive."""
    monkeypatch.setattr(finishing, "_SECONDS_FOR_A_GUESS", 60)  # so that a busy machine agrees
    problem = long_routes(0, size=20, share_steps=2, whole_means=True)
    proof = Proof(problem, 1, Budget(60, Event(), None))
    network = Network(problem, proof.check, 4)
    node.NodeSolver(network, root_node(network, proof), proof, math.inf, 4).look_for_a_plan()
    assert proof.objective < 1.1 * proven(problem.with_rules(share_steps=1)).cost


def test_a_working_day_is_never_generated():
    day = sdvrp.WorkingDay(shift=60)
    problem = sdvrp.Problem(demand=np.ones(60), capacity=30, coordinates=np.zeros((61, 2)), day=day)
    assert "working day" in generation_objection(problem)
    assert not prefers_generation(problem, 4)


def test_long_routes_are_generated_under_levels():
    assert prefers_generation(long_routes(0, size=60, routes=6, levels=True), 4)


@pytest.mark.parametrize(
    "demand",
    [
        sdvrp.Tables.from_history(np.ones((60, 2), int)),
        sdvrp.Mixture([(0.5, sdvrp.Fixed([1, 2] * 30)), (0.5, sdvrp.Fixed([2, 1] * 30))]),
    ],
)
def test_a_history_is_never_generated(demand):
    problem = sdvrp.Problem(demand=demand, capacity=30, coordinates=np.zeros((61, 2)))
    assert "history" in generation_objection(problem)
    assert not prefers_generation(problem, 4)

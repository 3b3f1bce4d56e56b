"""Mixtures, against worked values, the simulator, and following each outcome."""

import numpy as np
import pytest
from pytest import approx

import sdvrp
from sdvrp import Fixed, Mixture, Poisson
from sdvrp.recourse.limits import load_limit
from tests import brute_force
from tests.random_problems import case_where, random_mixture, seeds
from tests.recourse.cases import MEANS, PLAN, ROUTE
from tests.recourse.timing.routes import assert_alike, followed, in_order

pytestmark = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")

LEVELS = Mixture(
    (q, Poisson(np.multiply(x, MEANS))) for q, x in [(0.25, 0.5), (0.5, 1), (0.25, 1.5)]
)
DAYS = Mixture((0.25, Fixed(day)) for day in [(4, 0, 6), (6, 4, 8), (6, 6, 8), (8, 10, 10)])


def rectangle(law, recourse="all-failures", **day):
    return sdvrp.Problem(
        demand=law,
        capacity=10,
        coordinates=[(0, 0), (30, 0), (30, 40), (0, 40)],
        rules=sdvrp.Rules(recourse=recourse),
        day=sdvrp.WorkingDay(
            service=10, service_per_unit=2, reload_time=15, **{"shift": 310} | day
        ),
    )


@pytest.mark.parametrize(
    ("law", "recourses", "confidence", "clock", "on_time"),
    [
        (
            LEVELS,
            [60.052058, 77.949735, 82.650939],
            0.795365,
            [30, 101.910809, 205.765081, 292.114709],
            0.533312,
        ),
        (DAYS, [65, 85, 90], 0.75, [30, 92, 218.25, 300], 0.5),
    ],
    ids=["levels", "recorded days"],
)
def test_the_worked_values(law, recourses, confidence, clock, on_time):
    rules = "first-failure", "all-failures", "classical"
    routes = [sdvrp.evaluate(rectangle(law, rule), ROUTE).routes[0] for rule in rules]
    assert [route.recourse for route in routes] == approx(recourses, abs=1e-6)
    times = routes[0].timetable
    assert routes[0].confidence == approx(confidence, abs=1e-6)
    assert [*(visit.arrival for visit in times.visits), times.duration] == approx(clock, abs=1e-6)
    assert times.on_time == approx(on_time, abs=1e-6)


@pytest.mark.parametrize("way", ["levels", "recorded", "unrelated"])
@pytest.mark.parametrize("seed", range(4))
def test_the_simulator_agrees_with_a_split_and_a_window(way, seed):
    law = random_mixture(Poisson(MEANS), np.random.default_rng(seed), way)
    problem = rectangle(law, opens=[0, 0, 110, 0], closes=[999, 999, 999, 220], shift=400)
    result = sdvrp.evaluate(problem, PLAN)
    days = sdvrp.simulate(problem, result, days=40_000)
    assert days.mean == approx(result.cost, abs=4 * days.standard_error + 1e-9)
    assert days.reloads == approx(sum(sum(route.reloads) for route in result.routes), abs=0.03)
    for route in days.routes:
        assert route.duration == approx(route.model.duration, rel=0.01)
        assert route.on_time == approx(route.model.on_time, abs=0.01)
        stated = [visit.on_time for visit in route.model.visits]
        assert [visit.on_time for visit in route.visits] == approx(stated, abs=0.01)


def test_the_simulator_gives_every_customer_the_same_kind_of_day():
    """On a busy day both routes reload once, for 60 and 100. No day has one without the other."""
    law = Mixture([(0.5, Fixed([1, 1, 0])), (0.5, Fixed([15, 15, 0]))])
    costs = sdvrp.simulate(rectangle(law), sdvrp.Plan([[1], [2]]), days=200).costs
    assert set(costs) == {160, 320}
    assert 70 < np.count_nonzero(np.diff(costs)) < 130  # the kinds come in no order


@pytest.mark.parametrize("seed", seeds(30, 400))
def test_a_timetable_is_that_of_following_each_outcome(seed):
    def can_be_driven(case):
        return in_order(case.problem).travel < np.inf

    always, never = ["working_day", "kinds_of_day"], ["priced_fleet"]
    drawn = case_where(
        lambda case: len(case.problem.vehicles) == 1 and can_be_driven(case),
        seed,
        always=always,
        never=never,
    )
    assert_alike(in_order(drawn.problem).routes[0].timetable, followed(drawn.problem))


@pytest.mark.parametrize("seed", seeds(15, 200))
def test_the_cheapest_plan_has_its_listed_price_and_no_padding(seed):
    def has_a_plan(case):
        return brute_force.optimum(case.problem) is not None

    never = ["limit_on_imbalance", "huge_marks"]
    problem = case_where(has_a_plan, seed, always=["kinds_of_day"], never=never).problem
    best = brute_force.optimum(problem)
    result = sdvrp.evaluate(problem, best.plan)
    assert (result.violations, result.padding) == ((), 0)
    assert result.cost == approx(best.cost, rel=1e-9)


@pytest.mark.parametrize("peak", [2, 7, 400])
def test_a_peak_day_may_take_exactly_two_loads(peak):
    """The peak comes on one day in 500, and a confidence of 1 makes it decide."""
    law = Mixture([(0.998, Fixed([20 / peak])), (0.002, Fixed([20]))])
    problem = sdvrp.Problem(
        demand=law, capacity=10, coordinates=[(0, 0), (1, 0)], rules=sdvrp.Rules(confidence=1)
    )
    assert law.means[0] <= load_limit(problem, 10) < law.means[0] * (1 + 1e-11)

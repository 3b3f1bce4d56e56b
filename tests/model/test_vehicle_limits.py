"""The limits of a type of vehicle, and what customers need of it, as data."""

import math
import pickle

import pytest

from sdvrp import InputError, Problem, Rules, Vehicle, WorkingDay
from sdvrp.model.limits import has_limits, hours_of, limits_of, who_may_serve

PLACES = [(0, 0), (30, 0), (30, 40), (0, 40)]


def problem_with(*fleet, **more):
    return Problem(demand=[6, 5, 8], coordinates=PLACES, fleet=fleet or [Vehicle(10)], **more)


def test_a_type_with_limits_is_still_plain_immutable_data():
    van = Vehicle(10, max_loads={"volume": 18, "pallets": math.inf}, skills=["lift", " cold", ""])
    assert (van.max_loads, van.skills) == ({"volume": 18}, ("cold", "lift"))
    assert {van: 1}[pickle.loads(pickle.dumps(van))] == 1
    assert eval(repr(van)) == van
    assert (
        repr(Vehicle(10)) == "Vehicle(capacity=10, count=None, fixed_cost=0.0, rate=1.0, name='')"
    )
    with pytest.raises(TypeError):
        van.max_loads["volume"] = 1


def test_the_rules_hold_for_each_type_that_states_none():
    fleet = Vehicle(10, max_stops=5), Vehicle(20, max_distance=300, max_loads={"volume": 0})
    rules = Rules(max_stops=2, max_distance=100)
    problem = problem_with(*fleet, rules=rules, loads={"volume": [1, 2, 3]})
    assert [limits_of(problem, each) for each in problem.vehicles] == [
        (5, 100, (math.inf,), 1),
        (2, 300, (0,), 1),
    ]
    assert has_limits(problem) and not has_limits(problem_with(loads={"volume": [1, 2, 3]}))


def test_own_hours_replace_the_shift_and_stay_within_the_depots_window():
    day = WorkingDay(shift=300, opens=[60, 0, 0, 0], closes=900)
    fleet = Vehicle(10), Vehicle(20, shift=400, opens=30, closes=800), Vehicle(30, opens=90)
    problem = problem_with(*fleet, day=day)
    hours = [hours_of(problem, each) for each in problem.vehicles]
    assert hours == [(300, 60, 900), (400, 60, 800), (300, 90, 900)]
    assert problem_with(Vehicle(10, shift=400)).day is not None


def test_a_type_must_be_named_and_have_every_skill():
    fleet = (
        Vehicle(10, name="van", skills="cold"),
        Vehicle(20, name="truck", skills=["cold", "lift"]),
        Vehicle(30, 0, name="in repair", skills="crane"),
    )
    problem = problem_with(
        *fleet,
        allowed_vehicles=[["van", "in repair"], None, ()],
        skills=["cold", ["cold", "lift"], "crane"],
    )
    assert who_may_serve(problem)[:, 1:].tolist() == [[True, False, False], [False, True, False]]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Vehicle(10, max_stops=0), "max_stops must be a whole number of at least 1"),
        (lambda: Vehicle(10, max_distance=0), "max_distance must be a number above 0"),
        (lambda: Vehicle(10, max_loads=18), "max_loads must map a name"),
        (lambda: Vehicle(10, max_loads={"volume": -1}), "the limit on volume must be"),
        (lambda: Vehicle(10, skills=[1]), "skills must be a name or a list of names"),
        (lambda: Vehicle(10, opens=60, closes=30), "close before they open"),
        (lambda: problem_with(Vehicle(10, max_loads={"m3": 1})), "have no such load"),
        (lambda: problem_with(loads={"m3": [0, 1, 2, 3]}), "must be 3 amounts"),
        (lambda: problem_with(loads={"stops": [1, 2, 3]}), "cannot be named 'stops'"),
        (lambda: problem_with(skills="abc"), "skills must be a list with 3 entries"),
        (lambda: problem_with(skills=[None, "cold", None]), "customer 2 has 'cold'.*has none"),
        (lambda: problem_with(allowed_vehicles=["van"] * 3), "'van'.*the fleet has '10'"),
        (lambda: problem_with(odometer=[[0, 1], [1, 0]]), "laid out like the distances"),
        (
            lambda: problem_with(Vehicle(10, opens=600), day=WorkingDay(closes=500)),
            "outside the depot's window",
        ),
    ],
)
def test_bad_limits_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()

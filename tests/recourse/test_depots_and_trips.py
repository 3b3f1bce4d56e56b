"""A route is priced from its own depot, trip by trip."""

import pytest
from pytest import approx

import sdvrp
from sdvrp import InputError, Plan, Route, Vehicle

CORNERS = [(0, 0), (30, 0), (30, 40), (0, 40)]
TWO_TRIPS = Route([1, 2, (3, 0.5)], trips=[1, 1, 2])


def rectangle(day=None, fleet=None, depots=1, **rules):
    """The worked example of docs/model.md. A second depot lies at customer 2's door."""
    return sdvrp.Problem(
        demand=[6, 5, 8],
        fleet=fleet or [Vehicle(10)],
        coordinates=[*CORNERS, (30, 40)][: 3 + depots],
        depots=depots,
        day=day,
        rules=sdvrp.Rules(**rules),
    )


@pytest.mark.parametrize(
    ("rule", "recourse"),
    [("first-failure", 50.083118), ("all-failures", 50.550006), ("classical", 53.000583)],
)
def test_the_worked_cost(rule, recourse):
    route = sdvrp.evaluate(rectangle(recourse=rule), Plan([TWO_TRIPS])).routes[0]
    assert (route.length, route.recourse, route.load) == approx((200, recourse, 15), abs=1e-6)


def test_the_worked_timetable():
    day = sdvrp.WorkingDay(service=10, service_per_unit=2, reload_time=15, shift=360)
    times = sdvrp.evaluate(rectangle(day), Plan([TWO_TRIPS])).routes[0].timetable
    assert [visit.arrival for visit in times.visits] == approx([30, 97.468553, 275.498744])
    assert (times.duration, times.on_time) == approx((333.768522, 0.519562), abs=1e-6)
    assert times.driving == 200
    assert times.driving + times.service + times.reloading == approx(times.duration)


def test_two_trips_are_two_routes_with_one_fixed_cost():
    problem = rectangle(fleet=[Vehicle(10, fixed_cost=100)], trips=2)
    one = sdvrp.evaluate(problem, Plan([Route([1, 2, 3], trips=[1, 1, 2])]))
    two = sdvrp.evaluate(problem, Plan([[1, 2], [3]]))
    first, second = (route.failure_probability for route in two.routes)
    assert one.cost == approx(two.cost - 100) and not one.violations
    assert one.routes[0].failure_probability == approx(1 - (1 - first) * (1 - second))
    assert one.routes[0].confidence == min(route.confidence for route in two.routes)


def test_a_customer_may_be_split_between_the_trips_of_one_route():
    plan = Plan([Route([1, (2, 0.5), (2, 0.5), 3], trips=[1, 1, 2, 2])])
    assert not sdvrp.evaluate(rectangle(trips=2), plan).violations
    assert sdvrp.evaluate(rectangle(), plan).violations == (
        "Route 1 makes 2 trips, but may make 1.",
    )


def test_a_route_reloads_at_its_own_depot():
    """From the far corner, the rectangle is the same turned about its centre."""
    there = sdvrp.evaluate(rectangle(depots=2), Plan([Route([1, 3], depot=4)])).routes[0]
    turned = sdvrp.Problem(demand=[6, 8], capacity=10, coordinates=[(0, 0), (0, 40), (30, 0)])
    assert there.cost == approx(sdvrp.evaluate(turned, Plan([[1, 2]])).cost) and there.depot == 4


def test_each_depot_counts_its_own_vehicles():
    fleet = [Vehicle(10, 1, name="van", depot=home) for home in ("depot", "depot 2")]
    plan = Plan([Route([1], depot=0), Route([2], depot=4), Route([3], depot=4)])
    assert sdvrp.evaluate(rectangle(fleet=fleet, depots=2), plan).violations == (
        "The plan uses 2 vehicle(s) of type van, but the depot depot 2 has 1.",
    )


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: rectangle(fleet=[Vehicle(10, 3)], depots=2), "has a count, so it needs a home"),
        (lambda: rectangle(fleet=[Vehicle(10, depot="2")]), "home at '2', which is no depot"),
        (lambda: sdvrp.evaluate(rectangle(depots=2), Plan([[1]])), "must state its depot"),
        (lambda: sdvrp.evaluate(rectangle(), Plan([Route([1], depot=2)])), "which is no depot"),
        (lambda: Route([1, 2], trips=[2, 1]), "in rising order"),
    ],
)
def test_what_is_left_open_is_refused(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()

"""Times and priced fleets in benchmark files. The right values are those that the files state."""

import json
from math import inf

import numpy as np
import pytest
import vrplib

import sdvrp
from sdvrp import Vehicle
from sdvrp.formats.reopening import reopen

pytestmark = pytest.mark.filterwarnings(
    "error::sdvrp.SdvrpWarning", "ignore:.*none. a vehicle count"
)
CLASSICAL = {"demand": "fixed", "recourse": "classical", "max_load_factor": 1, "share_steps": 1}
VRP = """EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 3 4
2 0 0
3 6 8
DEMAND_SECTION
1 2
2 0
3 4
DEPOT_SECTION
2
-1
{}
EOF
"""
WINDOWS = "CAPACITY: 9\nTIME_WINDOW_SECTION\n1 10 20\n2 5 99\n3 30 40\n"
PRICED = "CAPACITY_SECTION\n1 9\n2 9\n3 9\nVEHICLES_FIXED_COST_SECTION\n1 50\n2 70\n3 50\n"
SOLOMON = """TINY
VEHICLE
NUMBER CAPACITY
2 9
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 5 99 0
1 3 4 2 10 20 7
2 6 8 4 30 40 8
"""
XML = """<instance><network><nodes>
<node id="0" type="0"><cx>0</cx><cy>0</cy></node><node id="1" type="1"><cx>3</cx><cy>4</cy></node>
</nodes><euclidean/></network><fleet>{}</fleet><requests>
<request id="1" node="1"><quantity>2</quantity>{}</request></requests></instance>"""
TAILLARD = "2\n 0 0 0 0\n 1 1 1 2\n 2 6 8 4\n2\n5 20 1.0 0 4\n9 35 1.1 {} 2\n"


@pytest.mark.parametrize(
    "text", [VRP.format(WINDOWS + "SERVICE_TIME_SECTION\n1 7\n2 0\n3 8"), SOLOMON]
)
def test_windows_and_service_need_timed(save, text):
    with pytest.warns(sdvrp.SdvrpWarning, match="time windows, service times.*--timed"):
        assert sdvrp.read(save(text)).day is None
    day = sdvrp.read(save(text), timed=True).day
    assert np.array([day.opens, day.closes, day.service, day.durations[0]]).tolist() == [
        [5, 10, 30],
        [99, 20, 40],
        [0, 7, 8],
        [0, 5, 10],
    ]
    assert sdvrp.read(save(text), first=1, depart=6).day.opens.tolist() == [6, 10]


@pytest.mark.parametrize(
    "limit",
    ["DISTANCE: 80.0", "VEHICLES_MAX_DURATION: 80", "VEHICLES_MAX_DURATION_SECTION\n1 80\n2 80"],
)
def test_a_shift_and_one_service_time_give_way_to_flags(save, limit):
    path = save(VRP.format(f"CAPACITY: 9\nSERVICE_TIME: 7\n{limit}"))
    for options, right in (({"timed": True}, (80, 7)), ({"shift": "1h", "service": 2}, (60, 2))):
        day = sdvrp.read(path, **options).day
        assert (day.shift, day.service[1]) == right


def test_vehicles_own_shifts_are_named(save):
    path = save(VRP.format("CAPACITY: 9\nVEHICLES_MAX_DURATION_SECTION\n1 80\n2 90"))
    with pytest.warns(sdvrp.SdvrpWarning, match="own shift"):
        assert sdvrp.read(path, timed=True).day.shift == inf


@pytest.mark.parametrize(("text", "line"), [(VRP.format(WINDOWS), 17), (SOLOMON, 8)])
def test_a_window_out_of_order_matters_only_with_a_day(save, text, line):
    path = save(text.replace("30 40", "40 30"))
    with pytest.warns(sdvrp.SdvrpWarning, match="--timed"):
        sdvrp.read(path)
    with pytest.raises(sdvrp.InputError, match=f"line {line}: the window closes"):
        sdvrp.read(path, timed=True)


def test_vrprep_times_and_costs(save):
    profile = '<vehicle_profile number="{}"><capacity>9</capacity>{}</vehicle_profile>'
    shift = "<max_travel_time>80</max_travel_time>"
    costs = "<fix_cost>50</fix_cost><cost_x_distance>2</cost_x_distance>"
    times = "<tw><start>10</start><end>20</end></tw><service_time>7</service_time>"
    path = save(XML.format(profile.format(2, shift) + profile.format(1, shift + costs), times))
    problem = sdvrp.read(path, timed=True)
    day = problem.day
    assert (day.opens[1], day.closes[1], day.service[1], day.shift) == (10, 20, 7, 80)
    assert problem.vehicles == (Vehicle(9, 2, name="9 #1"), Vehicle(9, 1, 50, 2, "9 #2"))


def test_equal_vehicles_form_one_type(save, customers):
    path = save(VRP.format(PRICED + "VEHICLES_UNIT_DISTANCE_COST: 3"), "priced.vrp")
    right = (Vehicle(9, 2, 50, 3, "9 #1"), Vehicle(9, 1, 70, 3, "9 #2"))
    assert sdvrp.read(path).vehicles == sdvrp.read(customers, fleet=path).vehicles == right
    with pytest.warns(sdvrp.SdvrpWarning, match="their costs are ignored"):
        sdvrp.read(path, capacity=9)


def test_taillards_format(save):
    problem = sdvrp.read(save(TAILLARD.format(0)))
    assert problem.vehicles == (Vehicle(5, 4, 20, 1, "5"), Vehicle(9, 2, 35, 1.1, "9"))
    assert (problem.means.tolist(), problem.distances[0, 1]) == ([0, 2, 4], 2**0.5)
    with pytest.warns(sdvrp.SdvrpWarning, match=r"a least number.*\(1 of 9\)"):
        sdvrp.read(save(TAILLARD.format(1)))
    with pytest.raises(sdvrp.InputError, match="line 5: 1 types of vehicle follow, not 2"):
        sdvrp.read(save(TAILLARD.partition("9 35")[0]))


def test_a_plan_of_the_first_release_keeps_its_figures(save):
    """That release ignored the file's costs, so this route of 5 + 5 + 10 cost 20."""
    path = save(VRP.format("CAPACITY: 9\nVEHICLES_FIXED_COST_SECTION\n1 50\n2 70"), "priced.vrp")
    routes = [{"capacity": 9, "visits": [{"customer": "1"}, {"customer": "2"}]}]
    settings = {"demand": "fixed", "no_padding": False, "alpha": 1.0}
    plan = save(json.dumps({"format": 1, "settings": settings, "routes": routes}), "plan.json")
    with pytest.warns(sdvrp.SdvrpWarning, match="--vehicle-costs counts them"):
        problem, routes, _ = reopen(path, plan, {})
    assert (sdvrp.evaluate(problem, routes).cost, problem.fleet) == (20, ((9, None),))


def test_the_published_plans_are_punctual_at_their_stated_costs(data, tmp_path):
    """Those with windows were published on distances cut to one decimal."""
    paths = sorted(data.glob("time/*/*.vrp"))
    assert paths
    for path in paths:
        options = CLASSICAL | {"timed": True, "round": False}
        if path.parent.name == "windows":
            options["matrix"] = tmp_path / "cut.txt"
            exact = sdvrp.read(path, timed=True, round=False).distances
            np.savetxt(options["matrix"], np.floor(exact * 10) / 10, "%.1f")
        problem, published = sdvrp.read(path, **options), path.with_suffix(".sol")
        result = sdvrp.evaluate(problem, sdvrp.read_plan(published, problem))
        assert not result.violations, path
        assert result.cost == pytest.approx(vrplib.read_solution(published)["cost"], abs=0.01), path


def test_the_published_fleets_cost_a_hundred_times_their_plans(data):
    """A plan's k-th route is that of the file's k-th vehicle."""
    paths = sorted(data.glob("fleets/x/*.vrp"))
    assert paths
    for path in paths:
        problem = sdvrp.read(path, round=False, **CLASSICAL)
        plan = vrplib.read_solution(path.with_suffix(".sol"))
        capacities = vrplib.read_instance(path, compute_edge_weights=False)["capacity"].tolist()
        routes = [
            sdvrp.Route(*each) for each in zip(plan["routes"], capacities, strict=True) if each[0]
        ]
        result = sdvrp.evaluate(problem, sdvrp.Plan(routes))
        assert not result.violations, path
        assert result.cost / 100 == pytest.approx(plan["cost"], abs=0.01), path

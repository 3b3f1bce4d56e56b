"""Several depots, and trips, in every kind of file. The places lie on a 30 by 40 rectangle."""

import csv
import json

import numpy as np
import pytest

import sdvrp
from sdvrp import Plan, Route
from sdvrp.formats.reopening import reopen

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

SITES = """id,type,x,y,demand,opens,closes
Mill,shop,30,0,4,,
South,DC,0,0,,6:00,18:00
Inn,shop,0,40,5,,
North,DC,30,40,,7:30,15:00
Quay,shop,15,20,3,,
"""
PLAIN = "\n".join(line.rsplit(",", 2)[0] for line in SITES.splitlines())
SHOPS = "id,x,y,demand\nMill,30,0,4\nInn,0,40,5\nQuay,15,20,3\n"
IDS = ("South", "Mill", "Inn", "Quay", "North")
FLEET = (
    "name,capacity,count,Home depot,Trips per day\nvan,6,1,south,2\nvan,6,2,North,\nhired,9,,,\n"
)


def assert_rectangle(problem):
    assert (problem.ids, problem.depots) == (IDS, (0, 4))
    assert problem.means.tolist() == [0, 4, 5, 3, 0]
    assert problem.distances[4].tolist() == [50, 40, 30, 25, 0]


@pytest.mark.parametrize(
    ("heading", "shop", "depot"),
    [("type", "shop", "DC"), ("type", "customer", "depot"), ("depot", "0", "1"), ("Hub?", "", "x")],
)
def test_marked_rows(save, heading, shop, depot):
    table = PLAIN.replace("type", heading).replace("shop", shop).replace("DC", depot)
    assert_rectangle(sdvrp.read(save(table), capacity=9))


def test_depots_by_id(save):
    table = save(PLAIN.replace("shop", "").replace("DC", "").replace("type", ""))
    assert_rectangle(sdvrp.read(table, depot=["south", "North"], capacity=9))
    with pytest.raises(sdvrp.InputError, match="--depot 'West' is no id here, unlike the others"):
        sdvrp.read(table, depot=["South", "West"], capacity=9)


def test_depots_in_a_file_of_their_own_with_their_hours(save):
    depots = save("id,x,y,opens,closes\nSouth,0,0,6:00,18:00\nNorth,30,40,7:30,15:00\n", "d.csv")
    shops = "\n".join(line for line in SITES.splitlines() if "DC" not in line)
    for problem in (
        sdvrp.read(save(SITES), capacity=9, speed=60),
        sdvrp.read(save(shops), depot=[str(depots)], capacity=9, speed=60),
    ):
        assert_rectangle(problem)
        assert problem.day.opens.tolist() == [360, 0, 0, 0, 450]
        assert problem.day.closes[[0, 4]].tolist() == [1080, 900]


def test_first_and_a_history_count_only_customers(save):
    history = save("id,Mon,Tue\nMill,3,5\nInn,5,5\nQuay,2,4\n", "orders.csv")
    assert_rectangle(sdvrp.read(save(PLAIN), history=history, capacity=9))
    assert sdvrp.read(save(PLAIN), first=1, capacity=9).ids == ("South", "Mill", "North")


def test_a_matrix_needs_no_road_between_depots(save):
    rows = ["North,0,,40,30,25", "South,,0,30,40,25", "Mill,40,30,0,50,25", "Inn,30,40,50,0,25"]
    text = "\n".join([",North,South,Mill,Inn,Quay", *rows, "Quay,25,25,25,25,0"])
    options = {"depot": ["South", "North"], "capacity": 9}
    shops = save("id,demand\nMill,4\nInn,5\nQuay,3\n")
    problem = sdvrp.read(shops, matrix=save(text, "km.csv"), **options)
    assert (problem.ids, problem.distances[4].tolist()) == (IDS, [np.inf, 40, 30, 25, 0])
    with pytest.raises(sdvrp.InputError, match="no road from 'North' to 'Inn'"):
        sdvrp.read(shops, matrix=save(text.replace("40,30,25", "40,,25"), "km.csv"), **options)


@pytest.mark.parametrize("order", [[0, 4, 1, 2, 3], [1, 2, 3, 0, 4]], ids=["first", "last"])
def test_a_matrix_without_ids_has_the_depots_at_one_end(save, order):
    roads = 1.25 * sdvrp.read(save(PLAIN), capacity=9).distances
    matrix = "\n".join(",".join(map(str, row)) for row in roads[np.ix_(order, order)])
    depots = save("id,x,y\nSouth,0,0\nNorth,30,40\n", "depots.csv")
    problem = sdvrp.read(save(SHOPS), depot=depots, matrix=save(matrix, "km.csv"), capacity=9)
    assert problem.distances.tolist() == roads.tolist()


@pytest.fixture
def problem(save):
    return sdvrp.read(save(PLAIN), fleet=save(FLEET, "fleet.csv"), limits=True)


def test_the_fleets_homes_and_trips(problem):
    assert [(x.name, x.count, x.depot, x.trips) for x in problem.vehicles] == [
        ("van", 1, "South", 2),
        ("van", 2, "North", None),
        ("hired", None, "South", None),
        ("hired", None, "North", None),
    ]


def test_a_home_needs_no_limits_but_trips_do(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="--limits is not given: 'Trips per day'$"):
        van = sdvrp.read(save(PLAIN), fleet=save(FLEET, "fleet.csv")).vehicles[0]
    assert (van.depot, van.trips) == ("South", None)


def test_a_customer_may_name_a_type_that_stands_at_both(save):
    table = save(PLAIN.replace("demand", "demand,vehicles").replace("30,0,4", "30,0,4,van"))
    problem = sdvrp.read(table, fleet=save(FLEET, "fleet.csv"), limits=True)
    assert problem.allowed_vehicles == (("van",), (), ())


@pytest.mark.parametrize(
    ("home", "message"),
    [("West", "row 2: there is no depot 'West', only 'South', 'North'"), ("", "row 2: .* a home")],
)
def test_a_home_that_is_none_is_refused(save, home, message):
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.read(save(PLAIN), fleet=save(FLEET.replace("south", home), "f.csv"), limits=True)


def test_with_one_depot_every_vehicle_counts_as_in_release_1_1(save):
    fleet = save("capacity,count,depot\n6,1,South\n9,2,North\n", "fleet.csv")
    with pytest.warns(sdvrp.SdvrpWarning) as told:
        assert sdvrp.read(save(PLAIN), depot="South", fleet=fleet).fleet == ((6, 1), (9, 2))
    assert any("not used" in str(each.message) and "'depot'" in str(each.message) for each in told)


PLAN = Plan(
    [
        Route([1, (3, 0.5), (3, 0.5)], 6, depot=0, trips=[1, 1, 2]),
        Route([2], 6, depot=4),
    ]
)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_saved_plan_keeps_depots_and_trips(problem, tmp_path, suffix):
    result = sdvrp.evaluate(problem, PLAN)
    assert (result.travel, result.violations) == (30 + 25 + 25 + 50 + 60, ())
    sdvrp.write(result, path := tmp_path / f"plan.{suffix}")
    given = {} if suffix == "json" else problem.read_options
    assert reopen(tmp_path / "case.csv", path, given).plan == PLAN


def test_the_json(problem, tmp_path):
    sdvrp.write(sdvrp.evaluate(problem, PLAN), path := tmp_path / "plan.json")
    saved = json.loads(path.read_text())
    assert [route["depot"] for route in saved["routes"]] == ["South", "North"]
    assert [visit["trip"] for visit in saved["routes"][0]["visits"]] == [1, 1, 2]
    assert [each["used"] for each in saved["vehicles"]] == [1, 1, 0, 0]


def test_a_planner_moves_a_customer_to_another_trip_or_route(problem, tmp_path):
    sdvrp.write(sdvrp.evaluate(problem, PLAN), path := tmp_path / "plan.csv")
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))

    def edited(row, **cells):
        rows[row] |= cells
        lines = [rows[0].keys(), *(each.values() for each in rows)]
        path.write_text("\n".join(map(",".join, lines)))
        return sdvrp.read_plan(path, problem).routes

    assert [len(trip) for trip in edited(0, trip="2")[0].by_trip] == [1, 2]
    with pytest.warns(sdvrp.SdvrpWarning, match="states the depots 'South' and 'North'"):
        (route,) = edited(3, route="1", trip="3")
    assert (route.depot, route.customers, route.trips) == (0, (3, 1, 3, 2), (1, 2, 2, 3))


@pytest.mark.parametrize(
    ("route", "message"),
    [
        ({"vehicle": "van"}, "route 1: the route must state its depot"),
        ({"vehicle": "van", "depot": "Mill"}, "there is no depot 'Mill', only 'South', 'North'"),
        ({"vehicle": "bus", "depot": "North"}, "'North' has no vehicle 'bus', only 'van', 'hired'"),
        ({"visits": [{"customer": "North"}]}, "'North' is a depot, which a route leaves out"),
        ({"visits": [{"customer": "Inn", "trip": 0}]}, "visit 1: trip must be a whole number"),
    ],
)
def test_a_plan_that_leaves_a_choice_open_is_refused(problem, save, route, message):
    path = save(json.dumps({"routes": [{"visits": [{"customer": "Inn"}]} | route]}), "plan.json")
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.read_plan(path, problem)


def test_a_sol_file_has_a_0_between_trips(customers, tmp_path):
    problem, plan = (
        sdvrp.read(customers, capacity=10, trips=2),
        Route([1, 2, 3], 10, trips=[1, 1, 2]),
    )
    sdvrp.write(sdvrp.evaluate(problem, Plan([plan])), path := tmp_path / "plan.sol")
    assert path.read_text().startswith("Route #1: 1 2 0 3\n")
    assert sdvrp.read_plan(path, problem).routes == (plan,)


CORDEAU = """6 1 3 2
200 9
200 8
1 30 0 5 4 1 2 1 2 10 90
2 0 40 5 5 1 2 1 2 0 500
3 15 20 5 3 1 2 1 2 0 500
4 0 0 0 0 0 0 0 600
5 30 40 0 0 0 0 20 700
"""


def test_cordeaus_format(save):
    problem = sdvrp.read(save(CORDEAU, "p.txt"), timed=True)
    assert problem.ids == ("depot 1", "1", "2", "3", "depot 2")
    assert problem.distances[4].tolist() == [50, 40, 30, 25, 0]
    assert [(x.capacity, x.count, x.depot) for x in problem.vehicles] == [
        (8, 1, "depot 2"),
        (9, 1, "depot 1"),
    ]
    assert (problem.day.shift, problem.day.service.tolist()) == (200, [0, 5, 5, 5, 0])
    assert problem.day.closes.tolist() == [600, 90, 500, 500, 700]
    with pytest.warns(sdvrp.SdvrpWarning, match="duration limit, service times, time windows"):
        assert sdvrp.read(save(CORDEAU, "p.txt")).day is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CORDEAU.replace("6 1 3", "1 1 3"), "line 1: of Cordeau's types, only"),
        (CORDEAU.rsplit("\n", 2)[0], "take 7 lines after the first, not 6"),
        (CORDEAU.replace(" 10 90", " 10"), "line 4: expected 11 numbers, not 10"),
        (CORDEAU.replace(" 10 90", " 90 10"), "line 4: the window closes"),
    ],
)
def test_a_damaged_file_of_cordeaus(save, text, message):
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.read(save(text, "p.txt"), timed=True)


def test_cordeaus_own_files(data):
    """Each file's first line gives its vehicles at a depot, its customers and its depots."""
    for path in (data / "depots" / "cordeau").iterdir():
        _, vehicles, customers, depots = map(int, path.read_text().split()[:4])
        problem = sdvrp.read(path, timed=True)
        assert (problem.size, len(problem.depots)) == (customers, depots)
        assert [each.count for each in problem.vehicles] == [vehicles] * depots


VRPLIB = """NAME: two
EDGE_WEIGHT_TYPE: EUC_2D
DIMENSION: 5
VEHICLES: 3
CAPACITY: 9
NODE_COORD_SECTION
1 0 0
2 30 40
3 30 0
4 0 40
5 15 20
DEMAND_SECTION
1 0
2 0
3 4
4 5
5 3
VEHICLES_DEPOT_SECTION
1 1
2 2
3 2
DEPOT_SECTION
1
2
EOF
"""


def test_vrplib_with_a_plan_as_pyvrp_numbers_it(save):
    problem = sdvrp.read(save(VRPLIB, "two.vrp"))
    assert problem.distances[4].tolist() == [50, 40, 30, 25, 0]
    assert [(x.count, x.depot) for x in problem.vehicles] == [(1, "depot 1"), (2, "depot 2")]
    plan = sdvrp.read_plan(
        save("Route #1: 2\nRoute #2:\nRoute #3: 3 4\nCost 140", "p.sol"), problem
    )
    assert [(route.depot, route.customers) for route in plan.routes] == [(0, (1,)), (4, (2, 3))]
    with pytest.raises(sdvrp.InputError, match="node 3 is not in DEPOT_SECTION"):
        sdvrp.read(save(VRPLIB.replace("3 2\nDEPOT", "3 3\nDEPOT"), "two.vrp"))


def test_a_plan_of_release_1_1_keeps_its_one_depot(save):
    """It took the second centre for a customer who wants nothing."""
    table = save("id,type,x,y,demand\nSouth,DC,0,0,0\nNorth,DC,30,40,0\nMill,shop,30,0,4\n")
    assert len(sdvrp.read(table, capacity=9).depots) == 2
    saved = {
        "settings": {"capacity": 9, "no_padding": False, "balance": "length"},
        "routes": [{"visits": [{"customer": "North"}, {"customer": "Mill"}]}],
    }
    with pytest.warns(sdvrp.SdvrpWarning) as caught:
        problem, plan, _ = reopen(table, save(json.dumps(saved), "plan.json"), {})
    assert any("these customers look like one: 'North'" in str(each.message) for each in caught)
    assert sdvrp.evaluate(problem, plan).travel == 120


def test_types_of_one_capacity_keep_apart_where_one_stands_at_each_depot():
    fleet = [sdvrp.Vehicle(9, 1, depot="depot"), sdvrp.Vehicle(9, fixed_cost=5)]
    problem = sdvrp.Problem(demand=[1], fleet=fleet, coordinates=np.eye(3, 2), depots=2)
    assert [each.name for each in problem.vehicles] == ["9 #1", "9 #2", "9 #2"]

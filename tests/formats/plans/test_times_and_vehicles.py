"""Saved plans with a working day or with types of vehicle."""

import csv
import json

import pytest
from pytest import approx

import sdvrp
from sdvrp import Plan, Route, Vehicle
from sdvrp.formats.plans.labels import time_of_day
from sdvrp.formats.writing import require_savable
from tests.recourse.cases import rectangle
from tests.report import samples

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

TYPES = [Vehicle(10, 1, 5, name="van"), Vehicle(10, 1, name="bike"), Vehicle(20, 2, name="truck")]
TYPED, PLAIN = rectangle(fleet=TYPES), rectangle(fleet={10: 1, 20: 1})
SHEET = "route,vehicle,capacity,customer\n1,van,10,1\n1,van,10,2\n2,truck,20,3\n"


def saved(outcome, path):
    sdvrp.write(outcome, path)
    text = path.read_text("utf-8-sig")
    return json.loads(text) if path.suffix == ".json" else list(csv.DictReader(text.splitlines()))


def vehicles(path, problem=TYPED):
    result = sdvrp.evaluate(problem, sdvrp.read_plan(path, problem))
    return [route.vehicle for route in result.routes]


def one_route(**keys):
    return json.dumps({"routes": [{"visits": [{"customer": "1"}], **keys}]})


def test_the_json_holds_the_worked_timetable(tmp_path):
    """Case C, on a van with a fixed cost of 100 and a rate of 2."""
    plan = saved(samples.timed(), tmp_path / "plan.json")
    route = plan["routes"][0]
    assert (plan["format"], route["vehicle"], route["start"]) == (1, "van", 30)
    assert route["cost"] == approx(100 + 2 * 214.940540)
    assert (route["duration"], route["on_time"]) == approx((304.260825, 0.581712), abs=1e-6)
    assert [visit["arrival"] for visit in route["visits"]] == approx([60, 127.468553, 247.932355])
    assert [v["on_time"] for v in route["visits"]] == approx([1, 0.916076, 0.541986], abs=1e-6)
    parts = ("driving", "waiting", "service", "reloading")
    assert sum(route[part] for part in parts) == approx(route["duration"])
    assert plan["fixed_cost"] + plan["driving_cost"] + plan["reload_cost"] == approx(plan["cost"])
    assert [(each["used"], each["count"]) for each in plan["vehicles"]][:2] == [(1, 3), (1, None)]


def test_the_sheet_shows_the_clock(tmp_path):
    row = saved(samples.timed(start=22 * 60), tmp_path / "plan.csv")[1]
    expected = {"vehicle": "van", "start": "22:30", "arrival": "00:07+1", "opens": "00:10+1"}
    expected |= {"on_time": "0.916", "driving_min": "40", "waiting_min": "8", "back": "03:34+1"}
    assert expected.items() <= row.items()
    assert (row["back_on_time"], row["duration_min"]) == ("0.581", "304")


def test_a_minute_rounds_into_the_next_day():
    assert list(map(time_of_day, (59.5, 1439.6, 3000))) == ["01:00", "00:00+1", "02:00+2"]


def test_a_simulation_and_a_front_say_what_they_measure(tmp_path):
    result = samples.timed()
    route = saved(sdvrp.simulate(result.problem, result), tmp_path / "days.json")["routes"][0]
    assert route["on_time"] == approx(route["model"]["on_time"], abs=0.02)
    assert route["visits"][2]["model"]["on_time"] == approx(0.541986, abs=1e-6)
    (row,) = saved(sdvrp.Front(plans=(result,), seconds=1), tmp_path / "front.csv")
    assert row["imbalance_of"] == "expected duration in minutes"
    assert float(row["greatest"]) == approx(304.260825)


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
@pytest.mark.parametrize("names", [("van", "Van"), ("=1+1", "007"), ("a;b", "Total"), ("7", "10")])
def test_a_plan_reads_back(tmp_path, suffix, names):
    result, path = samples.timed(names=names), tmp_path / f"plan{suffix}"
    sdvrp.write(result, path)
    again = sdvrp.evaluate(result.problem, sdvrp.read_plan(path, result.problem))
    assert again.routes == result.routes


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (one_route(vehicle="bike"), ["bike"]),
        (one_route(capacity=20), ["truck"]),
        (one_route(capacity=20, vehicle="20"), ["truck"]),
        (SHEET.replace("van", "BIKE"), ["bike", "truck"]),
        (SHEET.replace("1,van,10,2", "1,,,2"), ["van", "truck"]),
        ("Vehicle,Customer\nvan,1\ntruck,2\n", ["van", "truck"]),
        ("Vehicle,Vehicle type,Customer\nAnn,truck,1\nBo,truck,2\n", ["truck", "truck"]),
    ],
)
def test_a_name_or_a_capacity_tells_the_type(save, content, expected):
    assert vehicles(save(content)) == expected


def test_an_edited_vehicle_wins_over_its_old_capacity_aloud(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="row 2: the vehicle 'truck' is taken.*20.*the 10"):
        assert vehicles(save(SHEET.replace("van", "truck"))) == ["truck", "truck"]


def test_a_moved_row_takes_its_new_routes_vehicle(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="row 4: route '1' states the vehicles 'van' and"):
        assert vehicles(save(SHEET.replace("2,truck", "1,truck"))) == ["van"]


def test_a_fleet_of_capacities_goes_by_capacity(save):
    """A sheet may have a column of number plates, and a program may change only the capacity."""
    assert vehicles(save(SHEET), PLAIN) == ["10", "20"]
    assert vehicles(save(one_route(vehicle=20)), PLAIN) == ["20"]
    with pytest.warns(sdvrp.SdvrpWarning, match="the vehicle '10' is ignored"):
        assert vehicles(save(one_route(vehicle="10", capacity=20)), PLAIN) == ["20"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (one_route(capacity=10), "route 1: the route must name its vehicle: 'van' or 'bike'"),
        (one_route(vehicle=["van"]), 'route 1: "vehicle" must be the name of a type'),
        (SHEET.replace("truck", "lorry"), "row 4: the fleet has no vehicle 'lorry', only 'van',"),
        (SHEET.replace("van", "bike", 1), "vehicles 'bike' and 'van'; make them the same"),
        ("Route #1: 1 2\nRoute #2: 3\n", "a numbered line for each vehicle"),
    ],
)
def test_an_unclear_vehicle_is_refused(save, content, message):
    with pytest.raises(sdvrp.InputError, match=f"case.csv.*{message}"):
        vehicles(save(content))


def test_a_sol_with_a_line_for_each_vehicle(save):
    path = save("Route #1:\nRoute #2: 1 2\nRoute #3:\nRoute #4: 3\nCost: 1\n")
    with pytest.warns(sdvrp.SdvrpWarning, match="in the order 'van', 'bike', 'truck'"):
        assert sdvrp.read_plan(path, TYPED) == Plan([Route([1, 2], 10, "bike"), Route([3], 20)])


def test_what_a_file_cannot_hold_is_refused_before_there_is_a_plan():
    with pytest.raises(sdvrp.InputError, match=r"plan\.sol: .* cannot hold a mixed fleet"):
        require_savable(rectangle(fleet=TYPES[:2]), "plan.sol")
    with pytest.raises(sdvrp.InputError, match="cannot keep the name"):
        require_savable(rectangle(fleet=[Vehicle(9, name="a\x01b")]), "plan.xlsx")

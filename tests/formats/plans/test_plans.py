"""Plans as JSON, as a drivers' sheet and as .sol."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest
import vrplib

import sdvrp
from sdvrp import Plan, Route
from sdvrp.formats.reopening import reopen

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

FORMAT_1 = Path(__file__).with_name("plan-format-1.json")
TIMED = FORMAT_1.with_name("plan-timed.json")
SHEET = "route,capacity,stop,customer,share\n1,10,1,A,1\n1,10,2,B,1\n2,20,1,007,1\n"


@pytest.fixture
def mixed(customers):
    return sdvrp.read(customers, fleet="10:1,20:1")


def visits(*names, **route):
    return json.dumps({"routes": [{"visits": [{"customer": name} for name in names], **route}]})


def test_a_plan_of_format_1_keeps_opening():
    """The file was saved by the first release. Never change it."""
    saved = json.loads(FORMAT_1.read_text())
    problem, plan, alpha = reopen("R-25", FORMAT_1, {})
    result = sdvrp.evaluate(problem, plan, alpha=alpha)
    assert (problem.size, alpha, result.violations) == (5, 0.8, ())
    assert (result.cost, result.objective) == pytest.approx((saved["cost"], saved["objective"]))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".sol"])
def test_the_first_releases_other_files_keep_opening(suffix):
    """They were saved by it, from these routes. Never change them."""
    plan = sdvrp.read_plan(FORMAT_1.with_suffix(suffix), sdvrp.read("R-5"))
    assert plan == Plan([Route([1, 3, 4], 70), Route([2, 5], 70)])


def test_a_timed_plan_with_a_priced_fleet_keeps_opening():
    """Saved by the first release that had them, with two types of one capacity. Never change it."""
    saved = json.loads(TIMED.read_text())
    problem, plan, alpha = reopen("R-25", TIMED, {})
    result = sdvrp.evaluate(problem, plan, alpha=alpha)
    assert (result.cost, result.imbalance) == pytest.approx((saved["cost"], saved["imbalance"]))
    for route, was in zip(result.routes, saved["routes"], strict=True):
        times = route.timetable
        assert (route.vehicle, times.start, times.duration, times.on_time) == pytest.approx(
            (was["vehicle"], was["start"], was["duration"], was["on_time"])
        )
    assert sdvrp.read_plan(TIMED.with_suffix(".csv"), problem) == plan


def test_another_fleet_keeps_the_names_that_it_can(tmp_path):
    path, van = tmp_path / "plan.json", sdvrp.Vehicle(70, name="van")
    problem = sdvrp.read("R-5", fleet=[van, sdvrp.Vehicle(90, name="truck")])
    sdvrp.write(sdvrp.evaluate(problem, Plan([Route([1], 70), Route([2], 90)])), path)
    fleet = [sdvrp.Vehicle(80, name="van"), sdvrp.Vehicle(90, name="lorry")]
    assert reopen("R-5", path, {"fleet": fleet}).plan == Plan([Route([1], 80), Route([2], 90)])


def test_the_json_holds_the_worked_values(customers, tmp_path):
    """The route of docs/model.md is 140 long, with a recourse of 74.940540."""
    result = sdvrp.evaluate(sdvrp.read(customers, capacity=10), Plan([[1, 2, (3, 0.5)]]))
    sdvrp.write(result, tmp_path / "plan.json")
    saved = json.loads((tmp_path / "plan.json").read_text())
    (route,) = saved["routes"]
    assert (saved["format"], saved["instance"], saved["travel"]) == (1, "customers", 140)
    assert (route["capacity"], route["load"], route["length"]) == (10, 15, 140)
    assert sum(visit["recourse"] for visit in route["visits"]) == pytest.approx(74.940540)
    assert (route["visits"][2]["customer"], route["visits"][2]["share"]) == ("007", 0.5)


def test_visits_alone_are_a_plan(customers, save):
    problem = sdvrp.read(customers, capacity=10)
    assert sdvrp.read_plan(save(visits("B", 7)), problem) == Plan([Route([2, 3], 10)])


def test_a_plan_outlives_a_new_file_name_but_not_other_customers(customers, save, tmp_path):
    path, text = tmp_path / "plan.json", customers.read_text()
    result = sdvrp.evaluate(sdvrp.read(customers, capacity=10), Plan([[1, 2], [3]]))
    sdvrp.write(result, path)
    renamed = sdvrp.read(save(text.replace(",6", ",7"), "may.csv"), capacity=10)
    assert sdvrp.read_plan(path, renamed) == result.plan
    elsewhere = sdvrp.read(save(text.replace("30", "31"), "paris.csv"), capacity=10)
    with pytest.raises(sdvrp.InputError, match="for the instance 'customers', not 'paris'"):
        sdvrp.read_plan(path, elsewhere)


def test_options_displace_the_saved_settings_that_they_contradict(customers, tmp_path):
    path = tmp_path / "plan.json"
    problem = sdvrp.read(customers, fleet="10:3", dispersion=3, confidence=0.5)
    sdvrp.write(sdvrp.evaluate(problem, Plan([[1, 2], [3]])), path)
    problem, plan, _ = reopen(customers, path, {"capacity": 12, "demand": "fixed"})
    assert (problem.demand.name, problem.rules.confidence) == ("fixed", 0.5)
    assert [route.capacity for route in plan.routes] == [12, 12]


def test_a_saved_history_is_found_after_its_folder_has_moved(customers, save):
    save("id,d1\nA,1\nB,2\n007,3\n", "history.csv")
    settings = {"capacity": 10, "history": r"C:\plans\history.csv"}
    path = save(json.dumps({"settings": settings, "routes": []}), "plan.json")
    assert reopen(customers, path, {}).problem.means.tolist() == [0, 1, 2, 3]


def test_any_plan_of_a_front_can_be_picked(tmp_path):
    problem, path = sdvrp.read("R-5"), tmp_path / "front.json"
    plans = [[[1, 3, 4], [2, 5]], [[1, 3], [4, 2], [5]]]
    front = sdvrp.Front(plans=tuple(sdvrp.evaluate(problem, Plan(p)) for p in plans), seconds=1)
    sdvrp.write(front, path)
    assert sdvrp.read_plan(path, problem, pick=2) == front[1].plan
    with pytest.raises(sdvrp.InputError, match="a front of 2 plans; choose one with --pick"):
        sdvrp.read_plan(path, problem)
    sdvrp.write(front, tmp_path / "front.csv")
    rows = csv.DictReader((tmp_path / "front.csv").read_text("utf-8-sig").splitlines())
    assert [float(row["cost"]) for row in rows] == [plan.cost for plan in front]


def test_a_name_that_looks_like_a_formula_stays_text(save, tmp_path):
    problem = sdvrp.read(save("id,x,y,demand\ndepot,0,0,\n=1+1,1,1,1\n@é,2,2,1\n"), capacity=9)
    result = sdvrp.evaluate(problem, Plan([[1, 2]]))
    sdvrp.write(result, tmp_path / "plan.csv")
    text = (tmp_path / "plan.csv").read_text("utf-8")
    assert text.startswith("\ufeff")  # without the mark, Excel garbles accents
    assert [row["customer"] for row in csv.DictReader(text.splitlines())] == ["'=1+1", "'@é"]
    sdvrp.write(result, tmp_path / "plan.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "plan.xlsx").active["D2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize(
    ("sheet", "routes"),
    [
        (SHEET.replace("007", "7").replace(",", ";"), [([1, 2], 10), ([3], 20)]),
        (SHEET.replace("1,10,2,B", "2,,0.5,B"), [([1], 10), ([2, 3], 20)]),
        (SHEET.replace("B,1", "B,50%") + "2,,,B,0.5\n", [([1, (2, 0.5)], 10), ([3, (2, 0.5)], 20)]),
        ("Truck,Customer,Capacity\nAnn,B,20\nAnn,Depot,\nAnn,A,\n", [([2, 1], 20)]),
    ],
)
def test_an_edited_sheet_reads_back(mixed, save, sheet, routes):
    assert sdvrp.read_plan(save(sheet), mixed) == Plan(Route(*route) for route in routes)


def test_a_moved_row_takes_its_new_routes_capacity(mixed, save):
    with pytest.warns(sdvrp.SdvrpWarning, match="row 4: route '1' states the capacities 10 and 20"):
        plan = sdvrp.read_plan(save(SHEET.replace("2,20,1", "1,20,3")), mixed)
    assert plan == Plan([Route([1, 2, 3], 10)])


def test_stop_numbers_win_over_the_order_of_rows_aloud(mixed, save):
    with pytest.warns(sdvrp.SdvrpWarning, match="follows its stop numbers"):
        plan = sdvrp.read_plan(save(SHEET.replace("10,1,A", "10,3,A")), mixed)
    assert plan.routes[0].customers == (2, 1)


def test_sol_is_for_plans_without_splits(tmp_path):
    problem, path = sdvrp.read("R-5"), tmp_path / "plan.sol"
    result = sdvrp.evaluate(problem, Plan([[1, 3, 4], [2, 5]]))
    sdvrp.write(result, path)
    assert vrplib.read_solution(path) == {"routes": [[1, 3, 4], [2, 5]], "cost": result.cost}
    with pytest.raises(sdvrp.InputError, match="cannot hold split deliveries"):
        sdvrp.write(sdvrp.evaluate(problem, Plan([[(1, 0.5)], [(1, 0.5)]])), path)
    assert sdvrp.read_plan(path, problem) == result.plan


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (visits("Z", capacity=10), "route 1, visit 1: there is no customer 'Z'; is the plan for"),
        (visits("depot", capacity=10), "'depot' is the depot"),
        (visits("A"), "route 1: the fleet has several capacities"),
        (visits("A")[:-5], "line 1: the JSON is malformed or cut off"),
        ('{"format": 2, "routes": []}', "reads format 1, not 2"),
        ('{"routes": [{"visits": [{"customer": "A", "share": NaN}]}]}', "share must be"),
        ("[" * 100_000, "nests too deeply"),
        (SHEET.replace("B,1", "B,2"), "row 3: the share must be"),
        (SHEET.replace("1,10,2", "2,10,0"), "states the capacities 10 and 20; make them the same"),
        ("route,customer\n1,A\n", "row 2: the fleet has several capacities"),
        ("route,customer\n", "no visits"),
        ("Route #1: 1 2 3\n", "states no capacities"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_plan_is_refused(mixed, save, content, message):
    with pytest.raises(sdvrp.InputError, match=f"case.csv.*{message}"):
        sdvrp.read_plan(save(content), mixed)

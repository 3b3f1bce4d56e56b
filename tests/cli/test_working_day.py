"""What the commands say of a working day, and what they save of it."""

import csv
import json
from pathlib import Path

import pytest
from pytest import approx

import sdvrp

DOORS = """id,x,y,demand,opens,closes
yard,0,0,,5:00,22:00
baker,0,24,3,6:00,9:00
cafe,7,24,1,12:00,13:00
"""
DAY = "--capacity 9 --demand fixed --speed 60 --service 5"


@pytest.fixture
def doors(run):
    """By 9:00 at the baker means leaving by 8:36. From the cafe it is back at 12:30."""
    Path("doors.csv").write_text(DOORS)
    Path("doors.sol").write_text("Route #1: 1 2\n")


def starts(outcome):
    return [(route["start"], route["duration"]) for route in outcome.json["routes"]]


def test_a_note_names_leaving_late_and_a_plan_remembers_it(run, doors):
    early = run(f"solve doors.csv {DAY} --iterations 20 --json")
    assert "note: route 1 waits 5h48; --leave late would shorten it by 3h00" in early.err
    assert (starts(early), early.json["settings"]["leave"]) == ([(336, 414)], "early")
    late = run(f"solve doors.csv {DAY} --iterations 20 --leave late --json --out plan.json")
    assert "--leave" not in late.err
    assert starts(late) == starts(run("simulate doors.csv plan.json --json")) == [(516, 234)]
    assert starts(run("evaluate doors.csv plan.json --leave early --json")) == [(336, 414)]
    assert "start" not in run("evaluate doors.csv plan.json --no-timed --json").json["routes"][0]


def test_a_plan_that_lacks_the_setting_leaves_early_as_it_did(run, doors):
    saved = run(f"evaluate doors.csv doors.sol {DAY} --balance duration --json").json
    assert (saved["routes"][0]["start"], saved["settings"].pop("leave")) == (516, "late")
    Path("old.json").write_text(json.dumps(saved))
    assert starts(run("evaluate doors.csv old.json --json --out again.json")) == [(336, 414)]
    assert starts(run("evaluate doors.csv again.json --json")) == [(336, 414)]
    assert starts(run("evaluate doors.csv old.json --leave late --json")) == [(516, 234)]


def test_the_planners_even_hours_hold_no_needless_waiting(run, monkeypatch):
    """Leaving early, a truck could match the others at a closed door. `exact` proves this cost."""
    monkeypatch.chdir(Path(__file__).parents[2] / "instances" / "planner")
    saved = run(
        "solve hours.csv --history pallets.csv --history-days mon-fri --matrix roads.csv "
        "--capacity 26 --max-load-factor 1 --recourse all-failures --share-steps 1 --speed 45 "
        "--service 10 --service-per-unit 3 --reload-time 20 --shift 5h --iterations 20000 "
        "--balance duration --max-imbalance 10 --history-model independent --json"
    ).json
    assert saved["cost"] == approx(261.09, abs=0.005)
    assert max(route["waiting"] for route in saved["routes"]) < 45


def test_a_window_that_only_the_shift_breaks_is_not_blamed(run, doors):
    (sentence,) = run(f"evaluate doors.csv doors.sol {DAY} --shift 3h --json").json["violations"]
    assert "Route 1 can keep its windows, but not within the shift of 180 minutes" in sentence
    too_late = run(f"evaluate doors.csv doors.sol {DAY} --shift 3h --depart 9:00 --json")
    (sentence,) = too_late.json["violations"]
    assert sentence.startswith("Route 1 reaches baker on time with probability 0")


@pytest.mark.parametrize(
    ("flags", "named", "unnamed"),
    [
        ("--fleet 50:2 --shift 90", "2 vehicle(s) may be too few to keep the shift of 90", "steps"),
        ("--capacity 50 --max-vehicles 1 --shift 90", "1 vehicle(s) may be too few", "steps"),
        ("--fleet 50:2 --shift 9h --min-vehicles 2 --max-imbalance 0", "imbalance", "--sh"),
    ],
)
def test_no_plan_is_put_down_to_what_is_short(run, flags, named, unnamed):
    """Each customer is 80 minutes or more there and back, and no two are near each other."""
    Path("star.csv").write_text("id,x,y,demand\nhub,0,0,\nn,0,40,2\ne,41,0,2\ns,0,-43,2\n")
    failed = run(f"solve star.csv {flags} --speed 60 --share-steps 1 --iterations 200")
    error = failed.err.splitlines()[-1]
    assert failed.status == 1 and named in error and unnamed not in error


@pytest.mark.parametrize(("typed", "meant"), [("9", "9h"), ("7.5", "7.5h"), ("7.30", "7:30")])
def test_a_shift_of_a_few_minutes_was_meant_as_hours(run, doors, typed, meant):
    failed = run(f"solve doors.csv {DAY} --shift {typed}")
    assert f"read as {float(typed):g} minutes; if you mean hours, write {meant}" in failed.err
    assert f"a longer --shift than {float(typed):g} minutes" in failed.err


@pytest.mark.parametrize("rule", ["first-failure", "all-failures", "classical"])
@pytest.mark.parametrize(
    ("orders", "reloads"), [((3, 4), [0, 0]), ((7, 14), [1, 1]), ((16, 9), [2, 1])]
)
def test_the_sheet_counts_the_simulators_reloads(run, rule, orders, reloads):
    """A van of 7 that comes home exactly empty has not reloaded for that."""
    Path("van.csv").write_text("id,x,y,demand\nhub,0,0,\np,6,8,{}\nq,6,0,{}\n".format(*orders))
    Path("van.sol").write_text("Route #1: 1 2\n")
    case = f"van.csv van.sol --capacity 7 --demand fixed --recourse {rule} --json"
    visits = run(f"evaluate {case} --out sheet.csv --report page.html").json["routes"][0]["visits"]
    rows = csv.DictReader(Path("sheet.csv").read_text("utf-8-sig").splitlines())
    assert [float(row["expected_reloads"]) for row in rows] == reloads
    assert [visit["reloads"] for visit in visits] == reloads
    assert run(f"simulate {case}").json["reloads"] == sum(reloads)
    assert Path("page.html").read_text("utf-8").count('"risk">0%') == reloads.count(0)


def test_random_reloads_sum_to_a_simulated_days(run):
    saved = run("solve R-6 --iterations 100 --json --out plan.json").json
    expected = sum(visit["reloads"] for route in saved["routes"] for visit in route["visits"])
    simulated = run("simulate R-6 plan.json --days 200000 --json").json["reloads"]
    assert simulated == approx(expected, abs=0.01) and expected > 0.5


def test_a_proof_that_the_shift_leaves_no_plan_names_it():
    """Each of three customers is 40 minutes away, in another direction, and a shift is 90."""
    places, day = [(0, 0), (40, 0), (0, 40), (-40, 0)], sdvrp.WorkingDay(shift=90)
    problem = sdvrp.Problem(demand=[1] * 3, fleet={50: 2}, coordinates=places, day=day)
    assert "too few to keep the shift of 90 minutes" in sdvrp.exact(problem).reason

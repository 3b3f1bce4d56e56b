"""How near each route is to its limits. The figures are those of a 30 by 40 rectangle."""

import csv
import json

import pytest

import sdvrp
from sdvrp import Plan, Route, Vehicle


@pytest.fixture(scope="module")
def result():
    problem = sdvrp.Problem(
        demand=sdvrp.Fixed([2, 2, 2]),
        coordinates=[(0, 0), (30, 0), (30, 40), (0, 40)],
        fleet=[
            Vehicle(9, name="van", max_stops=4, max_loads={"=m3": 5}, skills="cold", shift=480),
            Vehicle(20, name="lorry", max_distance=100, closes=600),
        ],
        loads={"=m3": [1.5, 2, 4]},
        skills=["cold", None, None],
    )
    routes = Route([1, 2, (3, 0.5)], vehicle="van"), Route([(3, 0.5)], vehicle="lorry")
    return sdvrp.evaluate(problem, Plan(routes))


def test_the_terminal_names_the_nearest(result):
    lines = [" ".join(line.split()) for line in str(result).splitlines()]
    assert "Route Stops =m3 Shift Distance Back Nearest" in lines
    assert "1 3/4 5.5/5 2h20/8h00 - - =m3, 110%" in lines
    assert "2 - - - 80/100 01:20/10:00 Distance, 80%" in lines


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_sheet_with_limits_reads_back(result, tmp_path, suffix):
    sdvrp.write(result, tmp_path / f"plan.{suffix}")
    assert sdvrp.read_plan(tmp_path / f"plan.{suffix}", result.problem) == result.plan


def test_the_sheet(result, tmp_path):
    sdvrp.write(result, tmp_path / "plan.csv")
    rows = list(csv.reader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert [",".join(rows[row][-9:]) for row in (0, 1, 4)] == [
        "needs,visit_=m3,route_stops,max_stops,route_=m3,max_=m3,route_distance,max_distance,back_by",
        "cold,1.5,3,4,5.5,5,,,08:00",
        ",2,,,,,80,100,10:00",
    ]


def test_the_json(result, tmp_path):
    sdvrp.write(result, tmp_path / "plan.json")
    saved = json.loads((tmp_path / "plan.json").read_text())
    assert [route["loads"] for route in saved["routes"]] == [{"=m3": 5.5}, {"=m3": 2}]
    assert saved["routes"][1]["limits"] == [{"name": "distance", "used": 80, "limit": 100}]
    van = {"max_stops": 4, "max_loads": {"=m3": 5}, "skills": ["cold"], "shift": 480}
    assert saved["vehicles"][0].items() >= van.items()

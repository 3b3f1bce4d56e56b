import csv
import json
from statistics import fmean

import pytest

import sdvrp
from sdvrp.cli import main
from tests import brute_force
from tests.support.parallel import jobs

WITH_A_DAY = sdvrp.Problem(
    demand=[1], capacity=2, distances=[[0, 1], [1, 0]], day=sdvrp.WorkingDay(shift=9), name="day"
)


def test_gaps_are_those_of_single_runs_to_the_brute_force_optimum():
    problem = sdvrp.read("R-5")
    optimum = brute_force.optimum(problem, 1).cost
    costs = [sdvrp.solve(problem, preset="paper", iterations=2, seed=s).cost for s in (3, 4, 5)]
    (row,) = sdvrp.validate(problem, preset="paper", runs=3, iterations=2, seed=3)
    assert (row.status, row.gap_to, row.runs) == ("optimal", "optimum", 3)
    assert row.optimum == pytest.approx(optimum)
    assert (row.best_cost, row.mean_cost) == pytest.approx((min(costs), fmean(costs)))
    assert row.mean_gap_percent == pytest.approx(100 * (fmean(costs) / optimum - 1))
    assert row.mean_gap_percent > 0


def test_a_gap_is_the_same_in_a_tiny_unit():
    """A power of two changes no digit of a distance, and so no step of the search."""
    r5 = sdvrp.read("R-5")
    tiny = sdvrp.Problem(demand=r5.demand, capacity=70, distances=r5.distances / 2**20)
    usual, small = sdvrp.validate([r5, tiny], preset="paper", runs=3, iterations=2, seed=3)
    assert small.mean_gap_percent == pytest.approx(usual.mean_gap_percent)
    assert small.mean_gap_percent > 0


def test_a_gap_to_a_bound_is_labelled(capsys, tmp_path):
    """No MIP lists the millions of routes of RC-50 in a hundredth of a second."""
    line = "validate RC-50 --runs 1 --iterations 5 --exact-seconds 0.01 --out"
    assert main([*line.split(), str(tmp_path / "gaps.json")]) == 0
    assert "%*" in (table := capsys.readouterr().out)
    assert "* A bound, not an optimum" in table
    for row in json.loads((tmp_path / "gaps.json").read_text())["rows"]:
        assert (row["gap_to"], row["optimum"]) == ("bound", None)
        assert row["best_gap_percent"] == pytest.approx(100 * (row["best_cost"] / row["bound"] - 1))


def test_csv_and_json_hold_the_same_rows(capsys):
    line = ["validate", "R-5", "R-6", "--runs", "1", "--iterations", "5"]
    main([*line, "--json"])
    documented = json.loads(capsys.readouterr().out)["rows"]
    main([*line, "--csv"])
    listed = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert len(listed) == 4
    for row, same in zip(documented, listed, strict=True):
        assert (row["instance"], row["preset"]) == (same["instance"], same["preset"])
        assert row["mean_cost"] == float(same["mean_cost"])


def test_an_impossible_instance_is_a_row_and_exit_status_1(capsys):
    assert main(["validate", "R-5", "--max-vehicles", "1", "--runs", "1", "--json"]) == 1
    for row in json.loads(capsys.readouterr().out)["rows"]:
        assert (row["status"], row["runs_with_a_plan"]) == ("infeasible", 0)
        assert row["mean_gap_percent"] is None


def test_ctrl_c_keeps_the_finished_runs():
    reports = iter(range(100))
    progress = jobs.ctrl_c_when(lambda: next(reports) == 3)
    validation = sdvrp.validate(iterations=5, progress=progress)
    assert validation.interrupted
    assert [(row.instance, row.runs, row.status) for row in validation] == [("R-5", 3, "unknown")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"instances": []}, "at least one instance"),
        ({"runs": 0}, "runs must be"),
        ({"preset": "best"}, "preset must be"),
        ({"exact_seconds": 0}, "exact_seconds must be"),
        ({"instances": WITH_A_DAY, "formulation": "compact"}, "day: the compact formulation does"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.validate(**options)

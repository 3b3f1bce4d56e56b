"""The commands as other programs drive them: flags, JSON and exit statuses.

200.590622 and 202.468893 are the two cheapest points of R-5's front without splits, found by
listing every plan.
"""

import inspect
import json
import os
import re
import signal
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import sdvrp
from sdvrp.cli import flags as options
from sdvrp.cli.app import app
from sdvrp.formats.bundled import FOLDER

OPTIMUM = pytest.approx(200.590622)
RESULT_KEYS = {"format", "instance", "settings", "cost", "travel", "recourse", "routes"}
RESULT_KEYS |= {"all_failures_cost", "imbalance", "objective", "padding"}
ROUTE_KEYS = {"capacity", "visits", "length", "recourse", "load", "failure_probability"}
COMMANDS = [name for name in app if not name.startswith("-")]


def test_solve_prints_and_saves_the_same_document(run):
    solved = run("solve R-5 --share-steps 1 --iterations 500 --json --out plan.json")
    assert (solved.status, solved.err, solved.json["cost"]) == (0, "", OPTIMUM)
    assert solved.json.keys() >= RESULT_KEYS | {"iterations", "seconds", "operators"}
    assert solved.json["routes"][0].keys() >= ROUTE_KEYS
    assert json.loads(Path("plan.json").read_text()) == solved.json


def test_saved_settings_apply_unless_a_flag_overrides_them(run):
    flags = "--first 6 --capacity 60 --recourse classical --alpha 0.7 --round"
    solved = run(f"solve R-25 {flags} --iterations 50 --json --out plan.json").json
    again = run("evaluate R-25 plan.json --json")
    assert (again.status, again.json["violations"]) == (0, [])
    assert again.json["objective"] == solved["objective"]
    changed = run("evaluate R-25 plan.json --recourse all-failures --json").json
    assert changed["cost"] == pytest.approx(solved["all_failures_cost"])
    assert run("evaluate R-25 plan.json --ignore-settings").status == 1


def test_a_plan_that_breaks_a_rule_is_priced_and_exits_with_1(run):
    """Customer 2 is 18 from the depot."""
    Path("plan.json").write_text('{"routes": [{"visits": [{"customer": "2"}]}]}')
    broken = run("evaluate R-5 plan.json --json")
    assert (broken.status, broken.json["travel"], len(broken.json["violations"])) == (1, 36, 4)
    assert run("simulate R-5 plan.json --days 10").status == 1


def test_simulate_agrees_with_the_evaluator(run):
    expected = run("solve R-5 --iterations 20 --json --out plan.json").json["all_failures_cost"]
    days = run("simulate R-5 plan.json --days 20000 --json").json
    assert (days["format"], days["days"]) == (1, 20_000)
    assert abs(days["mean"] - expected) < 4 * days["standard_error"] < 2


def test_pictures_pages_and_the_working(run):
    assert run("solve R-5 --iterations 20 --out plan.sol --share-steps 1").status == 0
    explained = run("evaluate R-5 plan.sol --explain --plot routes.png --report plan.html")
    assert (explained.status, "Type II" in explained.out) == (0, True)
    assert Path("routes.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in Path("plan.html").read_text("utf-8")


@pytest.mark.parametrize("start", ["", "--no-start"])
def test_exact_proves_the_optimum(run, start):
    proof = run(f"exact R-5 --share-steps 1 --json {start}")
    assert (proof.status, proof.json["status"]) == (0, "optimal")
    assert (proof.json["objective"], proof.json["bound"]) == (OPTIMUM, OPTIMUM)


def test_exact_reports_an_impossible_problem_in_strict_json(run):
    proof = run("exact R-5 --max-vehicles 1 --json --out plan.csv")
    assert (proof.status, proof.json["status"], proof.json["cost"]) == (1, "infeasible", None)
    assert not Path("plan.csv").exists()


def test_exact_writes_the_model(run):
    assert run("exact R-5 --lp model.lp").status == 0
    assert "binary" in Path("model.lp").read_text()


def test_a_plan_of_the_front_is_saved_and_evaluated(run):
    front = run("front R-5 --share-steps 1 --iterations 5000 --json --out front.json")
    assert (front.status, front.json["plans"][0]["cost"]) == (0, OPTIMUM)
    assert run("evaluate R-5 front.json --pick 2 --out plan.csv").status == 0
    assert run("evaluate R-5 plan.csv --json").json["cost"] == pytest.approx(202.468893)


def test_from_the_planners_files_to_the_drivers_sheet_and_back(run):
    files = FOLDER / "planner" / "customers.csv", "--history", FOLDER / "planner" / "history.csv"
    solved = run("solve --fleet 70:8,100:4 --iterations 50 --json --out plan.csv", *files)
    assert solved.status == 0
    assert all(line.startswith(("warning: ", "note: ")) for line in solved.err.splitlines())
    again = run("evaluate --fleet 70:8,100:4 --json", *files, "plan.csv")
    assert (again.status, again.json["cost"]) == (0, solved.json["cost"])


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("solve R-5 --capacity 5", 1, "too large"),
        ("solve R-5 --max-vehicles 1", 1, "at least 2 vehicles"),
        ("solve nowhere.vrp", 2, "no such file"),
        ("solve", 2, "INSTANCE"),
        ("solve R-5 --colour", 2, "--colour"),
        ("solve R-5 --alpha 2", 2, "alpha must be"),
        ("solve R-5 --seconds nan", 2, "seconds must be"),
        ("solve R-5 --confidence 0", 2, "confidence must be"),
        ("solve R-5 --seconds 999 --out missing/plan.json", 2, "does not exist"),
        ("solve R-5 --seconds 999 --plot routes.doc", 2, "must end in"),
        ("front R-5 --seconds 999 --out front.sol", 2, "must end in"),
        ("exact R-5 --formulation compact --alpha 0.5 --no-padding", 2, "compact"),
        ("evaluate R-5 nowhere.json", 2, "cannot read"),
    ],
)
def test_a_refusal_is_one_line(run, line, status, message):
    refused = run(f"{line} --json")
    assert (refused.status, refused.out) == (status, "")
    assert re.fullmatch(f"error: .*{message}.*\n", refused.err)


def test_the_instance_is_never_overwritten(run):
    Path("shops.csv").write_text(table := "id,x,y,demand\ndepot,0,0,\nA,1,1,1\n")
    assert run("solve shops.csv --capacity 5 --out shops.csv").status == 2
    assert Path("shops.csv").read_text() == table


def test_a_result_that_cannot_be_saved_is_kept(run, monkeypatch, tmp_path):
    """A mean of 30 is too much for one vehicle of 10, so the plan has a split."""
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    Path("shops.csv").write_text("id,x,y,demand\ndepot,0,0,\nA,1,1,30\n")
    refused = run("solve shops.csv --capacity 10 --iterations 1 --out plan.sol")
    assert refused.status == 2
    assert run("evaluate shops.csv", refused.err.split("kept in ")[1].strip()).status == 0


def test_ctrl_c_saves_the_best_plan_and_exits_with_130(run, monkeypatch):
    def interrupted(problem, *, progress, solve=sdvrp.solve, **limits):
        pending = [signal.SIGINT]

        def press_once(*_):
            if pending:
                signal.raise_signal(pending.pop())

        return solve(problem, progress=press_once, **limits)

    monkeypatch.setattr(sdvrp, "solve", interrupted)
    stopped = run("solve R-25 --seconds 60 --json --out plan.json")
    assert (stopped.status, stopped.json["interrupted"]) == (130, True)
    assert run("evaluate R-25 plan.json").status == 0


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_an_example_and_a_function_with_the_same_defaults(run, command):
    assert f"Example: sdvrp {command}" in run(f"{command} --help").out
    if command == "example":
        return
    function = inspect.signature(
        sdvrp.Roads if command == "roads" else getattr(sdvrp, command)
    ).parameters
    for argument in app[command].assemble_argument_collection():
        name, default = argument.field_info.name, argument.field_info.default
        if name in function and isinstance(default, str | int | float):
            assert default == function[name].default, name


def test_each_option_of_read_has_a_flag():
    flags = {each.name for each in fields(options.ProblemOptions) + fields(options.RuleOptions)}
    assert flags == inspect.signature(sdvrp.read).parameters.keys() - {"source"}


def test_help_loads_no_heavy_library():
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "sdvrp", "--help"],
        capture_output=True,
        check=True,
        encoding="utf-8",
        env=os.environ | {"PYTHONPATH": str(Path(sdvrp.__file__).parents[1])},
    ).stderr
    assert "cyclopts" in imports
    assert not re.search(r"\| +(numpy|numba|pyomo|scipy|matplotlib)\b", imports)

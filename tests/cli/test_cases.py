"""A case file says what its flags would, from any folder, and nothing that could do harm."""

import inspect
import re
from pathlib import Path

import pytest

import sdvrp
from sdvrp.cli.app import app
from sdvrp.formats.case import OF_A_COMMAND

SHOPS = "id,x,y,demand\nDepot,0,0,\nMill,30,0,6\nSchool,30,40,5\nInn,0,40,8\n"
CASE = 'instance = "shops.csv"\ncapacity = 10\n'


@pytest.fixture
def case(run):
    """Writes a case in a folder of its own, with a table of the same name where the user is."""

    def written(more="", encoding="utf-8"):
        Path("town").mkdir(exist_ok=True)
        Path("shops.csv").write_text("id,x,y,demand\nDepot,0,0,\nWrong,1,1,1\n")
        Path("town/shops.csv").write_text(SHOPS)
        Path("town/vans.csv").write_text("name,capacity\nVan,12\n")
        Path("town/case.toml").write_text(CASE + more, encoding=encoding)
        return "town/case.toml"

    return written


def test_a_case_gives_the_plan_that_its_flags_give(run, case):
    keys = (
        'shift = "9h"\ndepart = 06:30:00\nshare_steps = 2\nalpha = 0.5\niterations = 200\nseed = 4'
    )
    flags = "--shift 9h --depart 6:30 --share-steps 2 --alpha 0.5 --iterations 200 --seed 4"
    by_case = run(f"solve {case(keys)} --json").json
    by_flags = run(f"solve town/shops.csv --capacity 10 {flags} --json").json
    assert by_case["settings"]["seed"] == 4
    assert [by_case[key] == by_flags[key] for key in ("settings", "routes")] == [True, True]


def test_a_flag_overrides_a_case_and_displaces_what_cannot_go_with_it(run, case):
    path = case("iterations = 200\nno-padding = true\nspeed = 30")
    flags = "--iterations=7 --fleet 20:2 --padding --no-timed"
    settings = run(f"solve {path} {flags} --json").json["settings"]
    assert (settings["iterations"], settings["fleet"], settings["no_padding"]) == (7, "20:2", False)
    assert not {"capacity", "speed"} & settings.keys()
    assert sdvrp.read(path, capacity=14).capacity == 14


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_paths_start_from_the_case(case, encoding):
    path = Path(case())
    path.write_text(
        'instance = "shops.csv"\nfleet = "vans.csv"\ndepot = "Depot"', encoding=encoding
    )
    problem = sdvrp.read(path)
    assert (problem.ids[1], problem.vehicles[0].name) == ("Mill", "Van")


def test_a_case_may_name_a_bundled_instance(case):
    (path := Path(case())).write_text('instance = "R-25"\nfirst = 4\nno-round = true')
    assert sdvrp.read(path).size == 4


def test_every_command_takes_a_case_and_only_solve_saves_its_files(run, case):
    path = case('iterations = 100\nout = "plan.json"\ndays = 50\nruns = 1\npreset = "tuned"')
    cost, saved = run(f"solve {path} --json").json["cost"], Path("town/plan.json").read_bytes()
    assert run(f"evaluate {path} town/plan.json --json").json["cost"] == cost
    assert run(f"simulate {path} town/plan.json --json").json["days"] == 50
    assert run(f"exact {path} --json").json["cost"] == pytest.approx(cost)
    assert [run(f"{command} {path}").status for command in ("front", "validate")] == [0, 0]
    assert "--history" in run(f"backtest {path}").err
    assert "give --map" in run(f"roads {path} --out km.csv").err
    assert Path("town/plan.json").read_bytes() == saved


def test_every_flag_is_a_key():
    commands = [name for name in app if name[0] != "-" and name not in ("example", "reproduce")]
    flags = (each for name in commands for each in app[name].assemble_argument_collection())
    names = {x.name[2:].replace("-", "_") for x in flags if x.name.startswith("--") and x.show}
    assert names - inspect.signature(sdvrp.read).parameters.keys() == {*OF_A_COMMAND, "scheduler"}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("max-load-facter = 1", "line 3: there is no option 'max-load-facter'; did you mean max-"),
        ("secunds = 1", "did you mean seconds?"),
        ("[Working day]", "not valid TOML"),
        ("[xyz]\nshift = 4", "line 3: there is no option 'xyz'; a case has no sections"),
        ("shift = 8h", 'Text needs quotes, as in shift = "8h"'),
        ('seconds = "soon"', "line 3: seconds must be a number"),
        ("share-steps = 0", "line 3: share-steps must be a whole number"),
        ("round = true\nno-round = true", "line 4: round is given twice"),
        ('fleet = "10:2"', "give either --capacity or --fleet"),
        ('history = "orders.csv"', "town/orders.csv"),
        ('osrm = "http://127.0.0.1:9"', "names no server; give --osrm"),
        ('scheduler = "tcp://127.0.0.1:9"', "names no server; give --scheduler"),
        ('profile = "mine.lua"', "give --profile for a .lua file"),
        ('out = "../shops.csv"', "a case saves only within its own folder"),
        ('out = "shops.csv"', "this is an input, which saving would overwrite"),
    ],
)
def test_a_fault_is_one_line(run, case, line, message):
    status, out, err = run(f"solve {case(line)}")
    err = re.sub(r"note: .*\n", "", err)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err.replace("\\", "/")
    assert err.startswith("error: town")
    assert Path("town/shops.csv").read_text() == SHOPS


def test_the_example_runs_at_once_and_overwrites_nothing(run):
    assert "sdvrp solve" in run("example new/lyon").out
    solved = run("solve new/lyon/case.toml --iterations 300 --json")
    assert (solved.status, solved.json["violations"]) == (0, [])
    assert "warning" not in solved.err
    assert "Super Vienne" in Path("new/lyon/plan.html").read_text("utf-8")
    Path("new/lyon/shops.csv").write_text("mine")
    assert run("example new/lyon").status == 2
    assert Path("new/lyon/shops.csv").read_text() == "mine"


def test_a_table_whose_plan_reloads_on_most_days_gets_a_note(run):
    """Two far neighbours want 12 of a van's 10, and one reload is cheaper than a second van."""
    Path("far.csv").write_text("id,x,y,demand\nDepot,0,0,\nA,50,0,6\nB,50,1,6\n")
    solve = "solve far.csv --fleet 10::100 --iterations 50"
    assert "1 route of 1 would go back to reload on most days" in run(solve).err
    assert "most days" not in run(f"{solve} --max-load-factor 1").err
    assert "most days" not in run("solve R-5 --iterations 50").err

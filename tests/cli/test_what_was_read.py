"""Each command says what it understood of its tables. The totals are added up by hand."""

from pathlib import Path

import pytest

SHOPS = "id,x,y,demand,opens,closes\nYard,0,0,,6:00,19:00\nElm,3,4,2.5,9:30,\nOak,6,8,4,,15:45\n"


def notes(ran, name="shops"):
    prefix = f"note: {name}: "
    return [line.removeprefix(prefix) for line in ran.err.splitlines() if line.startswith(prefix)]


@pytest.fixture
def run(run):
    Path("shops.csv").write_text(SHOPS)
    Path("plan.sol").write_text("Route #1: 1 2\n")
    return run


@pytest.mark.parametrize(
    "line",
    [
        "solve shops.csv --iterations 5",
        "front shops.csv --iterations 5",
        "exact shops.csv --no-start",
        "validate shops.csv --iterations 5 --runs 1 --preset tuned",
        "evaluate shops.csv plan.sol",
        "simulate shops.csv plan.sol --days 5",
    ],
)
def test_each_command_says_it_and_keeps_its_json_clean(run, line):
    ran = run(f"{line} --capacity 20 --share-steps 1 --json")
    assert (ran.status, ran.json["format"]) == (0, 1)
    assert notes(ran) == [
        "2 customers and the depot 'Yard', with a mean daily total of 6.5",
        "any number of vehicles of capacity 20",
    ]


def test_it_is_said_before_the_search(run):
    failed = run("solve shops.csv --capacity 1 --share-steps 1")
    assert (failed.status, len(notes(failed))) == (1, 2)


def test_a_history_a_fleet_and_a_working_day(run):
    """The three days' totals are 3,000, 4,500 and 6,000."""
    Path("days.csv").write_text("id,Mon,Tue,Wed\nElm,1000,1500,2000\nOak,2000,3000,4000\n")
    Path("fleet.csv").write_text("name,capacity,count,fixed_cost\nvan,4000,1,\nlorry,9000,3,80\n")
    flags = "--history days.csv --fleet fleet.csv --speed 30 --shift 7:30"
    assert notes(run(f"exact shops.csv {flags} --lp model.lp")) == [
        "2 customers and the depot 'Yard', with a mean daily total of 4,500 over 3 days",
        "1 vehicle of capacity 4000 ('van'); 3 vehicles of capacity 9000 ('lorry', 80 a route)",
        "the depot is open 06:00-19:00; 2 customers have windows, whose earliest time is 09:30 "
        "and latest 15:45; a shift is at most 7h30",
    ]


def test_a_benchmark_file_is_told_of_only_beside_a_table(run):
    assert run("exact R-5 --lp model.lp").err == ""
    Path("fleet.csv").write_text("capacity\n" + "".join(f"{70 + k}\n" for k in range(9)))
    fleet = notes(run("exact R-5 --fleet fleet.csv --lp model.lp"), "R-5")[1]
    assert fleet.endswith("1 vehicle of capacity 73; 5 more types, up to 78")

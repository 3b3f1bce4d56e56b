"""Kinds of day as a planner meets them: from files, in notes, in saved plans and in a backtest."""

import json
from pathlib import Path

import numpy as np
import pytest

import sdvrp

PLACES = "id,x,y,demand\ndepot,0,0,\nA,30,0,6\nB,30,40,5\nC,0,40,8\n"
HISTORY = "shops.csv --history orders.csv --capacity 20 --share-steps 1"
SEARCH = "--iterations 50"


def save_history(days):
    dates = np.datetime64("2024-05-01") + np.arange(len(days))
    rows = [",".join(map(str, [date, *day])) for date, day in zip(dates, days, strict=True)]
    Path("orders.csv").write_text("\n".join(["date,A,B,C", *rows]).replace("nan", ""))


@pytest.fixture
def run(run):
    """Nine days in ten bring 5 of each and the tenth 8, so one van of 20 reloads on the tenth."""
    Path("shops.csv").write_text(PLACES)
    Path("one.json").write_text(
        json.dumps({"routes": [{"visits": [{"customer": name} for name in "ABC"]}]})
    )
    save_history([[8] * 3 if day % 10 == 9 else [5] * 3 for day in range(40)])
    return run


def test_the_fit_is_the_default_and_says_what_it_found(run):
    done = run(f"evaluate {HISTORY} one.json --json")
    assert "one day in ten is 5" in done.err and "% busier for everyone" in done.err
    assert "--history-model independent" in done.err and "2 kinds of day" in done.err
    assert done.json["settings"]["history_model"] == "levels"
    assert [each["chance"] for each in done.json["day_kinds"]] == pytest.approx([0.9, 0.1])
    assert done.json["routes"][0]["failure_probability"] == pytest.approx(0.1, abs=0.002)
    assert "mean over 2 kinds of day" in run(f"evaluate {HISTORY} one.json --explain").out


def test_a_plan_that_names_no_model_keeps_independent_customers(run):
    """Two or three orders of 8 overfill the van: 3 × 0.01 × 0.9 + 0.001."""
    saved = run(f"evaluate {HISTORY} one.json --history-model independent --json").json
    assert saved["routes"][0]["failure_probability"] == pytest.approx(0.028)
    assert saved["day_kinds"] == [{"chance": 1, "level": 1}]
    del saved["settings"]["history_model"]
    Path("old.json").write_text(json.dumps(saved))
    assert run("evaluate shops.csv old.json --json").json["cost"] == saved["cost"]
    assert run("evaluate shops.csv old.json --history-model levels --json").json["cost"] > 147


def test_recorded_days_agree_with_their_replay_and_both_grow(run):
    for growth, reloads in [(1, 0.1), (1.4, 1)]:
        options = f"--history-model recorded --growth {growth} --replay --days 9 --json"
        replay = run(f"simulate {HISTORY} one.json {options}").json
        assert replay["reloads"] == pytest.approx(reloads)
        assert replay["model"]["mean"] == pytest.approx(replay["mean"])


def test_stated_levels_are_reported_as_stated_and_saved(run):
    options = "--capacity 20 --demand fixed --day-levels 1:75%,2:1/4 --growth 0.5"
    run(f"evaluate shops.csv one.json {options} --out plan.json")
    result = run("evaluate shops.csv plan.json --json").json
    assert result["day_kinds"] == [{"chance": 0.75, "level": 1}, {"chance": 0.25, "level": 2}]
    assert result["routes"][0]["load"] == pytest.approx(19 * 1.25 * 0.5)
    problem = sdvrp.read("shops.csv", capacity=20, day_levels={1: 0.75, 2: 0.25})
    assert problem.means[1] == pytest.approx(7.5)


def test_few_days_get_a_warning(run):
    assert "cannot be trusted" not in run(f"evaluate {HISTORY} one.json").err
    said = run(f"evaluate {HISTORY} one.json --history-dates ..2024-05-10 --speed 60").err
    assert "with only 10 days, a chance of 90% cannot be trusted" in said


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("solve R-5 --day-levels 1:0.5,2:0.4", "sum to 0.9"),
        ("solve R-5 --day-levels 1,2", "pairs of level:chance"),
        ("solve R-5 --day-levels 1:1/0", "pairs of level:chance"),
        ("solve R-5 --day-levels 0:1", "a level above 0"),
        ("solve R-5 --growth 0", "growth must be"),
        ("solve R-5 --history-model levels", "give --history"),
        (f"solve {HISTORY} --day-levels 1:1", "--day-levels cannot go with it"),
        ("backtest R-5", "give a --history"),
        (f"backtest {HISTORY} --train 35 --test 6", "41 days, but the history has 40"),
    ],
)
def test_bad_options(run, line, error):
    done = run(line)
    assert done.status == 2 and error in done.err


SCENARIOS = """NAME : trio
NUMBER_OF_SCENARIOS : 4
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
N_VEHICLES : 1
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 0
DEMAND_SECTION
1 0
2 4
3 4
DEMAND_SCENARIO_SECTION
0 0 0 0
7 1 4 4
7 1 4 4
DEPOT_SECTION
1
-1
EOF
"""


def test_scenarios_without_node_numbers(run):
    """The route is 16 long, and on one day of four goes back 5 from its second customer."""
    Path("trio.svrp").write_text(SCENARIOS)
    line = f"solve trio.svrp --history trio.svrp --history-model recorded {SEARCH} --json"
    result = run(line).json
    assert result["cost"] == pytest.approx(16 + 10 / 4)
    assert result["settings"]["min_vehicles"] == result["settings"]["max_vehicles"] == 1
    assert len(run(f"{line} --min-vehicles 2").json["routes"]) == 2
    assert "ignored: N_VEHICLES" in run(f"solve trio.svrp {SEARCH}").err
    for old, new, error in [
        ("0 0 0 0\n", "", "has 2 lines"),
        ("4 4\nDEPOT", "4\nDEPOT", "line 18: 3 scenarios"),
        ("SCENARIOS : 4", "SCENARIOS : 5", "NUMBER_OF_SCENARIOS is 5"),
    ]:
        Path("trio.svrp").write_text(SCENARIOS.replace(old, new))
        assert error in run(line).err


class TestBacktest:
    """One route of 140 minutes' driving, and a minute for each unit."""

    LINE = f"backtest {HISTORY} {SEARCH} --speed 60 --service-per-unit 1 --train 20 --test 10"

    def test_steady_days_keep_the_promise(self, run):
        done = run(f"{self.LINE} --shift 200 --history-model recorded --json")
        result = done.json
        assert [fold["train"] + fold["test"] for fold in result["folds"]] == [
            ["2024-05-01", "2024-05-20", "2024-05-21", "2024-05-30"],
            ["2024-05-11", "2024-05-30", "2024-05-31", "2024-06-09"],
        ]
        expected = pytest.approx({"cost": 140 + 60 / 10, "reloads": 0.1, "late": 0.1})
        assert result["stated"] == expected and result["driven"] == expected
        assert (done.status, result["worse"], result["growth"]) == (0, [], None)

    def test_later_days_are_unseen_and_the_growth_covers_them(self, run):
        """Orders of 5 become 7. A load of 15 first overfills the van at a growth of 1.34."""
        save_history([[5] * 3] * 20 + [[7] * 3] * 10)
        line = f"{self.LINE} --shift 200 --history-model recorded"
        result = run(f"{line} --json --plot gaps.png --out gaps.json").json
        assert result["stated"] == {"cost": 140, "reloads": 0, "late": 0}
        assert result["driven"] in [{"cost": cost, "reloads": 1, "late": 1} for cost in (200, 220)]
        assert Path("gaps.png").stat().st_size and json.loads(Path("gaps.json").read_text())
        assert "--growth 1.34 would have covered the gap" in run(line).out
        again = run(f"{line} --growth 1.34 --json").json
        assert again["worse"] == [] and again["driven"]["late"] == 0

    @pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")
    def test_it_drives_as_a_replay_does_and_workers_change_nothing(self, run):
        rng = np.random.default_rng(1)
        save_history(rng.poisson(6 * rng.lognormal(0, 0.4, (40, 1)), (40, 3)))
        options = {
            "history": "orders.csv",
            "capacity": 14,
            "share_steps": 1,
            "speed": 60,
            "service_per_unit": 4,
        }
        options |= {"shift": 260, "punctuality": 0.5}
        problem = sdvrp.read("shops.csv", **options)
        first, _ = folds = sdvrp.backtest(problem, train=20, test=10, iterations=50).folds
        for dates, figures in [(first.train, first.stated), (first.test, first.driven)]:
            then = sdvrp.read("shops.csv", history_dates="..".join(dates), **options)
            days = sdvrp.simulate(then, first.plan, replay=True, days=2)
            days = days.model if figures is first.stated else days
            late = 1 - np.mean([route.on_time for route in days.routes])
            assert figures[:3] == pytest.approx((days.mean, days.reloads, late))
        assert sdvrp.backtest(problem, train=20, test=10, iterations=50, workers=2).folds == folds

    def test_a_customer_who_came_later_is_named(self, run):
        save_history([[5, 5, np.nan]] * 20 + [[5, 5, 15]] * 10)
        done = run(f"{self.LINE} --json")
        assert "order nothing in its fold: 'C'" in done.err and done.json["worse"] == []
        assert run(f"{self.LINE} --default-demand 1 --json").json["driven"]["reloads"] == 1

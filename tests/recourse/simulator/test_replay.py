import json
from itertools import product

import numpy as np
import pytest
from pytest import approx

import sdvrp
from sdvrp import InputError, Plan, Tables, evaluate, simulate
from sdvrp.cli.app import app
from tests.random_problems import RECOURSE_RULES
from tests.recourse.cases import rectangle

ROUND = Plan([[1, 2, 3]])


def replayed(history, plan=ROUND, **options):
    return simulate(rectangle(Tables.from_history(history), **options), plan, replay=True)


def test_each_day_costs_what_its_orders_make_the_vehicle_drive():
    """140 planned. Short at the far corner adds 100, and empty at the first 30 + 50 - 40.

    A vehicle that comes home exactly empty has not reloaded.
    """
    days = replayed([[1, 6, 10, 3], [1, 5, 1, 3], [1, 1, 1, 4]])
    assert days.costs.tolist() == [140, 240, 180, 140]
    assert (days.days, days.mean, days.reloads) == (4, 175, 0.5)


def test_customers_who_are_busy_together_reload_more_than_the_model_expects():
    """Both order 6 on one day in two, where independent ones would on one in four."""
    days = replayed([[6, 1], [6, 1], [0, 0]])
    assert (days.mean, days.reloads) == (140 + 100 / 2, 1 / 2)
    assert (days.model.mean, days.model.reloads) == approx((140 + 100 / 4, 1 / 4))


@pytest.mark.parametrize("rule", RECOURSE_RULES)
def test_a_history_of_every_combination_is_the_model(rule):
    history = np.transpose(list(product([4, 6, 10], [0, 4, 17], [3, 6])))
    problem = rectangle(Tables.from_history(history), recourse=rule)
    days, result = simulate(problem, ROUND, replay=True), evaluate(problem, ROUND)
    assert days.mean == approx(result.all_failures_cost) == days.model.mean
    assert days.mean_under_rule == approx(result.cost) == days.model.mean_under_rule
    assert days.reloads == approx(days.model.reloads)
    assert simulate(problem, ROUND).reloads == approx(days.reloads, abs=0.04)


def test_a_split_order_is_divided_by_the_shares():
    """Of 15, 70% is 11 to the nearest unit, and one reload of 80. Of 14 it is 10, and none."""
    days = replayed([[0, 0], [0, 0], [15, 14]], Plan([[(3, 0.7)], [(3, 0.3)]]))
    assert (days.costs.tolist(), days.split_customers) == ([240, 160], 1)


def test_one_day_has_no_spread():
    assert np.isnan(replayed([[1], [1], [1]]).standard_deviation)


def test_a_replay_needs_days():
    with pytest.raises(InputError, match="needs --history"):
        simulate(rectangle(), ROUND, replay=True)
    with pytest.raises(InputError, match="which orders fell on one day"):
        replayed([[1, 2], [1], [1]])


@pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")
def test_the_command_says_what_it_did_with_a_missing_record(tmp_path, capsys):
    """On Wednesday A orders its mean of 7, so with B's 4 the vehicle reloads at B, for 12."""
    places, history, plan = (tmp_path / name for name in ("places.csv", "days.csv", "plan.json"))
    places.write_text("id,x,y\ndepot,0,0\nA,3,4\nB,6,0\n")
    history.write_text("id,Mon,Tue,Wed\nA,6,8,\nB,1,1,4\n")
    sdvrp.write(evaluate(sdvrp.read(places, capacity=10, history=history), Plan([[1, 2]])), plan)

    def output(*flags):
        command, bound, _ = app.parse_args(["simulate", str(places), str(plan), "--replay", *flags])
        assert command(*bound.args, **bound.kwargs) == 0
        return capsys.readouterr().out

    text = " ".join(output().split())
    assert "Mean cost 20.00 18.00 +11.1% Reloads 0.33 0.17 +100.0%" in text
    assert "1 missing record: on a day with no record, a customer orders its mean" in text
    saved = json.loads(output("--json"))
    assert saved["replayed"][2] == {"day": "Wed", "cost": 28}
    assert (saved["missing_records"], saved["model"]["mean"]) == (1, approx(18))

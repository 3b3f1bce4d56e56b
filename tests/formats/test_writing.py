import json
import math

import pytest

import sdvrp
from sdvrp.formats.writing import require_savable

pytestmark = pytest.mark.filterwarnings("error")

PLAN = sdvrp.Plan([sdvrp.Route([1, 2], 10)])
IDS = ["A\x00B", "A\x01B", "A\x1fB", "A\ufffeB", "A\uffff", "A\ud800", "A\rB", "A\nB", "A\tB"]
IDS += ["A\x7f\x85B", "A\u2028B", "\ufeffA", "\u200b", "", " ", "B ", '="7"', "A_x0041_", "# 1"]
IDS += ["Café; 7", "=1+1", "x" * 40_000]


def result_with(name):
    places = [(0, 0), (3, 4), (6, 0)]
    problem = sdvrp.Problem(demand=[1, 2], capacity=10, coordinates=places, ids=["DC", name, "B"])
    return sdvrp.evaluate(problem, PLAN)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json"])
@pytest.mark.parametrize("name", IDS, ids=lambda name: ascii(name[:9]))
def test_a_plan_reads_back_or_is_refused_beforehand(tmp_path, name, suffix):
    result, path = result_with(name), tmp_path / f"plan{suffix}"
    try:
        require_savable(result.problem, path)
    except sdvrp.InputError:
        assert suffix != ".json"
        with pytest.raises(sdvrp.InputError, match=r"cannot keep the id .*save as \.json"):
            sdvrp.write(result, path)
        assert not path.exists()
    else:
        sdvrp.write(result, path)
        assert sdvrp.read_plan(path, result.problem) == PLAN


@pytest.mark.parametrize("name", ["A\x1fB", "A\ufffeB"], ids=ascii)
def test_a_workbook_is_not_written_with_another_id(tmp_path, name):
    """XML has neither character. A space for the first would still be matched on reading."""
    with pytest.raises(sdvrp.InputError, match="cannot keep the id"):
        sdvrp.write(result_with(name), tmp_path / "plan.xlsx")


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
@pytest.mark.parametrize("name", ["Café; 7", "=1+1", "A\nB", "北京 #2"])
def test_unusual_ids_are_saved(tmp_path, name, suffix):
    result, path = result_with(name), tmp_path / f"plan{suffix}"
    sdvrp.write(result, path)
    assert sdvrp.read_plan(path, result.problem) == PLAN


def test_a_plan_on_a_missing_road_is_saved_shown_and_simulated(tmp_path):
    distances = [[0, 5, 6], [5, 0, math.inf], [6, 5, 0]]
    demand = sdvrp.Tables.from_history([[10, 4], [1, 2]])
    problem = sdvrp.Problem(demand=demand, capacity=10, distances=distances)
    result = sdvrp.evaluate(problem, PLAN)
    for name in ("plan.json", "plan.csv", "plan.xlsx", "plan.sol"):
        sdvrp.write(result, tmp_path / name)
        assert sdvrp.read_plan(tmp_path / name, problem) == PLAN
    assert json.loads((tmp_path / "plan.json").read_text())["cost"] is None
    assert ",no road," in (tmp_path / "plan.csv").read_text(encoding="utf-8")
    assert "infinite" in str(result)
    for replay in (False, True):
        days = sdvrp.simulate(problem, result, days=50, replay=replay)
        assert days.costs.min() == days.mean == days.percentile_95 == math.inf
        sdvrp.write(days, tmp_path / "days.json")
        assert json.loads((tmp_path / "days.json").read_text())["mean"] is None

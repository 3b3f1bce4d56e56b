import io
import math
from dataclasses import replace

import pytest
from rich.cells import cell_len
from rich.console import Console

from sdvrp import Front, Plan, evaluate, simulate
from sdvrp.report.terminal.views import explanation_view, front_view, result_view, simulation_view
from sdvrp.report.wording import percent
from tests.recourse.cases import PLAN, rectangle
from tests.report import samples


def shown(view):
    """The lines on a terminal of 80 columns, each with single spaces."""
    console = Console(file=io.StringIO(), width=80, color_system=None)
    console.print(view)
    lines = console.file.getvalue().splitlines()
    assert max(map(cell_len, lines)) <= 80
    return [" ".join(line.split()) for line in lines]


def test_the_worked_route():
    """Length 140 and recourse 74.94, as in docs/model.md; P(Poisson(15) > 10) is 88%."""
    lines = shown(result_view(evaluate(rectangle(), PLAN)))
    assert lines[0] == "problem: 3 customers, 2 routes"
    assert "1 1 > 2 > 3 (50%) 15/10 140.00 74.94 88%" in lines
    assert "Imbalance 30.00 routes from 80.00 to 140.00 long" in lines


def test_quantities_are_in_the_users_unit():
    result = evaluate(rectangle(unit=250), PLAN)
    assert "3,750/2,500" in " ".join(shown(result_view(result)))
    assert "Route 1, capacity 2,500" in shown(explanation_view(result))


def test_the_working_adds_up_to_the_routes_cost():
    rows = [line.split() for line in shown(explanation_view(evaluate(rectangle(), PLAN)))]
    start, total = rows.index(["Route", "1,", "capacity", "10"]) + 3, 0
    for row, expected_mean in zip(rows[start:], (6, 11, 15), strict=False):
        drive, mean, type1, cost1, type2, cost2, running = map(float, row[-7:])
        total += drive + type1 * cost1 + type2 * cost2
        assert (mean, running) == (expected_mean, pytest.approx(total, abs=0.006))
    assert rows[start + 3] == ["depot", "40.00", "214.94"]


@pytest.mark.parametrize("view", [result_view, explanation_view])
def test_names_stay_text(view):
    text = " ".join(shown(view(samples.awkward_result())))
    assert all(word in text for name in samples.AWKWARD_NAMES for word in name.split())


def test_control_characters_do_not_reach_the_terminal():
    result = evaluate(rectangle(ids=["D", "a\x1b[2Jb", "c\nd", "e\u202e\x1b"]), Plan([[1, 2]]))
    text = "\n".join(shown(result_view(result)))
    assert "a [2Jb > c d" in text
    assert "Customer e is on no route." in text


@pytest.mark.parametrize("stops", [2, 50])
def test_a_large_plan_stays_short(stops):
    lines = shown(result_view(samples.sweep(400, stops)))
    assert len(lines) < 45
    expected = "... and 185 more routes" if stops == 2 else "(41 more)"
    assert expected in " ".join(lines)


def test_many_broken_rules_stay_short():
    lines = shown(result_view(evaluate(samples.sweep(300).problem, Plan([[1]]))))
    assert lines[-1] == "... and 279 more."


def test_a_bound_is_shown_with_its_gap_and_reason():
    result = samples.proof(status="feasible", bound=280.0, gap=0.05, reason="Time ran out.")
    text = "\n".join(shown(result_view(result)))
    assert all(s in text for s in ("Status feasible", "Bound 280.00", "Gap 5.0000%", "Time ran"))


def test_no_plan_shows_the_reason_and_no_price():
    result = samples.proof(
        Plan([]), status="infeasible", bound=math.inf, gap=math.inf, reason="No."
    )
    assert shown(result_view(result)) == [
        "problem: 3 customers, no plan",
        "",
        "Status infeasible compact formulation, 2.0 s",
        "",
        "No.",
    ]


def test_a_long_front_keeps_its_ends_and_its_knee():
    """Of the points (100 + k², (99 − k)²), the middle ones lie deepest below the chord."""
    base = evaluate(rectangle(), PLAN)
    plans = tuple(replace(base, cost=100 + k**2, imbalance=(99 - k) ** 2) for k in range(99))
    lines = shown(front_view(Front(plans=plans, seconds=1)))
    assert len(lines) < 40
    assert lines[4] == f"1 100.00 +0.0% 9,801.00 80.00 140.00 {base.padding:.2f} 2"
    assert any(line.startswith("knee 50 2,501.00 +2401.0%") for line in lines)
    assert lines[-3].startswith("99 9,704.00")


def test_an_empty_front():
    assert shown(front_view(Front(plans=(), seconds=1))) == ["0 plans on the front"]


def test_a_simulation():
    days = simulate(rectangle(), PLAN)
    text = "\n".join(shown(simulation_view(days)))
    assert f"Mean cost {days.mean:.2f} standard error {days.standard_error:.2f}" in text
    assert f"95th percentile {days.percentile_95:.2f}" in text


def test_only_certainty_reads_as_0_or_100_percent():
    assert list(map(percent, (-1e-17, 0.001, 0.3, 0.999, 1))) == [
        "0%",
        "<1%",
        "30%",
        ">99%",
        "100%",
    ]

import io
import math
from dataclasses import replace

import pytest
from rich.cells import cell_len
from rich.console import Console

from sdvrp import Front, Plan, evaluate, simulate
from sdvrp.report.terminal.views import explanation_view, front_view, result_view, simulation_view
from sdvrp.report.wording import chance, hours, percent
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
    assert "Imbalance 30.00 of planned length, from 80.00 to 140.00" in lines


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


def test_a_timetable_past_midnight():
    """Case C of the worked timetables, from 22:00: it starts 30 minutes on, and takes 304.26.

    Its chances of 0.581712 and 0.541986 are rounded down.
    """
    lines = shown(result_view(samples.timed(start=22 * 60)))
    assert "1 22:30 03:34+1 2h20 0h08 1h00 1h36 5h04 58.1% 54.1%" in lines
    assert "van: 1 [23:00] > 2 [00:07+1]" in " ".join(lines)
    assert "On time 54.1% at the worst stop or return; 90% is required" in lines


def test_the_fleet_and_the_parts_of_the_cost():
    """The van drives 140 and 74.94 at a rate of 2, and the truck 80 and 0.23 at 1.5."""
    lines = shown(result_view(samples.timed()))
    assert "van 10 1 of 3 100.00 280.00 149.88 529.88" in lines
    assert "40 40 0 of any 0.00 0.00 0.00 0.00" in lines
    assert "Cost 680.22 fixed 130.00 + driving 400.00 + reloads 150.22" in lines


def test_the_working_of_a_timetable_adds_up():
    lines = shown(explanation_view(samples.timed()))
    assert "Cost 529.88 = fixed 100 + rate 2 * 214.940540" in lines
    first, now = lines.index("depot 30.00 00:30") + 1, 30
    for line in lines[first : first + 3]:
        drive, arrive, _, _, *spent = line.split()[-7:]
        assert now + float(drive) == pytest.approx(float(arrive), abs=0.02)
        now = float(arrive) + sum(map(float, spent))
    assert lines[first + 3] == "depot [by 05:50] 40.00 334.26 05:34 0.581712"
    assert now + 40 == pytest.approx(334.26, abs=0.02)


@pytest.mark.parametrize(
    ("balance", "spread", "columns"),
    [
        ("driven", "distance driven, with reloads, from 80.23 to 221.60", "Shortest Longest"),
        ("duration", "expected duration in minutes, from 98.27 to 304.26", "Shortest Longest"),
        ("load", "mean load, from 4.00 to 15.00", "Lightest Heaviest"),
        ("stops", "number of stops, from 1 to 3", "Fewest Most"),
    ],
)
def test_the_measure_is_named(balance, spread, columns):
    result = samples.timed(balance)
    assert f"Imbalance {result.imbalance:.2f} of {spread}" in shown(result_view(result))
    front = " ".join(shown(front_view(Front(plans=(result,), seconds=1))))
    assert f"balancing {spread.partition(', from')[0]}" in front
    assert columns in front


def test_simulated_times_stand_beside_the_models():
    days = simulate(samples.timed().problem, samples.timed())
    lines, route = shown(simulation_view(days)), days.routes[0]
    assert f"1 00:30 {hours(route.duration)} 5h04 {chance(route.on_time)} 58.1%" in lines
    assert "1 1 01:00 01:00 100% 100%" in lines


def test_a_chance_is_never_rounded_up():
    chances = (0.89999, 0.3 * 3, 0.99999, 1 - 1e-15, 0)
    assert list(map(chance, chances)) == ["89.9%", "90.0%", "99.9%", "100%", "0.0%"]


def test_depots_and_trips_are_told_apart():
    lines = [" ".join(line.split()) for line in str(samples.away()).splitlines()]
    assert {"trip 1: Mill [00:30]", "trip 2: Inn [01:55]"} <= set(lines)
    assert any(line.startswith("Route Start Back Drive Wait Serve Turn Reload") for line in lines)
    assert "1 00:00 02:35 2h20 0h00 0h00 0h15 0h00 2h35 100% 100%" in lines
    assert {"<South> 1 of any 2 2 14 140.00", "North 1 of any 1 1 5 20.00"} <= set(lines)

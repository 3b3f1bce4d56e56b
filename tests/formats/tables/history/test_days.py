"""What a missing record means, which dates count, and customers that a history does not know."""

import datetime
import json
import math

import numpy as np
import pytest

import sdvrp
from sdvrp.cli import main
from sdvrp.formats.reopening import reopen

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning", "ignore:.*than Poisson")

PLACES = "id,x,y\ndepot,0,0\nMill,3,4\nQuay,6,0\n"
MORE_PLACES = PLACES + "Shed,5,5\n"
# Mill takes 5 on each of four days, Monday to Thursday. Quay takes 6 and 10 on two of them.
LONG = "id,date,qty\n" + "".join(f"Mill,2024-02-0{day},5\n" for day in (5, 6, 7, 8))
LONG += "Quay,2024-02-05,6\nQuay,2024-02-07,10\n"
WIDE = "id,2024-02-05,2024-02-06,2024-02-07,2024-02-08,2024-02-09\nMill,5,5,5,5,\nQuay,6,,10,-,\n"
DOWN = "date,Mill,Quay\n2024-02-08,5,\n2024-02-07,5,10\n2024-02-06,5,\n2024-02-05,5,6\n"


@pytest.fixture
def read(save):
    def with_history(text, places=PLACES, **options):
        return sdvrp.read(save(places, "places.csv"), capacity=20, history=save(text), **options)

    return with_history


@pytest.mark.parametrize("text", [LONG, WIDE, DOWN])
def test_gaps_under_each_reading(read, text):
    """Quay's 16 are 8 a day over its own two days, and 4 over all four."""
    with pytest.warns(
        sdvrp.SdvrpWarning, match=r"load is then 13; .* it is 9: give --missing zero"
    ):
        assert read(text).means.tolist() == [0, 5, 8]
    unknown, zero = (read(text, missing=each).demand for each in ("unknown", "zero"))
    np.testing.assert_equal(unknown.days[:, 1], [6, math.nan, 10, math.nan])
    assert zero.days[:, 1].tolist() == [6, 0, 10, 0]
    assert zero.probabilities[1][[0, 6, 10]].tolist() == [0.5, 0.25, 0.25]


def test_a_file_that_writes_its_zeros_is_not_asked_about_them(read):
    with pytest.warns(sdvrp.SdvrpWarning, match="only a 0 means no demand$"):
        read(LONG + "Quay,2024-02-06,0\n")


@pytest.mark.parametrize("text", [LONG, WIDE, DOWN])
def test_a_mean_does_not_depend_on_who_else_is_in_the_table(read, text):
    """Only Mill shows that there was business on two of the days."""
    with pytest.warns(sdvrp.SdvrpWarning) as caught:
        problem = read(text, PLACES.replace("Mill,3,4\n", ""), missing="zero")
    assert problem.demand.days.tolist() == [[6], [0], [10], [0]]
    assert "not among the customers: 'Mill'" in str(caught[0].message)


def test_zeros_need_days(read):
    with pytest.raises(sdvrp.InputError, match="--missing zero needs to know which orders"):
        read("id,qty\nMill,4\nMill,5\nQuay,6\n", missing="zero")


@pytest.mark.parametrize("text", [LONG, WIDE, DOWN])
@pytest.mark.parametrize(
    ("options", "days"),
    [
        ({"history_dates": "2024-02-06..2024-02-07"}, [6, 7]),
        ({"history_dates": "2024-02-07.."}, [7, 8]),
        ({"history_dates": "..2024-02-05"}, [5]),
        ({"history_dates": "2024-02-07"}, [7]),
        ({"history_dates": ".."}, [5, 6, 7, 8]),
        ({"history_dates": "2024-02-06..", "history_days": "mon,wed"}, [7]),
    ],
)
def test_dates_are_chosen_with_both_ends(read, text, options, days):
    law = read(text, missing="zero", **options).demand
    quay = [{5: 6, 7: 10}.get(day, 0) for day in days]
    assert law.day_dates == tuple(datetime.date(2024, 2, day) for day in days)
    assert (law.days[:, 1].tolist(), law.means[1]) == (quay, pytest.approx(np.mean(quay)))


@pytest.mark.parametrize(
    ("text", "dates", "message"),
    [
        (LONG, "2025-01-01..", "none of its days .* from 2024-02-05 to 2024-02-08"),
        (LONG, "2024-02-08..", "no record of 'Quay' among --history-dates.*--default-demand"),
        (LONG, "05/02/2024..", "must be dates such as"),
        (LONG, "2024-02-08..2024-02-05", "before it begins"),
        ("id,Mon,Tue\nMill,1,2\nQuay,1,2\n", "2024-02-05..", "needs each date, but 'Mon'"),
        ("id,01/02/2024,05/03/2024\nMill,1,2\nQuay,1,2\n", "2024-02-05..", "may be 2024-02-01"),
    ],
)
def test_dates_that_cannot_be_chosen_are_refused(read, text, dates, message):
    with pytest.raises(sdvrp.InputError, match=message):
        read(text, history_dates=dates)


@pytest.mark.parametrize("missing", ["unknown", "zero"])
def test_a_customer_with_no_record_is_poisson_with_the_default(read, missing):
    problem = read(LONG, MORE_PLACES, default_demand=2.5, missing=missing)
    poisson = [math.exp(-2.5) * 2.5**k / math.factorial(k) for k in range(15)]
    assert problem.demand.probabilities[2][:15] == pytest.approx(poisson)
    assert problem.means[[1, 3]] == pytest.approx([5, 2.5], abs=1e-12)
    assert np.isnan(problem.demand.days[:, 2]).all()


def test_the_default_is_a_real_quantity(read):
    problem = read(LONG, MORE_PLACES, default_demand=3, missing="zero", unit=0.5)
    assert problem.means[1:] == pytest.approx([10, 8, 6])
    with pytest.raises(sdvrp.InputError, match=r"--default-demand .* larger --unit"):
        read(LONG, MORE_PLACES, default_demand=9_999, missing="zero")


def test_a_history_may_know_few_of_the_customers(read):
    places = PLACES + "".join(f"New {k},{k},9\n" for k in range(5))
    problem = read(LONG.replace("id,", "Bakery,"), places, default_demand=1, missing="zero")
    assert problem.means[1:] == pytest.approx([5, 4, 1, 1, 1, 1, 1])


def test_no_record_at_all_is_no_order_at_all_if_gaps_are_zeros(read):
    with pytest.warns(sdvrp.SdvrpWarning, match="without demand: 'Shed'"):
        assert read(LONG, MORE_PLACES, missing="zero").means.tolist() == [0, 5, 4, 0]


def test_a_history_of_other_customers_is_refused_whatever_the_default(read):
    text = LONG.replace("Mill", "X").replace("Quay", "Y")
    with (
        pytest.warns(sdvrp.SdvrpWarning),
        pytest.raises(sdvrp.InputError, match="any other customer"),
    ):
        read(text, default_demand=1, missing="zero")


@pytest.mark.parametrize("option", [{"missing": "zero"}, {"history_dates": "2024-01-01.."}])
def test_options_of_a_history_need_one(option):
    with pytest.raises(sdvrp.InputError, match="give --history"):
        sdvrp.read("R-5", **option)


def test_the_flags_are_saved_with_a_plan_and_give_way_with_the_history(save, tmp_path, capsys):
    table = save("id,x,y,demand\ndepot,0,0,\nMill,3,4,1\nQuay,6,0,2\nShed,5,5,\n", "places.csv")
    flags = "--capacity 20 --missing zero --history-dates 2024-02-07.. --default-demand 3 --json"
    plan = save("Route #1: 1 2 3\n", "plan.sol")
    main(["evaluate", str(table), str(plan), "--history", str(save(LONG)), *flags.split()])
    saved = save(capsys.readouterr().out, "plan.json")
    assert json.loads(saved.read_text())["routes"][0]["load"] == pytest.approx(13)
    assert reopen(table, saved, {}).problem.means[1:] == pytest.approx([5, 5, 3])
    assert reopen(table, saved, {"demand": "fixed"}).problem.means[1:].tolist() == [1, 2, 3]

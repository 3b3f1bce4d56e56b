import logging

import openpyxl
import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

WIDE = ",2024-02-05,2024-02-06\n{0}Mill,4,6\n{0}Quay,7,9\n"
LONG = "\nMill,2024-02-05,4\nQuay,2024-02-06,9\nQuay,2024-02-05,7\nMill,2024-02-06,6\n"


@pytest.fixture
def read(save):
    places = save("id,x,y\ndepot,0,0\nMill,3,4\nQuay,6,0\n", "places.csv")
    return lambda history, **options: sdvrp.read(places, capacity=20, history=history, **options)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Bakery" + WIDE.format(""), "'Bakery' is the id"),
        ("Orders in crates\nType,Bakery" + WIDE.format("Large,"), "'Bakery' is the id"),
        ("Code,Bakery" + WIDE.format("X,"), "'Bakery' is the id"),
        ("Bakery,early,late\nMill,4,6\nQuay,7,9\n", "'Bakery' is the id"),
        ("Type,Bakery,early,late\nStore,Mill,4,6\nStore,Quay,7,9\n", "'Bakery' is the id"),
        ("Bakery,Date,Qty" + LONG.replace(",4", ",+4"), "'Bakery' is the id"),
        ("Bakery,Date,Qty" + LONG, "'Bakery' is the id"),
        ("id,When,Qty" + LONG, "'When' is the date"),
        ("Bakery,When,Trays" + LONG, "'Trays' is the demand"),
        ("When,Quay,Mill,Total\n2024-02-05,7,4,11\n2024-02-06,9,6,15\n", "each column is a cust"),
        ("id,date,qty,returns" + LONG.replace("4\n", "4,1\n"), "not used: the column 'returns'"),
        ("id" + WIDE.format("") + ",11,15\n", "row 4: taken for a total"),
    ],
)
def test_columns_are_found_by_what_they_hold(read, save, caplog, text, said):
    with caplog.at_level(logging.INFO, "sdvrp"):
        problem = read(save(text))
    assert problem.demand.days.tolist() == [[4, 7], [6, 9]]
    assert said in caplog.text


def test_named_columns_win_over_likelier_headings(read, save):
    history = save("id,Bakery,demand,Trays\nQuay,Mill,1,4\nMill,Quay,1,7\n")
    assert read(history, columns="id=bakery,demand=Trays").means[1:].tolist() == [4, 7]


def test_two_columns_that_might_be_the_quantity_need_the_option(read, save):
    history = save("id,date,Trays,Loaves\nMill,2024-02-05,4,40\nQuay,2024-02-05,7,70\n")
    with pytest.raises(sdvrp.InputError, match="--columns"):
        read(history)
    assert read(history, columns={"demand": "Trays"}).means[1:].tolist() == [4, 7]


def test_values_under_a_merged_heading_are_named(read, tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "Mon", None, "Tue"], ["Mill", 4, 1, 6, 2], ["Quay", 7, 1, 9, 2]):
        book.active.append(row)
    book.active.merge_cells("B1:C1")
    book.active.merge_cells("D1:E1")
    book.save(tmp_path / "merged.xlsx")
    with pytest.warns(sdvrp.SdvrpWarning, match="blank or merged.*the column 'C', 'E'"):
        assert read(tmp_path / "merged.xlsx").means[1:].tolist() == [5, 8]


def test_a_replay_has_the_real_quantities_of_each_date(read, save):
    """Mill's two deliveries of one day add up, and 3 is one and a half units of 2."""
    history = save("id,date,qty\nMill,2024-02-05 08:00,4\nMill,5 Feb 2024,2\nQuay,2024-02-05,3\n")
    with pytest.warns(sdvrp.SdvrpWarning, match="rounded down or up"):
        law = read(history, unit=2).demand
    assert (law.days.tolist(), law.means.tolist()) == ([[3, 1.5]], [3, 1.5])


def test_too_fine_a_unit_is_told_with_a_better_one(save):
    """24,000 in at most 400 units, and a round number: 100."""
    places = save("id,x,y\ndepot,0,0\nMill,3,4\n", "places.csv")
    history = save("id,demand\nMill,3001\nMill,3003\n")
    with pytest.warns(sdvrp.SdvrpWarning, match="holds 24,000.*larger --unit, such as 100,"):
        assert sdvrp.read(places, capacity=24_000, unit=1, history=history).unit == 1

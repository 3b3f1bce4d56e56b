"""A sales system's export, with a line for each item sold, gives each customer's daily totals."""

import datetime
import os
import random
import threading
from collections import Counter

import numpy as np
import openpyxl
import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

PLACES = "id,x,y\ndepot,0,0\nMill,3,4\nQuay,6,0\n"
# Invoice, day of February 2024, hour, customer, item, quantity.
LINES = [(1, 13, 9, "Mill", 1, 3), (1, 13, 9, "Mill", 2, 2), (2, 13, 11, "Quay", 1, 7)]
LINES += [(3, 14, 8, "Quay", 2, 9), (4, 13, 16, "Mill", 1, 6), (5, 14, 15, "Mill", 2, 13)]
DAYS = [[11, 7], [13, 9]]
PLAIN = "Invoice,Date,Customer,Item,Qty", "{n},{t:%Y-%m-%d},{who},P{item},{q}"


def export(header=PLAIN[0], line=PLAIN[1], lines=LINES):
    rows = [header]
    for n, day, hour, who, item, q in lines:
        t = datetime.datetime(2024, 2, day, hour, 6 * n, 5 * item, tzinfo=datetime.UTC)
        serial, unix = 45322 + day + hour / 24, int(t.timestamp())
        x, y = {"Mill": (3, 4), "Quay": (6, 0)}.get(who, ("", ""))
        rows.append(line.format(**locals(), money=2.5 * q))
    return "\n".join(rows) + "\n"


@pytest.fixture(autouse=True)
def _notes(caplog):
    caplog.set_level("INFO", "sdvrp")


@pytest.fixture
def read(save):
    def with_history(text, places=PLACES, **options):
        return sdvrp.read(save(places, "places.csv"), capacity=20, history=save(text), **options)

    return with_history


@pytest.fixture
def read_alone(save):
    """From one file for both the places and the orders."""

    def alone(text, **options):
        path, yard = save(text), save("id,x,y\nYard,0,0\n", "yard.csv")
        return sdvrp.read(path, **{"history": path, "depot": yard, "capacity": 20} | options)

    return alone


def test_lines_add_up_for_the_model_and_the_replay_alike(read, caplog):
    """Together they order 18 and 22, so a van of 20 reloads on one day of the two."""
    problem = read(export())
    assert problem.means.tolist() == [0, 12, 8]
    assert problem.demand.days.tolist() == DAYS
    assert "6 lines add up to 4 orders" in caplog.text
    assert sdvrp.simulate(problem, sdvrp.Plan([[1, 2]]), replay=True, days=2).reloads == 0.5


STAMPS = ["%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S.%f+01:00", "%Y-%m-%d %H:%M:%S-05", "%Y%m%d"]
STAMPS += ["%d/%m/%Y %H:%M", "%m/%d/%y %I:%M %p", "%d.%m.%Y %H.%M", "%d-%b-%y %I.%M.%S.%f %p"]
STAMPS += ["%a %b %d %H:%M:%S UTC %Y", "%Y%m%d%H%M%S", "%Y%m%dT%H%M%SZ", "%d%b%Y:%H:%M:%S"]
STAMPS += ["%d/%m/%Y %Hh%M", "%H:%M %d/%m/%Y"]


@pytest.mark.parametrize(
    "stamp", [*(f"{{t:{each}}}" for each in STAMPS), "{serial}", "{unix}", "{unix}000"]
)
def test_the_time_of_day_makes_no_day_of_its_own(read, stamp):
    law = read(export("Timestamp,Customer,Qty", stamp + ",{who},{q}", LINES[::-1])).demand
    assert law.days.tolist() == DAYS
    assert law.day_dates == (datetime.date(2024, 2, 13), datetime.date(2024, 2, 14))


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("Date,Customer,Quantity,Unit Price,Amount", "{t:%F},{who},{q},2.5,{money}"),
        ("Order,Date,Customer,Litres,Price,Amount", "{n},{t:%F},{who},{q},2.5,{money}"),
        ("Invoice No,Date,Customer,SKU,Trays,Net value", "{n},{t:%F},{who},{item},{q},{money}"),
        ("Order ID,Product ID,Buyer ID,Date,Qty", "{n},{item},{who},{t:%F},{q}"),
        ("Beleg;Datum;Kunde;Menge;Preis", "2024010{n};{t:%d.%m.%Y %R};{who};{q},000;2,50"),
        ("Year,Month,Day,Customer,Qty", "2024,2,{day},{who},{q}"),
        ("Year,Month,Day,Customer,Qty", "2024,{t:%b},{day},{who},{q}"),
        ("Date|Customer|Qty", '{t:%F}  | ="{who}" |  {q} '),
    ],
)
def test_the_columns_of_real_exports(read, header, line):
    assert read(export(header, line)).demand.days.tolist() == DAYS


def test_numbered_items_and_invoices_are_not_taken_for_numbered_customers(read):
    text = export("Invoice No,Item ID,Date,Site No,Qty", "{n},{item},{t:%F},{who},{q}")
    text = text.replace("Mill", "2").replace("Quay", "1")
    assert read(text, "id,x,y\n0,0,0\n2,3,4\n1,6,0\n").demand.days.tolist() == DAYS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (export("Date,Customer,Price,Amount", "{t:%F},{who},2,{q}"), "'Amount' .* if it is money"),
        (export("Date,Customer,Qty,UoM", "{t:%F},{who},{q},u{item}"), "its units differ"),
        (export("Period,Customer,Qty", "P{day},{who},{q}"), "'P13', which is no date"),
    ],
)
def test_a_sum_that_may_be_wrong_is_pointed_out(read, text, message):
    with pytest.warns(sdvrp.SdvrpWarning, match=message):
        assert read(text).demand.days.tolist() == DAYS


def test_lines_without_dates_cannot_add_up_and_that_is_said(read):
    with pytest.warns(sdvrp.SdvrpWarning) as caught:
        read(export("Invoice,Customer,Qty", "{n},{who},{q}"))
    assert "no column holds dates, so each line counts as a day" in str(caught[0].message)


def test_one_day_of_two_months_stays_two_days(read):
    text = "Month,Day,id,qty\n1,5,Mill,11\n1,5,Quay,7\n2,5,Mill,13\n2,5,Quay,9\n"
    assert read(text).demand.days.tolist() == DAYS


def test_decimals_add_up_to_what_a_person_gets(read):
    text = "id,date,qty\nMill,2024-02-13,0.1\nMill,2024-02-13,0.2\nQuay,2024-02-13,0.7\n"
    with pytest.warns(sdvrp.SdvrpWarning, match="units of 0.1, which rounds none"):
        assert read(text).demand.probabilities[0].tolist() == [0, 0, 0, 1]


@pytest.mark.parametrize(
    ("more", "counted"),
    [
        *(
            (f"9,2024-02-13,Mill,P1,{q},\n9,2024-02-18,Quay,P1,{q},", r"2 return\(s\), .* of 8 ")
            for q in ("-4", "−4", "(4)", "4-", "-4.0")
        ),
        ("9,2024-02-13,Mill,P1,4,Credit Note", r"1 return\(s\), .* of 4 .* row 8"),
        ("9,2024-02-13,Mill,P1,4,CANCELLED", "1 cancelled line"),
        ("1,2024-02-13,Mill,Total,5,", "1 subtotal"),
        ("9,2024-02-18,,P1,4,\n9,2024-02-13,,P1,1,", r"2 line\(s\) with no customer, .* of 5 "),
        ("9,2024-02-18,0,P1,4,", r"1 line\(s\) with no customer"),
        ("9,,Mill,P1,4,", r"1 line\(s\) with no date"),
    ],
)
@pytest.mark.parametrize("missing", [None, "zero"])
def test_what_is_not_delivered_is_counted_and_makes_no_day(read, more, counted, missing):
    text = export(PLAIN[0] + ",Type", PLAIN[1] + ",Invoice") + more + "\n"
    with pytest.warns(sdvrp.SdvrpWarning, match=f"left out: {counted}"):
        problem = read(text, missing=missing)
    assert (problem.means.tolist(), problem.demand.days.tolist()) == ([0, 12, 8], DAYS)


def test_a_negative_day_in_a_wide_table_is_a_return_too(read):
    with pytest.warns(sdvrp.SdvrpWarning, match=r"1 return\(s\)"):
        assert read("id,d1,d2\nMill,4,-2\nQuay,7,9\n", missing="zero").means[1] == 2


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Shop,Daily avg,Daily stdev,Zone\nMill,8,2,1\nQuay,9,1,2\n", "'Daily stdev', 'Zone'"),
        ("Shop,mean,sd\nMill,8,2\nQuay,9,1\n", "'mean', 'sd'"),
        ("Bakery,Min,Max\nMill,2,8\nQuay,1,9\n", "'Min', 'Max'"),
    ],
)
def test_a_summary_is_no_history(read, text, named):
    with pytest.raises(sdvrp.InputError, match=f"row 1: a history lists the orders .*{named}"):
        read(text)


def test_a_long_random_export_equals_its_sums(read, read_alone):
    """Enough lines for many blocks, with page headers, comments and blank lines among them."""
    rng, sums, header = random.Random(5), Counter(), "Date,Customer,x,y,Note,Cases"
    rows = [header]
    for _ in range(6_000):
        day, who, q = rng.randint(1, 28), rng.choice(["Mill,3,4", "Quay,6,0", ",,"]), rng.random()
        q = -1 if q < 0.1 else rng.randint(1, 3)
        remark = rng.choice(["", '"two\nlines, quoted"'])
        rows.append(f"2024-02-{day:02} {rng.randrange(24)}:30,{who},{remark},{q}")
        rows += [rng.choice([header, "", ",,,,,", "# page"])] * (rng.random() < 0.02)
        sums[day, who[:4]] += max(q, 0)
    text = "\r\n".join(rows)
    for reader in (read, read_alone):
        with pytest.warns(sdvrp.SdvrpWarning, match="left out"):
            problem = reader(text)
        expected = [[sums[day, who] for who in problem.ids[1:]] for day in range(1, 29)]
        assert problem.demand.days.tolist() == expected
        assert problem.means[1:] == pytest.approx(np.mean(expected, axis=0))


PLACED = "Invoice,Date,Customer,x,y,Item,Cases", "{n},{t:%F %T},{who},{x},{y},P{item},{q}"


@pytest.mark.parametrize(
    "text",
    [
        export(*PLACED),
        export("id,Date,Customer,x,y,Qty", "{n}{item},{t:%F},{who},{x},{y},{q}"),
        export("Date,Product name,Bakery,x,y,Qty", "{t:%F},P{item},{who},{x},{y},{q}"),
        export(*PLACED).replace("Mill,3,4", "Mill,,", 1).replace("Quay,6,0", "Quay,6.0,0", 1),
        export(*PLACED).replace("Mill,3,4,P2", "MILL,3,4,P2") + "Total,,,,,,40\n",
    ],
)
def test_one_file_holds_the_places_and_the_orders(read_alone, text):
    problem = read_alone(text)
    assert problem.ids == ("Yard", "Mill", "Quay")
    assert problem.coordinates.tolist() == [[0, 0], [3, 4], [6, 0]]
    assert problem.demand.days.tolist() == DAYS


def test_a_return_alone_makes_no_customer(read_alone):
    with pytest.warns(sdvrp.SdvrpWarning, match="left out.*'Shed'"):
        problem = read_alone(export(*PLACED) + "9,2024-02-13,Shed,5,5,P1,-2\n")
    assert problem.ids == ("Yard", "Mill", "Quay")


def test_an_export_gives_the_places_for_a_later_one(read_alone, save):
    later = save(export(*PLACED, [(8, 20, 9, "Quay", 1, 2), (9, 20, 9, "Mill", 1, 5)]), "new.csv")
    problem = read_alone(export(*PLACED), history=later)
    assert (problem.ids, problem.means.tolist()) == (("Yard", "Mill", "Quay"), [0, 5, 2])


def test_an_export_may_be_one_sheet_of_a_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "sales.xlsx"
    book.active.append(["Posted", "Customer", "x", "y", "Qty"])
    for _, day, hour, who, _, q in LINES:
        place = (3, 4) if who == "Mill" else (6, 0)
        book.active.append([datetime.datetime(2024, 2, day, hour), who, *place, q])
    base = book.create_sheet("Base")
    for row in (["id", "x", "y"], ["Yard", 0, 0]):
        base.append(row)
    book.save(path)
    problem = sdvrp.read(path, sheet="Sheet", history=path, depot=f"{path}#Base", capacity=20)
    assert problem.demand.days.tolist() == DAYS


def test_a_customer_at_two_places_is_refused(read_alone):
    with pytest.raises(sdvrp.InputError, match="row 8: the id 'Mill' is in row 2 too, at another"):
        read_alone(export(*PLACED) + "9,2024-02-14,Mill,3,5,P1,2\n")


def test_an_export_is_not_added_up_as_one_day(read_alone):
    with pytest.raises(sdvrp.InputError, match=r"'Date' has several days.*as --history too"):
        read_alone(export(*PLACED), history=None)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_a_depots_orders_in_a_pipe_are_not_lost_in_silence(save, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=[export()], daemon=True).start()
    with pytest.warns(sdvrp.SdvrpWarning, match="'Mill' is the depot, so its orders are ignored"):
        sdvrp.read(save("id,x,y\nMill,3,4\nQuay,6,0\n"), history=pipe, capacity=20)

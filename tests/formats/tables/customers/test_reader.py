"""Every way of saving one small table must give the figures that were typed into it."""

import io
import math

import openpyxl
import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

CLEAN = "id,x,y,demand\ndepot,0,0,\n007,1.5,-2,1200\nMüller,30,40.25,5.5\n"
IDS, POINTS, MEANS = ("depot", "007", "Müller"), [[0, 0], [1.5, -2], [30, 40.25]], [0, 1200, 5.5]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
ROWS = [["id", "x", "y", "demand"], ["depot", 0, 0], ["007", 1.5, -2, 1200]]
ROWS += [["Müller", 30, 40.25, 5.5]]


def with_header(header):
    return CLEAN.replace("id,x,y,demand", header)


def workbook(*sheets, edit=lambda sheet: None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    edit(sheet)
    book.save(saved)
    return saved.getvalue()


def show_7_as_007(sheet):
    sheet["A3"], sheet["A3"].number_format = 7, "000"


SAME = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": SEMICOLONS,
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "quoted decimal commas": CLEAN.replace("1.5", '"1,5"').replace("5.5", '"5,5"'),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "thousands": CLEAN.replace("1200", '"1,200"'),
    "thousands by points": SEMICOLONS.replace("1200", "1.200"),
    "thousands by spaces": SEMICOLONS.replace("1200", "1\u00a0200"),
    "typographic minus": CLEAN.replace("-", "−"),
    "padding": CLEAN.replace(",", " , "),
    "case and spacing": with_header(" ID ,X,Y,DEMAND"),
    "synonyms": with_header("Customer No.,X coord,Y-Coord,Mean demand (kg)"),
    "chinese header": with_header("客户,横坐标,纵坐标,需求量"),
    "order": "demand,y,id,x\n,0,depot,0\n1200,-2,007,1.5\n5.5,40.25,Müller,30\n",
    "depot last": "id,x,y,demand\n007,1.5,-2,1200\nMüller,30,40.25,5.5\ndepot,0,0,0\n",
    "extra columns": "name,demand sd,id,x,y,demand\n"
    + "".join(f'"a, b",9,{line}\n' for line in CLEAN.splitlines()[1:]),
    "title": "Customers; spring, 2025\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "units row": with_header("id,x,y,demand\n,km,km,kg"),
    "repeated header": CLEAN.replace("Müller", "id,x,y,demand\nMüller"),
    "totals": CLEAN + "Total,,,1205.5\n",
    "totals of every column": CLEAN + "TOTAL,31.5,38.25,1205.5\n",
    "unlabelled totals": CLEAN + ",,,1205.5\n",
    "id kept as text": CLEAN.replace("007", '="007"'),
    "workbook": workbook(ROWS),
    "workbook with a cover and totals": workbook(
        [["Read me"]], [["Spring"], [], *ROWS, ["Total", None, None, "=SUM(D4:D6)"]]
    ),
    "workbook with a padded id": workbook(ROWS, edit=show_7_as_007),
}


@pytest.mark.parametrize("form", SAME)
def test_a_table_reads_the_same_however_it_is_saved(save, form):
    problem = sdvrp.read(save(SAME[form]), capacity=70)
    assert problem.ids == IDS
    assert problem.coordinates.tolist() == POINTS
    assert problem.means.tolist() == MEANS


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(("cp1252", name) for name in ("Müller", "São João", "Größe", "Café “Ñu” – £5")),
        *(("gb18030", name) for name in ("张三", "华联超市", "店1", "镕記")),
    ],
)
def test_a_code_page_is_guessed_aloud(save, encoding, name):
    with pytest.warns(sdvrp.SdvrpWarning, match="not Unicode"):
        problem = sdvrp.read(save(CLEAN.replace("Müller", name).encode(encoding)), capacity=70)
    assert problem.ids[2] == name


def test_another_code_page_can_be_named(save):
    path = save(CLEAN.replace("Müller", "Żabka").encode("cp1250"))
    assert sdvrp.read(path, capacity=70, encoding="cp1250").ids[2] == "Żabka"


def test_a_number_with_two_readings_needs_the_option(save):
    path = save('id,x,y,demand\ndepot,0,0,\nA,1,2,"1,200"\n')
    with pytest.raises(sdvrp.InputError, match=r"row 3.*'1,200' may have decimals or thousands"):
        sdvrp.read(path, capacity=70)
    assert sdvrp.read(path, capacity=70, decimal="point").means[1] == 1200
    assert sdvrp.read(path, capacity=70, decimal="comma").means[1] == 1.2


def test_a_workbook_number_has_one_reading(save):
    rows = [ROWS[0], ROWS[1], ["A", "1,5", 2, 1.234]]
    assert sdvrp.read(save(workbook(rows)), capacity=70).means[1] == 1.234


def test_a_column_that_says_demand_wins_over_a_synonym(save):
    path = save("id,x,y,Weight,Weekly demand\ndepot,0,0,,\nA,1,1,900,4\n")
    with pytest.warns(sdvrp.SdvrpWarning, match="'Weekly demand' is taken as demand"):
        assert sdvrp.read(path, capacity=70).means[1] == 4


def test_a_customer_may_be_called_total(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="counts as a customer"):
        assert sdvrp.read(save(CLEAN + "Total,3,4,9\n"), capacity=70).ids[-1] == "Total"


def test_a_row_that_may_be_a_customer_is_left_out_aloud(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="'Total Garage' has no coordinates"):
        assert sdvrp.read(save(CLEAN + "Total Garage,,,9\n"), capacity=70).ids == IDS


def test_one_workbook_may_hold_the_history_the_customers_and_the_matrix(save):
    history = [["id", "date", "demand"], ["007", "Mon", 3], ["Müller", "Mon", 4]]
    matrix = [[None, *IDS], *([name, *(5 * (name != to) for to in IDS)] for name in IDS)]
    path = save(workbook(history, ROWS, matrix))
    problem = sdvrp.read(path, capacity=70, history=path, matrix=path)
    assert (problem.means.tolist(), problem.distances[0].tolist()) == ([0, 3, 4], [0, 5, 5])


def test_a_note_below_the_table_is_left_out_aloud(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="row 6.*a note"):
        assert sdvrp.read(save(CLEAN + "\nExported on Monday\n"), capacity=70).ids == IDS


def test_the_first_row_is_the_depot_if_none_is_named(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="'Hub' is taken as the depot.*demand of 3"):
        problem = sdvrp.read(save(CLEAN.replace("depot,0,0,", "Hub,0,0,3")), capacity=70)
    assert problem.ids[0] == "Hub"


def test_a_name_column_may_mark_the_depot(save):
    path = save("id,name,x,y,demand\n1,Shop,3,4,5\n2,DEPOT,0,0,\n")
    assert sdvrp.read(path, capacity=70).ids == ("2", "1")


@pytest.mark.parametrize("place", ["-1.5,-60", "1.5 S,60° W", "1°30'S,60°0'0\"W"])
def test_latitude_and_longitude_give_kilometres(save, place):
    """Along a meridian, 1.5° is 1.5/360 of a circle with the Earth's mean radius."""
    problem = sdvrp.read(save(f"id,Latitude,Lng,demand\ndepot,0,-60,\nA,{place},5\n"), capacity=9)
    assert problem.geographic
    assert problem.coordinates[1].tolist() == [-60, -1.5]
    assert problem.distances[0, 1] == pytest.approx(2 * math.pi * 6371.0088 * 1.5 / 360)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "007,1,1,1\n", "row 5: the id '007' is in row 3 too"),
        (CLEAN + ",1,1,1\n", "row 5: the id is empty"),
        (CLEAN + "B,1,1,\n", "row 5: the demand of 'B' is empty"),
        (CLEAN + "B\n", "row 5: the demand of 'B' is empty"),
        (CLEAN + "B,1,1,-4\n", "row 5: the demand of 'B' is negative"),
        (CLEAN + "B,nan,1,4\n", "row 5: x must be a finite number"),
        (CLEAN + "B,1,1e999,4\n", "row 5: y is '1e999', beyond the limit"),
        (CLEAN + "B,1,1,1½\n", "row 5: the demand of 'B' must be a finite number"),
        (CLEAN + "B,1,5,2,4\n", "row 5: 5 cells under a header of 4"),
        (CLEAN + "B,1,5", "row 5: the row stops short; is the file cut off"),
        (CLEAN + '"B,1,1,4\nC,1,1,4\n', "row 5: a quote is never closed"),
        (CLEAN + "Depot 2,1,1,4\n", "several rows look like depots.*'Depot 2' has orders"),
        (with_header("id,x,z,demand"), "row 1: .* lacks a column y"),
        (with_header("id,x,y,phone"), "row 1: .* lacks a column demand"),
        ("id,x,y,weight,volume\ndepot,0,0,,\n", "'weight' and 'volume' could each be demand"),
        ("id,lat,lon,demand\ndepot,0,0,\nA,91,0,1\n", "row 3: the latitude 91 is not within"),
        ("id,x,y,demand\ndepot,0,0,\n", "no customer"),
        ("1,2,3,4\n5,6,7,8\n", "found no header row"),
        (" \n", "the file is empty"),
        ((CLEAN + "Éé,1,1,1\n").encode() + b"\xe9,1,1,1\n", "line 6: a byte here is not utf-8"),
        (workbook(ROWS)[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0 and so on", "save it as .xlsx"),
        (CLEAN + "".join(f"{k},1,1,1\n" for k in range(10_000)), "limit of 10,000"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_input_is_refused_with_its_place_and_cause(save, content, message):
    with pytest.raises(sdvrp.InputError, match=f"case.csv.*{message}"):
        sdvrp.read(save(content), capacity=70)


def test_a_table_needs_a_capacity(customers):
    with pytest.raises(sdvrp.InputError, match="no capacity; give --capacity or --fleet"):
        sdvrp.read(customers)

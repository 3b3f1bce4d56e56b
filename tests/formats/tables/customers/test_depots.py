"""The depot is found by the signs that planners use, and the choice is always told."""

import openpyxl
import pytest

import sdvrp
from sdvrp.formats.reopening import reopen

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

SHOPS = "Shop,x,y\nQuay,1,0\nMill,0,2\nShed,5,5\n"
ORDERS = "Shop,Mon,Tue\nQuay,4,6\nMill,1,3\n"


@pytest.fixture(autouse=True)
def _notes(caplog):
    caplog.set_level("INFO", "sdvrp")


def marked(heading, other, depot, demands=(0, 2, 0)):
    """Quay comes first and may want nothing, so only the mark can make Shed the depot."""
    rows = zip(("Quay,1,0", "Mill,0,2", "Shed,5,5"), demands, (other, other, depot), strict=True)
    return f"id,x,y,demand,{heading}\n" + "".join(f"{a},{b},{c}\n" for a, b, c in rows)


@pytest.mark.parametrize(
    ("heading", "other", "depot"),
    [
        ("is_depot", "0", "1"),
        ("IsDepot", "False", "True"),
        ("Depot?", "", "x"),
        ("Warehouse (Y/N)", "N", "Y"),
        ("depot_flag", "0.0", "1.0"),
        ("Type", "Express", "Distribution Center"),
        ("Location Type", "store", "DC"),
        ("node_role", "customer", "main_warehouse"),
        ("Category", "Retail", "Plant"),
        ("Tipo", "Cliente", "Almacén"),
    ],
)
def test_a_column_marks_the_depot(save, caplog, heading, other, depot):
    with pytest.warns(sdvrp.SdvrpWarning, match="without demand: 'Quay'"):
        problem = sdvrp.read(save(marked(heading, other, depot)), capacity=9)
    assert problem.ids == ("Shed", "Quay", "Mill")
    assert problem.coordinates[0].tolist() == [5, 5]
    assert "'Shed' is taken as the depot" in caplog.text


def test_a_customer_that_is_a_warehouse_does_not_displace_the_depot(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="look like one: 'Shed'; --depot"):
        problem = sdvrp.read(save(marked("type", "", "Warehouse", (0, 2, 3))), capacity=9)
    assert problem.ids[0] == "Quay"


def test_a_column_that_assigns_depots_marks_none(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="choices of depot.*'depot'"):
        assert sdvrp.read(save(marked("depot", 1, 2, (0, 2, 3))), capacity=9).ids[0] == "Quay"


@pytest.mark.parametrize("name", ["Main Warehouse", "0", "Shed"])
def test_a_row_that_only_looks_like_the_depot_is_named(save, name):
    path = save(f"id,x,y,demand\nQuay,1,0,4\nMill,0,2,2\n{name},5,5,0\n")
    with pytest.warns(sdvrp.SdvrpWarning) as told:
        assert sdvrp.read(path, capacity=9).ids[0] == "Quay"
    assert any(f"look like one: '{name}'; --depot" in str(each.message) for each in told)


def test_the_one_row_without_a_demand_is_the_depot(save, caplog):
    path = save("id,x,y,demand\nQuay,1,0,4\nMill,0,2,2\nShed,5,5,\n")
    assert sdvrp.read(path, capacity=9).ids == ("Shed", "Quay", "Mill")
    assert "it alone has no demand" in caplog.text


@pytest.mark.parametrize(
    "orders", [ORDERS, "date,Shop,qty\nMon,Quay,4\nTue,Quay,6\nMon,Mill,1\nTue,Mill,3\n"]
)
def test_the_one_row_without_a_history_is_the_depot(save, caplog, orders):
    problem = sdvrp.read(save(SHOPS), history=save(orders, "orders.csv"), capacity=9)
    assert (problem.ids, problem.means.tolist()) == (("Shed", "Quay", "Mill"), [0, 5, 2])
    assert "'Shed' is taken as the depot, as it alone has no history" in caplog.text


def test_quantities_and_numbered_days_are_not_taken_for_ids(save):
    history = save("id,1,2,3\n1,1,2,3\n2,3,3,3\n", "orders.csv")
    problem = sdvrp.read(save("id,x,y\n1,1,0\n2,0,2\n3,5,5\n"), history=history, capacity=9)
    assert problem.ids == ("3", "1", "2")


def test_a_customer_without_a_history_is_no_depot_where_the_first_row_never_orders(save):
    history = save(ORDERS.replace("4,6", "0,0"), "orders.csv")
    with pytest.raises(sdvrp.InputError, match="no record of 'Shed'"):
        sdvrp.read(save(SHOPS), history=history, capacity=9)


def test_a_first_row_with_orders_is_the_depot_aloud(save):
    history = save(ORDERS + "Shed,2,2\n", "orders.csv")
    with pytest.warns(sdvrp.SdvrpWarning, match="'Quay' is taken as the depot.*orders.*--depot"):
        assert sdvrp.read(save(SHOPS), history=history, capacity=9).ids[0] == "Quay"


def test_of_several_depots_the_user_chooses_one(save):
    path = save("id,type,x,y,demand\nQuay,shop,1,0,4\nNorth,DC,0,9,\nSouth,DC,0,-9,\n")
    assert sdvrp.read(path, capacity=9).ids == ("North", "Quay", "South")
    with pytest.warns(sdvrp.SdvrpWarning, match="left out.*'North'"):
        assert sdvrp.read(path, capacity=9, depot="south").ids == ("South", "Quay")


def test_a_depot_that_is_nowhere_is_refused(customers):
    with pytest.raises(sdvrp.InputError, match="'Z' is neither an id here nor a file"):
        sdvrp.read(customers, capacity=9, depot="Z")


def test_a_benchmark_keeps_its_depot():
    with pytest.raises(sdvrp.InputError, match=r"benchmark file states its.*--depot"):
        sdvrp.read("R-5", depot="2")


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_a_depot_in_its_own_file_may_share_an_id(save, tmp_path, suffix):
    """The tour 0,0 > 3,0 > 3,4 > 0,0 is a 3-4-5 triangle."""
    clients = save("ClientID,x,y,demand\n1,3,0,1\n2,3,4,1\n")
    depot = save("DepotID,Y,X\n1,0,0\n", "depot.csv")
    problem = sdvrp.read(clients, depot=depot, capacity=9)
    result = sdvrp.evaluate(problem, sdvrp.Plan([sdvrp.Route([1, 2], 9)]))
    assert (problem.ids, result.travel) == (("depot", "1", "2"), 12)
    sdvrp.write(result, saved := tmp_path / f"plan{suffix}")
    given = {} if suffix == ".json" else {"depot": depot, "capacity": 9}
    assert reopen(clients, saved, given).plan == result.plan


@pytest.mark.parametrize(
    ("depot", "message"),
    [
        ("id,x,y\nN,0,9\nN,0,1\n", "row 3: the depot 'N' is listed twice"),
        ("lat,lon\n45,4\n", "one table has lat and lon, and the other x and y"),
    ],
)
def test_a_depots_file_that_does_not_fit_is_refused(save, depot, message):
    with pytest.raises(sdvrp.InputError, match=f"depot.csv.*{message}"):
        sdvrp.read(save("id,x,y,demand\nA,1,1,1\n"), depot=save(depot, "depot.csv"), capacity=9)


@pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")
def test_auckland_loads_unedited(data, caplog):
    """Its README tells of 65 supermarkets and one distribution centre."""
    folder = data / "planners" / "auckland"
    problem = sdvrp.read(
        folder / "WoolworthsLocations.csv",
        history=folder / "WoolworthsDemands.csv",
        history_days="mon-fri",
        matrix=folder / "WoolworthsTravelDurations.csv",
        capacity=26,
    )
    assert problem.ids[:2] == ("Distribution Centre Auckland", "Countdown Airport")
    assert (len(problem.customers), problem.distances[0, 1]) == (65, 984.77)
    assert "'Store' is taken as the id" in caplog.text
    assert "'Distribution Centre Auckland' is taken as the depot" in caplog.text


def test_the_depot_may_stand_in_the_matrix_alone(save):
    matrix = save(",Quay,Yard\nQuay,0,7\nYard,8,0\n", "roads.csv")
    problem = sdvrp.read(save("id,demand\nQuay,4\n"), matrix=matrix, depot="Yard", capacity=9)
    assert (problem.ids, problem.distances.tolist()) == (("Yard", "Quay"), [[0, 8], [7, 0]])


def test_a_vague_type_needs_the_demands_to_agree(save):
    assert sdvrp.read(save(marked("Class", "C", "D", (0, 2, 3))), capacity=9).ids[0] == "Quay"
    assert sdvrp.read(save(marked("Class", "C", "D", (3, 2, 0))), capacity=9).ids[0] == "Shed"


def test_one_table_may_hold_the_places_and_the_history(save):
    path = save("Shop,x,y,day 1,day 2\nQuay,1,0,4,6\nShed,5,5,0,0\n")
    assert sdvrp.read(path, history=path, depot="Shed", capacity=9).means.tolist() == [0, 5]


def test_the_depot_may_have_a_sheet_of_its_own(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    for row in (["id", "x", "y", "demand"], ["Quay", 3, 4, 2]):
        book.active.append(row)
    sheet = book.create_sheet("Base")
    for row in (["id", "x", "y"], ["Yard", 0, 0]):
        sheet.append(row)
    book.save(path)
    problem = sdvrp.read(path, depot=f"{path}#Base", capacity=9)
    assert (problem.ids, problem.distances[0, 1]) == (("Yard", "Quay"), 5)

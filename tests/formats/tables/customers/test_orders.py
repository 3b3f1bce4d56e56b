"""Tables with several orders for a customer or with none, and ids and depots that are not plain."""

import warnings

import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

ORDERS = "Customer,x,y,Crates\ndepot,0,0,\nMill,3,4,2\nQuay,6,0,7\n"
TANKS = "Day,Delivery Site No,Gallons\nMon,1,60\nMon,2,8\nMon,3,5\n"
TWO_HUBS = "Kind,Shop,x,y\n{0},{1} East,9,0\n{0},{1} West,-9,0\n{2},Mill,3,4\n{2},Quay,6,0\n"


@pytest.fixture(autouse=True)
def _notes(caplog):
    caplog.set_level("INFO", "sdvrp")


@pytest.mark.parametrize("place", ["3,4", "3.0,4.00", ","])
def test_orders_at_one_place_add_up(save, caplog, place):
    problem = sdvrp.read(save(f"{ORDERS}Mill,{place},4\n"), capacity=20)
    assert (problem.ids, problem.means.tolist()) == (("depot", "Mill", "Quay"), [0, 6, 7])
    assert "their orders add up: 'Mill'" in caplog.text


def test_orders_add_up_where_a_matrix_gives_the_places(save):
    matrix = save(",depot,Mill\ndepot,0,7\nMill,8,0\n", "roads.csv")
    path = save("id,demand\ndepot,\nMill,2\nMill,4\n")
    assert sdvrp.read(path, matrix=matrix, capacity=9).means.tolist() == [0, 6]


def test_orders_for_one_day_of_delivery_add_up_whenever_they_were_placed(save):
    rows = "Mill,3,4,2,2024-02-01,2024-02-13\nMill,3,4,4,2024-02-02,2024-02-13\n"
    path = save("id,x,y,qty,Order date,Delivery date\ndepot,0,0,,,\n" + rows)
    with pytest.warns(sdvrp.SdvrpWarning, match="days of delivery"):
        assert sdvrp.read(path, capacity=9).means.tolist() == [0, 6]


def test_orders_at_two_places_or_in_two_windows_are_refused(save):
    with pytest.raises(sdvrp.InputError, match="row 5: the id 'Mill' is in row 3 too, at another"):
        sdvrp.read(save(ORDERS + "Mill,3,5,4\n"), capacity=20)
    path = save("id,x,y,demand,closes\ndepot,0,0,,\nMill,3,4,2,9:00\nMill,3,4,4,15:00\n")
    with pytest.raises(sdvrp.InputError, match="in row 3 too, with another 'closes'"):
        sdvrp.read(path, capacity=20, speed=30)


def test_a_table_without_quantities_names_the_default_and_takes_it(save):
    path = save("id,x,y\ndepot,0,0\nMill,3,4\nQuay,6,0\n")
    with pytest.raises(sdvrp.InputError, match=r"lacks a column demand .*--default-demand"):
        sdvrp.read(path, capacity=9)
    problem = sdvrp.read(path, capacity=9, default_demand=2, demand="fixed")
    assert (problem.demand.name, problem.means.tolist()) == ("fixed", [0, 2, 2])


@pytest.mark.parametrize("cell", ["", "-", "n/a"])
def test_the_default_fills_only_what_is_blank(save, caplog, cell):
    path = save(f"{ORDERS}Shed,5,5,{cell}\n")
    assert sdvrp.read(path, capacity=9, default_demand=4).means.tolist() == [0, 2, 7, 4]
    assert "take --default-demand: 'Shed'" in caplog.text


def test_a_first_row_like_the_rest_is_the_depot_aloud(save):
    with pytest.warns(sdvrp.SdvrpWarning, match="'Mill' is taken as the depot, so it gets no"):
        sdvrp.read(save("id,x,y\nMill,3,4\nQuay,6,0\n"), capacity=9, default_demand=2)


@pytest.mark.parametrize("heading", ["Delivery Site No", "Tank"])
def test_a_depot_with_orders_is_named_whatever_heads_the_history(save, heading):
    history = save(TANKS.replace("Delivery Site No", heading), "orders.csv")
    with pytest.warns(sdvrp.SdvrpWarning, match="'1' is taken as the depot, so its orders"):
        problem = sdvrp.read(save("id,x,y\n1,1,0\n2,0,2\n3,5,5\n"), history=history, capacity=99)
    assert problem.means.tolist() == [0, 8, 5]


def test_a_customer_taken_for_the_depot_is_told_to_set_the_hours(save):
    path = save("id,x,y,demand,opens,closes\nMill,3,4,2,7:00,9:30\nQuay,6,0,7,,12:00\n")
    with pytest.warns(
        sdvrp.SdvrpWarning, match="opens at 7:00, .*deadline of 9:30 ends every route"
    ):
        assert sdvrp.read(path, capacity=9, speed=30).ids[0] == "Mill"


@pytest.mark.parametrize(
    ("own", "theirs"),
    [("Site No", "Site No"), ("Tank", "Tank"), ("Outlet number", "Delivery Site No")],
)
def test_the_numbers_that_both_files_have_are_the_ids(save, own, theirs):
    path = save(f"{own},Site Name,x,y\n9,Yard,0,0\n3,Mill,3,4\n2,Quay,6,0\n1,Shed,5,5\n")
    history = save(TANKS.replace("Delivery Site No", theirs), "orders.csv")
    problem = sdvrp.read(path, history=history, capacity=99)
    assert (problem.ids, problem.means.tolist()) == (("9", "3", "2", "1"), [0, 5, 8, 60])


@pytest.mark.parametrize("heading", ["Name", "Pharmacy"])
def test_an_id_with_blanks_gives_way_to_the_names(save, caplog, heading):
    """The last row has no id and the sum of the others, but is no total."""
    path = save(f"{heading},x,y,demand,id\nYard,0,0,0,\nMill,3,4,2,12\nQuay,6,0,2,\n")
    assert sdvrp.read(path, capacity=9).ids == ("Yard", "Mill", "Quay")
    assert "as 'id' has blanks" in caplog.text


@pytest.mark.parametrize("words", [("Supply", "Base", "Retail"), ("", "Warehouse", "")])
def test_the_chosen_depots_peer_is_no_customer(save, words):
    path, east, west = save(TWO_HUBS.format(*words)), f"{words[1]} East", f"{words[1]} West"
    options = {"history": save("Shop,Mon\nMill,4\nQuay,5\n", "orders.csv"), "capacity": 9}
    with warnings.catch_warnings(action="ignore"):
        assert sdvrp.read(path, **options).depots == (0, 3)
    with pytest.warns(sdvrp.SdvrpWarning, match=f"left out, as another depot is chosen: '{east}'"):
        assert sdvrp.read(path, depot=west, **options).ids == (west, "Mill", "Quay")


def test_a_new_shop_is_no_peer_of_a_shop_that_serves_as_the_depot(save):
    path = save(TWO_HUBS.format("Retail", "Corner", "Retail"))
    history = save("Shop,Mon\nMill,4\nQuay,5\n", "orders.csv")
    problem = sdvrp.read(path, history=history, depot="Corner West", default_demand=1, capacity=9)
    assert problem.ids == ("Corner West", "Corner East", "Mill", "Quay")

"""Columns under a planner's own headings are found or asked for, and none is dropped in silence."""

import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")

IDS = ("Depot", "Quay", "Mill")
TWO_NAMES = "Town,Pharmacy,x,y\nAyr,Depot,0,0\nOban,Quay,1,0\nWick,Mill,0,2\n"
LON_LAT = [[-3.5, 50.725], [-3.25, 50.75], [-3.125, 50.5]]


@pytest.fixture(autouse=True)
def _notes(caplog):
    caplog.set_level("INFO", "sdvrp")


def placed(heading, cell, points=LON_LAT):
    rows = zip(IDS, points, ("", 4, 2), strict=True)
    lines = (f"{a},{cell.format(lon=x, lat=y, west=-x)},{b}\n" for a, (x, y), b in rows)
    return f"id,{heading},demand\n" + "".join(lines)


def with_column(heading, *cells):
    rows = zip(("Depot,0,0,", "Quay,1,0,4", "Mill,0,2,2"), cells, strict=True)
    return f"id,x,y,demand,{heading}\n" + "".join(f"{row},{cell}\n" for row, cell in rows)


@pytest.mark.parametrize("corner", ["", "Unnamed: 0"])
def test_the_one_column_that_tells_rows_apart_is_the_id(save, caplog, corner):
    rows = "0,a,Depot,0,0,\n1,b,Quay,1,0,4\n2,b,Mill,0,2,2\n"
    assert sdvrp.read(save(f"{corner},Zone,Pharmacy,x,y,demand\n{rows}"), capacity=9).ids == IDS
    assert "'Pharmacy' is taken as the id" in caplog.text


@pytest.mark.parametrize("first", ["Town", "Code", "id"])
def test_the_id_is_the_column_that_the_history_uses(save, caplog, first):
    history = save("Name,Mon\nQuay,4\nMill,2\n", "orders.csv")
    assert (
        sdvrp.read(save(TWO_NAMES.replace("Town", first)), history=history, capacity=9).ids == IDS
    )
    assert "'Pharmacy' is taken as the id, as it matches the history" in caplog.text


def test_the_id_is_the_column_that_the_matrix_uses(save):
    matrix = save(",Depot,Quay\nDepot,0,7\nQuay,8,0\n", "roads.csv")
    path = save("Town,Pharmacy,demand\nAyr,Depot,\nOban,Quay,4\n")
    assert sdvrp.read(path, matrix=matrix, capacity=9).ids == IDS[:2]


def test_two_possible_ids_need_the_option(save):
    path = save("Town,Pharmacy,x,y,Totes\nAyr,Depot,0,0,\nOban,Quay,1,0,4\n")
    with pytest.raises(sdvrp.InputError, match=r"lacks a column demand.*--columns"):
        sdvrp.read(path, capacity=9)
    with pytest.raises(sdvrp.InputError, match=r"'Town', 'Pharmacy' could each be.*--columns id="):
        sdvrp.read(path, capacity=9, columns="demand=Totes")
    problem = sdvrp.read(path, capacity=9, columns="id=pharmacy,demand=Totes")
    assert (problem.ids, problem.means.tolist()) == (IDS[:2], [0, 4])


@pytest.mark.parametrize(
    ("columns", "message"), [("colour=x", "colour"), ("id=Outlet", "'Outlet', which heads no")]
)
def test_a_mistyped_option_is_refused(customers, columns, message):
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.read(customers, capacity=9, columns=columns)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ('"Latitude, Longitude"', '"{lat}, {lon}"'),
        ("lng/lat", "{lon}/{lat}"),
        ("GPS", '"({lat},{lon})"'),
        ("Location", "{lat} {lon}"),
        ("geometry", "POINT ({lon} {lat})"),
        ("Coordinates", "{lat}° N {west}° W"),
        ("Coordinates", "W{west}; N{lat}"),
        ("ShipToLat,ShipToLong", "{lat},{lon}"),
        ("Lat,Long", "N {lat},W {west}"),
    ],
)
def test_degrees_are_read_as_maps_and_exports_write_them(save, heading, cell):
    problem = sdvrp.read(save(placed(heading, cell)), capacity=9)
    assert problem.geographic
    assert problem.coordinates.tolist() == LON_LAT


def test_a_pair_that_may_be_degrees_or_not_needs_the_option(save):
    path = save(placed("Position", '"({lon}, {lat})"', [[0, 0], [3, 4], [6, 8]]))
    with pytest.raises(sdvrp.InputError, match="degrees or places on a plane; give --columns"):
        sdvrp.read(path, capacity=9)
    problem = sdvrp.read(path, capacity=9, columns="x=Position,y=Position")
    assert problem.distances[0].tolist() == [0, 5, 10]


def test_degrees_under_x_and_y_are_a_plane_aloud(save):
    path = save(placed("x,y", "{lon},{lat}"))
    with pytest.warns(sdvrp.SdvrpWarning, match="look like degrees.*--columns lon=x,lat=y"):
        assert not sdvrp.read(path, capacity=9).geographic
    problem = sdvrp.read(path, capacity=9, columns="lon=x,lat=y")
    assert (problem.geographic, problem.coordinates.tolist()) == (True, LON_LAT)


@pytest.mark.parametrize(
    "points",
    [
        [[0.512, 0.498], [0.137, 0.902], [0.774, 0.215]],
        [[35, 35], [36, 37], [34, 38]],
        [[50.5, 50.5], [12.345, 80.125], [71.875, 22.625]],
        [[4510.125, 5320.375], [4511.625, 5321.125], [4512.875, 5320.625]],
    ],
)
def test_an_ordinary_plane_gets_no_warning(save, points):
    problem = sdvrp.read(save(placed("x,y", "{lon},{lat}", points)), capacity=9)
    assert problem.coordinates.tolist() == points


@pytest.mark.parametrize(
    ("point", "slip"),
    [
        ([50.5, -3.125], "swapped"),
        ([0, 0], "at 0, 0"),
        ([3.125, 50.5], "minus"),
        ([99, 9], "check"),
    ],
)
def test_a_stray_place_is_named_with_its_likely_slip(save, point, slip):
    with pytest.warns(sdvrp.SdvrpWarning, match=f"{slip}.*: 'Mill'$"):
        problem = sdvrp.read(
            save(placed("lon,lat", "{lon},{lat}", [*LON_LAT[:2], point])), capacity=9
        )
    assert problem.coordinates[2].tolist() == point


@pytest.mark.parametrize(
    ("heading", "cells", "message"),
    [
        ("TimeWindowStart", ("", "8:00", "9:00"), "times.*'TimeWindowStart'"),
        ("Open", (0, 0, 480), "times.*'Open'"),
        ("service_min", (0, 5, 5), "times.*'service_min'"),
        ("Volume (m3)", ("", 1.5, 2), r"other quantities.*'Volume \(m3\)'"),
        ("demand_2", ("", 1, 2), "other quantities.*'demand_2'"),
        ("Pickup", (0, 0, 3), "pickups.*'Pickup'"),
        ("Priority", ("", "high", "low"), "priorities.*'Priority'"),
        ("Allowed vehicles", ("", "van", ""), "limits on vehicles"),
        ("is_active", (1, 1, 0), "served all the same: 'Mill'"),
        ("Status", ("", "Closed", "Open"), "served all the same: 'Quay'"),
    ],
)
def test_a_column_that_could_change_the_plan_is_named(save, heading, cells, message):
    with pytest.warns(sdvrp.SdvrpWarning, match=message):
        problem = sdvrp.read(save(with_column(heading, *cells)), capacity=9)
    assert problem.means.tolist() == [0, 4, 2]


@pytest.mark.parametrize(
    ("heading", "cells"), [("Pickup", (0, 0, "")), ("active", (0, 1, 1)), ("Street", "abc")]
)
def test_a_column_that_changes_nothing_gets_no_warning(save, heading, cells):
    assert sdvrp.read(save(with_column(heading, *cells)), capacity=9).ids == IDS


def test_orders_that_are_parts_of_a_unit_name_the_option(save):
    path = save("id,x,y,demand\nDepot,0,0,\nQuay,1,0,0.4\nMill,0,2,0.25\n")
    with pytest.warns(sdvrp.SdvrpWarning, match="below one unit.*--unit"):
        assert sdvrp.read(path, capacity=1).means.tolist() == [0, 0.4, 0.25]
    assert sdvrp.read(path, capacity=1, unit=0.05).means == pytest.approx([0, 8, 5])


def test_a_customer_who_never_orders_is_named(save):
    history = save("Name,Mon,Tue\nQuay,4,5\nMill,0,0\n", "orders.csv")
    with pytest.warns(sdvrp.SdvrpWarning, match="without demand: 'Mill'"):
        assert sdvrp.read(save(TWO_NAMES), history=history, capacity=9).ids == IDS


def test_the_history_settles_which_of_two_ids_counts(save):
    path = save("Map ID,Till ID,x,y\n7,Depot,0,0\n8,Quay,1,0\n")
    history = save("id,Mon\nQuay,4\n", "orders.csv")
    assert sdvrp.read(path, history=history, capacity=9).ids == IDS[:2]

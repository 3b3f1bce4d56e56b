"""GeoJSON and GPX, as other libraries read them."""

import geojson
import gpxpy
import pytest

import sdvrp
from sdvrp import InputError, Plan, Problem, Vehicle
from tests.roads.grid_town import SHOPS

NAMES = ["</name>&amp; ]]>", 'a "b" \\ \t\r\nc', "=1+1 <script>北京 🚚", "007"]
PLACES = list(map(list, SHOPS.values()))


def saved(path, places=PLACES, names=NAMES, **more):
    problem = Problem(
        demand=[1, 2, 3],
        fleet=[Vehicle(9, name="<van>")],
        coordinates=places,
        geographic=True,
        ids=names,
        **more,
    )
    sdvrp.write(sdvrp.evaluate(problem, Plan([[1, (3, 0.3)], [(3, 0.7), 2]])), path)
    text = path.read_bytes().decode()
    return gpxpy.parse(text) if path.suffix == ".gpx" else geojson.loads(text)


@pytest.fixture(params=["straight", "on roads"])
def case(request, mock):
    """The problem's roads, and the line of its first route."""
    if request.param == "straight":
        return None, [PLACES[node] for node in (0, 1, 3, 0)]
    corners = [[7.03, 45], PLACES[1], [7.05, 45.01], PLACES[3], [7, 45.05]]
    return sdvrp.Roads(osrm=mock.url), [PLACES[0], *corners, PLACES[0]]


def test_geojson(tmp_path, case):
    roads, line = case
    read = saved(tmp_path / "plan.geojson", roads=roads)
    assert read.is_valid and ("attribution" in read) == bool(roads)
    first, _, *points = read.features
    assert (first.geometry.coordinates, first.properties["vehicle"]) == (line, "<van>")
    found = [(each.properties["name"], each.geometry.coordinates) for each in points]
    assert found == [(NAMES[node], PLACES[node]) for node in (0, 1, 3, 3, 2)]
    assert [each.properties["share"] for each in points[1:]] == [1, 0.3, 0.7, 1]


def test_gpx(tmp_path, case):
    roads, line = case
    read = saved(tmp_path / "plan.gpx", roads=roads)
    found = [(each.name, [each.longitude, each.latitude]) for each in read.waypoints]
    assert found == list(zip(NAMES, PLACES, strict=True))
    assert [each.name for each in read.routes[1].points] == [NAMES[node] for node in (0, 3, 2, 0)]
    assert [[each.longitude, each.latitude] for each in read.tracks[0].segments[0].points] == line
    assert bool(read.copyright_author) == bool(roads)


def test_a_line_is_cut_at_the_180th_meridian(tmp_path):
    places = [(179, 0), (-179, 2), (179, 5), (-178, 3)]
    parts = saved(tmp_path / "plan.geojson", places).features[0].geometry.coordinates
    assert [(part[0], part[-1]) for part in parts] == [
        ([179, 0], [180, 1]),
        ([-180, 1], [-180, 1]),
        ([180, 1], [179, 0]),
    ]


def test_a_name_that_xml_cannot_hold_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot keep the id"):
        saved(tmp_path / "plan.gpx", names=["a", "b\x01", "c", "d"])


def test_each_trip_begins_and_ends_at_its_own_depot(tmp_path, mock):
    """Farm is the second depot. Its round trip to Mill is 12.1 km, and to Inn 10.1."""
    problem = Problem(
        demand=[1, 2],
        capacity=9,
        coordinates=PLACES,
        geographic=True,
        ids=SHOPS,
        depots=2,
        roads=sdvrp.Roads(osrm=mock.url),
        rules=sdvrp.Rules(trips=2),
    )
    result = sdvrp.evaluate(problem, Plan([sdvrp.Route([1, 2], depot=3, trips=[1, 2])]))
    assert result.travel == pytest.approx(22.2)
    for name in ("plan.gpx", "plan.geojson"):
        sdvrp.write(result, tmp_path / name)
        assert sdvrp.read_plan(tmp_path / name, problem) == result.plan
    (route,) = gpxpy.parse((tmp_path / "plan.gpx").read_text("utf-8")).routes
    assert [point.name for point in route.points] == ["Farm", "Mill", "Farm", "Inn", "Farm"]
    line = geojson.loads((tmp_path / "plan.geojson").read_text("utf-8")).features[0].geometry
    assert [point for point in line.coordinates if point in PLACES] == [
        PLACES[node] for node in (3, 1, 3, 2, 3)
    ]

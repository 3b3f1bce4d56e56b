"""Limits as people write them. The right values are those in the cells."""

import json

import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")


@pytest.fixture
def read(save):
    """The van and customer A state something under a heading, and the truck and B nothing."""

    def read(of_fleet=None, of_customers=None, axes="x,y", **options):
        heading, cell = of_fleet or ("", "")
        fleet = save(f"name,capacity,count,{heading}\nvan,10,2,{cell}\ntruck,20,1,\n", "fleet.csv")
        heading, cell, other = (*(of_customers or ("", "")), "")[:3]
        table = f"id,{axes},demand,{heading}\nD,0,0,,\nA,1,0,5,{cell}\nB,0,1,6,{other}\n"
        return sdvrp.read(save(table), **{"fleet": fleet, "limits": True} | options)

    return read


@pytest.mark.parametrize(
    ("headings", "cell", "stated"),
    [
        ("max_stops|maxStops|Max. stops per route|Stop limit|max_tasks", "8", {"max_stops": 8}),
        ("max_distance|Max km|Range|Battery range|Daily km limit", "150 km", {"max_distance": 150}),
        ("Shift (h)|Max hours|Working hours", "7.5", {"shift": 450}),
        ("shift|Max duration", "7:30", {"shift": 450}),
        ("opens|Shift start|Earliest start", "6am", {"opens": 360}),
        ("closes|Shift end|Latest return", "14:00", {"closes": 840}),
        ("Shift|Working hours", "6:00-14:00", {"opens": 360, "closes": 840}),
        ("skills|Equipment", "lift; cold|crane", {"skills": ("cold", "crane", "lift")}),
    ],
)
def test_the_fleets_columns(read, headings, cell, stated):
    for heading in headings.split("|"):
        van, truck = read((heading, cell), speed=40).vehicles
        assert van == sdvrp.Vehicle(10, 2, name="van", **stated), heading
        assert truck == sdvrp.Vehicle(20, 1, name="truck"), heading


@pytest.mark.parametrize(
    ("of_fleet", "of_customers"),
    [
        (("skills", "tail lift"), ("skills", "Tail-Lift")),
        (("skills", "chilled"), ("Chilled goods", "x")),
        (("chilled", "yes"), ("chilled", "yes", "no")),
        (("Chilled?", "TRUE"), ("Requirements", "chilled")),
        (("has_tail_lift", "1"), ("Needs tail lift (Y/N)", "Y", "N")),
    ],
)
def test_a_skill_is_in_a_list_or_has_a_column_of_marks(read, of_fleet, of_customers):
    problem = read(of_fleet, of_customers)
    van, truck = problem.vehicles
    assert (len(van.skills), truck.skills) == (1, ())
    assert problem.skills == (van.skills, ())


def test_marks_that_no_customer_asks_for_are_no_skill(read):
    with pytest.warns(sdvrp.SdvrpWarning, match="not used.*'leased'"):
        assert read(("leased", "yes")).vehicles[0].skills == ()


@pytest.mark.parametrize(
    ("heading", "cell", "allowed"),
    [
        ("vehicles", "VAN", ("van",)),
        ("Allowed vehicle types", "van only", ("van",)),
        ("Vehicle type", '"van, truck"', ("truck", "van")),
        ("vehicles", "van or truck", ("truck", "van")),
        ("vehicles", "van/truck", ("truck", "van")),
        ("vehicles", "any", ()),
    ],
)
def test_the_vehicles_that_may_serve(read, heading, cell, allowed):
    assert read(None, (heading, cell)).allowed_vehicles == (allowed, ())


@pytest.mark.parametrize(
    ("limit", "load"),
    [("max_volume", "volume"), ("Max volume (m³)", "volume_m3"), ("Pallet spaces", "pallets")],
)
def test_a_further_load(read, limit, load):
    problem = read((limit, "9"), (load, "1.5", "2"), limit={load: 18})
    assert problem.loads == {load: (1.5, 2)}
    assert [each.max_loads for each in problem.vehicles] == [{load: 9}, {load: 18}]


def test_the_capacity_is_no_further_load(save):
    shops = save("id,x,y,Weight (kg),Volume (m3)\nD,0,0,,\nA,1,0,500,1\n")
    fleet = save("Type,Max weight (kg),Max volume (m3)\nvan,1000,8\n", "fleet.csv")
    problem = sdvrp.read(shops, fleet=fleet, limits=True)
    assert (problem.means[1], problem.capacity) == (500, 1000)
    assert problem.vehicles[0].max_loads == {"Volume (m3)": 8}


@pytest.mark.parametrize(
    ("of_fleet", "of_customers", "message"),
    [
        (None, ("vehicles", "lorry"), "row 3, column 'vehicles': the fleet has no vehicle 'lorry'"),
        (None, ("vehicles", "not truck"), "no vehicle 'not truck', only 'van', 'truck'"),
        (("skills", "cold"), ("Needs", "ice"), "row 3, column 'Needs': no vehicle has the skill"),
        (("max_stops", "2.5"), None, "row 2: max_stops must be a whole number of at least 1"),
        (("max_distance", "far"), None, "row 2: 'max_distance' must be a finite number"),
    ],
)
def test_an_error_names_the_cell_and_its_file_once(read, of_fleet, of_customers, message):
    with pytest.raises(sdvrp.InputError, match=message) as raised:
        read(of_fleet, of_customers)
    assert str(raised.value).count(".csv") == 1


@pytest.mark.parametrize(
    ("of_fleet", "of_customers", "options", "message"),
    [
        (("max_weight_t", "3.5"), ("weight_kg", "4", "6"), {}, "units seem to differ"),
        (("max_weight", "3.5 t"), ("Weight (kg)", "4", "6"), {}, "units seem to differ"),
        (("max_weight", "3.5"), ("weight", "400", "600"), {}, "most orders are over twice 3.5"),
        (("Range (miles)", "90"), None, {"axes": "lat,lon"}, "distances are in km"),
        (("Max distance (m)", "9000"), None, {"axes": "lat,lon"}, "distances are in km"),
        (("max_distance", "90 km"), None, {"distance_unit": "mi"}, "distances are in mi"),
        (None, ("Excluded vehicles", "van"), {}, "these are ignored"),
        (("max_stops", "3"), None, {"limits": None}, "--limits is not given: 'max_stops'"),
        (None, ("vehicles", "van"), {"limits": None}, "only with --limits"),
    ],
)
def test_warnings(read, of_fleet, of_customers, options, message):
    with pytest.warns(sdvrp.SdvrpWarning, match=message):
        read(of_fleet, of_customers, **options)


def test_a_flag_implies_the_columns(read):
    assert read(None, ("vehicles", "van"), limits=None, max_stops=3).allowed_vehicles[0] == ("van",)


PYVRP = """NAME: three
EDGE_WEIGHT_TYPE: EUC_2D
DIMENSION: 4
VEHICLES: 3
CAPACITY: 10
VEHICLES_MAX_DISTANCE: 130
NODE_COORD_SECTION
1 0 0
2 30 0
3 30 40
4 0 40
DEMAND_SECTION
1 0
2 1
3 1
4 1
VEHICLES_MAX_DURATION_SECTION
1 100
2 100
3 200
VEHICLES_ALLOWED_CLIENTS_SECTION
1 2 3
2 2 3
3 3 4
EOF
"""


def test_pyvrps_sections_count_the_depot_as_node_1(save):
    problem = sdvrp.read(save(PYVRP, "three.vrp"), limits=True)
    stated = [(x.name, x.count, x.max_distance, x.shift) for x in problem.vehicles]
    assert stated == [("vehicles 1-2", 2, 130, 100), ("vehicle 3", 1, 130, 200)]
    assert problem.allowed_vehicles == (
        ("vehicles 1-2",),
        ("vehicle 3", "vehicles 1-2"),
        ("vehicle 3",),
    )


def test_a_saved_plan_reopens_under_its_limits(read, tmp_path):
    from sdvrp.formats.reopening import reopen

    problem = read(("chilled", "yes"), ("chilled", "yes"), max_stops=1)
    result = sdvrp.evaluate(problem, sdvrp.Plan([sdvrp.Route([1, 2], 20)]))
    sdvrp.write(result, tmp_path / "plan.json")
    again = sdvrp.evaluate(*reopen(tmp_path / "case.csv", tmp_path / "plan.json", {})[:2])
    assert len(result.violations) == 2
    assert list(again.violations) == json.loads((tmp_path / "plan.json").read_text())["violations"]

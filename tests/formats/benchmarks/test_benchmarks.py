"""VRPLIB, Solomon and VRP-REP files, and the bundled cases."""

import numpy as np
import pytest
import vrplib

import sdvrp
from sdvrp.formats.bundled import FOLDER, bundled_cases

quiet = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")

HEAD = "NAME : tiny\nDIMENSION : 3\nCAPACITY : 10\nEDGE_WEIGHT_TYPE : EUC_2D\n"
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 0 2.5\n3 1 1\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 4\n3 5\n"
END = "DEPOT_SECTION\n1\n-1\nEOF\n"
VRP = HEAD + POINTS + DEMANDS + END
XML = """<instance><network><nodes>
<node id="7" type="1"><cx>1</cx><cy>1</cy></node><node id="3" type="0"><cx>0</cx><cy>0</cy></node>
</nodes><euclidean/></network>
<fleet><vehicle_profile type="0"><capacity>10</capacity></vehicle_profile></fleet>
<requests><request id="1" node="7"><quantity>4</quantity></request></requests></instance>"""
SOLOMON = """T1\n\nVEHICLE\nNUMBER CAPACITY\n 25 200\n\nCUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 230 0\n1 1 1 10 161 171 10\n"""


@quiet
def test_every_public_file_loads(data):
    files = [path for path in data.glob("*/*") if path.suffix in (".vrp", ".xml", ".txt")]
    assert len(files) >= 50
    for path in files:
        problem = sdvrp.read(path)
        assert problem.ids[1:] == tuple(str(number) for number in problem.customers)
        if path.suffix == ".vrp":  # the vrplib package is a second opinion
            theirs = vrplib.read_instance(path, compute_edge_weights=False)
            assert problem.means.tolist() == theirs["demand"].tolist()
            assert problem.capacity == theirs["capacity"]


@quiet
def test_each_published_solution_has_its_stated_cost(data):
    solutions = list(data.glob("*/*.sol"))
    assert len(solutions) >= 10
    for path in solutions:
        problem = sdvrp.read(
            path.with_suffix(".vrp"),
            demand="fixed",
            recourse="classical",
            max_load_factor=1,
            round=False if path.stem in ("tai75a", "CMT6") else None,  # as they were published
        )
        result = sdvrp.evaluate(problem, sdvrp.read_plan(path, problem))
        assert result.cost == pytest.approx(vrplib.read_solution(path)["cost"], abs=0.01), path
        assert not result.violations


@quiet
def test_the_bundled_cases_are_solomons(data):
    sources = {"R": "R101", "RC": "RC101", "C1": "C101", "C2": "C201"}
    for name in bundled_cases():
        family, size = name.split("-")
        source = data / "solomon" / f"{sources[family]}.txt"
        derived = sdvrp.read(source, first=int(size), capacity=70, rescale=(0.5, 0.7))
        assert np.array_equal(sdvrp.read(name).means, derived.means)
        assert np.array_equal(sdvrp.read(name).distances, derived.distances)


def test_a_bundled_case_opens_by_name():
    """The means are the worked values of docs/model.md."""
    means = [0, 37.210526, 35, 39.421053, 43.842105, 49]
    assert sdvrp.read("r-5").means == pytest.approx(means)
    with pytest.raises(sdvrp.InputError, match=r"no such bundled case: .*R-25"):
        sdvrp.read("R-26")


def test_the_planners_demand_column_is_the_mean_of_its_history():
    table, history = FOLDER / "planner" / "customers.csv", FOLDER / "planner" / "history.csv"
    with pytest.warns(sdvrp.SdvrpWarning):
        observed = sdvrp.read(table, capacity=70, history=history)
    assert observed.means == pytest.approx(sdvrp.read(table, capacity=70).means, abs=0.0501)


@pytest.mark.parametrize(
    ("kind", "switch", "distances"),
    [
        ("EUC_2D", None, [3, 1]),
        ("EUC_2D", False, [2.5, 2**0.5]),
        ("EXACT_2D", None, [2.5, 2**0.5]),
        ("EXACT_2D", True, [3, 1]),
        ("CEIL_2D", None, [3, 2]),
        ("FLOOR_2D", None, [2, 1]),
    ],
)
def test_vrplib_rounds_as_the_file_or_the_option_says(save, kind, switch, distances):
    problem = sdvrp.read(save(VRP.replace("EUC_2D", kind)), round=switch)
    assert problem.distances[0, 1:].tolist() == distances


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 3\n1 0 4 5 2 4\n0 6 3 5 6 0"),
        *((layout, "1 2 4\n3 5 6") for layout in ("LOWER_ROW", "UPPER_COL")),
        *((layout, "1 2 3 4 5 6") for layout in ("UPPER_ROW", "LOWER_COL")),
        *((layout, "0 1 0 2 4 0 3 5 6 0") for layout in ("LOWER_DIAG_ROW", "UPPER_DIAG_COL")),
        *((layout, "0 1 2 3 0 4 5 0 6 0") for layout in ("UPPER_DIAG_ROW", "LOWER_DIAG_COL")),
    ],
)
def test_each_explicit_layout_with_a_late_depot_and_late_keywords(save, layout, numbers):
    """The pairs 1-2, 1-3, 1-4, 2-3, 2-4 and 3-4 are 1 to 6 apart. Node 3 is the depot."""
    text = f"EDGE_WEIGHT_SECTION\n{numbers}\nDEMAND_SECTION\n4 9\n1 7\n2 8\n3 0\nDEPOT_SECTION\n3\n"
    text += (
        f"-1\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_TYPE: EXPLICIT\nCAPACITY: 9\nDIMENSION: 4"
    )
    problem = sdvrp.read(save(text))
    assert problem.distances.tolist() == [[0, 2, 4, 6], [2, 0, 1, 3], [4, 1, 0, 5], [6, 3, 5, 0]]
    assert problem.means.tolist() == [0, 7, 8, 9]


@pytest.mark.parametrize(
    ("rule", "distance"),
    [
        ("", 1),
        ("<decimals>2</decimals>", 1.41),
        ("<decimals>14</decimals>", 2**0.5),
        ("<ceil/>", 2),
    ],
)
def test_vrprep_rounds_unless_the_file_says_otherwise(save, rule, distance):
    problem = sdvrp.read(save(XML.replace("<euclidean/>", f"<euclidean/>{rule}")))
    assert (problem.distances[0, 1], problem.means[1], problem.ids[1]) == (distance, 4, "1")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("VEHICLES: 2\nDISTANCE: 9\n" + VRP, "a vehicle count that is a hint, a duration limit"),
        ("TYPE: OVRP\n" + VRP, "routes that do not return"),
        (SOLOMON, "time windows"),
        (XML.replace("<quantity>", "<tw/><quantity>"), "time windows"),
        (HEAD + POINTS + DEMANDS, "may be cut off"),
    ],
)
def test_what_the_model_cannot_honour_gets_one_warning(save, content, words):
    with pytest.warns(sdvrp.SdvrpWarning, match=words) as caught:
        assert sdvrp.read(save(content)).rules == sdvrp.Rules()
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (VRP.replace("1\n-1", "1\n9\n-1"), "line 13: there is no node 9"),
        (HEAD + POINTS, "no DEMAND_SECTION; is the file cut off"),
        (HEAD + POINTS + DEMANDS[:-4], "line 9: DEMAND_SECTION has 2 nodes, but DIMENSION is 3"),
        (HEAD + POINTS + DEMANDS[:-1], "ends within a line"),
        (VRP.replace("3 5", "2 5"), "line 12: node 2 is listed twice"),
        (VRP.replace("3 5", "4 5"), "line 9: DEMAND_SECTION lacks node 3"),
        (VRP.replace("3 5", "3 -5"), "line 12: the demand is negative"),
        (VRP.replace("2.5", "NaN"), "line 7: y must be a finite number"),
        (VRP.replace("EUC_2D", "GEO"), "line 4: EDGE_WEIGHT_TYPE must be one of"),
        (VRP.replace(": 3", ": 9000000000"), "line 2: more customers than the limit"),
        (VRP.replace("CAPACITY : 10\n", ""), "no capacity"),
        (SOLOMON[:-8], "line 10: expected 7 numbers, not 5; is the file cut off"),
        (XML[:-30], "malformed or cut off"),
        (XML.replace('type="1"', 'type="0"'), r"several depots \(node 7, node 3\)"),
        ('<!DOCTYPE a [<!ENTITY four "4">]>' + XML.replace(">4<", ">&four;<"), "not expanded"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_a_bad_benchmark_file_is_refused(save, content, message):
    with pytest.raises(sdvrp.InputError, match=f"case.csv.*{message}"):
        sdvrp.read(save(content))


def test_names_may_follow_coordinates_but_a_height_may_not(save):
    named = VRP.replace("2 0 2.5", "2 0 2.5 1000 LA HULPE").replace("3 1 1", "3 1 1 GENT")
    assert sdvrp.read(save(named)).distances[0].tolist() == [0, 3, 1]
    with pytest.raises(sdvrp.InputError, match="line 8: expected a node's number and x and y"):
        sdvrp.read(save(VRP.replace("3 1 1", "3 1 1 7")))


@pytest.mark.filterwarnings("error")
def test_rounding_that_flattens_the_distances_is_warned_of(save):
    path = save(VRP.replace("2.5", "0.3"))
    with pytest.warns(sdvrp.SdvrpWarning, match="0 or 1.*--no-round"):
        assert sdvrp.read(path).distances[0, 1] == 0
    assert sdvrp.read(path, round=False).distances[0, 1] == 0.3


@pytest.mark.filterwarnings("error")
def test_each_vehicle_may_have_its_capacity(save):
    text = VRP.replace("CAPACITY : 10", "VEHICLES : 3")
    text = text.replace(END, "CAPACITY_SECTION\n1 6\n2 9\n3 6\n" + END)
    assert sdvrp.read(save(text)).fleet == sdvrp.read(save(VRP), fleet="6:2,9:1").fleet
    with pytest.raises(sdvrp.InputError, match="has 2 vehicles, but VEHICLES is 3"):
        sdvrp.read(save(text.replace("3 6\n", "")))


def test_scenarios_serve_as_a_history(save):
    """Node 2 is the depot, so customers 1 and 2 are nodes 1 and 3, with means 2 and 7."""
    text = HEAD + POINTS + "DEMAND_SECTION\n1 4\n2 0\n3 5\n"
    path = save(text + "SCENARIO_DEMAND_SECTION\n3 6 8\n1 1 3\n2 0 0\nDEPOT_SECTION\n2\nEOF\n")
    with pytest.warns(sdvrp.SdvrpWarning, match="scenarios.*--history .*case.csv"):
        assert sdvrp.read(path).means.tolist() == [0, 4, 5]
    assert sdvrp.read(path, history=path).means.tolist() == [0, 2, 7]


def test_an_explicit_matrix_may_be_half_filled_or_lack_a_road(save):
    def explicit(numbers):
        head = HEAD.replace("EUC_2D", "EXPLICIT") + "EDGE_WEIGHT_FORMAT : FULL_MATRIX\n"
        return sdvrp.read(save(f"{head}EDGE_WEIGHT_SECTION\n{numbers}\n{DEMANDS}{END}")).distances

    assert explicit("0 2 3\n0 0 4\n0 0 0").tolist() == [[0, 2, 3], [2, 0, 4], [3, 4, 0]]
    with pytest.warns(sdvrp.SdvrpWarning, match="1 missing road.*from node 2 to node 3"):
        assert explicit("inf 2 3\n2 inf INF\n3 4 inf")[1].tolist() == [2, 0, np.inf]
    with pytest.raises(sdvrp.InputError, match="no road from node 3 to node 1"):
        explicit("0 2 3\n2 0 4\ninf 4 0")


def test_the_dimacs_split_delivery_format(save):
    """The places are 5 and 1.41 from the depot, which round to 5 and 1."""
    problem = sdvrp.read(save("2 30\r\n12 25 \r\n0 0\r\n -3 4\r\n1 -1\r\n"))
    assert (problem.capacity, problem.means.tolist()) == (30, [0, 12, 25])
    assert problem.distances[0].tolist() == [0, 5, 1]
    with pytest.raises(sdvrp.InputError, match="has 10 numbers, not 8"):
        sdvrp.read(save("2 30\n12 25\n0 0\n3 4\n"))


@quiet
def test_published_belgian_and_dimacs_files_load(data):
    files = [*data.glob("planners/belgium/*"), *data.glob("split-delivery/dimacs/*")]
    assert sorted(len(sdvrp.read(path).ids) for path in files) == [9, 22, 50, 50, 51, 51]


def test_vrprep_heights_are_used_and_all_else_is_named(save):
    """From (0, 0, 0) to (1, 1, 7) is 7.14."""
    text = XML.replace("1</cy>", "1</cy><cz>7</cz>").replace("0</cy>", "0</cy><cz>0</cz>")
    text = text.replace("<capacity>", "<cost_x_time>2</cost_x_time><skill/><capacity>")
    with pytest.warns(sdvrp.SdvrpWarning, match="<cost_x_time>.*<skill>"):
        assert sdvrp.read(save(text)).distances[0, 1] == 7


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (VRP, {"sheet": "Stores"}, "not a workbook"),
        ('{"vehicles": [], "jobs": []}', {}, "instance of a kind that sdvrp does not read"),
        ('[{"id": 1}]', {}, "instance of a kind"),
        ('{"routes": [{"visits": [{"customer": "1"}]}]}', {}, "looks like a plan"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_is_no_instance_or_no_option_for_it_is_refused(save, content, options, message):
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.read(save(content), **options)

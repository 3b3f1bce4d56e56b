"""Any input gives a problem or the package's own error, and a saved plan reads back unchanged."""

import csv
import io
import json
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sdvrp
from sdvrp.formats.bundled import FOLDER
from sdvrp.formats.reopening import reopen

pytestmark = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")

TABLE = "id,x,y,demand\ndepot,0,0,\nA,30,0,6\nB,30,40.5,5\n"
SAMPLES = [
    ("source", TABLE),
    ("source", "Name;Lat;Lon;Qty\nHub;45,1;4,8;\nA;45,2;4,9;1.200\nTotal;;;1200\n"),
    ("source", 'Type,Kiosk,GPS,Boxes\nShop,A,"45.125, 4.8",3\nDC,B,"45.250, 4.9",\n'),
    ("source", (FOLDER / "R-5.vrp").read_text()),
    (
        "source",
        "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n"
        "DEMAND_SECTION\n1 0\n2 4\n3 5\nEOF\n",
    ),
    ("source", "T\nCAPACITY\n9\nCUST NO. XCOORD.\n0 0 0 0 0 9 0\n1 1 1 4 0 9 1\n"),
    (
        "source",
        '<i><network><nodes><node id="1" type="0"><cx>0</cx><cy>0</cy></node><node id="2">'
        "<cx>1</cx><cy>1</cy></node></nodes><decimals>1</decimals></network><requests>"
        '<request node="2"><quantity>4</quantity></request></requests></i>',
    ),
    ("matrix", ",depot,A,B\ndepot,0,1,2\nA,1,0,3.5\nB,2,3,0\n"),
    ("history", "id,date,demand\nA,1,4\nA,2,6.5\nB,1,0\n"),
    ("history", "id,d1,d2\nA,4,\nB,0,3\n"),
    ("plan", "route,capacity,stop,customer,share\n1,10,1,A,1\n1,10,2,B,0.5\n"),
    ("plan", "Route #1: 1 2\nCost 3\n"),
    ("plan", '{"routes": [{"capacity": 10, "visits": [{"customer": "A", "share": 1}]}]}'),
]
TOKENS = ["", "0", "-1", "1e400", "1e-320", "9" * 15, "9" * 5000, "nan", "1,234", "1.234", "²", "٣"]
TOKENS += ['"', ",", ";", " ", "\n", "\r", "\0", "=", "#", "depot", "Total", "id", "EOF", "<", "é"]
EDITS = st.lists(
    st.tuples(st.integers(0, 999), st.sampled_from(TOKENS) | st.text(max_size=3)), max_size=3
)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=3,
)
NAMES = st.sampled_from(
    ["007", "7", "=1+1", "'=A1", "-5", "a;b", 'a "b", c', "a\nb", "Total", "#3"]
)
NAMES |= st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=6)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("properties")
    (path / "table.csv").write_text(TABLE)
    return path


def succeeds(read, *arguments, **options):
    try:
        return read(*arguments, **options) is not None
    except sdvrp.InputError as error:
        assert "\n" not in str(error)
        return False


def reads(folder, role, content):
    path, table = folder / "input", folder / "table.csv"
    path.write_bytes(content)
    if role == "plan":
        return succeeds(reopen, table, path, {"capacity": 10})
    return succeeds(sdvrp.read, **{"source": table, role: path}, capacity=10)


def test_the_samples_are_sound(folder):
    assert all(reads(folder, role, text.encode()) for role, text in SAMPLES)


@settings(max_examples=600)
@given(st.sampled_from(SAMPLES), EDITS, st.none() | st.integers(0, 300))
def test_a_damaged_file_gives_a_problem_or_our_error(folder, sample, edits, cut):
    role, text = sample
    tokens = re.findall(r"[\w.]+|\W", text)
    for position, token in edits:
        tokens[position % len(tokens)] = token
    reads(folder, role, "".join(tokens).encode()[:cut])


@given(st.sampled_from(["source", "matrix", "history", "plan"]), st.binary())
def test_any_bytes_give_our_error(folder, role, content):
    assert not reads(folder, role, content)


@settings(max_examples=300)
@given(st.data(), JSON)
def test_any_value_in_a_saved_plan_gives_a_plan_or_our_error(folder, data, value):
    saved = json.loads((Path(__file__).parent / "plans" / "plan-format-1.json").read_text())
    route = saved["routes"][0]
    part = data.draw(st.sampled_from([saved, saved["settings"], route, route["visits"][0]]))
    part[data.draw(st.sampled_from([*part, "history", "unit", "encoding", "plans"]))] = value
    (folder / "plan.json").write_text(json.dumps(saved))
    succeeds(reopen, "R-25", folder / "plan.json", {})


@given(
    st.lists(NAMES, min_size=3, max_size=3, unique=True),
    st.lists(st.floats(0, 1e3), min_size=3, max_size=3),
    st.sampled_from(",;\t"),
    st.integers(1, 9),
    st.sampled_from([".json", ".csv", ".xlsx"]),
)
def test_writing_then_reading_changes_nothing(folder, names, means, delimiter, tenths, suffix):
    rows = [
        [name, 0.5 + x, -x, mean] for x, (name, mean) in enumerate(zip(names, means, strict=True))
    ]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(
        [["id", "x", "y", "demand"], ["depot", 0, 0], *rows]
    )
    (folder / "named.csv").write_bytes(text.getvalue().encode())
    problem = sdvrp.read(folder / "named.csv", fleet="7.5:1,1200:1")
    assert problem.ids[1:] == tuple(names)
    assert problem.means[1:] * problem.unit == pytest.approx(means)
    first, second = [(2, tenths / 10), 1], [3, (2, (10 - tenths) / 10)]
    plan = sdvrp.Plan([sdvrp.Route(first, 12_000), sdvrp.Route(second, 75)])
    sdvrp.write(sdvrp.evaluate(problem, plan), folder / f"saved{suffix}")
    assert sdvrp.read_plan(folder / f"saved{suffix}", problem) == plan

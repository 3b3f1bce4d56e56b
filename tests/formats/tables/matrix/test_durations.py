"""Driving times. Every table holds 2 and 3 minutes from the depot, and 1.5 from A to B."""

import datetime

import numpy as np
import openpyxl
import pytest

import sdvrp

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")
MINUTES = np.array([[0, 2, 3], [2, 0, 1.5], [3, 1.5, 0]])
PAIRS = "from,to,km,{}\ndepot,A,7,120\ndepot,B,8,180\nA,B,9,90\n"


@pytest.fixture
def read(save):
    shops = save("id,x,y,demand\ndepot,0,0,\nA,1.2,0,2\nB,0,1,2\n", "shops.csv")
    return lambda **options: sdvrp.read(shops, capacity=9, **options)


@pytest.mark.parametrize(
    ("table", "unit"),
    [
        (",depot,A,B\ndepot,0,2,3\nA,2,0,1.5\nB,3,1.5,0\n", None),
        ("0 120 180\n120 0 90\n180 90 0\n", "s"),
        (",B,A,depot\nB,0,0.025,0.05\nA,,0,2min\ndepot,,,0\n", "h"),
        ("0:00;0:02;0:03\n0:02;0:00;0:01:30\n0:03;90s;0:00\n", None),
        (PAIRS.format("Duration (s)"), None),
        (PAIRS.format("travel_time_sec"), None),
        (PAIRS.format("seconds"), None),
        (PAIRS.format("time"), "s"),
    ],
)
def test_each_layout_and_unit(read, save, table, unit):
    path = save(table)
    matrix = path if "km" in table else None
    problem = read(durations=path, durations_unit=unit, matrix=matrix, round=True)
    assert problem.day.durations == pytest.approx(MINUTES)
    assert problem.distances[0, 1] == (7 if "km" in table else 1)


def test_cells_of_time_in_a_workbook(read, tmp_path):
    book = openpyxl.Workbook()
    for row in MINUTES:
        book.active.append([datetime.timedelta(minutes=each) for each in row])
    book.save(path := tmp_path / "times.xlsx")
    assert read(durations=path, first=1).day.durations == pytest.approx(MINUTES[:2, :2])


def test_the_flag_overrides_a_heading_and_says_so(read, save):
    path = save(PAIRS.format("minutes"))
    with pytest.warns(sdvrp.SdvrpWarning, match="'minutes' is read in s"):
        assert read(durations=path, matrix=path, durations_unit="s").day.durations[0, 1] == 2


def test_seconds_taken_for_minutes_get_a_warning(read, save):
    with pytest.warns(sdvrp.SdvrpWarning, match="--durations-unit s"):
        read(durations=save("0,900,1200\n900,0,600\n1200,600,0\n"))


def test_a_road_without_a_time_is_missing(read, save):
    with pytest.warns(sdvrp.SdvrpWarning, match="1 missing road"):
        assert read(durations=save("0,2,3\n2,0,inf\n3,1,0\n")).distances[1, 2] == np.inf

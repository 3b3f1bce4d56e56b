"""The options of a working day and of a fleet, and what a saved plan keeps of them."""

import datetime
import json

import pytest

import sdvrp
from sdvrp import Vehicle
from sdvrp.cli import main
from sdvrp.formats.reopening import reopen

pytestmark = pytest.mark.filterwarnings("error::sdvrp.SdvrpWarning")
TIMES = "0,9,9,9\n9,0,9,9\n9,9,0,9\n9,9,9,0\n"


@pytest.fixture
def saved(customers, tmp_path):
    """Saves a plan under some options, and returns a way to reopen its problem under others."""

    def save_plan(vehicle=None, **options):
        problem, path = sdvrp.read(customers, **options), tmp_path / "plan.json"
        route = {"visits": [{"customer": "A"}], "capacity": problem.capacity, "vehicle": vehicle}
        path.write_text(json.dumps({"settings": problem.read_options, "routes": [route]}))
        return lambda **given: reopen(customers, path, given).problem

    return save_plan


@pytest.mark.parametrize(
    ("given", "minutes"),
    [
        (90, 90),
        ("90", 90),
        ("90s", 1.5),
        ("45min", 45),
        ("4h", 240),
        ("7:30", 450),
        ("1h30", 90),
        (datetime.timedelta(hours=2), 120),
    ],
)
def test_a_length_of_time(given, minutes):
    day = sdvrp.read(
        "R-5", shift=given, service=given, reload_time=given, service_per_unit=given
    ).day
    assert (day.shift, day.service[1], day.reload_time, day.service_per_unit) == (minutes,) * 4


def test_a_departure():
    for given in ("2:15 PM", "14:15", 855, datetime.time(14, 15)):
        assert sdvrp.read("R-5", depart=given).day.opens[0] == 855
    with pytest.warns(sdvrp.SdvrpWarning, match="as 17:10; if you mean 10:30"):
        assert sdvrp.read("R-5", depart="1030").day.opens[0] == 1030


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shift": "a while"}, "shift must be minutes"),
        ({"shift": 0}, "shift must be a number above 0"),
        ({"service": "-5"}, "service must be a number"),
        ({"depart": "25 PM"}, "depart must be a time"),
        ({"depart": "-inf"}, "depart must be a number"),
        ({"punctuality": 90}, "at most 1"),
        ({"speed": 50, "durations": "t.csv"}, "not both"),
        ({"durations_unit": "s"}, "give --durations"),
        ({"timed": False, "shift": "4h"}, "--no-timed cannot go with --shift"),
        ({"fleet": "trucks.csv"}, "trucks.csv: cannot read"),
        ({"fleet": "70:1:-5"}, "a fixed cost must be"),
        ({"fleet": [70]}, "fleet must be"),
    ],
)
def test_a_bad_value_is_refused(options, message):
    with pytest.raises(sdvrp.InputError, match=message):
        sdvrp.read("R-5", **options)


def test_a_fleet_as_text():
    assert sdvrp.read("R-5", fleet="70:6:120:1.5, 100:2,70::30,50:0,90:").vehicles == (
        Vehicle(70, 6, 120, 1.5, "70 #1"),
        Vehicle(70, None, 30, 1, "70 #2"),
        Vehicle(90, name="90"),
        Vehicle(100, 2, name="100"),
    )


def test_two_types_may_round_to_one_capacity():
    with pytest.warns(sdvrp.SdvrpWarning, match="75 is rounded down to 70"):
        found = sdvrp.read("R-5", fleet="70:1:5,75:2:9", unit=10).vehicles
    assert found == (Vehicle(7, 1, 5, name="70 #1"), Vehicle(7, 2, 9, name="70 #2"))


def test_named_vehicles_reopen(saved):
    fleet = [Vehicle(10, 2, 0.1 + 0.2, 1.5, "van: small, old"), Vehicle(20, name="lorry")]
    assert list(saved(fleet=fleet)().vehicles) == fleet


def test_a_saved_day_reopens_and_gives_way(saved, save):
    again = saved(capacity=9, durations=save(TIMES), durations_unit="h", shift="4h", depart="6:30")
    day = again().day
    assert (day.durations[0, 1], day.shift, day.opens[0]) == (540, 240, 390)
    assert again(speed=30).day.durations[0, 1] == 60
    assert again(timed=False).day is None
    assert saved(capacity=9, speed=30)(durations=save(TIMES)).day.durations[0, 1] == 9
    assert saved(capacity=9, timed=False)(speed=30).day.durations[0, 1] == 60


def test_files_that_have_moved_are_found_and_never_overwritten(saved, save, tmp_path, capsys):
    (tmp_path / "old").mkdir()
    fleet, times = save("name,capacity\nvan,9\n", "old/vans.csv"), save(TIMES, "old/times.csv")
    again = saved(fleet=fleet, durations=times)
    for path in (fleet, times):
        path.rename(tmp_path / path.name)
    assert (again().vehicles[0].name, again().day.durations[0, 1]) == ("van", 9)
    for name in (fleet.name, times.name):
        inputs = [str(tmp_path / each) for each in ("customers.csv", "plan.json")]
        assert main(["evaluate", *inputs, "--out", str(tmp_path / name)]) == 2
        assert "this is an input" in " ".join(capsys.readouterr().err.split())

"""Against OSRM itself: the package, and its server on 127.0.0.1."""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import sdvrp
from benchmarks.roads import served, share_that_agrees
from sdvrp import InputError, Roads, SdvrpWarning
from sdvrp.formats.geography.tracks import tracks
from sdvrp.model.distances import distance_matrix
from sdvrp.roads.preparation import find_package, is_whole

pytestmark = pytest.mark.skipif(
    not find_package(), reason="needs OSRM, of the extra `maps`, and so Python 3.12 or later"
)

NODES = {"A": (7, 45), "B": (7.02, 45), "C": (7.01, 45.01), "D": (7.12, 45)}
ENDS = np.array([NODES["A"], NODES["B"], NODES["D"]])


def write_town(path, sign='k="maxheight" v="3"'):
    """From A to B is a short road with this sign, or a detour by C. A motorway leads on to D."""
    nodes = [
        f'<node id="{ord(name)}" lon="{x}" lat="{y}" version="1"/>'
        for name, (x, y) in ({"@": (6.999, 45)} | NODES).items()
    ]
    road = '<tag k="highway" v="primary"/>'
    motorway = '<tag k="highway" v="motorway"/><tag k="oneway" v="no"/><tag k="maxspeed" v="130"/>'
    ways = {"@A": road, "AB": f"{road}<tag {sign}/>", "ACB": road, "BD": motorway}
    lines = [
        f'<way id="{number}" version="1">'
        + "".join(f'<nd ref="{ord(name)}"/>' for name in names)
        + f"{tags}</way>"
        for number, (names, tags) in enumerate(ways.items(), 1)
    ]
    path.write_text(f'<osm version="0.6">{"".join(nodes + lines)}</osm>')
    return path


def crow(*names):
    return distance_matrix(np.array([NODES[name] for name in names]), geographic=True).diagonal(1)


@pytest.fixture
def town(tmp_path):
    return write_town(tmp_path / "town.osm")


def test_monaco_by_both_ways(data, kept):
    """The second server takes so little that both tables and routes go in smaller blocks."""
    folder = data / "maps"
    shops, extract = folder / "monaco-shops.csv", folder / "monaco.osm.pbf"
    plan = sdvrp.Plan([range(1, 41), range(41, 60), [60]])

    def check(**way):
        problem = sdvrp.read(shops, capacity=999, **way)
        assert share_that_agrees(problem.distances, folder) >= 0.99
        assert problem.distances.min() == 0
        result = sdvrp.evaluate(problem, plan)
        for route, track in zip(result.routes, tracks(result, problem.coordinates), strict=True):
            steps = distance_matrix(track.points, geographic=True).diagonal(1)
            legs = np.add.reduceat(steps, track.stops[:-1])
            driven = [visit.distance for visit in route.visits]
            assert legs[:-1] == approx(driven, rel=0.01, abs=0.01)
        return problem.roads.between(problem.coordinates, problem.ids).minutes

    minutes = check(map=extract)
    for limits in ((), ("--max-table-size=20", "--max-viaroute-size=9")):
        with served(next(kept.glob("*/*/graph")), *limits) as url:
            assert np.allclose(check(osrm=url), minutes, atol=0.01)
        assert np.allclose(check(osrm=url), minutes, atol=0.01)  # from the cache


@pytest.mark.parametrize(
    "sign", ["maxheight 3", "maxwidth 2.2", "maxlength 8", "maxweight 7.5", "hgv no"]
)
def test_a_truck_keeps_the_signs_and_its_speed(tmp_path, sign):
    town = write_town(tmp_path / "town.osm", 'k="{}" v="{}"'.format(*sign.split()))
    car, truck = (Roads(map=town, profile=each).between(ENDS, "ABD") for each in ("car", "truck"))
    assert car.kilometres[0, 1] == approx(crow(*"AB").sum(), rel=0.01)
    assert truck.kilometres[0, 1] == approx(crow(*"ACB").sum(), rel=0.01)
    speeds = [60 * each.kilometres[1, 2] / each.minutes[1, 2] for each in (car, truck)]
    assert speeds[0] > 100 and speeds[1] == approx(80, rel=0.02)


def test_places_off_the_roads_are_named(town):
    with pytest.warns(SdvrpWarning, match=r"'Hut' \(1.1 km\)"):
        Roads(map=town).between(np.array([NODES["A"], (7.06, 44.99)]), ["Yard", "Hut"])
    with pytest.raises(InputError, match=r"'Swapped' \(5,\d+\.\d km\)"):
        Roads(map=town).between(np.array([NODES["A"], (45, 7)]), ["Yard", "Swapped"])


def test_a_map_is_prepared_once_for_each_file_and_profile(town, kept, caplog):
    def is_prepared(points, **way):
        caplog.clear()
        with caplog.at_level("INFO", "sdvrp"):
            Roads(**way).between(points, "AB")
        return "step 2 of 2" in caplog.text

    assert is_prepared(ENDS[:2], map=town)
    assert not is_prepared(ENDS[1:], map=shutil.copy(town, town.with_name("copy.osm")))
    next(kept.rglob("*.hsgr")).write_bytes(b"cut short")
    assert is_prepared(ENDS[::2], map=town)
    own = town.with_name("own.lua")
    own.write_text('return require("car")')
    assert is_prepared(ENDS[:2], map=town, profile=own)
    assert is_prepared(ENDS[:2], map=write_town(town, 'k="name" v="High Street"'))


@pytest.mark.parametrize("content", [b"", b"<html>Not found</html>"])
def test_a_file_that_is_no_map_is_one_line(tmp_path, kept, content):
    (path := tmp_path / "town.osm.pbf").write_bytes(content)
    with pytest.raises(InputError, match=r"town.osm.pbf: OSRM cannot prepare this map: [^\n]+$"):
        Roads(map=path).between(ENDS, "ABD")
    assert [each for each in kept.rglob("*") if each.is_file()] == []


@pytest.mark.skipif(sys.platform != "linux", reason="moves the cache as Linux does")
def test_preparations_may_be_stopped_or_run_at_once(data, kept, tmp_path):
    def start(name):
        command = [sys.executable, "-m", "sdvrp", "roads", data / "maps" / "monaco-shops.csv"]
        command += ["--map", data / "maps" / "monaco.osm.pbf", "--out", tmp_path / name]
        environment = os.environ | {"XDG_CACHE_HOME": str(kept.parents[1])}
        return subprocess.Popen(
            command, env=environment, stderr=subprocess.PIPE, text=True, start_new_session=True
        )

    for ending, status in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        with start("stopped.csv") as process:
            next(line for line in process.stderr if "step 2 of 2" in line)
            os.killpg(process.pid, ending)
            assert (process.wait(), list(kept.glob("*/*/graph"))) == (status, [])
    with start("a.csv") as first, start("b.csv") as second:
        assert (first.wait(), second.wait()) == (0, 0)
    assert (tmp_path / "a.csv").read_text() == (tmp_path / "b.csv").read_text()
    assert is_whole(*kept.glob("*/*/graph"))


def test_a_plan_reopens_with_its_map_or_from_the_cache(run, town, kept):
    Path("shops.csv").write_text("id,lat,lon,demand\ndepot,45,7,0\n1,45,7.02,1\n")
    Path("plan.sol").write_text("Route #1: 1\n")
    first = run(
        "evaluate shops.csv plan.sol --capacity 9 --profile truck --out plan.json --map", town
    )
    reopen = "evaluate shops.csv plan.json --report plan.html"
    shutil.rmtree(kept)
    assert run(reopen).out == first.out
    write_town(town, 'k="name" v="High Street"')
    assert "the map has changed since" in run(reopen).err
    town.unlink()
    assert run(reopen).out == first.out
    assert len(re.findall('<path class="street"', Path("plan.html").read_text("utf-8"))) == 1
    shutil.rmtree(kept)
    assert "give --map FILE" in run(reopen).err

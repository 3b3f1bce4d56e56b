"""Asking a server, and each of its faults, on a local mock."""

import base64
import json
import pickle
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from sdvrp import InputError, Roads, SdvrpWarning
from sdvrp.roads import server
from tests.roads.grid_town import SHOPS, GridServer, metres

POINTS, NAMES = np.array(list(SHOPS.values())), list(SHOPS)


def scattered(count):
    points = (np.random.default_rng(1).uniform(0, 0.1, (count, 2)) + POINTS[0]).round(6)
    return points, list(map(str, range(count)))


def reply(status, text, **headers):
    return lambda handler: handler.send(status, text, **headers)


def stall(handler):
    handler.server.closing.wait()


def drip(handler):
    handler.send(200, "{", Content_Length=10**6)
    try:
        while not handler.server.closing.wait(0.005):
            handler.wfile.write(b" ")
    except OSError:
        pass


def test_a_large_table_is_asked_in_blocks_and_only_once(mock):
    points, names = scattered(230)
    for _ in range(2):
        kilometres, minutes = Roads(osrm=mock.url).between(points, names)
        assert np.allclose(kilometres, metres(points, points) / 1000)
        assert np.allclose(minutes, 2 * kilometres, atol=1e-3)
        assert len(mock.requests) == 3 * 3


@pytest.mark.parametrize("most", [2, 7])
def test_blocks_shrink_to_what_the_server_takes(mock, most):
    mock.most = {"table": most, "route": most}
    points, names = scattered(15)
    kilometres = Roads(osrm=mock.url).between(points, names).kilometres
    assert np.allclose(kilometres, metres(points, points) / 1000)
    legs = [leg.tolist() for leg in Roads(osrm=mock.url).legs(points)]
    assert legs == [[a, [b[0], a[1]], b] for a, b in pairwise(points.tolist())]


@pytest.mark.parametrize(
    ("fault", "tries", "said"),
    [
        (stall, None, "did not answer within 0.1 s"),
        (drip, None, "did not answer within 0.1 s"),
        (reply(429, '{"message": "Slow down"}'), 4, "429 Too Many Requests, Slow down"),
        (reply(429, "Come back tomorrow", Retry_After=86_400), 1, "Come back tomorrow"),
        (reply(200, '{"code": "Ok", "dist', Content_Length=999), 4, "broke off in the middle"),
        (reply(200, '{"code": "Ok", "dist'), 4, "broke off in the middle"),
        (lambda handler: None, 4, "cannot be reached"),
        (reply(200, "<html><title>Sign in</title>\n"), 1, "a web page, not OSRM's reply: Sign in"),
        (reply(502, "<html>\n<h1>Bad\nGateway"), 4, "502 Bad Gateway, a web page"),
        (reply(400, '{"code": "InvalidQuery", "message": "a\\nb"}'), 1, "InvalidQuery: a b"),
        (reply(400, '{"code": "TooBig"}'), 2, "refused: 400 Bad Request, TooBig"),
        (reply(400, '{"code": "NoSegment", "message": "coordinate 2"}'), 1, "that is 'Inn'"),
        (reply(200, '{"code": "Ok", "durations": [[0]]}'), 1, "lacks what was asked"),
        (reply(200, "[]"), 1, "answered 200 OK, []"),
        (lambda handler: handler.wfile.write(b"hello\r\n"), 1, "does not answer in HTTP"),
    ],
)
def test_a_fault_is_one_line_with_the_servers_reason(mock, monkeypatch, kept, fault, tries, said):
    if tries is None:
        monkeypatch.setattr(server, "TIMEOUT", 0.1)
    mock.faults = [fault] * 9
    with pytest.raises(InputError) as error:
        Roads(osrm=mock.url).between(POINTS, NAMES)
    (line,) = str(error.value).splitlines()
    assert line.startswith(f"the server {mock.url} ") and said in line
    assert tries in (None, len(mock.requests))
    assert list(kept.rglob("*.npz")) == []


def test_passing_faults_are_waited_out(mock, monkeypatch):
    waits = []
    monkeypatch.setattr(server, "time", SimpleNamespace(monotonic=lambda: 0, sleep=waits.append))
    mock.faults = [reply(503, ""), reply(429, "", Retry_After=7), reply(200, "{")]
    assert Roads(osrm=mock.url).between(POINTS, NAMES).kilometres[0] == approx([0, 4, 5, 10])
    assert waits == [0.001, 7, 0.004]


def test_places_follow_no_redirect_and_no_proxy(mock, monkeypatch):
    with GridServer() as other:
        monkeypatch.setenv("http_proxy", other.url)
        monkeypatch.setenv("no_proxy", "")
        mock.faults = [reply(302, "", Location=other.url)]
        with pytest.raises(InputError, match="a redirect, which is not followed"):
            Roads(osrm=mock.url).between(POINTS, NAMES)
    assert (len(mock.requests), other.requests) == (1, [])


def test_a_damaged_cache_is_filled_again(mock, kept):
    Roads(osrm=mock.url).between(POINTS, NAMES)
    (file,) = kept.rglob("*.npz")
    file.write_bytes(file.read_bytes()[:300])
    assert Roads(osrm=mock.url).between(POINTS, NAMES).kilometres[1, 0] == approx(4.1)


def test_secrets_are_sent_but_never_saved_or_shown(mock, run, shops, tmp_path):
    url = mock.url.replace("//", "//anna:SECRET%2F1@") + "/SECRET2?key=SECRET3"
    line = f"evaluate shops.csv first.json --capacity 9 --osrm {url} --json"
    mock.faults = [lambda handler: handler.send(403, f"No: {handler.path[:30]} key=SECRET3")]
    runs = [run(line), run(f"{line} --out plan.json --report plan.html")]
    runs.append(run(line.replace("http:", "ftp:")))
    assert [each.status for each in runs] == [2, 0, 2]
    sent = mock.requests[-1]
    assert sent.headers["Authorization"] == f"Basic {base64.b64encode(b'anna:SECRET/1').decode()}"
    assert sent.path.startswith("/SECRET2/route/") and sent.path.endswith("&key=SECRET3")
    files = [file for file in tmp_path.rglob("*") if file.is_file()]
    traces = [pickle.dumps(Roads(osrm=url)), repr((runs, files, Roads(osrm=url))).encode()]
    assert not any(b"SECRET" in each for each in (*traces, *(file.read_bytes() for file in files)))
    assert json.loads((tmp_path / "plan.json").read_text())["settings"]["osrm"] == mock.url


def test_a_server_that_fails_costs_the_shapes_and_not_the_plan(mock):
    roads = Roads(osrm=mock.url)
    mock.faults = [reply(500, "Down")] * 9
    with pytest.warns(SdvrpWarning, match="straight lines: the server .* Down") as warned:
        assert [roads.legs(POINTS[:2]), roads.legs(POINTS[1:])] == [None, None]
    assert (len(warned), len(mock.requests)) == (1, 4)


class TestWhatOsrmLetsPass:
    @pytest.fixture
    def between(self, mock):
        def spoilt(moved=(), **cells):
            def spoil(reply):
                for source, distance in zip(reply["sources"], moved, strict=False):
                    source["distance"] = distance
                for cell, value in cells.items():
                    row, column = map(NAMES.index, cell.split("_"))
                    reply["distances"][row][column] = reply["durations"][row][column] = value

            mock.spoil = spoil
            return Roads(osrm=mock.url).between(POINTS, NAMES)

        return spoilt

    def test_a_place_off_the_road(self, between):
        with pytest.warns(SdvrpWarning, match=r"there: 'Farm' \(4.9 km\), 'Inn' \(250 m\)$"):
            between(moved=[0, 249, 250, 4_900])

    def test_a_place_off_the_map(self, between):
        with pytest.raises(InputError, match=r"1 place.* any road: 'Mill' \(5,400.0 km\);"):
            between(moved=[0, 5_400_000])

    @pytest.mark.parametrize(("cell", "way"), [("Yard_Inn", "from"), ("Inn_Yard", "to")])
    def test_a_customer_who_is_cut_off(self, between, cell, way):
        with pytest.raises(InputError, match=rf"no road leads {way} the depot 'Yard' \w+ 'Inn';"):
            between(**{cell: None})

    def test_a_null_and_a_negative_figure(self, between):
        with pytest.warns(SdvrpWarning, match="1 missing road.* from 'Mill' to 'Inn'"):
            matrices = between(Mill_Inn=None, Inn_Mill=-0.3)
        assert [(each[1, 2], each[2, 1]) for each in matrices] == [(np.inf, 0)] * 2

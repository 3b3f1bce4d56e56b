"""From March's plan to April's, with the files of the manual."""

import json
import shutil
from pathlib import Path

import pytest

PLANNER = Path(__file__).parents[2] / "instances" / "planner"
FLEET = "--fleet vans.csv --limits"
ADDED = ["Hôtel Presqu'île", "Café Écully", "Boulangerie Meyzieu"]
REMOVED = ["Café Croix-Rousse", "Supérette Vénissieux"]
MARCH = """route,vehicle,customer,share
1,Van,Boulangerie Presqu'île,
1,Van,Brasserie Croix-Rousse,
1,Van,Café Croix-Rousse,
1,Van,Boulangerie Villeurbanne,0.6
1,Van,Hôtel Meyzieu,
1,Van,Cantine Meyzieu,
2,Chilled van,Supérette Presqu'île,
2,Chilled van,Supérette Croix-Rousse,
2,Chilled van,Boulangerie Villeurbanne,0.4
2,Chilled van,Épicerie Villeurbanne,
2,Chilled van,Cantine Villeurbanne,
2,Chilled van,Supérette Villeurbanne,
3,Van,Brasserie Écully,
3,Van,Boulangerie Écully,
3,Van,Brasserie Presqu'île,
3,Van,Cantine Vénissieux,
4,Chilled van,Hôtel Oullins,
4,Chilled van,Épicerie Oullins,
4,Chilled van,Brasserie Oullins,
4,Chilled van,Café Vénissieux,
4,Chilled van,Supérette Vénissieux,
"""


@pytest.fixture
def april(run):
    for name in ("march.csv", "april.csv", "vans.csv"):
        shutil.copy(PLANNER / name, name)
    Path("sheet.csv").write_text(MARCH, "utf-8")
    return lambda more: run(f"solve april.csv {FLEET} --iterations 0 {more}")


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx", "geojson", "gpx"])
def test_every_form_with_ids_gives_the_same_plan(run, april, suffix):
    saved = run(f"evaluate march.csv sheet.csv {FLEET} --json --out plan.{suffix}")
    assert run(f"evaluate march.csv plan.{suffix} {FLEET} --json").json == saved.json
    replanned = april(f"--start plan.{suffix} --json")
    assert (replanned.status, replanned.json["violations"]) == (0, [])
    assert replanned.json["routes"] == april("--start sheet.csv --json").json["routes"]
    changes = replanned.json["changes"]
    assert (changes["added"], changes["removed"]) == (ADDED, REMOVED)
    before, after = (routes_by_id(each.json) for each in (saved, replanned))
    moved = {name for name in before.keys() & after.keys() if before[name] != after[name]}
    assert set(changes["moved"]) == moved == {move["customer"] for move in changes["moves"]}
    assert len(moved) == 2  # route 2 is 1.94 over its volume, and nobody who may leave has as much


def routes_by_id(document):
    routes = {}
    for number, route in enumerate(document["routes"], 1):
        for visit in route["visits"]:
            routes.setdefault(visit["customer"], []).append(number)
    return routes


def test_evaluate_stays_strict(run, april):
    refused = run(f"evaluate april.csv sheet.csv {FLEET}")
    assert refused.status == 2
    assert "sheet.csv, row 4: there is no customer 'Café Croix-Rousse'" in refused.err


def test_a_sheets_own_labels_name_the_routes_to_keep(april):
    Path("sheet.csv").write_text(
        MARCH.replace("\n3,", "\nWest,").replace("\n2,", "\n2.0,"), "utf-8"
    )
    replanned = april("--start sheet.csv --keep west --json").json
    kept = [visit["customer"] for visit in replanned["routes"][2]["visits"]]
    assert kept == [line.split(",")[2] for line in MARCH.splitlines() if line.startswith("3,")]
    assert replanned["changes"]["renumbered"] == [{"before": "West", "after": 3}]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--start sheet.csv --keep 3,2", "route 2 cannot be kept: it carries a volume of 7.24,"),
        ("--start sheet.csv --keep 3 --keep 9", "there is no route '9' to keep"),
        ("--keep 3", "so it needs --start"),
        ("--pick 1", "so it needs --start"),
        ("--start plan.sol", "plan.sol: a .sol file holds no ids"),
        ("--start front.json", "choose one with --pick"),
        ("--start front.json --pick 2", "no customer of this plan is in april; it has 'Mill'"),
        ("--start cut.gpx", "cut.gpx: the XML is malformed or cut off"),
        ("--start empty.geojson", "empty.geojson: no feature is a stop of a route"),
    ],
)
def test_refusals_take_one_line(april, flags, message):
    plan = {"routes": [{"visits": [{"customer": "Mill"}]}]}
    Path("front.json").write_text(json.dumps({"plans": [plan, plan]}))
    Path("plan.sol").write_text("Route #1: 1 2 3\nCost 9\n")
    Path("cut.gpx").write_text("<gpx><rte>")
    Path("empty.geojson").write_text('{"type": "FeatureCollection", "features": []}')
    refused = april(flags)
    assert refused.status == 2
    assert message in refused.err.splitlines()[-1]


def test_exact_mends_its_start_too(run):
    run("solve R-5 --iterations 0 --out five.json")
    proof = run("exact R-6 --share-steps 1 --start five.json --json")
    assert (proof.json["status"], proof.json["changes"]["added"]) == ("optimal", ["6"])
    assert "ignored" not in proof.err

"""The report, in real Chromium with the network off."""

import math
import re
import shutil
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from sdvrp import InputError, Plan, Problem, Vehicle, WorkingDay, evaluate, simulate, write_report
from tests.recourse.cases import LAWS, PLAN, rectangle
from tests.report import samples

playwright = pytest.importorskip("playwright.sync_api")
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}
SCROLLING = """[...document.querySelectorAll('main *')]
    .filter(x => /auto|scroll/.test(getComputedStyle(x).overflowY)).map(x => x.className)"""
ROADLESS = Problem(
    demand=[1, 1], capacity=9, distances=[[0, 0, 0], [0, 0, math.inf], [0, 0, 0]], day=WorkingDay()
)


@pytest.fixture(scope="module")
def browser():
    installed = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    with playwright.sync_playwright() as driver:
        if not (path := installed or shutil.which(driver.chromium.executable_path)):
            pytest.skip("needs Chromium, on PATH or from `playwright install chromium`")
        yield driver.chromium.launch(executable_path=path)


@pytest.fixture
def report(browser, tmp_path):
    """Opens a report. The test fails if the page raises an error or asks for another file."""
    path, faults = tmp_path / "report.html", []

    def opened(subject, simulation=None, **device):
        write_report(subject, path, simulation=simulation)
        page = browser.new_context(offline=True, **device).new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda sent: sent.url == path.as_uri() or faults.append(sent.url))
        page.goto(path.as_uri())
        return page

    yield opened
    for context in browser.contexts:
        context.close()
    assert faults == []


def lit(page):
    """The highlighted routes in the map and in the table."""
    return [
        [part.get_attribute("data-route") for part in page.locator(selector).all()]
        for selector in (".route.lit", ".overview .lit")
    ]


def cells(page, rows):
    return page.locator(rows).evaluate_all("x => x.map(r => [...r.cells].map(c => c.innerText))")


def centre(locator):
    box = locator.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def test_everything_is_there_even_without_scripts(report):
    """The worked route has reloaded 0.08, 0.67 and 0.97 times by the end of its three stops."""
    result = samples.searched()
    days = simulate(result.problem, result, days=777)
    page = report(result, days, java_script_enabled=False)
    assert page.locator("[data-route='1'] .risk").all_inner_texts() == ["8%", "58%", "30%"]
    assert page.locator(".name tspan").all_text_contents()[:2] == ["50%", "50%"]
    text = page.inner_text("body")
    expected = [
        "50% of its order, with route 2",
        "Travel 220.00",
        "Mean 110.00",
        "777 simulated days",
    ]
    expected += [f"95th percentile {days.percentile_95:.2f}", "The search", "<mine> removal\t15"]
    assert [phrase for phrase in expected if phrase not in text] == []


def test_pointing_highlights_a_route_in_the_map_and_the_table(report):
    page = report(samples.searched())
    page.hover(".overview [data-route='2']")
    assert lit(page) == [["2"], ["2"]]
    assert page.locator(".route.partner").get_attribute("data-route") == "1"
    page.locator(".stop").first.hover()
    assert lit(page) == [["1"], ["1"]]
    page.hover("h1")
    assert lit(page) == [[], []]
    page.focus(".overview [data-route='2']")
    assert lit(page) == [["2"], ["2"]]


def test_names_stay_text(report):
    page = report(samples.awkward_result())
    assert page.locator("#route-1 .who").all_inner_texts() == samples.AWKWARD_NAMES
    labels = " ".join(page.locator(".name").all_text_contents())
    assert all(name in labels for name in samples.AWKWARD_NAMES)


def test_choosing_a_point_of_the_front_shows_that_plan(report):
    page = report(samples.front())
    imbalance = playwright.expect(page.locator("#plan > .facts .value").last)
    page.click("circle[data-plan='3']")
    imbalance.to_have_text("16.33")
    page.hover(".overview [data-route='3']")
    assert lit(page) == [["3"], ["3"]]
    page.click("text=Fairer")
    imbalance.to_have_text("0.00")
    assert page.is_disabled("text=Fairer")
    page.click("tr[data-plan='2']")
    imbalance.to_have_text("20.00")
    assert page.inner_text(".choice h2") == "Plan 2 of 4"


def test_a_large_plan_on_a_phone_and_on_paper(report):
    page = report(samples.sweep(1000, 10), **PHONE)
    names = page.locator(".name:visible")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert names.count() == 0
    page.tap(".overview [data-route='2'] .number")
    assert lit(page) == [["2"], ["2"]]
    assert 0 < names.count() <= 10
    for _ in range(3):
        page.tap("[aria-label='Zoom in']")
    assert names.count() > 900
    page.emulate_media(media="print")
    assert page.eval_on_selector(".window", "box => box.scrollHeight - box.clientHeight") <= 1


def test_a_geographic_map_has_true_proportions_and_a_true_scale(report):
    points = [(10, 60), (10.4, 60), (10, 60.05), (10, 59.95)]
    problem = Problem(demand=[1, 1, 1], capacity=9, coordinates=points, geographic=True)
    page = report(evaluate(problem, Plan([[1], [2], [3]])))
    bar = float(page.text_content(".scale + text").removesuffix(" km"))
    kilometre = page.eval_on_selector(".scale", "line => line.getBBox().width") / bar
    for customer, stop in enumerate(page.locator(".stop").all(), 1):
        pixels = math.dist(centre(stop), centre(page.locator(".depot")))
        assert pixels / kilometre == approx(problem.distances[0, customer], rel=0.01)


def test_routes_follow_the_roads_over_streets_that_a_front_holds_once(report):
    page = report(samples.front(samples.on_roads()), **PHONE)
    page.tap("tr[data-plan='4']")
    playwright.expect(page.locator("#chosen")).to_have_text("4")
    street, way_out, window = (
        page.locator(selector).first.evaluate("part => part.getBoundingClientRect().toJSON()")
        for selector in ("use[href='#streets']", ".leg.out", ".window")
    )
    assert way_out == approx(street, abs=0.5)  # both span from the depot to the corner
    assert window["top"] < street["top"] < street["bottom"] < window["bottom"]
    assert page.locator(".street").count() == 1
    assert "© OpenStreetMap contributors" in page.inner_text(".routes figcaption")
    assert page.eval_on_selector(".overview", "b => b.scrollWidth - b.clientWidth") == 0


@pytest.mark.parametrize(
    ("phone", "start"), [("Android", "geo:45.000000,7.030000"), ("iPhone", "maps://")]
)
def test_a_stop_links_to_its_place_in_a_phones_map(report, phone, start):
    page = report(evaluate(samples.on_roads(), PLAN), user_agent=phone, **PHONE)
    page.evaluate("addEventListener('click', (event) => event.preventDefault())")
    page.tap(".driver a")
    assert page.get_attribute(".driver a", "href") == f"{start}?q=45.000000,7.030000"


def test_bars_show_how_near_each_route_is_to_its_limits(report):
    problem = Problem(
        demand=[1, 1, 1],
        fleet=[Vehicle(10, max_stops=2, max_distance=100, max_loads={"<b>m³": 8})],
        coordinates=rectangle().coordinates,
        loads={"<b>m³": [1, 3, 2]},
    )
    page = report(evaluate(problem, Plan([[1, 2], [3]])), **PHONE)
    bars = page.locator(".gauges li").evaluate_all(
        "bars => bars.map(b => [b.innerText, b.className, b.style.getPropertyValue('--part')])"
    )
    assert bars == [
        ["Stops 2/2", "near", "100%"],
        ["Distance 120/100, over", "over", "100%"],
        ["<b>m³ 4/8", "", "50%"],
        ["Stops 1/2", "", "50%"],
        ["Distance 80/100", "", "80%"],
        ["<b>m³ 2/8", "", "25%"],
    ]
    assert page.eval_on_selector(".overview", "b => b.scrollWidth - b.clientWidth") == 0


@pytest.mark.parametrize(
    ("result", "phrase"),
    [
        (evaluate(rectangle(), Plan([[1, 2]])), "Customer 3 is on no route."),
        (evaluate(rectangle(LAWS["fixed"]), PLAN), "95th percentile 320.00"),
        (
            evaluate(Problem(demand=[0], capacity=1, distances=np.zeros((2, 2))), Plan([[1]])),
            "No coordinates",
        ),
        (evaluate(ROADLESS, Plan([[1, 2]])), "where there is no road"),
        (evaluate(ROADLESS, Plan([[1], [2]])), "Timeline"),
        (samples.proof(Plan([]), status="unknown", bound=0, gap=math.inf, reason="Late."), "Late."),
    ],
)
def test_plans_with_little_to_show(report, result, phrase):
    assert phrase in report(result).inner_text("body")


def test_the_timeline_is_drawn_to_the_clock(report):
    """Case C of the worked timetables: from minute 30 to 334.26, with a deadline of 350."""
    page = report(samples.timed(names=samples.AWKWARD_NAMES[1:]))
    ticks = {tick.text_content(): centre(tick)[0] for tick in page.locator("th.axis text").all()}
    hour, row = ticks["02:00"] - ticks["01:00"], page.locator(".timeline [data-route='1']")

    def minutes(selector):
        box = row.locator(selector).first.evaluate("part => part.getBoundingClientRect().toJSON()")
        return [60 + 60 * (box[side] - ticks["01:00"]) / hour for side in ("left", "right")]

    assert minutes(".driving") == approx([30, 334.26], abs=1)
    assert minutes(".service") == approx([60, 60 + 10 + 2 * 6], abs=1)
    assert minutes(".waiting") == approx([127.47, 127.47 + 8.15], abs=1)
    assert minutes(".opening line") == approx([60, 90], abs=1)
    assert minutes(".due") == approx([350, 350], abs=1)
    assert row.locator("td.late").inner_text() == "58.1%"
    assert row.locator(".opening.late").count() == 1
    assert page.locator(".vehicles bdi").all_inner_texts()[:2] == samples.AWKWARD_NAMES[1:]
    assert "Expected duration in minutes" in page.locator("h2").all_inner_texts()
    row.hover()
    assert lit(page) == [["1"], ["1"]]


def test_a_long_timeline_on_a_phone(report):
    day = WorkingDay(service=10, opens=600, closes=900, shift=300)
    page = report(samples.sweep(200, 2, day), **PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator(".timeline tbody tr").count() == 100
    assert page.locator("td.axis svg").first.bounding_box()["width"] > 170
    assert page.evaluate(SCROLLING) == []


def test_a_wrong_name_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"must end in one of \.html"):
        write_report(samples.searched(), tmp_path / "report.pdf")


def test_a_planned_return_is_no_reload(report):
    page = report(samples.away())
    assert page.locator(".timeline .home").all_inner_texts() == ["<South>", "North"]
    assert page.locator(".timeline rect.loading").count() == 1
    assert page.locator(".timeline rect.reloading").count() == 0
    assert cells(page, "#route-1 tbody tr") == [
        ["Leave <South>", "6.0", "0h00", ""],
        ["1", "Mill", "6.0", "0h30", "0%"],
        ["Load trip 2 at <South>", "8.0", "1h00", ""],
        ["2", "Inn", "8.0", "1h55", "0%"],
        ["Back at <South>", "", "2h35", ""],
    ]
    rows = [row.split() for row in page.locator(".depots tbody tr").all_inner_texts()]
    assert [(row[0], row[-2]) for row in rows] == [("<South>", "14"), ("North", "5")]


def test_it_opens_with_a_planners_figures_in_their_units(report):
    """Trips of 60, 80 and 20 km at a km a minute, with 15 minutes to load and orders of 19."""
    page = report(samples.away(distance_unit="km"))
    labels, values = (
        page.locator(f"#plan > .facts {x}").all_inner_texts() for x in ("dt", ".value")
    )
    assert dict(zip(labels, values, strict=True)) == {
        "Vehicles": "2",
        "Distance": "160.0 km",
        "Hours": "2h55",
        "Delivered": "19 units",
        "Cost": "160.00 km",
        "On time": "100%",
    }
    assert "Padding" in page.inner_text("#details")


def test_a_customer_is_found_by_name_and_its_route_is_picked_out(report):
    page = report(samples.away())
    page.fill(".find", "SCHÖ")
    assert page.locator(".matches button").all_inner_texts() == ["School: route 2, stop 1, at 0h10"]
    assert lit(page) == [["2"], ["2"]]
    assert page.locator(".timeline .lit bdi").all_inner_texts() == ["North", "School"]
    assert page.locator(".map .found title").text_content() == "School"
    page.fill(".find", "<b>")
    assert page.inner_text(".matches") == "No customer on a route has that name."
    assert lit(page) == [[], []]


@pytest.mark.parametrize("stops", [3, 25, 60])
def test_each_driver_gets_one_page(report, stops):
    def pages_after(button):
        page.evaluate("print = () => {}")
        page.click(button)
        return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4")))

    page = report(samples.sweep(3 * stops, stops, WorkingDay(service=1, opens=60, closes=9000)))
    assert pages_after("[data-print='all']") == 3
    assert pages_after("#route-2 [data-print]") == 1


@pytest.mark.parametrize("device", [{}, PHONE], ids=["desk", "phone"])
def test_no_labels_collide(report, device):
    page = report(samples.sweep(60, 12, WorkingDay(service=5)), **device)
    page.click("[aria-label='Zoom in']")
    for labels in (".name:visible", ".names > span > span", "th.axis text:visible"):
        boxes = page.locator(labels).evaluate_all("x => x.map(y => y.getBoundingClientRect())")
        assert len(boxes) > 1
        for a, b in combinations(boxes, 2):
            overlap = min(a["right"], b["right"]) - max(a["left"], b["left"])
            assert overlap < 1.5 or abs(a["top"] - b["top"]) >= 0.7 * a["height"], labels

import warnings
from itertools import combinations

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from matplotlib.text import Text
from pytest import approx

import sdvrp
from sdvrp import InputError, Plan, Problem, SdvrpWarning, evaluate
from sdvrp.model.distances import distance_matrix
from sdvrp.report.map_layout import layout
from sdvrp.report.plots.figures import save_plot
from tests.recourse.cases import PLAN, rectangle
from tests.report import samples


def drawn(plot, subject):
    ax = Figure((7, 7)).subplots()
    assert plot(subject, ax) is ax
    ax.figure.draw_without_rendering()
    return ax


def test_routes_have_direction_and_splits_have_shares():
    """East, north and west around the rectangle, and north on the second route."""
    ax = drawn(sdvrp.plot_routes, evaluate(rectangle(), Plan([[1, 2, (3, 0.3)], [(3, 0.7)]])))
    (arrows,) = (each for each in ax.collections if isinstance(each, Quiver))
    assert list(zip(arrows.U, arrows.V, strict=True)) == [(1, 0), (0, 1), (-1, 0), (0, 1)]
    assert [text.get_text() for text in ax.texts] == ["30%", "70%", "1", "2", "3"]


def test_names_stay_text():
    """Read as mathematics, the second would not even parse."""
    ids = ["depot", "Müller", r"$\frac$ & $5", "Ελένη"]
    ax = drawn(sdvrp.plot_routes, evaluate(rectangle(ids=ids), PLAN))
    assert set(ids[1:]) <= {text.get_text() for text in ax.texts}


def test_a_name_that_no_font_has_becomes_a_number():
    """U+0378 is not assigned to any letter."""
    with pytest.warns(SdvrpWarning, match="no installed font") as caught:
        ax = drawn(sdvrp.plot_routes, evaluate(rectangle(ids=["D", "A", "\u0378", "C"]), PLAN))
    assert len(caught) == 1
    assert "#2" in {text.get_text() for text in ax.texts}


def test_labels_do_not_cover_each_other():
    problem = sdvrp.read("C1-50")
    ax = drawn(sdvrp.plot_routes, evaluate(problem, Plan([c] for c in problem.customers)))
    boxes = [Text.get_window_extent(text).padded(-1.5) for text in ax.texts]
    assert len(boxes) >= 45
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_a_geographic_map_has_true_proportions_across_the_date_line():
    """At 60° north, two degrees east are as far as one degree north."""
    points = [(179, 60), (-179, 60), (179, 60.5), (179, 59.5)]
    problem = Problem(demand=[1, 1, 1], capacity=9, coordinates=points, geographic=True)
    ax = drawn(sdvrp.plot_routes, evaluate(problem, PLAN))
    depot, east, north, south = ax.transData.transform(layout(problem).points)
    assert east - depot == approx((north - south)[::-1], rel=0.01)


@pytest.mark.parametrize("size", [1, 2, 500])
def test_places_are_recovered_from_distances_alone(size):
    distances = distance_matrix(np.random.default_rng(1).uniform(0, 99, (size + 1, 2)))
    places = layout(Problem(demand=[1] * size, capacity=9, distances=distances))
    assert places.axis_names is None
    assert np.allclose(distance_matrix(places.points), distances, atol=1e-6)


def test_routes_follow_the_roads_over_the_streets():
    ax = sdvrp.plot_routes(evaluate(samples.on_roads(), Plan([[1, 2, 3]])), Figure().subplots())
    streets, way_out, *_ = sorted(ax.collections, key=lambda each: each.zorder)
    corner = samples.Detours.CORNER
    assert np.allclose(way_out.get_segments(), [[(7, 45), corner, (7.03, 45)]])
    assert np.allclose(streets.get_segments()[0][[0, -1]], [(7, 45), corner])
    assert "© OpenStreetMap contributors" in [text.get_text() for text in ax.texts]


def test_the_front_marks_its_knee():
    front = samples.front()
    _, points, knee = drawn(sdvrp.plot_front, front).lines
    assert points.get_xydata().tolist() == [[plan.cost, plan.imbalance] for plan in front]
    assert knee.get_xydata().tolist() == [points.get_xydata()[front.knee].tolist()]


def test_the_search_shows_the_current_and_the_best_plan():
    current, best = drawn(sdvrp.plot_search, samples.searched()).lines
    assert (current.get_ydata()[-1], best.get_ydata()[-1], best.get_xdata()[-1]) == (396, 386, 40)
    with pytest.raises(InputError, match="only a result of `solve`"):
        sdvrp.plot_search(evaluate(rectangle(), PLAN))


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.svg", b"<?xml")])
def test_the_suffix_chooses_the_format(tmp_path, name, start):
    save_plot(samples.front(), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    with pytest.raises(InputError, match="must end in one of"):
        save_plot(samples.front(), tmp_path / "a.doc")


@pytest.mark.parametrize("routes", [[], [[1]]])
def test_a_map_with_no_extent_is_drawn_without_complaint(routes):
    problem = Problem(demand=[1], capacity=9, distances=np.zeros((2, 2)))
    with warnings.catch_warnings(action="error"):
        ax = drawn(sdvrp.plot_routes, evaluate(problem, Plan(routes)))
    assert "No coordinates" in ax.get_xlabel()


def test_depots_are_named_and_trips_numbered():
    ax = drawn(sdvrp.plot_routes, samples.away())
    assert {"<South>", "North", "1.1", "1.2"} <= {text.get_text() for text in ax.texts}
    ways_out = [leg.tolist() for leg in ax.collections[0].get_segments()]
    assert ways_out == [[[0, 0], [30, 0]], [[0, 0], [0, 40]], [[30, 50], [30, 40]]]

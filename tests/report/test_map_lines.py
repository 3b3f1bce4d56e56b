from types import SimpleNamespace

import numpy as np
from pytest import approx

from sdvrp.formats.geography.tracks import Track
from sdvrp.model.travel import Lines
from sdvrp.report import map_lines


def test_a_spot_lies_on_the_road_and_heads_along_it():
    """The first leg is 2 east and then 6 north, and the second goes nowhere."""
    track = Track(np.array([(0, 0), (2, 0), (2, 3), (2, 3), (0, 3.0)]), np.array([0, 2, 3, 4]))
    points, headings, lengths = map_lines.along(track, 0.5, (1, 2))
    assert points.tolist() == [[2, 1], [2, 3], [1, 3]]
    assert headings.tolist() == [[0, 1], [0, 0], [-1, 0]]
    assert lengths.tolist() == [8, 0, 2]


def test_a_large_region_loses_its_small_streets_and_needless_points():
    maze = np.random.default_rng(1).random((200_000, 2))
    straight = np.linspace((0, 0), (1, 1), 200_000)
    halves = np.arange(200_000) // 100_000
    found = {"lane": Lines(maze, halves), "main": Lines(straight, halves)}
    problem = SimpleNamespace(roads=SimpleNamespace(streets=lambda *_: found))
    ((kind, kept),) = map_lines.streets(problem, np.zeros(2), np.ones(2)).items()
    ends = np.unique(np.column_stack([kept.lines, kept.points[:, 0]]), axis=0)
    assert kind == "main" and ends[:, 1] == approx([0, 0.5, 0.5, 1], abs=1e-4)

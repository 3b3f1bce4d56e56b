import pytest

from sdvrp.mip.generation import memory, node


@pytest.fixture
def hard_way(monkeypatch):
    """Small problems then need what large ones do: routes with cycles, cuts and branches."""
    monkeypatch.setattr(node, "_MOST_PARTIALS", 1)
    monkeypatch.setattr(node, "_MOST_PARTIALS_WITH_SPLITS", 30)
    monkeypatch.setattr(memory, "_FIRST_NEIGHBOURS", 2)

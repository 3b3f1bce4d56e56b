from types import SimpleNamespace

import pytest

from sdvrp.roads import cache, server
from tests.cli.conftest import run  # noqa: F401
from tests.roads.grid_town import GridServer, write_shops


@pytest.fixture(autouse=True)
def kept(tmp_path, monkeypatch):
    """An empty cache of roads, in place of the user's. That of the kernels stays."""
    folders = SimpleNamespace(user_cache_path=lambda name: tmp_path / "cache" / name)
    monkeypatch.setattr(cache, "platformdirs", folders)
    return tmp_path / "cache" / "sdvrp" / "roads"


@pytest.fixture
def mock(monkeypatch):
    monkeypatch.setattr(server, "WAITS", (0.001, 0.002, 0.004))
    with GridServer() as town:
        yield town


@pytest.fixture
def shops(tmp_path):
    return write_shops(tmp_path)

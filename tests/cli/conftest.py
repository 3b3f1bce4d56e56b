import json
from typing import NamedTuple

import pytest

from sdvrp.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    """Runs a command line in a scratch folder, and catches what compiled libraries print too."""
    monkeypatch.chdir(tmp_path)

    def run(line, *paths):
        status = main([*line.split(), *map(str, paths)])
        out, err = capfd.readouterr()
        return Run(status, out, err.replace("Compiling. Later runs start at once.\n", ""))

    return run

"""The cache is out of date as soon as anything that went into a kernel has changed."""

import inspect
import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numba
import pytest

import sdvrp
from sdvrp.support.compiled.digest import source_digest

PACKAGE = Path(sdvrp.__file__).parent
digest = source_digest.__wrapped__


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(PACKAGE, tmp_path / "sdvrp", ignore=shutil.ignore_patterns("*.nb?"))


def is_noticed(package, name):
    before, file = digest(package), package / name
    file.write_bytes(file.read_bytes() + b"\n")
    return digest(package) != before


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_every_file_with_compiled_code_counts(copy):
    from sdvrp.support.compiled.numba_internals import Kernel

    for solver in ("sdvrp.alns.front_search", "sdvrp.mip.solver"):
        import_module(solver)
    files = {Path(inspect.getfile(each.py_func)) for each in Kernel.by_name.values()}
    names = {file.relative_to(PACKAGE) for file in files if file.is_relative_to(PACKAGE)}
    assert Path("model/fleet.py") in names
    assert [name for name in names if not is_noticed(copy, name)] == []


def test_a_constant_counts_however_it_is_imported_and_an_unrelated_file_does_not(tmp_path):
    sources = {
        "hot.py": "from sdvrp.support.compiled import kernel\nfrom sdvrp.data import (\n tax,\n)",
        "data/__init__.py": "from sdvrp.data.rates import RATE",
        "data/rates.py": "RATE = 2",
        "data/tax.py": "import sdvrp.deep",
        "deep.py": "VAT = 0.2",
        "data/words.py": "from sdvrp.hot import price",
    }
    (tmp_path / "data").mkdir()
    for name, text in sources.items():
        (tmp_path / name).write_text(f'"""A module."""\n{text}\n')
    assert [name for name in sources if not is_noticed(tmp_path, name)] == ["data/words.py"]


def test_the_search_prices_by_an_edited_formula(copy):
    def price():
        script = (
            "from sdvrp.alns.draft.judging.vehicle_choice import route_cost\n"
            "print(route_cost(100.0, 2.0, 30.0))"
        )
        places = {"PYTHONPATH": str(copy.parent), "NUMBA_CACHE_DIR": str(copy.parent / "cache")}
        return float(
            subprocess.check_output([sys.executable, "-c", script], env=os.environ | places)
        )

    assert price() == 160
    formula = copy / "model" / "fleet.py"
    formula.write_bytes(formula.read_bytes().replace(b"return fixed_cost +", b"return"))
    assert price() == 60

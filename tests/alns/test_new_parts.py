"""A new operator or rule needs no edit beyond its own code and one entry in a list."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize("is_compiled", [False, pytest.param(True, marks=pytest.mark.sweep)])
def test_toy_parts(is_compiled, tmp_path):
    """With a cache of their own, since the digest covers only the package."""
    toys = Path(__file__).with_name("toy_parts.py")
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", str(toys)],
        env=os.environ
        | {"NUMBA_DISABLE_JIT": str(int(not is_compiled)), "NUMBA_CACHE_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout

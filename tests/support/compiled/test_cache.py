"""Each `kernel(triple)` starts with nothing in memory, as in a new process."""

import errno
import os
import shutil
from pathlib import Path

import numba
import pytest

from sdvrp.support.compiled import kernel
from sdvrp.support.compiled.numba_internals import cache_on_disk

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")


def triple(number):
    return 3 * number


def run():
    """Whether the kernel came from the cache. Either way it gives the right answer."""
    compiled = kernel(triple)
    assert compiled(14) == 42
    return bool(compiled.for_python.stats.cache_hits)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The cache. The kernel's source, and so its `__pycache__`, lies beside it."""
    source = shutil.copy(__file__, tmp_path)
    monkeypatch.setattr(triple, "__code__", triple.__code__.replace(co_filename=str(source)))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "garbage": lambda content: content[::-1],
    "zeros within": lambda content: content[:200] + bytes(40) + content[240:],
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_is_compiled_again_and_mended(folder, suffix, damage):
    run()
    (file,) = folder.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [run(), run()] == [False, True]


def test_the_code_for_other_types_is_never_taken(folder):
    run()
    kernel(triple)(0.5)
    for_integers, for_floats = sorted(folder.rglob("*.nbc"))
    shutil.copy(for_floats, for_integers)
    assert not run()


def test_with_nowhere_to_write_it_compiles_each_time(folder):
    """A file in a folder's place stops even a user who may write anywhere."""
    folder.touch()
    folder.with_name("__pycache__").touch()
    assert [run(), run()] == [False, False]


def test_a_full_disk_does_not_stop_the_run(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    assert [run(), run()] == [False, False]


def test_a_folder_lost_after_import_does_not_stop_the_run(folder):
    compiled = kernel(triple).for_python
    shutil.rmtree(folder)
    folder.touch()
    assert compiled(14) == 42


def test_with_no_home_the_cache_is_beside_the_source(tmp_path, monkeypatch):
    def unknown(user):
        raise KeyError(user)

    monkeypatch.setattr(pytest.importorskip("pwd"), "getpwuid", unknown)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)
    assert [run(), run()] == [False, True]
    shutil.rmtree("__pycache__")
    Path("__pycache__").touch()
    assert not run()
    assert not Path("~").exists()


def test_beside_the_source_too_a_change_in_a_called_kernel_is_noticed(folder):
    def is_cached(digest):
        compiled = numba.njit(triple)
        cache_on_disk(compiled, digest)
        compiled(14)
        return bool(compiled.stats.cache_hits)

    folder.touch()
    assert [is_cached("old"), is_cached("old"), is_cached("new")] == [False, True, False]

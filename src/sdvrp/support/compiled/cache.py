"""Compiled kernels on disk. Whatever goes wrong with the cache, the kernel is compiled again.

numba's own cache raises if a file is damaged or cannot be written, and has no setting against that.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core import caching, serialize


def cache_on_disk(dispatcher: Any, digest: str) -> None:
    """Keep a kernel's machine code, for as long as its sources have this digest."""
    users_choice = numba.config.CACHE_DIR
    root = users_choice or _users_cache_folder()
    numba.config.CACHE_DIR = root and str(Path(root, digest))
    try:
        with suppress(RuntimeError):  # nowhere to write, so compile on each run
            dispatcher._cache = _Cache(dispatcher.py_func, digest)
    finally:
        numba.config.CACHE_DIR = users_choice


def _users_cache_folder() -> str:
    """Empty if there is no home folder: platformdirs then raises, or leaves `~` as it is."""
    with suppress(RuntimeError, KeyError, OSError):
        if Path(folder := platformdirs.user_cache_dir("sdvrp")).is_absolute():
            return folder
    return ""


class _Places(caching.CompileResultCacheImpl):  # type: ignore[misc]
    # The chosen folder, or else `__pycache__`. numba's third choice could make a folder named `~`.
    _locator_classes = caching.CompileResultCacheImpl._locator_classes[:2]


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _Places

    def __init__(self, function: Callable[..., Any], digest: str) -> None:
        super().__init__(function)
        stamp = digest, self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


class _CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """Machine code with a checksum, since damaged code would load and then crash."""

    def save(self, key: object, code: object) -> None:
        # The index is written first, so after a failure it may point to another entry's file.
        entry = serialize.dumps((self._source_stamp, key, code))
        super().save(key, (hashlib.sha256(entry).digest(), entry))

    def load(self, key: object) -> object:
        with suppress(Exception):  # unpickling damaged bytes can raise anything
            checksum, entry = super().load(key)
            if checksum == hashlib.sha256(entry).digest():
                *saved_for, code = pickle.loads(entry)
                return code if saved_for == [self._source_stamp, key] else None
        return None

    def _load_index(self) -> object:
        with suppress(Exception):
            return super()._load_index()
        return {}

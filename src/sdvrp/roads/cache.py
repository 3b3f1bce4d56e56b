"""Answers that are kept in the user's cache folder, so that a second run asks nothing."""

import atexit
import hashlib
import os
import secrets
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import platformdirs

from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError
from sdvrp.support.messages import warn

DIGEST = "[0-9a-f]{16}"


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def digest_of_file(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:16]
    except OSError as error:
        raise InputError(f"{path}: cannot read: {(error.strerror or 'failed').lower()}") from None


def cache_folder() -> Path:
    """Only the user may look into it, since it tells where the customers are."""
    with suppress(RuntimeError, KeyError, OSError):  # there may be no home folder
        if (folder := platformdirs.user_cache_path("sdvrp") / "roads").is_absolute():
            folder.mkdir(0o700, parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return _folder_for_this_run()


@cache
def _folder_for_this_run() -> Path:
    warn("the user's cache folder cannot be written, so roads are kept for this run only")
    folder = tempfile.mkdtemp(prefix="sdvrp-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def kept(path: Path, make: Callable[[], Sequence[Floats]]) -> Sequence[Floats]:
    """The arrays in this file. If it is missing or damaged, they are made, and saved whole."""
    with suppress(OSError, ValueError, EOFError, zipfile.BadZipFile), path.open("rb") as file:
        return list(np.load(file).values())
    arrays, draft = make(), path.with_name(f"draft-{secrets.token_hex(6)}.npz")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        np.savez(draft, *arrays)
        draft.replace(path)
    except OSError as error:
        warn(f"{path.parent}: cannot keep the roads for the next run: {error.strerror}")
    finally:
        with suppress(OSError):
            draft.unlink()
    return arrays

"""Reading a file within a size limit, and writing one whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sdvrp.support.errors import InputError

PathLike = str | os.PathLike[str]

MAX_FILE_BYTES = 250_000_000


def exists(path: PathLike) -> bool:
    return os.path.exists(path)  # noqa: PTH110 (Path.exists raises on a name that is too long)


def split_sheet(path: PathLike) -> tuple[Path, str | None]:
    """The file and the sheet of `book.xlsx#Sheet`. A file of that very name comes first."""
    path = Path(path)
    if not exists(path):
        for cut in range(len(path.name) - 1, 0, -1):
            if path.name[cut] == "#" and exists(file := path.parent / path.name[:cut]):
                return file, path.name[cut + 1 :]
    return path, None


def without_sheet(path: PathLike) -> Path:
    return split_sheet(path)[0]


def read_bytes(path: Path) -> bytes:
    with _explained(path, "read"):
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        require_within_size(path, path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)  # a pipe states no size
    require_within_size(path, len(content))
    return content


def require_within_size(path: Path, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{path}: the file holds more than the limit of {MAX_FILE_BYTES:,} bytes")


def require_writable(
    path: PathLike, suffixes: Collection[str] = (), *, keep: Iterable[PathLike | None] = ()
) -> None:
    """Refuse a path that cannot be written, or is one to `keep`, before any work is done for it."""
    path = Path(path)
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in one of {', '.join(suffixes)}")
    with _explained(path, "write"):
        _new_draft(path).unlink()
        inputs = (without_sheet(kept) for kept in keep if kept)
        if path.exists() and any(exists(kept) and path.samefile(kept) for kept in inputs):
            raise InputError(f"{path}: this is an input, which saving would overwrite")


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Replace the file with `content`, text as UTF-8, or leave it as it was."""
    path = Path(path)
    with _explained(path, "write"):
        draft = _new_draft(path)
        try:
            with draft.open("wb") as file:
                file.write(
                    content.encode(errors="replace") if isinstance(content, str) else content
                )
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path.resolve())
        finally:
            draft.unlink(missing_ok=True)


def make_folder(path: Path) -> None:
    with _explained(path, "make this folder"):
        path.mkdir(parents=True, exist_ok=True)


def _new_draft(path: Path) -> Path:
    """An empty file in the same folder, since only there is renaming atomic."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: cannot write here, as it is a folder or a device")
    if not path.parent.is_dir():
        raise InputError(f"{path}: cannot write, as the folder {path.parent} does not exist")
    if path.exists():
        path.open("ab").close()  # read-only, or locked by a spreadsheet program
    draft = path.resolve().with_name(f".sdvrp-{secrets.token_hex(6)}.tmp")
    draft.touch(exist_ok=False)
    return draft


@contextmanager
def _explained(path: Path, verb: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot {verb}: {(error.strerror or 'failed').lower()}") from None

"""The cases that ship with the package, and finding an instance by name."""

from pathlib import Path

from sdvrp.formats.files import PathLike, exists, without_sheet
from sdvrp.support.errors import InputError

_PACKAGE = Path(__file__).parents[1]
_IN_WHEEL, _IN_CHECKOUT = _PACKAGE / "instances", _PACKAGE.parents[1] / "instances"
FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT


def bundled_cases() -> dict[str, Path]:
    return {path.stem: path for path in sorted(FOLDER.glob("*.vrp"))}


def locate(source: PathLike) -> Path:
    """The path itself if something is there, or else the bundled case of that name."""
    path = Path(source)
    if exists(without_sheet(path)) or len(path.parts) != 1:
        return path
    for name, case in bundled_cases().items():
        if path.name.casefold() in (name.casefold(), case.name.casefold()):
            return case
    raise InputError(
        f"{path}: no such file, and no such bundled case: {', '.join(bundled_cases())}"
    )

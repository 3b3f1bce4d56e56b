"""The planner's case that ships with the package, as a start for one's own."""

from pathlib import Path

from sdvrp.formats.bundled import FOLDER
from sdvrp.formats.files import exists, make_folder, write_whole
from sdvrp.support.errors import InputError

_FILES = ("case.toml", "shops.csv", "orders.csv")


def write_example(folder: Path) -> list[Path]:
    """The case, and then its tables."""
    copies = [folder / name for name in _FILES]
    for taken in filter(exists, copies):
        raise InputError(f"{taken}: this file is there already, so give another folder")
    make_folder(folder)
    for copy in copies:
        write_whole(copy, (FOLDER / "example" / copy.name).read_bytes())
    return copies

"""The tables that go with an instance: a matrix, a history, a depot or a fleet."""

from pathlib import Path

from sdvrp.formats.benchmarks.vrplib import is_vrplib, read_scenarios
from sdvrp.formats.files import PathLike, exists
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables.sheets import Contents, Sheet, candidates, open_file
from sdvrp.formats.tables.worksheet import StoredNumber
from sdvrp.formats.text import looks_like_json
from sdvrp.support.errors import InputError


def open_tables(path: Path, options: ReadOptions, *, scenarios: bool = True) -> list[Sheet]:
    """The ways to see a file as a table. A VRPLIB file's table is its demand scenarios."""
    contents = open_file(path, options.encoding)
    if scenarios and isinstance(contents, str) and is_vrplib(contents):
        return [_as_history(path, read_scenarios(path, contents))]
    return as_tables(path, contents)


def as_tables(path: Path, contents: Contents) -> list[Sheet]:
    if isinstance(contents, str) and looks_like_json(contents):
        raise InputError(f"{path}: this is JSON, but a table goes here, as CSV or .xlsx")
    return candidates(path, contents)


def is_pipe(path: PathLike) -> bool:
    """Such a file can be read only once."""
    return exists(path) and not Path(path).is_file()


def _as_history(path: Path, demands: dict[str, list[float]]) -> Sheet:
    days = len(next(iter(demands.values())))
    rows = [["id", *(f"day {day + 1}" for day in range(days))]]
    rows += [[name, *map(StoredNumber, values)] for name, values in demands.items()]
    return Sheet(str(path), None, lambda: enumerate(rows, 1))

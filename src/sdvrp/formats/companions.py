"""The tables that go with an instance: a matrix, a history or a depot."""

from pathlib import Path

from sdvrp.formats.options import ReadOptions
from sdvrp.formats.sheets import Sheet, candidates, open_file


def open_tables(path: Path, options: ReadOptions) -> list[Sheet]:
    return candidates(path, open_file(path, options.encoding))

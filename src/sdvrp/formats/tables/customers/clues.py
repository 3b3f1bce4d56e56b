"""What a history or a matrix tells of the customers' table: the ids in use, and who orders."""

import warnings
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from sdvrp.formats.files import PathLike, exists
from sdvrp.formats.ids import loose
from sdvrp.formats.options.read_options import ReadOptions, named_files
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.companions import open_tables
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.tables.times.headings import ROLES as TIME_ROLES
from sdvrp.formats.text import quoted
from sdvrp.support.errors import InputError, SdvrpWarning

_COLUMNS: tuple[str, ...] = (
    "id",
    "name",
    "type",
    "x",
    "y",
    "lat",
    "lon",
    "demand",
    "date",
    "from",
    "to",
)
_COLUMNS += ("distance", "duration", *TIME_ROLES, *headers.FLEET_ROLES)
_LABELS = 8  # ids stand within so many columns of the left edge, or rows of the top
_CELLS_OF_A_MATRIX = 100_000

Grid = Sequence[Sequence[str]]


class _List(NamedTuple):
    keys: set[str]
    grid: Grid
    at: int
    is_row: bool


class Clues:
    """Opens a file only when asked, and leaves its faults for its own reader to tell."""

    def __init__(self, options: ReadOptions, own: Sheet) -> None:
        self._options, self._own = options, own
        self._matrix = options.matrix or options.durations
        self._loose = lru_cache(maxsize=None)(loose)
        self.source = "history" if options.history else "matrix" if self._matrix else None

    def known(self, ids: Collection[str]) -> int:
        """How many of these ids the history lists, or else the matrix."""
        keys = set(map(self._loose, ids))
        return max((len(keys & each.keys) for each in self._lists), default=0)

    def orders(self, ids: Sequence[str]) -> list[bool | None] | None:
        """Whether each ever ordered, with None for no record. None if no history can tell."""
        keys = [self._loose(name) for name in ids]
        found = self._list_of(set(keys)) if self._options.history else None
        if found is None:
            return None
        grid = list(zip_longest(*found.grid, fillvalue="")) if found.is_row else found.grid
        rows = [(self._loose(row[found.at]), row) for row in grid if found.at < len(row)]
        wanted = set(keys)
        start = next(number for number, (key, _) in enumerate(rows) if key in wanted)
        header = Row("", 0, list(rows[max(start - 1, 0)][1]))
        columns = _quantities(headers.with_headings(header, self._options.headings), found.at)
        ordered: dict[str, bool] = {}
        for key, row in rows[start:]:
            if not ordered.get(key):
                ordered[key] = any(is_positive(row[c]) for c in columns if c < len(row))
        return [ordered.get(key) for key in keys]

    def _list_of(self, keys: set[str]) -> _List | None:
        """The history's list of these ids. A matrix in the same workbook lists them both ways."""
        lists = [each for each in self._lists if 2 * len(keys & each.keys) >= len(keys)]

        def fit(each: _List) -> tuple[bool, float]:
            is_matrix = any(keys <= set(map(self._loose, row)) for row in each.grid[:_LABELS])
            return not is_matrix, len(keys & each.keys) / len(keys | each.keys)

        return max(lists, key=fit, default=None)

    @cached_property
    def _lists(self) -> list[_List]:
        """The rows and columns that may hold ids. Numbers need a heading, or the first column."""
        lists = []
        for grid in self._grids():
            top = [Row("", 0, list(row)) for row in grid[:_LABELS]]
            top = [headers.with_headings(row, self._options.headings) for row in top]
            headed = {0}.union(*(headers.columns_of(row, "id") for row in top))
            for at in sorted(headed.union(range(_LABELS))):
                column = {row[at] for row in grid if at < len(row)}
                if at in headed or _are_words(column):
                    lists.append(_List(set(map(self._loose, column)), grid, at, is_row=False))
                if at < len(top) and _are_words(set(grid[at])):
                    lists.append(_List(set(map(self._loose, grid[at])), grid, at, is_row=True))
        return lists

    def _grids(self) -> list[Grid]:
        grids: list[Grid] = []
        for sheet in _peek(self._options.history or self._matrix, self._options):
            with suppress(InputError):
                width = max((len(row.cells) for row in sheet.top()), default=0)
                if width < 2 or (sheet.source == self._own.source and not sheet.delimiter):
                    continue
                most = None if self._options.history else _CELLS_OF_A_MATRIX // width + _LABELS
                grids.append([row.cells for row in islice(sheet.rows(), most)])
                if sheet.delimiter:
                    break
        return grids


def is_positive(cell: str) -> bool:
    """Whether a quantity is above zero, whatever its decimal mark."""
    return not any(map(str.isalpha, cell)) and any(digit in cell for digit in "123456789")


def require_headings(path: Path, sheets: Sequence[Sheet], options: ReadOptions) -> None:
    """Each part of `--columns` names a column, and a heading that one of the tables has."""
    for role, heading in options.headings.items():
        if role not in _COLUMNS:
            raise InputError(
                f"--columns: there is no column {quoted(role)}; choose from {', '.join(_COLUMNS)}"
            )
        others = named_files(vars(options)).values()
        if not _has(sheets, heading) and not any(
            _is_pipe(other) or _has(_peek(other, options), heading) for other in others
        ):
            raise InputError(f"{path}: --columns names {quoted(heading)}, which heads no column")


def _has(sheets: Sequence[Sheet], heading: str) -> bool:
    for sheet in sheets:
        with suppress(InputError):
            if any(headers.find_heading(row, heading) is not None for row in sheet.top()):
                return True
    return False


def _are_words(cells: set[str]) -> bool:
    return 2 * sum(any(map(str.isalpha, cell)) for cell in cells) > len(cells)


def _quantities(header: Row, label: int) -> list[int]:
    if headers.roles_in(header, ["date"]) and (demand := headers.columns_of(header, "demand")):
        return demand[:1]
    roles = ("id", "kind", "x", "y", "lat", "lon")
    others = {column for role in roles for column in headers.columns_of(header, role)}
    return [column for column in range(label + 1, len(header.cells)) if column not in others]


def _peek(path: PathLike | None, options: ReadOptions) -> list[Sheet]:
    if path is not None and not _is_pipe(path):
        with suppress(InputError), warnings.catch_warnings(action="ignore", category=SdvrpWarning):
            return open_tables(Path(path), options)
    return []


def _is_pipe(path: PathLike | None) -> bool:
    """Such a file can be read only once."""
    return path is not None and exists(path) and not Path(path).is_file()

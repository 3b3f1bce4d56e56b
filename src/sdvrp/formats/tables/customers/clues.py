"""What a history or a matrix tells of the customers' table: the ids in use, and who orders."""

import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, lru_cache
from itertools import islice
from pathlib import Path

from sdvrp.formats.files import PathLike
from sdvrp.formats.ids import loose
from sdvrp.formats.options.read_options import ReadOptions, named_files
from sdvrp.formats.tables import headers, trade_words
from sdvrp.formats.tables.companions import is_pipe, open_tables
from sdvrp.formats.tables.history.buyers import who_orders
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.tables.times.headings import ROLES as TIME_ROLES
from sdvrp.formats.text import quoted
from sdvrp.support.errors import InputError, SdvrpWarning

_OF_PLACES = ("id", "name", "type", *headers.FIGURES, "date")
_OF_PAIRS = ("from", "to", "distance", "duration")
_OF_LIMITS = ("vehicles", "skills", "max_stops", "max_distance", "shift", "trips", "depot")
_COLUMNS = (*_OF_PLACES, *_OF_PAIRS, *TIME_ROLES, *headers.FLEET_ROLES, *_OF_LIMITS)
_LABELS = 8  # ids stand within so many columns of the left edge, or rows of the top
_CELLS_OF_A_MATRIX = 100_000
_ROWS_OF_A_HISTORY = 20_000

Grid = Sequence[Sequence[str]]


class Clues:
    """Opens a file only when asked, and leaves its faults for its own reader to tell."""

    def __init__(self, options: ReadOptions, own: Sheet, header: Row) -> None:
        self._options, self._own, self._header = options, own, header
        self._matrix = options.matrix or options.durations
        self._loose = lru_cache(maxsize=None)(loose)
        self.source = "history" if options.history else "matrix" if self._matrix else None

    def known(self, ids: Collection[str]) -> int:
        """How many of these ids the history lists, or else the matrix."""
        keys = set(map(self._loose, ids))
        return max((len(keys & each) for each in self._lists), default=0)

    def are_all_it_lists(self, ids: Collection[str]) -> bool:
        """Whether these make up most of some list, which may be far shorter than the table."""
        keys = set(map(self._loose, ids))
        return any(len(keys & each) > max(2 * len(each) // 3, 2) for each in self._lists)

    def orders(self, ids: Sequence[str]) -> list[bool | None]:
        """Whether each ever ordered, with None for no record. Empty if no history can tell."""
        if self._options.history and self._sheets:
            with _quietly():
                path = Path(self._options.history)
                return who_orders(path, self._sheets, ids, self._options.headings)
        return []

    def is_like_the_history(self) -> bool:
        """Whether the history is this very table, or another with the same header."""
        if not self._options.history:
            return False
        is_one_of_several = len({sheet.source for sheet in self._sheets}) > 1
        if is_one_of_several and not _lists_orders(self._header):
            return False
        if any(sheet.source == self._own.source for sheet in self._sheets):
            return True  # without parsing a workbook again
        for sheet in self._sheets:
            with _quietly():
                if any(row.cells == self._header.cells for row in sheet.top()):
                    return True
        return False

    @cached_property
    def _sheets(self) -> list[Sheet]:
        return _peek(self._options.history or self._matrix, self._options)

    @cached_property
    def _lists(self) -> list[set[str]]:
        """The rows and columns that may hold ids. Numbers need a heading, or the first column."""
        lists = []
        for grid in self._grids():
            top = [Row("", 0, list(row)) for row in grid[:_LABELS]]
            top = [headers.with_headings(row, self._options.headings) for row in top]
            headed = set().union(*map(self._headed_like_ids, top))
            if not any(headers.is_of_a_line(row.cell(0)) for row in top if any(row.cells[1:])):
                headed.add(0)
            for at in sorted(headed.union(range(_LABELS))):
                column = {row[at] for row in grid if at < len(row)}
                row = set(grid[at]) if at < len(top) else set()
                lists += [column] if at in headed or are_words(column) else []
                lists += [row] if are_words(row) else []
        return [set(map(self._loose, cells)) - {""} for cells in lists]

    def _headed_like_ids(self, row: Row) -> set[int]:
        """Also "Site No", and any heading that the customers' table has too."""
        named = headers.columns_of(row, "id")
        shared = set(map(headers.key, self._header.cells)) - {""}
        others = {column for role in headers.FIGURES for column in headers.columns_of(row, role)}
        return {
            column
            for column, heading in enumerate(row.cells)
            if column not in others
            if headers.key(heading) in shared
            or (not headers.is_of_a_line(heading) and (column in named or _is_numbered(heading)))
        }

    def _grids(self) -> list[Grid]:
        grids: list[Grid] = []
        for sheet in self._sheets:
            with _quietly():
                width = max((len(row.cells) for row in sheet.top()), default=0)
                if width < 2 or (sheet.source == self._own.source and not sheet.delimiter):
                    continue
                most = _CELLS_OF_A_MATRIX // width + _LABELS
                most = _ROWS_OF_A_HISTORY if self._options.history else most
                grids.append([row.cells for row in islice(sheet.rows(), most)])
                if sheet.delimiter:
                    break
        return grids


def require_headings(path: Path, sheets: Sequence[Sheet], options: ReadOptions) -> None:
    """Each part of `--columns` names a column, and a heading that one of the tables has."""
    for role, heading in options.headings.items():
        if role not in _COLUMNS:
            raise InputError(
                f"--columns: there is no column {quoted(role)}; choose from {', '.join(_COLUMNS)}"
            )
        others = named_files(vars(options)).values()
        if not _has(sheets, heading) and not any(
            is_pipe(other) or _has(_peek(other, options), heading) for other in others
        ):
            raise InputError(f"{path}: --columns names {quoted(heading)}, which heads no column")


def _has(sheets: Sequence[Sheet], heading: str) -> bool:
    for sheet in sheets:
        with suppress(InputError):
            if any(headers.find_heading(row, heading) is not None for row in sheet.top()):
                return True
    return False


def are_words(cells: Collection[str]) -> bool:
    return 2 * sum(any(map(str.isalpha, cell)) for cell in cells) > len(cells)


def _is_numbered(heading: str) -> bool:
    words = headers.heading_words(heading)
    return bool(trade_words.CUSTOMER.intersection(words) and trade_words.NUMBERING & set(words))


def _lists_orders(header: Row) -> bool:
    has_goods = any(trade_words.GOODS & set(headers.heading_words(h)) for h in header.cells)
    roles = headers.roles_in(header, ("date", "demand"))
    return "date" in roles and (has_goods or "demand" in roles)


def _peek(path: PathLike | None, options: ReadOptions) -> list[Sheet]:
    if path is not None and not is_pipe(path):
        with _quietly():
            return open_tables(Path(path), options)
    return []


@contextmanager
def _quietly() -> Iterator[None]:
    with suppress(InputError), warnings.catch_warnings(action="ignore", category=SdvrpWarning):
        yield

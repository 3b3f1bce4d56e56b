"""A table of a million rows, some hundreds at a time and column by column.

`Sheet.body` cleans every cell and checks every row. Here only the columns in use are cleaned, and
only the rows that look unusual are checked, by the same rules.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

from sdvrp.formats.tables.sheets import RawRow, Row, Sheet, cleaned

_CELLS = 4_000  # few enough to stay in the processor's cache


class Block:
    def __init__(self, source: str, rows: Sequence[RawRow], *, is_clean: bool) -> None:
        self.numbers, self._rows = zip(*rows, strict=True)
        self._source, self._is_clean = source, is_clean
        self._raw = list(zip_longest(*self._rows, fillvalue=""))
        self._columns: dict[int, Sequence[str]] = {}
        self.width = len(self._raw)

    def column(self, column: int | None) -> Sequence[str]:
        if column is None or column >= self.width:
            return [""] * len(self.numbers)
        if column not in self._columns:
            raw = self._raw[column]
            self._columns[column] = raw if self._is_clean else cleaned(raw)
        return self._columns[column]

    def row(self, index: int) -> Row:
        cells = self._rows[index]
        return Row(self._source, self.numbers[index], cells if self._is_clean else cleaned(cells))

    def rows(self) -> Iterator[Row]:
        return map(self.row, range(len(self.numbers)))


def blocks(sheet: Sheet, header: Row, key: int) -> Iterator[Block]:
    """The rows of `sheet.body`. An ordinary one has a value in the column `key`."""
    is_clean = sheet.read_raw is None or sheet.delimiter == " "
    if is_clean:
        rows: Iterator[RawRow] = ((row.number, row.cells) for row in sheet.body(header))
    else:
        rows = _raw_body(sheet, header, key)
    while some_rows := list(islice(rows, _CELLS // len(header.cells) + 1)):
        yield Block(sheet.source, some_rows, is_clean=is_clean)


def _raw_body(sheet: Sheet, header: Row, key: int) -> Iterator[RawRow]:
    assert sheet.read_raw
    width, unusual = len(header.cells), ("", header.cell(key))
    above = last = header.number, header.cells
    for raw in sheet.read_raw():
        number, cells = raw
        if number <= header.number:
            continue
        if not key < len(cells) <= width or cells[key].strip() in unusual or "#" in cells[0]:
            row = Row(sheet.source, number, cleaned(cells))
            if not (row.has_content() and sheet.is_data(row, header, width)):
                continue
        above, last = last, raw
        yield raw
    sheet.require_whole(Row(sheet.source, *above), Row(sheet.source, *last), width)

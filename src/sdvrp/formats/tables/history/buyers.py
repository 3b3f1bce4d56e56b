"""Who has orders in a history: that tells the customers' table who is a customer."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

from sdvrp.formats.ids import Names
from sdvrp.formats.tables.blocks import Block, blocks
from sdvrp.formats.tables.history.layouts import find_layout
from sdvrp.formats.tables.history.left_out import Marks, returned
from sdvrp.formats.tables.sheets import Sheet

_NO_DEPOT = "\0"  # no cell holds this


def who_orders(
    path: Path, sheets: Sequence[Sheet], ids: Sequence[str], headings: Mapping[str, str]
) -> list[bool | None]:
    """Whether each of these places ever ordered, or None if the history does not list it."""
    nodes = [_NO_DEPOT, *ids]
    sheet, header, layout = find_layout(path, sheets, nodes, headings)
    node_of, ordered = cache(Names(nodes).find), dict[int | None, bool]()
    if layout.id is None:
        for row in sheet.body(header):
            for column in layout.quantities:
                node = node_of(header.cells[column])
                ordered[node] = ordered.get(node) or is_positive(row.cell(column))
    else:
        for block in blocks(sheet, header, layout.id):
            for line, node in enumerate(map(node_of, block.column(layout.id))):
                if not ordered.get(node):
                    cells = (block.column(column)[line] for column in layout.quantities)
                    ordered[node] = any(map(is_positive, cells))
    return [ordered.get(node) for node in range(1, len(nodes))]


class Deliveries:
    """Tells the lines of an export that count from its returns and the like."""

    def __init__(self, sheet: Sheet, ids: Sequence[str], headings: Mapping[str, str]) -> None:
        _, header, layout = find_layout(Path(sheet.source), [sheet], [_NO_DEPOT, *ids], headings)
        self._marks, self._layout = Marks(header, layout), layout

    def among(self, block: Block, lines: Sequence[int]) -> Iterator[tuple[int, bool]]:
        """Those of these lines that count, and whether each orders anything."""
        marked = self._marks.against(block) if lines and self._layout.is_long else {}
        for line in lines:
            cells = [block.column(column)[line] for column in self._layout.quantities]
            if line not in marked and not all(map(returned, cells)):
                yield line, any(map(is_positive, cells))


def is_positive(cell: str) -> bool:
    """Whether a quantity is above zero, whatever its decimal mark."""
    is_plain = not any(map(str.isalpha, cell)) and not returned(cell)
    return is_plain and any(digit in cell for digit in "123456789")

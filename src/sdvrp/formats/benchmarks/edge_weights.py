"""TSPLIB's layouts of an explicit distance matrix: a stream of numbers, wrapped anyhow."""

from collections.abc import Callable, Sequence

import numpy as np

from sdvrp.formats.roads import INFINITE
from sdvrp.formats.text import Line, parse_number, plain_numbers, quoted
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

# The columns that a row holds. Read by columns, a triangle is the opposite one read by rows.
_COLUMNS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda row, size: range(size),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), lambda row, size: range(row)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), lambda row, size: range(row + 1)),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), lambda row, size: range(row + 1, size)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), lambda row, size: range(row, size)),
}


def read_edge_weights(format_line: Line, place: str, body: Sequence[Line], size: int) -> Floats:
    layout = format_line.text.upper()
    if layout not in _COLUMNS:
        raise InputError(
            f"{format_line.place}: EDGE_WEIGHT_FORMAT must be one of {', '.join(_COLUMNS)}, "
            f"not {quoted(format_line.text)}"
        )
    spans = [_COLUMNS[layout](row, size) for row in range(size)]
    stream = np.concatenate([np.empty(0), *map(_distances, body)])
    if len(stream) != (expected := sum(map(len, spans))):
        raise InputError(
            f"{place}: {layout} takes {expected:,} distances for {size} nodes, not {len(stream):,}"
        )
    if layout == "FULL_MATRIX":
        matrix = stream.reshape(size, size)
    else:
        matrix = np.zeros((size, size))
        rows = np.split(stream, np.cumsum([len(span) for span in spans[:-1]], dtype=np.int64))
        for row, (span, values) in enumerate(zip(spans, rows, strict=True)):
            matrix[row, span.start : span.stop] = matrix[span.start : span.stop, row] = values
    return matrix


def _distances(line: Line) -> Floats:
    words = line.text.split()
    if (values := plain_numbers(words)) is not None:
        return values
    return np.array(
        [
            np.inf if word.lower() in INFINITE else parse_number(line.place, "a distance", word)
            for word in words
        ]
    )

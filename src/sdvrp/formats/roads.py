"""What the gaps in a table between nodes mean: the other half of a triangle, or missing roads."""

from collections.abc import Callable, Sequence

import numpy as np

from sdvrp.formats.instance import clear_diagonal
from sdvrp.formats.text import note, warn
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

INFINITE = {"inf", "+inf", "infinity", "+infinity", "infinite", "∞", "+∞"}


def complete_roads(
    source: str,
    values: Floats,
    names: Sequence[str],
    depots: Sequence[int],
    place: Callable[[int, int], str] | None = None,
) -> None:
    """Settle the blanks (NaN) in place, so that a missing road is infinite."""
    np.fill_diagonal(values, np.nan_to_num(values.diagonal(), posinf=0))
    clear_diagonal(source, values)
    _mirror(source, values)
    missing = ~np.isfinite(values)
    values[missing] = np.inf
    missing[np.ix_(depots, depots)] = False  # nobody drives between those
    for depot in depots:
        for node in np.flatnonzero(missing[depot] | missing[:, depot]):
            start, end = (depot, int(node)) if missing[depot, node] else (int(node), depot)
            raise InputError(
                f"{place(start, end) if place else source}: no road from {names[start]} to "
                f"{names[end]}; every road to and from {'a' if len(depots) > 1 else 'the'} depot "
                "must exist, since any visit may fail"
            )
    if count := np.count_nonzero(missing):
        start, end = divmod(int(missing.argmax()), len(values))
        warn(
            f"{source}: {count:,} missing road(s), blank or infinite, which no plan uses; "
            f"the first is from {names[start]} to {names[end]}"
        )
    roads = values.size - len(values)
    if 2 * (free := roads - np.count_nonzero(values)) > roads:
        warn(f"{source}: {free:,} of the {roads:,} roads are 0, so they are free; is it filled in?")


def _mirror(source: str, values: Floats) -> None:
    """Where no road is stated both ways, the table is one triangle, in whatever order of nodes."""
    stated = values > 0
    if not np.isfinite(values[stated]).any() or (stated & stated.T).any():
        return
    # Opposite a triangle of zeros a blank is a missing road, and opposite blanks a 0 is a 0.
    larger = np.fmax if np.isnan(values.T[stated]).any() else np.maximum
    values[:] = larger(values, values.T)
    note(f"{source}: each road is given one way only, so that triangle is mirrored")

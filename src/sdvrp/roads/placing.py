"""What OSRM lets pass in silence: a place far from any road, and one that no road leads to."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError
from sdvrp.support.messages import quoted, some, warn

METRES_TO_WARN, METRES_TO_REFUSE = 250, 5_000
_MOST_NAMED = 10


def require_near_roads(moved: Floats, names: Sequence[str]) -> None:
    """OSRM moves each place to the nearest road, however far that is."""
    if lost := _moved_by(METRES_TO_REFUSE, moved, names):
        who = "every place is" if len(lost) == len(names) else f"{len(lost):,} place(s) are"
        raise InputError(
            f"{who} {METRES_TO_REFUSE / 1000:g} km or more from any road: "
            f"{_first_few(lost)}; does the map cover them, "
            "and are latitude and longitude the right way round?"
        )
    if far := _moved_by(METRES_TO_WARN, moved, names):
        warn(
            f"{len(far):,} place(s) are {METRES_TO_WARN} m or more from a road that the "
            f"vehicle may take, and are served from there: {_first_few(far)}"
        )


def _moved_by(least: float, moved: Floats, names: Sequence[str]) -> list[str]:
    """The farthest first."""

    def length(metres: float) -> str:
        return f"{metres:.0f} m" if metres < 1000 else f"{metres / 1000:,.1f} km"

    places = sorted(zip(moved.tolist(), names, strict=True), reverse=True)
    return [f"{quoted(name)} ({length(metres)})" for metres, name in places if metres >= least]


def _first_few(places: list[str]) -> str:
    more = len(places) - _MOST_NAMED
    return ", ".join(places[:_MOST_NAMED]) + f" and {more:,} more" * (more > 0)


def require_reachable(lengths: Floats, names: Sequence[str], depots: Sequence[int]) -> None:
    """Any visit may fail, so each customer needs a road to each depot and one from it."""
    is_customer = ~np.isin(np.arange(len(names)), depots)
    for depot in depots:
        for way, roads in (
            ("from the depot {} to", lengths[depot]),
            ("to the depot {} from", lengths[:, depot]),
        ):
            if cut_off := list(compress(names, np.isinf(roads) & is_customer)):
                raise InputError(
                    f"no road leads {way.format(quoted(names[depot]))} "
                    f"{some(cut_off, _MOST_NAMED)}; "
                    "check the coordinates, and that the map holds the roads between them"
                )
    if lengths.max() == np.inf:
        start, end = divmod(int(lengths.argmax()), len(lengths))
        warn(
            f"{np.isinf(lengths).sum():,} missing road(s), which no plan uses; "
            f"the first is from {quoted(names[start])} to {quoted(names[end])}"
        )

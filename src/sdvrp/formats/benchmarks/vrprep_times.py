"""The times of a VRP-REP file: service and windows in its requests, a shift in its vehicles."""

from collections import defaultdict
from dataclasses import replace
from math import nan
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from sdvrp.formats.benchmarks.vrprep_syntax import number_in
from sdvrp.formats.ids import some
from sdvrp.formats.stated_times import StatedTimes, common_shift, require_in_order
from sdvrp.formats.text import warn

IN_WORDS = {
    "<tw>": "time windows",
    "<service_time>": "service times",
    "<max_travel_time>": "a duration limit",
}


def read_times(
    path: Path, root: Element, nodes: dict[str, Element], depot: str, *, has_shifts: bool
) -> StatedTimes:
    """`has_shifts` says that the vehicles hold their own."""
    stating = defaultdict[str, list[Element]](list, {name: [each] for name, each in nodes.items()})
    for request in root.iterfind("requests/request"):
        stating[request.get("node", "").strip()].append(request)
    if several := [name for name in nodes if any(len(x.findall("tw")) > 1 for x in stating[name])]:
        warn(f"{path}: a second window is not planned for, so the first holds at {some(several)}")
    profiles = root.findall("fleet/vehicle_profile")
    if any(profile.find("tw") is not None for profile in profiles):
        warn(f"{path}: a vehicle's own hours (<tw>) are not planned for")
    shifts = [number_in(path, profile, "max_travel_time", default=0) for profile in profiles]
    rows = {name: _node(f"{path}, node {name}", stating[name]) for name in nodes}
    rows[depot][1] = np.nan_to_num(rows[depot][1])  # the format's clock starts at 0
    shift = None if has_shifts else common_shift(path, shifts)
    return replace(StatedTimes.of(list(rows.values())), shift=shift)


def _node(place: str, elements: list[Element]) -> list[float]:
    """One visit serves all of a node's requests, so it keeps all their windows."""
    timed = [each for each in elements if each.find("service_time") is not None]
    service = sum(number_in(place, each, "service_time") for each in timed) if timed else nan
    windows = [window for each in elements for window in each.findall("tw")[:1]]
    opens = max((number_in(place, each, "start", default=0) for each in windows), default=nan)
    closes = min((number_in(place, each, "end", default=np.inf) for each in windows), default=nan)
    require_in_order(place, opens, closes)
    return [service, opens, closes]

"""VRP-REP's XML: a network of nodes, a fleet, and requests."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from sdvrp.formats.benchmarks import vrprep_times
from sdvrp.formats.benchmarks.vrprep_syntax import number_in, parse, text_in
from sdvrp.formats.instance import (
    Instance,
    Rounding,
    nearest,
    require_within_limit,
    warn_of_ignored,
)
from sdvrp.formats.options.fleets import StatedVehicle, as_types
from sdvrp.formats.text import note, parse_count, quoted, warn
from sdvrp.model.distances import distance_matrix
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_UNDERSTOOD = {
    *("network", "nodes", "node", "cx", "cy", "cz", "latitude", "longitude", "euclidean"),
    *("ceil", "floor", "decimals", "fleet", "vehicle_profile", "departure_node", "arrival_node"),
    *("capacity", "requests", "request", "quantity", "uncertain_quantity", "random_variable"),
    *("parameter", "name", "fix_cost", "cost_x_distance", "max_travel_distance"),
}
_UNDERSTOOD_ATTRIBUTES = {"id", "type", "node", "name", "distribution"}
_COUNT = "number of <vehicle_profile>"
_IN_WORDS = {_COUNT: "a vehicle count that is a hint"}
_OTHER_DISTANCES = ("links", "manhattan", "distance_calculator")


def read_vrprep(
    path: Path, text: str, *, is_timed: bool, has_costs: bool, has_limits: bool
) -> Instance:
    require_within_limit(path, text.count("<node "))
    root = parse(path, text)
    nodes, fleet = _nodes(path, root), _fleet(path, root, counts=has_costs, has_limits=has_limits)
    has_shifts = any("shift" in each.limits for each in fleet)
    demands, depot = _demands(path, root, nodes), _depot(path, root, nodes)
    geographic = root.find("network/nodes/node/latitude") is not None
    axes = ("longitude", "latitude") if geographic else ("cx", "cy")
    points = [
        [number_in(f"{path}, node {name}", node, axis, signed=True) for axis in axes]
        for name, node in nodes.items()
    ]
    instance = Instance(
        name=text_in(root, "info/name") or path.stem,
        ids=list(nodes),
        means=np.array([demands.get(name, 0.0) for name in nodes]),
        coordinates=np.array(points),
        geographic=geographic,
        distances=_distances_with_heights(path, nodes, np.array(points), geographic=geographic),
        rounding=_rounding(path, root),
        fleet=fleet,
        times=vrprep_times.read_times(path, root, nodes, depot, has_shifts=has_shifts)
        if is_timed or has_shifts
        else None,
    ).with_depots(path, [list(nodes).index(depot)])
    if lacking := [name for name in instance.ids[1:] if name not in demands]:
        raise InputError(f"{path}, node {lacking[0]}: no request states its demand")
    _warn_of_unused(path, root, instance)
    if not has_limits and root.find("fleet/vehicle_profile/max_travel_distance") is not None:
        warn(f"{path}: ignored: a limit on length; give --limits to plan for it")
    return instance.numbered()


def _warn_of_unused(path: Path, root: Element, instance: Instance) -> None:
    unused, times = list(_unused(root)), vrprep_times.IN_WORDS
    is_counted = any(each.available is not None for each in instance.fleet)
    read = {*times, _COUNT} if is_counted else set(times)
    warn_of_ignored(
        path,
        [_IN_WORDS.get(each, each) for each in unused if each not in read],
        [] if instance.times else [times[each] for each in unused if each in times],
    )


def _unused(parent: Element) -> Iterator[str]:
    """Every element and attribute that is not read, apart from the file's description."""
    for element in parent:
        if element.tag in _UNDERSTOOD and element.tag != parent.tag:
            unknown = (name for name in element.attrib if name not in _UNDERSTOOD_ATTRIBUTES)
            yield from (f"{name} of <{element.tag}>" for name in unknown)
            yield from _unused(element)
        elif element.tag != "info":
            yield f"<{element.tag}>"


def _distances_with_heights(
    path: Path, nodes: dict[str, Element], points: Floats, *, geographic: bool
) -> Floats | None:
    if all(node.find("cz") is None for node in nodes.values()):
        return None
    if geographic:
        warn_of_ignored(path, ["heights (<cz>) beside degrees"])
        return None
    heights = np.array(
        [number_in(f"{path}, node {name}", node, "cz", signed=True) for name, node in nodes.items()]
    )
    if not np.ptp(heights):
        return None
    note(f"{path}: distances are in three dimensions, with the heights in <cz>")
    return np.hypot(distance_matrix(points, geographic=False), heights[:, None] - heights)


def _nodes(path: Path, root: Element) -> dict[str, Element]:
    nodes: dict[str, Element] = {}
    for node in root.iterfind("network/nodes/node"):
        name = node.get("id", "").strip()
        if name in nodes:
            raise InputError(f"{path}: the node id {quoted(name)} is used twice")
        nodes[name] = node
    if not nodes:
        raise InputError(f"{path}: this XML is not a VRP-REP instance, as it has no <node>")
    require_within_limit(path, len(nodes))
    return nodes


def _demands(path: Path, root: Element, nodes: dict[str, Element]) -> dict[str, float]:
    demands: dict[str, float] = defaultdict(float)
    for request in root.iterfind("requests/request"):
        place, node = f"{path}, request {request.get('id')}", request.get("node", "").strip()
        if node not in nodes:
            raise InputError(f"{place}: there is no node {quoted(node)}")
        law = request.find("uncertain_quantity/random_variable")
        if law is None:
            demands[node] += number_in(place, request, "quantity")
        elif (name := law.get("distribution", "")).lower() == "poisson":
            demands[node] += number_in(place, law, "parameter")
        else:
            raise InputError(f"{place}: the distribution must be Poisson, not {quoted(name)}")
    return demands


def _depot(path: Path, root: Element, nodes: dict[str, Element]) -> str:
    ends = [*root.iter("departure_node"), *root.iter("arrival_node")]
    named = [(end.text or "").strip() for end in ends]
    depots = named or [name for name, node in nodes.items() if node.get("type") == "0"]
    depots = list(dict.fromkeys(depots)) or list(nodes)[:1]
    if len(depots) > 1:
        names = ", ".join(f"node {name}" for name in depots[:10])
        raise InputError(f"{path}: several depots ({names}), but this format is read with one")
    if depots[0] not in nodes:
        raise InputError(f"{path}: vehicles start at node {quoted(depots[0])}, which is missing")
    return depots[0]


def _rounding(path: Path, root: Element) -> Rounding | None:
    for tag in _OTHER_DISTANCES:
        if root.find(f"network/{tag}") is not None:
            raise InputError(f"{path}: distances by <{tag}> are not supported, only <euclidean>")
    if root.find("network/ceil") is not None:
        return np.ceil
    if root.find("network/floor") is not None:
        return np.floor
    decimals = parse_count(str(path), "<decimals>", text_in(root, "network/decimals") or "0")
    return partial(nearest, decimals=decimals) if decimals < 12 else None


def _fleet(path: Path, root: Element, *, counts: bool, has_limits: bool) -> list[StatedVehicle]:
    """The counts are part of the problem only where types differ in costs or limits."""
    profiles = root.findall("fleet/vehicle_profile[capacity]")
    fleet = [
        StatedVehicle(
            number_in(path, profile, "capacity"),
            fixed_cost=number_in(path, profile, "fix_cost", default=0),
            rate=number_in(path, profile, "cost_x_distance", default=1),
        )
        for profile in profiles
    ]
    if has_limits:  # files write 0 for no limit, and a shift that all have is the working day's
        lengths, shifts = (
            [number_in(path, profile, tag, default=0) or None for profile in profiles]
            for tag in ("max_travel_distance", "max_travel_time")
        )
        fleet = [
            each.limited(max_distance=length, shift=shift if len(set(shifts)) > 1 else None)
            for each, length, shift in zip(fleet, lengths, shifts, strict=True)
        ]
    if counts and len(set(fleet)) > 1 and any(each.has_costs or each.limits for each in fleet):
        for k, profile in enumerate(profiles):
            if stated := profile.get("number", "").strip():
                fleet[k] = fleet[k]._replace(available=parse_count(str(path), "number", stated))
    return as_types(fleet)

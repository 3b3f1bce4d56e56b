"""VRP-REP's XML: a network of nodes, a fleet, and requests."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from sdvrp.arrays import Floats
from sdvrp.distances import distance_matrix
from sdvrp.errors import InputError
from sdvrp.formats.instance import (
    Instance,
    Rounding,
    nearest,
    require_one_depot,
    require_within_limit,
    warn_of_ignored,
)
from sdvrp.formats.text import note, parse_count, parse_number, quoted

_UNDERSTOOD = {
    *("network", "nodes", "node", "cx", "cy", "cz", "latitude", "longitude", "euclidean"),
    *("ceil", "floor", "decimals", "fleet", "vehicle_profile", "departure_node", "arrival_node"),
    *("capacity", "requests", "request", "quantity", "uncertain_quantity", "random_variable"),
    *("parameter", "name"),
}
_UNDERSTOOD_ATTRIBUTES = {"id", "type", "node", "name", "distribution"}
_IN_WORDS = {
    "<tw>": "time windows",
    "<service_time>": "service times",
    "<max_travel_time>": "a duration limit",
    "<max_travel_distance>": "a limit on length",
    "<fix_cost>": "a vehicle's fixed cost (<fix_cost>)",
    "<cost_x_distance>": "a vehicle's cost by distance (<cost_x_distance>)",
    "number of <vehicle_profile>": "a vehicle count that is a hint",
}
_OTHER_DISTANCES = ("links", "manhattan", "distance_calculator")


def read_vrprep(path: Path, text: str) -> Instance:
    require_within_limit(path, text.count("<node "))
    root = _parse(path, text)
    nodes = _nodes(path, root)
    demands = _demands(path, root, nodes)
    geographic = root.find("network/nodes/node/latitude") is not None
    axes = ("longitude", "latitude") if geographic else ("cx", "cy")
    points = [
        [_number(f"{path}, node {name}", node, axis, signed=True) for axis in axes]
        for name, node in nodes.items()
    ]
    instance = Instance(
        name=_text(root, "info/name") or path.stem,
        ids=list(nodes),
        means=np.array([demands.get(name, 0.0) for name in nodes]),
        coordinates=np.array(points),
        geographic=geographic,
        distances=_distances_with_heights(path, nodes, np.array(points), geographic=geographic),
        rounding=_rounding(path, root),
        fleet=_fleet(path, root),
    ).with_depot(path, list(nodes).index(_depot(path, root, nodes)))
    if lacking := [name for name in instance.ids[1:] if name not in demands]:
        raise InputError(f"{path}, node {lacking[0]}: no request states its demand")
    warn_of_ignored(path, [_IN_WORDS.get(each, each) for each in _unused(root)])
    return instance.numbered()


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
        [_number(f"{path}, node {name}", node, "cz", signed=True) for name, node in nodes.items()]
    )
    if not np.ptp(heights):
        return None
    note(f"{path}: distances are in three dimensions, with the heights in <cz>")
    return np.hypot(distance_matrix(points, geographic=False), heights[:, None] - heights)


def _parse(path: Path, text: str) -> Element:
    try:
        root: Element = ElementTree.fromstring(text.lstrip())
    except ParseError as error:
        raise InputError(f"{path}: the XML is malformed or cut off ({error})") from None
    except DefusedXmlException:
        raise InputError(f"{path}: the XML declares entities, which are not expanded") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]  # without its namespace
    return root


def _text(parent: Element, tag: str) -> str:
    return parent.findtext(tag, "").strip()


def _number(place: str, parent: Element, tag: str, *, signed: bool = False) -> float:
    return parse_number(place, f"<{tag}>", _text(parent, tag), signed=signed)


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
            demands[node] += _number(place, request, "quantity")
        elif (name := law.get("distribution", "")).lower() == "poisson":
            demands[node] += _number(place, law, "parameter")
        else:
            raise InputError(f"{place}: the distribution must be Poisson, not {quoted(name)}")
    return demands


def _depot(path: Path, root: Element, nodes: dict[str, Element]) -> str:
    ends = [*root.iter("departure_node"), *root.iter("arrival_node")]
    named = [(end.text or "").strip() for end in ends]
    depots = named or [name for name, node in nodes.items() if node.get("type") == "0"]
    depots = list(dict.fromkeys(depots)) or list(nodes)[:1]
    require_one_depot(path, [f"node {name}" for name in depots])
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
    decimals = parse_count(str(path), "<decimals>", _text(root, "network/decimals") or "0")
    return partial(nearest, decimals=decimals) if decimals < 12 else None


def _fleet(path: Path, root: Element) -> dict[float, int | None] | None:
    profiles = root.iterfind("fleet/vehicle_profile[capacity]")
    return {_number(str(path), profile, "capacity"): None for profile in profiles} or None

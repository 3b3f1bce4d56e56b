"""VRP-REP's XML: a network of nodes, a fleet, and requests."""

from collections import defaultdict
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from sdvrp.errors import InputError
from sdvrp.formats.instance import (
    Instance,
    Rounding,
    nearest,
    require_one_depot,
    require_within_limit,
    warn_of_ignored,
)
from sdvrp.formats.text import parse_count, parse_number, quoted

_IGNORED = {
    "tw": "time windows",
    "service_time": "service times",
    "max_travel_time": "a duration limit",
    "max_travel_distance": "a limit on length",
    "fix_cost": "a vehicle's fixed cost",
    "vehicle_profile[@number]": "a vehicle count that is a hint",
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
        rounding=_rounding(path, root),
        fleet=_fleet(path, root),
    ).with_depot(path, list(nodes).index(_depot(path, root, nodes)))
    if lacking := [name for name in instance.ids[1:] if name not in demands]:
        raise InputError(f"{path}, node {lacking[0]}: no request states its demand")
    ignored = [words for tag, words in _IGNORED.items() if root.find(f".//{tag}") is not None]
    warn_of_ignored(path, ignored)
    return instance.numbered()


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

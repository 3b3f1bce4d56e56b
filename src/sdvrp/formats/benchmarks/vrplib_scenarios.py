"""The demand scenarios of a VRPLIB file: a line for each node, and a column for each day.

One dialect begins each line with its node's number. The other, Ota and Fukasawa's, does not.
"""

from collections.abc import Sequence

from sdvrp.formats.benchmarks.vrplib_syntax import Entry, numbered_lines
from sdvrp.formats.text import Line, parse_count
from sdvrp.support.errors import InputError

SECTIONS = _NUMBERED, _BARE = "SCENARIO_DEMAND_SECTION", "DEMAND_SCENARIO_SECTION"
_COUNTS = ("NUMBER_SCENARIOS", "NUMBER_OF_SCENARIOS")
_HOW_IT_WAS_MADE = ("MODEL", "OPT_TAU", "PREPROCESSING_TIME", "VARIANCE_ROUND_UNIT")
KEYS = (*SECTIONS, *_COUNTS, *_HOW_IT_WAS_MADE, "N_VEHICLES")


def has_scenarios(entries: dict[str, Entry]) -> bool:
    return any(key in entries for key in SECTIONS)


def routes(entries: dict[str, Entry]) -> int | None:
    if not (stated := entries.get("N_VEHICLES")):
        return None
    if not (count := parse_count(stated.place, "N_VEHICLES", stated.value)):
        raise InputError(f"{stated.place}: N_VEHICLES must be at least 1")
    return count


def demands_of(entries: dict[str, Entry], nodes: Sequence[int]) -> list[list[float]]:
    """Each customer's demands. The depot is the first of the nodes."""
    key, *others = (key for key in SECTIONS if key in entries)
    section = entries[key]
    if others:
        raise InputError(f"{section.place}: {key} and {others[0]} both give the scenarios")
    if key == _BARE:
        section = _numbered(section, sorted(nodes))
    count = len(section.body[0].text.split()) - 1 if section.body else 0
    for name in _COUNTS:
        if (stated := entries.get(name)) and count != parse_count(stated.place, name, stated.value):
            raise InputError(f"{section.place}: {count} scenarios, but {name} is {stated.value}")
    demands = numbered_lines(section, ("the demand",) * count)
    if unmatched := (demands.keys() ^ set(nodes)) - {nodes[0]}:
        fault = "has the unknown" if min(unmatched) in demands else "lacks"
        raise InputError(f"{section.place}: {key} {fault} node {min(unmatched)}")
    return [demands[node] for node in nodes[1:]]


def _numbered(section: Entry, nodes: Sequence[int]) -> Entry:
    if len(section.body) != len(nodes):
        raise InputError(
            f"{section.place}: {_BARE} has {len(section.body)} lines, but needs one for each of "
            f"the {len(nodes)} nodes, the depot included"
        )
    first = len(section.body[0].text.split())
    for place, text in section.body:
        if (count := len(text.split())) != first:
            raise InputError(f"{place}: {count} scenarios, but the first line has {first}")
    lines = zip(nodes, section.body, strict=True)
    return Entry(
        section.place, "", [Line(place, f"{node} {text}") for node, (place, text) in lines]
    )

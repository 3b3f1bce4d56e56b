"""The syntax of VRPLIB: keywords with a value, and sections of numbered lines."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from sdvrp.formats.instance import require_within_limit
from sdvrp.formats.text import NUMBER, Line, lines, parse_count, parse_number, quoted, warn
from sdvrp.support.errors import InputError

_KEYWORD = re.compile(r"([A-Za-z]\w*)\s*[:=]?\s*(.*)", re.DOTALL)


@dataclass
class Entry:
    """A keyword with its value, or a section with its lines."""

    place: str
    value: str
    body: list[Line] = field(default_factory=list)


def read_entries(path: Path, text: str) -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    section, remaining = None, lines(path, text)
    for line in remaining:
        keyword = _KEYWORD.fullmatch(line.text)
        if keyword is None or keyword[1].lower() in ("nan", "inf", "infinity"):
            if section is None:
                raise InputError(f"{line.place}: expected a keyword, not {quoted(line.text)}")
            section.body.append(line)
            continue
        key, entry = keyword[1].upper(), Entry(line.place, keyword[2])
        if key in entries and key != "COMMENT":
            raise InputError(f"{line.place}: {key} appears twice")
        entries[key] = entry
        section = entry if key.endswith("_SECTION") else None
        if section and entry.value:
            section.body.append(Line(line.place, entry.value))
        if key == "DIMENSION":
            require_within_limit(line.place, parse_count(line.place, key, entry.value))
        if key == "EOF":
            break
    if more := next((line for line in remaining if line.text.upper() != "EOF"), None):
        warn(f"{more.place}: what follows EOF is ignored")
    return entries


def required(path: Path, entries: dict[str, Entry], key: str) -> Entry:
    if key not in entries:
        hint = "" if "EOF" in entries else "; is the file cut off?"
        raise InputError(f"{path}: there is no {key}{hint}")
    return entries[key]


def numbered_lines(
    section: Entry, names: tuple[str, ...], of: str = "node"
) -> dict[int, list[float]]:
    """A section whose lines each hold a number and then its values. A name may follow a place."""
    values = {}
    for place, text in section.body:
        first, *words = text.split()
        if names == ("x", "y") and not all(map(NUMBER.fullmatch, words[2:])):
            del words[2:]
        if len(words) != len(names):
            wanted = " and ".join(names) if len(names) < 3 else f"{len(names)} values"
            raise InputError(f"{place}: expected a {of}'s number and {wanted}, not {quoted(text)}")
        number = parse_count(place, f"a {of}'s number", first)
        if number in values:
            raise InputError(f"{place}: {of} {number} is listed twice")
        values[number] = [
            parse_number(place, name, word, signed=name in ("x", "y"))
            for name, word in zip(names, words, strict=True)
        ]
    return values


def by_node(
    path: Path, entries: dict[str, Entry], key: str, names: tuple[str, ...]
) -> dict[int, list[float]]:
    section = required(path, entries, key)
    require_within_limit(section.place, len(section.body))
    values = numbered_lines(section, names)
    stated = entries.get("DIMENSION")
    if stated and len(values) != parse_count(stated.place, "DIMENSION", stated.value):
        raise InputError(
            f"{section.place}: {key} has {len(values)} nodes, but DIMENSION is {stated.value}"
        )
    if not values:
        raise InputError(f"{section.place}: {key} is empty")
    return values

"""Which column of the customers a limit is about: `Max volume (m³)` limits `volume_m3`."""

from collections.abc import Iterable

from sdvrp.formats.tables.headers import heading_words, key
from sdvrp.formats.tables.measures import load_measures

_BOUNDS = {"max", "maximum", "maximal", "limit", "capacity", "cap", "payload", "most"}
_FILLERS = {"total", "of", "in", "per", "route", "vehicle", "order", "daily", "spaces"}
_FILLERS |= {"metres", "meters", "ft", "feet"}
# A vehicle's height limits where it may go, and is no sum over its customers.
_NO_LOADS = {"height", "width", "length", "speed", "temperature", "temp", "x", "y", "id"}


def is_a_bound(heading: str) -> bool:
    return not _BOUNDS.isdisjoint(heading_words(heading))


def load_under(limit: str, headings: Iterable[str]) -> list[str]:
    """The headings that fit a limit best. More than one leaves it open."""
    fits = {heading: fit for heading in headings if (fit := _fit(limit, heading))}
    return [heading for heading, fit in fits.items() if fit == max(fits.values())]


def measures_of(heading: str) -> set[str]:
    return load_measures(heading) or ({"weight"} if "payload" in key(heading) else set())


def _fit(limit: str, heading: str) -> int:
    """4 for the same heading, down to 1 for the same kind of measure, and 0 for another load."""
    if limit.casefold() == heading.casefold():
        return 4
    ours, theirs = _words(limit), _words(heading)
    if is_a_bound(heading) or not ours or _NO_LOADS.intersection(ours):
        return 0
    if "".join(ours) == "".join(theirs):
        return 3
    subject, other = ([word for word in each if not measures_of(word)] for each in (ours, theirs))
    kinds, others = measures_of(limit), measures_of(heading)
    if subject != other or not (kinds & others or (subject and not (kinds and others))):
        return 0
    return 2 if kinds == others else 1


def _words(heading: str) -> list[str]:
    idle = _BOUNDS - {"payload"} | _FILLERS
    return [word for word in heading_words(heading) if word not in idle]

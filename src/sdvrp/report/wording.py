"""How names and figures are written, the same in a terminal, a plot and a page."""

import math
import unicodedata

from sdvrp.problem import Problem
from sdvrp.result import PricedRoute, PricedVisit

# Characters that would move the cursor, break the line or reverse the text that follows.
_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_UNSAFE_CHARACTERS = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff"


def plain(text: str) -> str:
    """A user's text, with a space for each control character."""
    return "".join(
        " " if each in _UNSAFE_CHARACTERS or unicodedata.category(each) in _UNSAFE_CATEGORIES
        else each
        for each in text
    )  # fmt: skip


def figure(value: float, decimals: int = 2) -> str:
    """A cost or a length."""
    return f"{value:z,.{decimals}f}" if math.isfinite(value) else "none"


def quantity(problem: Problem, stored: float) -> str:
    """A demand or a capacity in the user's own units."""
    value = stored * problem.unit
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def percent(fraction: float) -> str:
    """A share or a probability. Only certainty reads as 0% or 100%."""
    if 1e-12 < fraction < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= fraction < 1 - 1e-12 else f"{fraction:z.0%}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def node_name(problem: Problem, node: int) -> str:
    return plain(problem.ids[node])


def stop_name(problem: Problem, visit: PricedVisit) -> str:
    """The customer's name, with the share if it is split."""
    name = node_name(problem, visit.customer)
    return name if visit.share == 1 else f"{name} ({percent(visit.share)})"


def itinerary(problem: Problem, route: PricedRoute, most: int) -> str:
    """The stops in order. Of more than `most`, the middle ones are only counted."""
    names = [stop_name(problem, visit) for visit in route.visits]
    if len(names) > most:
        names[most - 2 : -1] = [f"({len(names) - most + 1} more)"]
    return " > ".join(names)

"""How times, chances and measures are written, the same in a saved sheet and on a screen."""

import math

from sdvrp.model.problem import Problem

MINUTES_IN_A_DAY = 24 * 60
_MEASURES = {
    "length": "planned length",
    "driven": "distance driven, with reloads",
    "duration": "expected duration in minutes",
    "load": "mean load",
    "stops": "number of stops",
}


def time_of_day(minutes: float) -> str:
    """To the nearest minute, and as in an airline's timetable: 02:00+1 is the next morning."""
    days, rest = divmod(math.floor(minutes + 0.5), MINUTES_IN_A_DAY)
    return f"{rest // 60:02}:{rest % 60:02}" + f"+{days}" * (days > 0)


def window_ends(problem: Problem, node: int) -> tuple[str, str]:
    """When a place opens and closes. An end that never binds is blank."""
    assert problem.day is not None
    opens, closes = problem.day.opens[node], problem.day.closes[node]
    return time_of_day(opens) if opens else "", time_of_day(closes) if closes < math.inf else ""


def rounded_down(chance: float, decimals: int = 3) -> float:
    """A chance of being on time never looks better than it is."""
    return math.floor((chance + 1e-12) * 10**decimals) / 10**decimals


def measure_name(balance: str) -> str:
    """What imbalance is the standard deviation of."""
    return _MEASURES[balance]

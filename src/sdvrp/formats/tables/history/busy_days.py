"""What is said of the kinds of day in a history, and of how far its days can be trusted."""

import math

from sdvrp.formats.text import note, warn
from sdvrp.model.demand import Demand
from sdvrp.model.problem import Problem

_NUMBERS = ("two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
# A history should be long enough to hold this many of the days on which a promise is broken.
_BAD_DAYS = 2
_SUREST = 0.99


def tell_of_kinds(source: object, law: Demand) -> None:
    if len(law.kinds) == 1:
        return
    kinds = list(zip(law.chances.tolist(), law.levels.tolist(), strict=True))
    closed, usual = (0.0, 1.0) if kinds[0][1] else (kinds[0][0], 1 / (1 - kinds[0][0]))
    said = [f"on {_how_often(closed)} nobody orders"] if closed else []
    if len(kinds) > 1 + bool(closed):
        (seldom, quietest), (often, busiest) = kinds[bool(closed)], kinds[-1]
        if often > 0.5:
            usual = busiest
        else:
            said.append(f"{_days_are(often)} {_busier(busiest / usual)} for everyone")
        said.append(f"{_days_are(seldom)} {_percent(1 - quietest / usual)} quieter")
    note(
        f"{source}: customers are busy on the same days: {', and '.join(said)}. The plan allows "
        f"for {len(kinds)} kinds of day; --history-model independent takes each customer alone"
    )


def warn_of_few_days(source: object, days: int, problem: Problem) -> None:
    promised = problem.day.punctuality if problem.day else problem.rules.confidence
    needed = math.ceil(_BAD_DAYS / (1 - min(promised, _SUREST)) - 1e-9)
    if days < needed:
        warn(
            f"{source}: with only {days} day{'s' * (days != 1)}, a chance of "
            f"{100 * promised:.10g}% cannot be trusted, as the busiest days may not be among "
            f"them; that takes at least {needed}, and better {2 * needed}"
        )


def _how_often(chance: float) -> str:
    if chance > 0.29:
        tenths = round(10 * chance)
        return f"{_NUMBERS[tenths - 2]} days in ten" if tenths < 10 else "almost every day"
    days = round(1 / chance)
    return f"one day in {_NUMBERS[days - 2] if days <= 10 else days}"


def _days_are(chance: float) -> str:
    days = _how_often(chance)
    return f"{days} {'are' if 'days' in days else 'is'}"


def _busier(level: float) -> str:
    return f"{_percent(level - 1)} busier" if level < 3 else f"{level:.1f} times as busy"


def _percent(part: float) -> str:
    return f"{part:.0%}" if part >= 0.01 else f"{part:.1%}"

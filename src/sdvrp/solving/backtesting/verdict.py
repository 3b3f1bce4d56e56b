"""Whether plans were driven worse than stated, and which growth would have covered the gap."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence

import numpy as np

from sdvrp.solving.backtesting.outcome import IN_WORDS, Figures, Fold

SIGNIFICANCE = 0.05  # for each figure, as all rise and fall together
MOST_GROWTH = 4
_CRUMB = 1e-6


def worse_figures(
    folds: Sequence[Fold], train: int, test: int, stated: Figures, driven: Figures
) -> tuple[str, ...]:
    """By a one-sided t test on the days, as all routes are late together on a busy one."""
    from scipy.special import stdtr

    names = [name for name in Figures._fields if getattr(stated, name) is not None]
    worse = []
    for name in names:
        pairs = ((spell, fold.stated) for fold in folds for spell in fold.spells)
        gaps = np.array([getattr(real, name) - getattr(said, name) for real, said in pairs])
        if len(gaps) < 2 or _is_covered(name, stated, driven):
            continue
        # The days that made a plan are a sample too. Over many folds their luck cancels, as a busy
        # spell widens the gap of the plan that drives it, and narrows that of the next.
        variance = gaps.var(ddof=1) / len(gaps) * (1 + test / (train * len(folds)))
        chance = stdtr(len(gaps) - 1, -gaps.mean() / (math.sqrt(variance) + _CRUMB))
        if chance < SIGNIFICANCE:
            worse.append(name)
    return tuple(worse)


def covering_growth(
    stated_at: Callable[[float], Figures], driven: Figures, worse: Sequence[str], growth: float
) -> float | None:
    """To the hundredth. `growth` is that of the plans, which did not cover it."""

    def covers(percent: int) -> bool:
        stated = stated_at(percent / 100)
        return all(_is_covered(name, stated, driven) for name in worse)

    low, step = math.floor(100 * growth), 8
    while not covers(low + step):
        low, step = low + step, 2 * step
        if low > 100 * growth * MOST_GROWTH:
            return None
    between = range(low + 1, low + step)
    return (between.start + bisect_left(between, True, key=covers)) / 100


def _is_covered(name: str, stated: Figures, driven: Figures) -> bool:
    return bool(getattr(driven, name) <= getattr(stated, name) * (1 + _CRUMB) + _CRUMB)


def in_words(worse: Sequence[str], growth: float | None, days: int, *, interrupted: bool) -> str:
    if days < 2:
        return "One driven day cannot tell a broken promise from chance."
    if not worse:
        return f"Over {days:,} days, no driven figure is worse than stated by more than chance."
    *others, last = (IN_WORDS[name] for name in worse)
    names = f"{', '.join(others)} and {last}" if others else last
    said = f"Over {days:,} days, the driven {names} {'is' if worse == ('cost',) else 'are'} "
    said += "worse than stated, beyond chance."
    if growth:
        return f"{said} --growth {growth:g} would have covered the gap."
    return said + " No growth would have covered the gap." * (not interrupted)

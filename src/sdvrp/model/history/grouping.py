"""Sorting the days into kinds. They are few, as each one multiplies the solvers' work."""

import math

import numpy as np

from sdvrp.support.arrays import Floats

MOST_KINDS = 5
_FIRST_GROUPS = 400
# A difference among the busiest days counts up to 1 / _RAREST times one among the quietest.
_RAREST = 0.05
# Least squares would spend the kinds on a few freak days, which no chance of 90% depends on.
_POWER = 1.5
_UNSEEN = 0.35


def grouped(levels: Floats, blur: float) -> tuple[Floats, Floats]:
    """The chances and the levels of the kinds, quietest first, with the days' mean and variance.

    Neighbours are joined where that moves least chance the shortest way, with busy days counting
    most. Joining goes on while the loss is hidden by `blur`, the part of its mean by which a
    route's load varies among days of one level.
    """
    groups = np.array_split(np.sort(levels), min(len(levels), _FIRST_GROUPS))
    chances = np.array([len(group) for group in groups]) / len(levels)
    centres = np.array([group.mean() for group in groups])
    while len(chances) > 2:
        joint, gaps = chances[:-1] + chances[1:], np.diff(centres)
        busier = 1 - chances.cumsum()[:-1]
        moved = chances[:-1] * chances[1:] / joint * gaps
        pair = int((moved**_POWER / (busier + _RAREST)).argmin())
        lost_variance = moved[pair] * gaps[pair] / (busier[pair] + _RAREST)
        if len(chances) <= MOST_KINDS and lost_variance > (_UNSEEN * blur) ** 2 + 1e-18:
            break
        centres[pair] += gaps[pair] * chances[pair + 1] / joint[pair]
        chances[pair] = joint[pair]
        chances, centres = np.delete(chances, pair + 1), np.delete(centres, pair + 1)
    swings = centres - 1
    stretch = min(levels.std() / math.sqrt(chances @ swings**2), (levels.min() - 1) / swings[0])
    return chances, 1 + stretch * swings

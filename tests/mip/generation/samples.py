"""Seeded problems with several visits on a route, which `random_case` is too small for."""

from dataclasses import replace

import numpy as np

from sdvrp import Fixed, Mixture, NegativeBinomial, Poisson, Problem, Rules
from tests.random_problems import RECOURSE_RULES, TWISTS, kinds_of_day, stream


def long_routes(
    seed, *, size, share_steps=1, routes=3, whole_means=None, twisted=False, levels=False
):
    """Any law but a history, any rule, and now and then a second capacity or a lopsided matrix.

    With `levels`, the law has kinds of day.
    """
    rng = np.random.default_rng(seed)
    means = rng.uniform(1, 9, size) * (rng.random(size) > 0.08)
    if rng.random() < 0.6 if whole_means is None else whole_means:
        means = means.round()
    factor = rng.choice([1, 1.4])
    capacity = int(max(means.sum() / routes / factor * rng.uniform(1, 1.3), 9))
    demand = [Poisson(means), Poisson(means), NegativeBinomial(means, 1.5), Fixed(means)]
    points = rng.uniform(0, 100, (size + 1, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    if rng.random() < 0.3:
        distances *= rng.uniform(0.3, 2.5, distances.shape)
    rules = Rules(
        recourse=str(rng.choice(RECOURSE_RULES)), share_steps=share_steps, max_load_factor=factor
    )
    arguments = {
        "demand": demand[rng.integers(4)],
        "fleet": {capacity: None} | ({capacity + 4: 1} if rng.random() < 0.25 else {}),
        "distances": distances,
        "rules": rules,
    }
    for twist, chance in TWISTS if twisted else ():
        if (own := stream(seed, twist.__name__)).random() < chance:
            if twist is kinds_of_day:  # of which only levels can be generated
                levels = True
                continue
            twist(arguments, own)
            np.fill_diagonal(arguments["distances"], 0)
    if levels:
        arguments["demand"] = _at_levels(arguments["demand"], stream(seed, "levels"))
    arguments["rules"] = replace(arguments["rules"], max_imbalance=None, balance="length")
    return Problem(**arguments | {"day": None})


def _at_levels(law, rng):
    """On a closed day nobody orders, so the chance of no demand differs much between kinds."""
    levels = rng.choice([0, 0.5, 0.8, 1, 1.25, 1.5], 3, replace=False)
    more = [law.dispersion] if isinstance(law, NegativeBinomial) else []
    kinds = [type(law)(level * law.means, *more) for level in levels]
    return Mixture(zip([0.2, 0.7, 0.1], kinds, strict=True))

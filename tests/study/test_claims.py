"""Each test passes on made-up figures that say what the paper says, and fails on their opposite."""

from itertools import product

import numpy as np
import pytest
from scipy.stats import spearmanr

import sdvrp
from sdvrp.study.claims import judge, trend
from sdvrp.study.findings import Costs, Course, Crossings, Study, Sweep
from sdvrp.study.protocol import ALPHAS, CASES, LARGE_CASES, choose_protocol

RISING = np.arange(11.0)
AS_CLAIMED = {
    "R-25": (1100 - 10 * RISING, [3, 4, 5, 6, 1, 7, 8, 9, 10, 11, 12]),
    "RC-25": (1100 - 10 * RISING, [0, 1, 10, 10.1, 10.2, 10.3, 10.4, 10.5, 10.6, 20, 30]),
    "C1-25": ([*(1200 - RISING[:9]), 1100, 1000], [*(RISING[:9] / 10), 10, 20]),
    "C2-25": (1100 - 10 * RISING, RISING / 10),
}


def made_up_study():
    """The preset `paper` behaves as claimed, and `tuned` does not."""
    sweeps, courses = {}, {}
    for case, (costs, imbalances) in AS_CLAIMED.items():
        sweeps[case, "paper"] = Sweep(np.array(ALPHAS), np.array(costs), np.array(imbalances), 100)
        sweeps[case, "tuned"] = Sweep(np.array(ALPHAS), 1000 + 100 * RISING, 50 - 5 * RISING, 100)
    for case in LARGE_CASES:
        courses[case, "paper"] = Course(RISING, np.outer([1, 1.001], 1000 + 500 / 4**RISING))
        courses[case, "tuned"] = Course(RISING, np.outer([1, 1.1], 2000 - 50 * RISING))
    plan = sdvrp.evaluate(sdvrp.read("R-5"), sdvrp.Plan([[1, 2], [3, 4], [5]]))
    counts = {("paper", 0): 3, ("paper", 1): 1, ("tuned", 0): 1, ("tuned", 1): 0}
    return Study(
        protocol=choose_protocol(False, 1, None),
        maps={},
        sweeps=sweeps,
        crossings={key: Crossings(plan, count) for key, count in counts.items()},
        costs={
            (case, splits): Costs({"paper": 100 - splits, "tuned": 100}, "optimal", 90, 90)
            for case, splits in product(CASES, (False, True))
        },
        courses=courses,
    )


@pytest.mark.parametrize("claim", judge(made_up_study()), ids=lambda claim: claim.statement)
def test_a_claim_can_hold_and_can_fail(claim):
    assert claim.verdicts["paper"].holds
    assert not claim.verdicts["tuned"].holds


def test_trend_is_spearmans_correlation():
    values = np.array([3.0, 1, 1, 4, 2, 9, 9, 9, 5])
    assert trend(values) == pytest.approx(spearmanr(np.arange(9), values).statistic)
    assert trend(np.ones(5)) == 0

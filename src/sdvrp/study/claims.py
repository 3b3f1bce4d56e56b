"""The paper's claims, each with a mechanical test. The tests and their thresholds are ours."""

from collections.abc import Callable

import numpy as np

from sdvrp.solving.gaps import PRESETS
from sdvrp.study.findings import Claim, Study, Sweep, Verdict
from sdvrp.study.protocol import LARGE_CASES, SMALL_CASES
from sdvrp.support.arrays import Floats

TREND = 0.7  # the least rank correlation with α that counts as rising
FLAT = 0.05  # of the cost at α = 1; for σ, of the mean route length at α = 1
SETTLED = 0.005  # the most that a converged search gains in its last fifth
STABLE = 0.01  # the greatest standard deviation of stable runs, as a share of their mean

Test = Callable[[Study, str], Verdict]

_CLAIMS: list[tuple[str, str, str, Test]] = []


def judge(study: Study) -> tuple[Claim, ...]:
    return tuple(
        Claim(source, statement, rule, {preset: test(study, preset) for preset in PRESETS})
        for source, statement, rule, test in _CLAIMS
    )


def trend(values: Floats) -> float:
    """Spearman's correlation of values with their position, or 0 if they are all equal."""
    ranks = np.sign(values[:, None] - values).sum(axis=1)  # centred, and ties share their mean
    return float(np.corrcoef(ranks, np.arange(len(values)))[0, 1]) if ranks.any() else 0.0


def _claim(source: str, statement: str, rule: str) -> Callable[[Test], None]:
    """Enter a test, with where the paper makes its claim, the claim, and the test in words."""
    return lambda test: _CLAIMS.append((source, statement, rule, test))


@_claim(
    "Figures 2, 3",
    "Cost falls as α rises",
    f"On each case, the rank correlation of cost with α is −{TREND} or less",
)
def _cost_falls(study: Study, preset: str) -> Verdict:
    trends = {case: trend(study.sweeps[case, preset].costs) for case in SMALL_CASES}
    return Verdict(max(trends.values()) <= -TREND, _listed(trends, "+.2f"))


@_claim(
    "Figures 2, 3",
    "σ rises with α",
    f"On each case, the rank correlation of σ with α is {TREND} or more",
)
def _imbalance_rises(study: Study, preset: str) -> Verdict:
    trends = {case: trend(study.sweeps[case, preset].imbalances) for case in SMALL_CASES}
    return Verdict(min(trends.values()) >= TREND, _listed(trends, "+.2f"))


@_claim("Figure 2", "R: σ is lowest at α = 0.4", "No other α has a lower σ")
def _r_is_most_even_midway(study: Study, preset: str) -> Verdict:
    sweep = study.sweeps["R-25", preset]
    lowest, midway = sweep.imbalances.min(), sweep.imbalances[sweep.alphas == 0.4][0]
    where = sweep.alphas[sweep.imbalances.argmin()]
    return Verdict(midway == lowest, f"lowest at α = {where:g}: {lowest:.2f}; at 0.4: {midway:.2f}")


@_claim(
    "Figure 2",
    "RC: σ is flat from α = 0.2 to 0.8",
    f"There, σ moves by at most {FLAT:.0%} of the mean route length",
)
def _rc_is_flat_midway(study: Study, preset: str) -> Verdict:
    _, imbalance = _movement(study.sweeps["RC-25", preset], 0.2, 0.8)
    return Verdict(imbalance <= FLAT, f"σ moves by {imbalance:.1%}")


@_claim(
    "Figure 3",
    "C1: both are flat below α = 0.8, then move sharply",
    f"Up to 0.7, cost moves by at most {FLAT:.0%}, and σ by at most {FLAT:.0%} of the mean "
    "route length; from 0.8, both move by more",
)
def _c1_is_flat_then_sharp(study: Study, preset: str) -> Verdict:
    sweep = study.sweeps["C1-25", preset]
    early, late = _movement(sweep, 0, 0.7), _movement(sweep, 0.8, 1)
    measured = "up to 0.7, cost moves by {:.1%} and σ by {:.1%}; from 0.8, by {:.1%} and {:.1%}"
    return Verdict(max(early) <= FLAT < min(late), measured.format(*early, *late))


@_claim(
    "Figure 3",
    "C2: cost falls slowly and σ is flat",
    f"Cost falls, in steps of at most {FLAT:.0%}; σ moves by at most {FLAT:.0%} of the mean "
    "route length",
)
def _c2_is_slow_and_flat(study: Study, preset: str) -> Verdict:
    sweep = study.sweeps["C2-25", preset]
    step = np.abs(np.diff(sweep.costs)).max() / sweep.costs[-1]
    (_, imbalance), falling = _movement(sweep, 0, 1), trend(sweep.costs)
    return Verdict(
        falling <= -TREND and max(step, imbalance) <= FLAT,
        f"correlation {falling:+.2f}, largest step {step:.1%}; σ moves by {imbalance:.1%}",
    )


@_claim(
    "Figure 4",
    "RC: at α = 1, one vehicle crosses between clusters",
    "In the best run, exactly one route serves more than one of the three clusters",
)
def _one_crosses(study: Study, preset: str) -> Verdict:
    result, count = study.crossings[preset, 1]
    return Verdict(count == 1, f"{count} of {len(result.routes)} routes")


@_claim(
    "Figure 4", "RC: at α = 0, several vehicles cross", "In the best run, at least two routes do"
)
def _several_cross(study: Study, preset: str) -> Verdict:
    result, count = study.crossings[preset, 0]
    return Verdict(count >= 2, f"{count} of {len(result.routes)} routes")


@_claim(
    "Table 1",
    "Splitting lowers cost",
    "On each of the eight cases, the mean cost is lower with splits",
)
def _splitting_pays(study: Study, preset: str) -> Verdict:
    savings = study.savings(preset).values()
    cheaper = sum(saving > 0 for saving in savings)
    span = f"savings from {min(savings):.1%} to {max(savings):.1%}"
    return Verdict(cheaper == len(savings), f"cheaper on {cheaper} of {len(savings)}; {span}")


@_claim(
    "Figure 5",
    "The search converges",
    f"On each case, the last fifth of the iterations gains at most {SETTLED:.1%}",
)
def _converges(study: Study, preset: str) -> Verdict:
    gains = {}
    for case in LARGE_CASES:
        iterations, costs = study.courses[case, preset]
        last_fifth = costs.mean(axis=0)[iterations >= 0.8 * iterations[-1]]
        gains[case] = 1 - last_fifth[-1] / last_fifth[0]
    return Verdict(max(gains.values()) <= SETTLED, _listed(gains, ".2%"))


@_claim(
    "Figure 5",
    "The search is stable",
    f"On each case, the final costs’ standard deviation is at most {STABLE:.0%} of their mean",
)
def _is_stable(study: Study, preset: str) -> Verdict:
    ends = {case: study.courses[case, preset].costs[:, -1] for case in LARGE_CASES}
    spreads = {case: costs.std(ddof=1) / costs.mean() for case, costs in ends.items()}
    return Verdict(max(spreads.values()) <= STABLE, _listed(spreads, ".2%"))


def _movement(sweep: Sweep, low: float, high: float) -> tuple[float, float]:
    """The ranges of cost and σ for α from `low` to `high`, on the scales of FLAT."""
    within = (low <= sweep.alphas) & (sweep.alphas <= high)
    return (
        float(np.ptp(sweep.costs[within]) / sweep.costs[-1]),
        float(np.ptp(sweep.imbalances[within]) / sweep.route_length),
    )


def _listed(figures: dict[str, float], style: str) -> str:
    return ", ".join(f"{case}: {value:{style}}" for case, value in figures.items())

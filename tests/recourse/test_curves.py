import numpy as np
import pytest
from pytest import approx
from scipy import stats

from sdvrp import Fixed, NegativeBinomial
from sdvrp.recourse.curves import look_up, tabulate
from sdvrp.support.compiled import interpreted
from tests.random_problems import RECOURSE_RULES
from tests.recourse.cases import MEANS, rectangle


@pytest.mark.parametrize("rule", RECOURSE_RULES)
@pytest.mark.parametrize("dispersion", [1, 3])
def test_curves_follow_the_exact_sums(dispersion, rule):
    """G and H from scipy's distributions, for three capacities that share one table."""
    demand = NegativeBinomial(MEANS, dispersion) if dispersion > 1 else MEANS
    greatest = {5: 10.0, 70: 140.0, 30_000: 60_000.0}
    table, curves = tabulate(rectangle(demand).demand, rule, list(greatest.items()))
    for curve, (capacity, most) in zip(curves, greatest.items(), strict=True):
        near = capacity + np.sqrt(capacity) * np.linspace(-2, 2, 41)
        loads = np.concatenate([np.linspace(1e-9, most, 101), near])
        law = stats.poisson(loads)
        if dispersion > 1:
            law = stats.nbinom(loads / (dispersion - 1), 1 / dispersion)
        levels = capacity * np.arange(1, 2 if rule == "first-failure" else 30)[:, None]
        h = law.pmf(levels).sum(axis=0) * (rule != "classical")
        exact = np.column_stack([law.sf(levels).sum(axis=0) + h, h])
        found = [interpreted(look_up)(table, curve, load) for load in loads]
        assert np.array(found) == approx(exact, abs=1e-5)


@pytest.mark.parametrize(
    ("rule", "g", "h"),
    [
        ("first-failure", [0, 0, 1, 1, 1, 1, 1, 1], [0, 0, 1, 1, 1, 0, 0, 0]),
        ("all-failures", [0, 0, 1, 1, 1, 1, 1, 2], [0, 0, 1, 1, 1, 0, 0, 1]),
        ("classical", [0, 0, 0, 0, 0, 1, 1, 1], [0] * 8),
    ],
)
def test_fixed_demand_steps_at_each_multiple_of_the_capacity(rule, g, h):
    """A load within rounding noise of 10 is 10."""
    loads = [0, 9.999999, 10 - 1e-14, 10, 10 + 1e-14, 10.000001, 19.5, 20]
    table, (curve,) = tabulate(Fixed(MEANS), rule, [(10, 20.0)])
    found = [interpreted(look_up)(table, curve, load) for load in loads]
    assert found == list(zip(g, h, strict=True))

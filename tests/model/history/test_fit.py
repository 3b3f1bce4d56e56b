import numpy as np
import pytest

from sdvrp.model.history.fit import fitted_kinds
from sdvrp.model.history.laws import own_tables
from sdvrp.model.history.levels import move_together


def busy_together(days, customers, seed=1):
    """Lognormal levels that vary by a quarter, and an eighth of own variation."""
    rng = np.random.default_rng(seed)
    means = np.linspace(6, 18, customers) * rng.lognormal(0, 0.25, (days, 1))
    return np.rint(means * rng.lognormal(0, 0.12, means.shape))


def fit(days, default=0):
    """Every fit keeps the means and has few kinds."""
    means = own_tables((each[~np.isnan(each)] for each in days.T), default).means
    kinds = fitted_kinds(days, means)
    assert 2 <= len(kinds) <= 6 and sum(chance for chance, _ in kinds) == pytest.approx(1)
    assert sum(chance * law.means for chance, law in kinds) == pytest.approx(means)
    return kinds


def variances(kinds):
    means = sum(chance * law.means for chance, law in kinds)
    return sum(chance * (law.variances + (law.means - means) ** 2) for chance, law in kinds)


def chance_over(kinds, customers):
    """For each total of these customers' orders, the chance of more."""
    table = np.zeros(2_000)
    for chance, law in kinds:
        total = np.ones(1)
        for customer in customers:
            total = np.convolve(total, law.probabilities[customer])
        table[: len(total)] += chance * total
    return 1 - table.cumsum()


@pytest.mark.parametrize(("days", "customers"), [(40, 30), (10, 30), (40, 5), (10, 5), (900, 12)])
def test_it_keeps_about_every_variance(days, customers):
    orders = busy_together(days, customers)
    ratios = variances(fit(orders)) / orders.var(axis=0, ddof=1)
    assert ratios == pytest.approx(1, abs=0.25) and ratios.mean() == pytest.approx(1, abs=0.05)


def test_a_ninety_percent_load_holds_on_days_that_it_has_not_seen():
    """Taken alone, these customers would exceed it on a quarter of the days."""
    unseen, route, gaps = busy_together(5_000, 16, seed=0), range(0, 16, 2), []
    for seed in range(1, 31):
        stated = chance_over(fit(busy_together(40, 16, seed)), route)
        load = np.argmax(stated <= 0.1)
        gaps.append(np.mean(unseen[:, route].sum(axis=1) > load) - stated[load])
    assert abs(np.mean(gaps)) < 0.015


@pytest.mark.parametrize(
    ("days", "customers", "mean", "missing"),
    [(40, 30, 9, 0), (10, 5, 9, 0), (30, 20, 0.15, 0), (30, 12, 9, 0.3)],
)
def test_independent_customers_seem_to_move_together_once_in_a_hundred(
    days, customers, mean, missing
):
    rng = np.random.default_rng(4)
    orders = rng.poisson(mean, (1_000, days, customers)).astype(float)
    orders[rng.random(orders.shape) < missing] = np.nan
    assert 2 <= sum(map(move_together, orders)) <= 20


@pytest.mark.parametrize(
    "orders", [[[4, 5]], [[4, 5], [8, 9]], [[3], [9], [4], [1]], [[4, 5]] * 9, [[0, 0]] * 9]
)
def test_too_little_to_go_by_is_one_kind(orders):
    orders = np.array(orders, dtype=float)
    assert fitted_kinds(orders, orders.mean(axis=0)) == []


def test_closed_days_are_a_kind_and_make_no_other():
    orders = np.random.default_rng(1).poisson(9, (30, 8)).astype(float)
    orders[::5] = 0
    (closed, nothing), (_, open_day) = fit(orders)
    assert closed == pytest.approx(0.2) and not nothing.means.any()
    assert open_day.means == pytest.approx(orders.mean(axis=0) / 0.8)


def test_one_huge_day_is_a_kind_and_leaves_the_others_as_they_were():
    orders = np.random.default_rng(1).poisson(9, (40, 20)).astype(float)
    orders[7] *= 8
    *usual, (chance, huge) = fit(orders)
    assert chance == pytest.approx(1 / 40)
    assert huge.means.sum() == pytest.approx(orders[7].sum(), rel=0.05)
    assert all(law.means.mean() == pytest.approx(9, rel=0.15) for _, law in usual)


def test_one_customers_slip_is_not_everyones_busy_day():
    orders = busy_together(40, 20)
    busiest = fit(orders)[-1][1].means[1:].sum()
    orders[3, 0] = 900
    assert fit(orders)[-1][1].means[1:].sum() == pytest.approx(busiest, rel=0.03)


def test_missing_records_do_not_make_quiet_days():
    orders = busy_together(60, 30)
    whole = variances(fit(orders)).sum()
    orders[::2, 10:] = np.nan
    kinds = fit(orders)
    assert variances(kinds) == pytest.approx(np.nanvar(orders, axis=0, ddof=1), rel=0.2)
    assert variances(kinds).sum() == pytest.approx(whole, rel=0.5)


def test_rare_standing_idle_and_new_customers_keep_their_ways():
    orders = busy_together(40, 20)
    orders[:, :4] = 0, 7, 0, np.nan
    orders[[5, 21], 0] = 12
    kinds = fit(orders, default=6)
    for _, law in kinds:
        assert law.probabilities[0][0] == pytest.approx(0.95, abs=0.03)
        assert law.means[1:3] == pytest.approx([7, 0], abs=0.01)
        level = law.means[4:].sum() / orders[:, 4:].mean(axis=0).sum()
        assert law.means[3] == pytest.approx(law.variances[3])
        assert law.means[3] == pytest.approx(6 * level, rel=0.05)


def test_any_history_gives_a_law_with_its_means():
    rng = np.random.default_rng(2)
    for _ in range(400):
        shape = rng.integers(3, 25), rng.integers(2, 9)
        levels = rng.choice([0, 0.02, 1, 1, 1, 2, 30], (shape[0], 1))
        orders = rng.poisson(levels * rng.choice([0, 0.1, 1, 20], shape[1]), shape) / 2
        orders[1:][rng.random(orders[1:].shape) < rng.choice([0, 0.5])] = np.nan
        means = np.nanmean(orders, axis=0)
        if kinds := fitted_kinds(orders, means):
            assert sum(chance * law.means for chance, law in kinds) == pytest.approx(means)

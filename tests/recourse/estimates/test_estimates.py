"""Each estimate against the exact evaluator."""

import numpy as np
import pytest
from pytest import approx

import sdvrp
from sdvrp.model.plan import Visit
from sdvrp.recourse import day_kinds
from sdvrp.recourse.convolution import running_totals
from sdvrp.recourse.estimates.ledger import ledger_for
from sdvrp.recourse.estimates.moments import Moments, chance_of_reaching
from sdvrp.recourse.gate.punctuality import Punctuality
from sdvrp.recourse.portions import portions_of
from sdvrp.recourse.timing.timetable import timetable
from sdvrp.support.compiled import interpreted
from sdvrp.support.compiled.records import record
from tests.planner_cases import planner_case


def test_a_share_has_the_table_and_the_moments_of_its_law(monkeypatch):
    monkeypatch.setattr(day_kinds, "_MOST_THINNED_ATOMS", 50)  # so that the shelf is often cleared
    law = planner_case(5).demand
    visits = [Visit(customer, share) for customer in range(1, 6) for share in (0.1, 0.7, 1)]
    by_kind = day_kinds.day_kinds(law, visits)
    for row in np.random.default_rng(0).integers(len(visits), size=60):
        order, table = by_kind.orders[row + 1, 1], law.kinds[1].law.table_of(visits[row])
        atoms = interpreted(day_kinds.DayKinds.outcomes)(by_kind, order).atoms
        assert np.bincount(atoms["units"], atoms["chance"], len(table)) == approx(table, abs=1e-14)
        offsets = np.arange(len(table)) - order.load
        figures = table[0], table @ offsets**2, table @ offsets**3
        assert (order.no_demand, order.variance, order.third_moment) == approx(figures)
    assert by_kind.shelf.edition > 3


def test_moments_give_the_tail_of_a_long_route():
    rng = np.random.default_rng(0)
    law = sdvrp.Tables.from_history((37 * rng.gamma(m, 1, 60)).astype(int) for m in range(3, 13))
    visits = sdvrp.Route(range(1, 11)).visits
    orders = day_kinds.day_kinds(law, visits).orders[1:, 0]
    sums = (orders[name].sum() for name in ("load", "variance", "third_moment"))
    moments = record(Moments, **dict(zip(("load", "variance", "third"), sums, strict=True)))
    exact = np.cumsum(running_totals(law, visits)[-1][::-1])[::-1]
    estimates = [interpreted(chance_of_reaching)(moments, units) for units in range(len(exact))]
    assert estimates == approx(exact, abs=0.004)


def test_a_look_allows_the_binomial_quantiles():
    from scipy.stats import binom

    for look in ledger_for(0.1, 1024, is_thrifty=True).looks:
        law = binom(look.days, 0.1)
        assert law.cdf(look.clearly_kept) <= 0.02 < law.cdf(look.clearly_kept + 1)
        assert law.sf(look.possibly_kept) <= 0.02 < law.sf(look.possibly_kept - 1)


def test_no_sample_confirms_certainty():
    ledger = ledger_for(0.0, 128, is_thrifty=True)
    assert (ledger.looks["clearly_kept"] < 0).all() and not ledger.account.is_thrifty


@pytest.mark.parametrize("recourse", ["classical", "all-failures"])
def test_the_sample_gives_the_chances_and_the_duration_of_the_timetable(recourse):
    """Routes of up to two loads, with a split visit, from the start that the timetable chose."""
    problem, rng = planner_case(rules={"recourse": recourse}, shift=600), np.random.default_rng(1)
    portions, telling = portions_of(problem), 0
    rule = Punctuality.of(problem, portions)
    rule.clock.trip.capacity, days = problem.capacity, len(rule.sample.luck)
    for _ in range(25):
        customers = rng.choice(problem.customers, rng.integers(5, 13), replace=False)
        customers = customers[np.argsort(problem.day.opens[customers])]
        steps = np.append(rng.integers(1, 10), np.full(len(customers) - 1, 10))
        stops, rule.clock.trip.stops = rule.clock.stops[: len(steps)], len(steps)
        stops["node"], stops["row"] = customers, portions.grid["row"][customers, steps]
        visits = list(map(Visit, customers.tolist(), steps / 10))
        exact, duration = timetable(problem, visits, problem.vehicles[0]), rule.times.duration()
        first = problem.day.opens[customers[0]] - problem.day.durations[0, customers[0]]
        start = exact.start - max(first, problem.day.opens[0])
        sampled = (rule.times.latest[: len(steps)] >= start).sum(axis=1) / days
        truth = np.array([visit.on_time for visit in exact.visits])
        assert sampled == approx(truth, abs=0.05)
        if min(*truth, exact.on_time) > 0.9:
            assert duration == approx(exact.duration, abs=3)
        telling += ((truth > 0.1) & (truth < 0.9)).any()
    assert telling >= 8

"""The `paper` preset against the published method, step by step."""

import numpy as np
import pytest

import sdvrp
from sdvrp import Plan, Preset
from sdvrp.alns.plan_search import search

REMOVALS = ["worst balance", "random", "worst travel", "worst recourse"]
INSERTIONS = ["best balance", "split", "greedy", "least failure"]


@pytest.fixture(scope="module")
def problem():
    return sdvrp.read("R-25")


def others(names, kept=None):
    return [name for name in names if name != kept]


def anywhere(plan, rng):
    for customer in plan.removed:
        plan.insert(customer, len(plan.routes), 0)


def without(plan, customer):
    return Plan([v for v in route.visits if v.customer != customer] for route in plan.routes)


def test_construction_lowers_a_share_until_it_fits():
    """With C = 70 a route carries 126.01. After 40 and 45, eight tenths of 50 fit, not nine."""
    points = [(0, 0), (100, 0), (101, 0), (102, 0)]
    problem = sdvrp.Problem(demand=[50, 40, 45], capacity=70, coordinates=points)
    plan = search(problem, preset="paper", iterations=0).plan
    routes = {frozenset(route.visits) for route in plan.routes}
    assert routes == {frozenset({(2, 1), (3, 1), (1, 0.8)}), frozenset({(1, 0.2)})}


@pytest.mark.parametrize(
    ("removal", "figure"),
    [("worst balance", "imbalance"), ("worst travel", "travel"), ("worst recourse", "recourse")],
)
def test_a_worst_removal_takes_whom_the_evaluator_would(problem, removal, figure):
    removed = []

    def watch(plan, rng):
        removed.extend(plan.removed)
        anywhere(plan, rng)

    preset = Preset("paper", insertions=[watch], without=others(REMOVALS, removal) + INSERTIONS)
    search(problem, preset=preset, iterations=1)
    plan, left = search(problem, preset="paper", iterations=0).plan, set(problem.customers)
    assert removed
    for customer in removed:
        after = {c: getattr(sdvrp.evaluate(problem, without(plan, c)), figure) for c in left}
        assert after[customer] == pytest.approx(min(after.values()), abs=2e-3)
        plan, left = without(plan, customer), left - {customer}


def test_a_tenth_to_a_fifth_are_removed(problem):
    counts = set()

    def watch(plan, rng):
        counts.add(len(plan.removed))
        anywhere(plan, rng)

    search(problem, preset=Preset("paper", insertions=[watch], without=INSERTIONS), iterations=60)
    assert counts == {3, 4, 5}


def after_reinserting(problem, start, customer, insertion):
    """The candidate of one iteration that removes only this customer."""
    seen = []

    def take(plan, rng):
        seen.append(Plan(plan.routes))
        plan.remove(customer)

    preset = Preset(
        "paper",
        removals=[take],
        without=REMOVALS + others(INSERTIONS, insertion),
        accept=lambda *_: True,
    )
    search(problem, preset=preset, start=start, iterations=2)
    return seen[1]


@pytest.fixture(scope="module")
def roomy():
    """Customer 7 alone, and routes of one, two and three customers that each have room for it."""
    rng = np.random.default_rng(5)
    means, points = [60, 20, 25, 30, 25, 20, 30], rng.uniform(0, 100, (8, 2))
    problem = sdvrp.Problem(demand=means, capacity=70, coordinates=points)
    return problem, [[1], [2, 3], [4, 5, 6]]


def every_insertion(routes, visit, among):
    for k in among:
        for at in range(len(routes[k]) + 1):
            yield [*routes[:k], [*routes[k][:at], visit, *routes[k][at:]], *routes[k + 1 :]]


@pytest.mark.parametrize(
    ("insertion", "figure", "among"),
    [
        ("greedy", "cost", [0, 1, 2]),
        ("best balance", "imbalance", [0, 1, 2]),
        ("least failure", "cost", [1]),  # the lightest route
    ],
)
def test_a_whole_insertion_takes_the_best_place(roomy, insertion, figure, among):
    problem, routes = roomy
    plan = after_reinserting(problem, Plan([*routes, [7]]), 7, insertion)
    figures = [
        getattr(sdvrp.evaluate(problem, Plan(option)), figure)
        for option in every_insertion(routes, 7, among)
    ]
    assert getattr(sdvrp.evaluate(problem, plan), figure) == pytest.approx(min(figures))


def test_the_split_insertion_gives_the_shorter_route_more(roomy):
    """The shorter of routes of 1 and 2 customers takes 0.7; of 1 and 3, 0.8; of 2 and 3, 0.6."""
    problem, routes = roomy
    costs = [
        sdvrp.evaluate(problem, Plan(option)).cost
        for a, b, steps in [(0, 1, 7), (0, 2, 8), (1, 2, 6)]
        for half in every_insertion(routes, (7, steps / 10), [a])
        for option in every_insertion(half, (7, 1 - steps / 10), [b])
    ]
    plan = after_reinserting(problem, Plan([*routes, [7]]), 7, "split")
    assert sdvrp.evaluate(problem, plan).cost == pytest.approx(min(costs))


def test_split_insertion_is_left_out_without_splits(problem):
    result = search(problem.with_rules(share_steps=1), preset="paper", iterations=1)
    assert [op.name for op in result.operators] == REMOVALS + others(INSERTIONS, "split")


def test_weights_move_a_tenth_of_the_way_to_the_mean_score(problem):
    """Putting a route's only customer back changes nothing, so each use is accepted: 6 points."""
    alone = sdvrp.Problem(demand=[5], capacity=70, coordinates=[(0, 0), (1, 1)])
    preset = Preset("paper", without=REMOVALS[1:] + INSERTIONS[1:])
    weights = [
        search(alone, preset=preset, iterations=n).operators[0].weight for n in (49, 50, 100)
    ]
    assert weights == pytest.approx([1, 1.5, 1.95])


def test_the_current_plan_stays_within_one_percent_of_the_record(problem):
    history = search(problem, preset="paper", iterations=3000).history
    ratios = [moment.current_objective / moment.best_objective for moment in history]
    assert 1.002 < max(ratios) < 1.01


def test_it_stops_300_iterations_after_the_last_best_or_at_1000(problem):
    alone = sdvrp.Problem(demand=[5], capacity=70, coordinates=[(0, 0), (1, 1)])
    assert search(alone, preset="paper").iterations == 300
    ends = [search(sdvrp.read("R-50"), preset="paper", seed=seed).iterations for seed in range(12)]
    assert min(ends) > 300
    assert max(ends) == 1000
    assert search(problem, preset="paper", iterations=5000).iterations == 5000

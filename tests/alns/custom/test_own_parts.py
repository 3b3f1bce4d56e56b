"""Users' own operators, rules and callbacks."""

import pytest

import sdvrp
from sdvrp import Preset
from sdvrp.alns.plan_search import search


@pytest.fixture(scope="module")
def problem():
    return sdvrp.read("R-25")


def few_at_random(plan, rng):
    for customer in rng.choice(plan.customers, 4, replace=False):
        plan.remove(customer)


def first_place(plan, rng):
    for customer in plan.removed:
        place = plan.places(customer)[0]
        plan.insert(customer, place.route, place.position)


def halves(plan, rng):
    for customer in plan.removed:
        for _ in range(2):
            place = plan.places(customer, 0.5)[0]
            plan.insert(customer, place.route, place.position, 0.5)


def only_insertion(function):
    return Preset("paper", insertions=[function], without=PAPER_INSERTIONS)


PAPER_INSERTIONS = ["best balance", "split", "greedy", "least failure"]


@pytest.mark.parametrize("base", ["tuned", "paper"])
def test_own_operators_are_used_and_listed(problem, base):
    preset = Preset(base, removals=[few_at_random], insertions=[first_place, halves])
    result = search(problem, preset=preset, iterations=300)
    uses = {operator.name: operator.uses for operator in result.operators}
    assert min(uses["few_at_random"], uses["first_place"], uses["halves"]) > 0
    assert sum(uses.values()) == 2 * 300
    assert result.violations == ()
    assert result.history[-1].best_cost == pytest.approx(result.cost, abs=0.01)


@pytest.mark.parametrize("recourse", ["first-failure", "all-failures", "classical"])
def test_a_place_is_the_cheapest_position_by_the_evaluator(problem, recourse):
    """The one-pass pricing of every place must equal pricing each whole route exactly."""
    problem, checked = problem.with_rules(recourse=recourse), []

    def cost(visits):
        return sdvrp.evaluate(problem, sdvrp.Plan([visits])).cost

    def checking(plan, rng):
        customer, routes = plan.removed[0], [route.visits for route in plan.routes] + [()]
        for place in plan.places(customer, 0.3):
            visits = routes[place.route]
            costs = [
                cost([*visits[:at], (customer, 0.3), *visits[at:]]) for at in range(len(visits) + 1)
            ]
            assert place.price == pytest.approx(min(costs) - cost(visits), abs=2e-3)
            assert costs[place.position] == pytest.approx(min(costs), abs=2e-3)
            checked.append(place)
        first_place(plan, rng)

    search(problem, preset=only_insertion(checking), iterations=10)
    assert len(checked) > 20


def forgets(plan, rng):
    pass


def overloads(plan, rng):
    for customer in plan.removed:
        plan.insert(customer, 0, 0)


def off_the_grid(plan, rng):
    plan.insert(plan.removed[0], len(plan.routes), 0, 0.25)


def shares_too_much(plan, rng):
    customer = plan.removed[0]
    plan.insert(customer, len(plan.routes), 0, 0.5)
    plan.insert(customer, len(plan.routes), 0, 0.7)


def twice(plan, rng):
    plan.insert(plan.customers[0], len(plan.routes), 0)


def splits_two_on_one_route(plan, rng):
    first, second = plan.removed[:2]
    plan.insert(first, len(plan.routes), 0, 0.1)
    route = next(k for k, route in enumerate(plan.routes) if first in route.customers)
    plan.insert(second, route, 0, 0.1)


def no_such_route(plan, rng):
    plan.insert(plan.removed[0], 99, 0)


@pytest.mark.parametrize(
    ("insertion", "cause"),
    [
        (forgets, "unserved"),
        (overloads, "would overload route 0"),
        (off_the_grid, "multiple of 1/10"),
        (shares_too_much, "is a share of 0.5"),
        (twice, "in the plan already"),
        (splits_two_on_one_route, "holds a split customer already"),
        (no_such_route, "route must be a whole number"),
    ],
)
def test_an_operator_that_breaks_a_rule_is_named(problem, insertion, cause):
    with pytest.raises(sdvrp.InputError, match=f"insertion {insertion.__name__} broke .*{cause}"):
        search(problem, preset=only_insertion(insertion), iterations=20)


def test_a_removal_may_take_everyone_or_no_one(problem):
    def everyone(plan, rng):
        for customer in plan.customers:
            plan.remove(customer)

    assert not search(
        problem, preset=Preset(removals=[everyone, forgets]), iterations=99
    ).violations


def test_own_acceptance_rule(problem):
    def downhill(candidate, current, best, rng):
        return candidate.objective < current.objective

    history = search(problem, preset=Preset(accept=downhill), iterations=2000).history
    assert all(m.current_objective == pytest.approx(m.best_objective) for m in history)
    assert history[-1].best_objective < history[0].best_objective


@pytest.mark.parametrize("base", ["tuned", "paper"])
def test_own_stopping_rule_replaces_the_presets(problem, base):
    preset = Preset(base, stop=lambda moment: moment.iteration >= 1234)
    assert search(problem, preset=preset).iterations == 1234


def test_the_callback_sees_each_new_best_and_changes_nothing(problem):
    seen = []
    result = search(problem, iterations=5000, on_best=seen.append)
    costs = [best.cost for best in seen]
    assert len(costs) > 3
    assert costs == sorted(set(costs), reverse=True)
    assert seen[-1].plan == result.plan == search(problem, iterations=5000).plan


@pytest.mark.parametrize(
    "parts", [{"base": "fast"}, {"without": ["stings"]}, {"removals": [3]}, {"removals": forgets}]
)
def test_a_malformed_preset_is_refused(parts):
    with pytest.raises(sdvrp.InputError):
        Preset(**parts)


@pytest.mark.parametrize(
    ("case", "without", "removals"),
    [
        ("R-25", ["strings", "short strings"], ["tails"]),
        ("R-6", ["strings", "tails", "whole route"], ["short strings"]),
    ],
)
def test_leaving_out_removals_leaves_the_expected_ones(case, without, removals):
    result = search(sdvrp.read(case), preset=sdvrp.Preset(without=without), iterations=50)
    assert [each.name for each in result.operators if each.kind == "removal"] == removals


@pytest.mark.parametrize(
    "name",
    [
        *("strings", "short strings", "whole route", "tails", "long and short", "vehicles"),
        *(
            "merge",
            "cut",
            "scatter",
            "cheapest",
            "cheapest split",
            "new route",
            "noisy",
            "anywhere",
        ),
    ],
)
def test_every_operator_of_a_release_can_be_left_out(name):
    result = search(sdvrp.read("R-6"), preset=Preset(without=[name]), iterations=20)
    assert name not in {each.name for each in result.operators}

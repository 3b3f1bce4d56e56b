"""The operator and the rules that docs/architecture.md adds. `test_new_parts.py` runs these."""

from dataclasses import replace
from itertools import pairwise

import pytest

import sdvrp
from sdvrp.alns.operators.registry import operator
from sdvrp.alns.presets import SETTINGS
from sdvrp.recourse.gate import rules
from sdvrp.recourse.gate.rule import END, Rule
from sdvrp.support.compiled import inline, kernel

pytestmark = pytest.mark.parametrize("preset", ["tuned", "paper"])


@operator()
def near_ones(plan, judge, rng):
    """A customer and the three nearest to it."""
    for customer in plan.problem.neighbours[rng.any_customer(plan), :4]:
        plan.remove(customer)


class TwoStops(Rule):
    @staticmethod
    def breaches(problem, route):
        if len(route.visits) > 2:
            yield f"has {len(route.visits)} stops, but may have 2."

    @inline
    def has_room(self, cargo):
        return cargo.stops <= 2


class Ascending(Rule):
    depends_on_order = True

    @staticmethod
    def breaches(problem, route):
        if any(one.customer > other.customer for one, other in pairwise(route.visits)):
            yield "does not take its customers in ascending order."

    @kernel
    def allows(self, route):
        stop, last = route.first(), 0
        while stop != END and route.portion(stop).node > last:
            stop, last = route.following(stop), route.portion(stop).node
        return stop == END


@pytest.fixture
def problem():
    """One vehicle could take all eight, on a tour that is not in the order of their numbers."""
    places = [(0, 0), (9, 40), (35, 2), (21, 38), (42, 13), (3, 27), (24, 5), (39, 31), (30, 22)]
    return sdvrp.Problem(demand=[3, 5, 2, 4, 6, 3, 2, 4], capacity=40, coordinates=places)


def test_an_operator_takes_one_line_in_a_preset(preset, problem, monkeypatch):
    settings = SETTINGS[preset]
    monkeypatch.setitem(
        SETTINGS, preset, replace(settings, removals=(*settings.removals, near_ones))
    )
    alone = sdvrp.Preset(preset, without=[each.name for each in settings.removals])
    # A zigzag, which only the new operator can take apart.
    result = sdvrp.solve(problem, preset=alone, iterations=40, start=sdvrp.Plan([range(1, 9)]))
    uses = {each.name: each.uses for each in result.operators if each.kind == "removal"}
    assert uses == {"near ones": 40}
    assert result.cost < 0.7 * result.history[0].best_cost


@pytest.mark.parametrize("alpha", [1, 0.6])
@pytest.mark.parametrize(
    ("rule", "sentence", "is_kept_by"),
    [
        (TwoStops, "stops, but may have 2.", lambda customers: len(customers) <= 2),
        (Ascending, "in ascending order.", lambda customers: customers == sorted(customers)),
    ],
    ids=["in any order", "in order"],
)
def test_a_rule_takes_its_place_in_the_list(
    preset, problem, monkeypatch, rule, sentence, is_kept_by, alpha
):
    tour = sdvrp.Plan([[6, 2, 4, 8, 7, 3, 1, 5]])
    assert sdvrp.evaluate(problem, tour).violations == ()
    monkeypatch.setattr(rules, "RULES", (*rules.RULES, rule))
    (violation,) = sdvrp.evaluate(problem, tour).violations
    assert violation.startswith("Route 1 ") and violation.endswith(sentence)

    result = sdvrp.solve(problem, preset=preset, alpha=alpha, iterations=40)
    routes = [[visit.customer for visit in route.visits] for route in result.routes]
    assert all(map(is_kept_by, routes))
    assert max(map(len, routes)) > 1
    assert result.cost > sdvrp.evaluate(problem, tour).cost  # so the rule was in the way

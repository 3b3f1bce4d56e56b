"""A rule that is added to the gate is kept by a proof, or refused, and never ignored."""

from itertools import pairwise

import pytest

from sdvrp import InputError, Poisson, Problem, exact
from sdvrp.mip import compact_model
from sdvrp.mip.fronts import exact_front
from sdvrp.mip.generation.solver import generation_objection
from sdvrp.recourse.gate import rules
from sdvrp.recourse.gate.rule import END, Rule
from sdvrp.support.compiled import inline
from tests.brute_force import all_plans, weighed
from tests.random_problems import random_case, random_problem


class TwoStops(Rule):
    """Just two, so a set can be allowed although its parts are not."""

    @staticmethod
    def is_kept(visits):
        return len(visits) == 2

    @classmethod
    def breaches(cls, problem, route):
        if not cls.is_kept(route.visits):
            yield f"breaks {cls.__name__}."

    @inline
    def has_room(self, cargo):
        return cargo.stops == 2


class NoStepDown(Rule):
    """No customer is followed by the one before it in the table."""

    depends_on_order = True
    breaches = vars(TwoStops)["breaches"]

    @staticmethod
    def is_kept(visits):
        return all(after[0] != before[0] - 1 for before, after in pairwise(visits))

    @inline
    def allows(self, route):
        stop, last = route.first(), 0
        while stop != END:
            if route.portion(stop).node == last - 1:
                return False
            stop, last = route.following(stop), route.portion(stop).node
        return True


@pytest.fixture(params=[TwoStops, NoStepDown])
def rule(request, monkeypatch):
    monkeypatch.setattr(rules, "RULES", (*rules.RULES, request.param))
    return request.param


def small(seed, law="poisson"):
    return random_problem(seed, size=4, law=law, matrix="asymmetric", share_steps=1 + seed % 2)


@pytest.mark.parametrize("alpha", [1, 0.6])
def test_the_list_of_routes_keeps_it(rule, alpha):
    times_binding = 0
    for seed in range(10):
        problem = small(seed, ["poisson", "tables"][seed // 2 % 2])
        if seed >= 6:
            problem = random_case(seed, always=["working_day"], shapes=[(4, 1)]).problem
            problem = problem.with_rules(no_padding=False)
        points = weighed(problem, alpha, all_plans(problem, every_share=True))
        kept = [p.objective for p in points if all(rule.is_kept(t.visits) for t in p.trips)]
        result = exact(problem, alpha=alpha)
        assert result.status == ("optimal" if kept else "infeasible")
        if kept:
            assert result.objective == pytest.approx(min(kept))
            times_binding += min(kept) > min(p.objective for p in points) + 1e-6
    assert times_binding >= 2


def test_an_exact_front_keeps_it(rule):
    problem = Problem(demand=Poisson([3, 4, 2, 5]), fleet={20: None}, distances=small(4).distances)
    problem = problem.with_rules(share_steps=1)
    front = exact_front(problem)
    kept = [p for p in all_plans(problem) if all(rule.is_kept(t.visits) for t in p.trips)]
    assert front.proven
    assert front.plans[0].cost == pytest.approx(min(p.cost for p in kept))
    assert front.plans[-1].imbalance == pytest.approx(min(p.imbalance for p in kept))


def test_the_other_methods_refuse_it(rule):
    assert generation_objection(small(4)).endswith(f"under the rule {rule.__name__}")
    for attempt in (compact_model, lambda problem: exact(problem, formulation="compact")):
        with pytest.raises(InputError, match=f"no constraint for the rule {rule.__name__}$"):
            attempt(small(4))


@pytest.mark.parametrize("rule", [NoStepDown], indirect=True)
@pytest.mark.parametrize("attempt", [exact, exact_front])
def test_padding_is_not_measured_against_orders_that_it_bars(rule, attempt):
    with pytest.raises(InputError, match="cannot forbid padding under the rule NoStepDown"):
        attempt(small(4).with_rules(no_padding=True))

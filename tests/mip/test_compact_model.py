import highspy
import pyomo.environ as pyo
import pytest

import sdvrp
from sdvrp.mip import compact_model, solve_model, write_lp
from tests.brute_force import all_plans, optimum
from tests.random_problems import random_problem


def test_a_constraint_of_the_users_own():
    """The brute force's cheapest plan that keeps apart two customers who ride together."""
    problem = sdvrp.read("R-5", share_steps=1)
    a, b = max((route.customers for route in optimum(problem).plan.routes), key=len)[:2]
    apart = [
        point.cost
        for point in all_plans(problem)
        if not any({a, b} <= set(route.customers) for route in point.plan.routes)
    ]
    model = compact_model(problem)
    assert solve_model(model).cost == pytest.approx(optimum(problem).cost)
    model.apart = pyo.Constraint(
        model.M, rule=lambda _, m: model.visits[a, m] + model.visits[b, m] <= 1
    )
    result = solve_model(model)
    assert (result.status, result.cost) == ("optimal", pytest.approx(min(apart)))


def test_a_model_that_only_fractions_satisfy_is_infeasible():
    """Three visits are never an even number, which no LP can tell."""
    rules = sdvrp.Rules(share_steps=1)
    points = [(0, 0), (1, 0), (0, 1), (1, 1)]
    model = compact_model(
        sdvrp.Problem(demand=[1] * 3, capacity=9, coordinates=points, rules=rules)
    )
    model.half = pyo.Var(domain=pyo.Integers)
    model.even = pyo.Constraint(expr=2 * model.half == sum(model.visits[:, :]))
    assert solve_model(model, seconds=60).status == "infeasible"


def test_a_constraint_that_is_not_linear_is_named():
    model = compact_model(sdvrp.read("R-5", share_steps=1))
    model.curved = pyo.Constraint(expr=model.w[0] ** 2 <= 1)
    with pytest.raises(sdvrp.InputError, match="curved is not linear"):
        solve_model(model)


def test_subtours_are_cut_where_no_prefix_sees_them():
    """Three far customers without demand would rather form a loop of their own."""
    points = [(0, 0), (1, 0), (50, 0), (50, 1), (51, 0)]
    rules = sdvrp.Rules(share_steps=1)
    problem = sdvrp.Problem(demand=[1, 0, 0, 0], capacity=9, coordinates=points, rules=rules)
    model = compact_model(problem)
    assert solve_model(model).cost == pytest.approx(optimum(problem).cost)
    assert len(model.no_subtours) > 0


@pytest.mark.parametrize(("alpha", "header"), [(1, "Complete"), (0.5, "A relaxation")])
def test_the_lp_file_is_what_its_first_line_says(tmp_path, alpha, header):
    problem = random_problem(2, size=3, law="poisson", matrix="asymmetric", share_steps=2)
    path, highs = tmp_path / "model.lp", highspy.Highs()
    write_lp(problem, path, alpha=alpha)
    assert header in path.read_text().splitlines()[0]
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    best, value = optimum(problem, alpha).objective, highs.getObjectiveValue()
    assert value == pytest.approx(best) if alpha == 1 else 0.95 * best < value <= best + 1e-6

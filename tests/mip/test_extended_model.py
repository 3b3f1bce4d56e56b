"""What a user does to the Pyomo model is honoured, or refused by name."""

import pyomo.environ as pyo
import pytest
from pyomo import gdp

import sdvrp
from sdvrp.mip import compact_model, solve_model
from sdvrp.recourse.objective import imbalance_weight
from tests.brute_force import all_plans, optimum
from tests.mip.extra_constraints import arcs, drives_an_arc, keeps_two_apart

POINTS = [(0, 0), (30, 5), (35, 25), (10, 40), (-20, 15)]


def problem(**rules):
    rules = sdvrp.Rules(share_steps=1, **rules)
    return sdvrp.Problem(demand=[3, 4, 3, 5], capacity=12, coordinates=POINTS, rules=rules)


def assert_cheapest(model, holds):
    """The optimum is that of the listed plans that `holds` allows, and not that of all."""
    least = min(point.cost for point in all_plans(model.problem) if holds(point.trips))
    assert least > optimum(model.problem).cost + 0.01
    result = solve_model(model)
    assert (result.status, result.cost) == ("optimal", pytest.approx(least))
    assert result.bound == pytest.approx(least)
    return result


def apart(trips):
    return not any({1, 2} <= dict(trip.visits).keys() for trip in trips)


@pytest.mark.parametrize("arc", [(1, 3), (4, 2), (0, 2)])
def test_an_arc_that_some_vehicles_lack(arc):
    model = compact_model(problem())
    assert_cheapest(model, drives_an_arc(model, *arc, None))
    assert pyo.value(model.extra.body) == pytest.approx(1)


def test_an_arc_fixed_for_a_vehicle_that_lacks_it():
    """Vehicle 0 starts at customer 1."""
    model = compact_model(problem())
    model.x[0, 2, 0].fix(1)
    assert solve_model(model).status == "infeasible"
    model.x[0, 2, 0].unfix()
    assert solve_model(model).cost == pytest.approx(optimum(problem()).cost)


def test_a_fixed_length_counts_in_the_objective_and_stays_fixed():
    model = compact_model(problem())
    length = 2 * model.d[0][2]
    model.w[1].fix(length)
    for _ in range(2):
        assert_cheapest(model, lambda trips: any(trip.visits == ((2, 1),) for trip in trips))
        assert (model.w[1].fixed, model.w[1].value) == (True, length)


def test_a_forced_arc_is_not_reordered_away():
    model = compact_model(problem(no_padding=True))
    result = assert_cheapest(model, drives_an_arc(model, 2, 4, None))
    assert any((2, 4) in arcs(route) for route in result.plan.routes)


def test_a_limit_on_sigma_is_checked_on_the_true_sigma():
    """The model can claim any σ above the true one."""
    model = compact_model(problem(), alpha=0.9)
    model.uneven = pyo.Constraint(expr=model.sigma >= 30)
    plans = [point for point in all_plans(problem()) if point.imbalance >= 30]
    weight = imbalance_weight(problem())
    least = min(0.9 * point.cost + 0.1 * weight * point.imbalance for point in plans)
    result = solve_model(model)
    assert (result.status, result.objective) == ("optimal", pytest.approx(least))


def test_a_block_counts_while_it_is_active_and_in_a_clone():
    model = compact_model(problem())
    keeps_two_apart(model, 1, 2, None)
    assert_cheapest(model.clone(), apart)
    model.extra.deactivate()
    assert solve_model(model).cost == pytest.approx(optimum(problem()).cost)


def disjunction(model):
    model.added = gdp.Disjunction(
        model.M, rule=lambda _, m: [[model.visits[1, m] == 0], [model.visits[2, m] == 0]]
    )


def test_a_disjunction_that_pyomo_has_made_linear():
    model = compact_model(problem())
    disjunction(model)
    pyo.TransformationFactory("gdp.bigm").apply_to(model)
    assert_cheapest(model, apart)


def adding(component):
    return lambda model: model.add_component("added", component(model))


def in_a_block(model):
    model.block = pyo.Block([1])
    model.block[1].added = pyo.SOSConstraint(var=model.w, sos=1)


def logical(model):
    model.flag = pyo.BooleanVar()
    model.added = pyo.LogicalConstraint(expr=~model.flag)


def odd_domain(model):
    model.choice = pyo.Var(domain=pyo.Set(initialize=[0, 70, 200]))
    model.added = pyo.Constraint(expr=model.w[0] == model.choice)


def tiny_factor(model):
    """Without its right side, which can reach 1,000, the row would leave no plan."""
    model.budget = pyo.Var(bounds=(0, 1e13))
    model.added = pyo.Constraint(expr=sum(model.w[:]) <= 1e-10 * model.budget)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (in_a_block, r"block\[1\].added is a SOSConstraint"),
        (disjunction, "added.* is a Disjunct"),
        (logical, "added is a LogicalConstraint"),
        (odd_domain, "the domain of choice"),
        (tiny_factor, "in added, the factor of budget is too small"),
        (adding(lambda m: pyo.Objective(expr=m.w[0])), "added is a second objective"),
        (adding(lambda m: pyo.Constraint(expr=m.cost >= 300)), "added uses .*only estimates"),
        (adding(lambda m: pyo.Constraint(expr=m.sigma <= 3)), "added uses sigma"),
        (lambda m: m.objective.set_value(m.w[0]), "objective was changed"),
        (lambda m: m.objective.set_sense(pyo.maximize), "objective be minimised"),
        (lambda m: m.chance_constraint[2].deactivate(), r"chance_constraint\[2\] was changed"),
        (lambda m: m.del_component(m.fleet_size), r"fleet_size\[12\] was changed, removed"),
        (lambda m: m.used[0].set_value(1), r"used\[0\] was changed"),
        (lambda m: m.excluded.add(m.used[0] == 0), r"excluded\[1\] is among the model's own"),
        (lambda m: setattr(m.x[1, 2, 0], "domain", pyo.Reals), r"domain of x\[1,2,0\]"),
        (lambda m: m.prefix[1].fix(0), r"uses prefix\[1\]"),
        (lambda m: m.w[0].fix(None), r"w\[0\] is fixed, but has no value"),
        (lambda m: setattr(m, "alpha", 0.5), "model.alpha has changed"),
    ],
)
def test_refusals(change, message):
    model = compact_model(problem())
    change(model)
    with pytest.raises(sdvrp.InputError, match=message):
        solve_model(model)

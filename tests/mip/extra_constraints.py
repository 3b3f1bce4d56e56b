"""What a user might add to the Pyomo model, each said twice: to the model, and of a plan.

Each takes the model, two nodes and a length. It changes the model, and returns a test of trips.
"""

from itertools import pairwise

import pyomo.environ as pyo


def drives_an_arc(model, i, j, _):
    model.extra = pyo.Constraint(expr=sum(model.x[i, j, m] for m in model.M) == 1)
    return lambda trips: sum((i, j) in arcs(trip) for trip in trips) == 1


def avoids_an_arc(model, i, j, _):
    for m in model.M:
        model.x[i, j, m].fix(0)
    return lambda trips: not any((i, j) in arcs(trip) for trip in trips)


def keeps_two_apart(model, i, j, _):
    """In a block, with a variable of its own for each vehicle, and in tiny factors."""
    i, j = i or j, j or i
    model.extra = block = pyo.Block()
    block.side = pyo.Var(model.M, domain=pyo.Binary)
    block.rules = pyo.ConstraintList()
    for m in model.M:
        block.rules.add(1e-10 * model.visits[i, m] <= 1e-10 * block.side[m])
        block.rules.add(model.visits[j, m] <= 1 - block.side[m])
    return lambda trips: not any({i, j} <= dict(trip.visits).keys() for trip in trips)


def limits_every_length(model, _, __, length):
    for m in model.M:
        model.w[m].setub(length / model.unit)
    return lambda trips: all(trip.length <= length for trip in trips)


def forbids_short_routes(model, _, __, length):
    model.least = pyo.Param(initialize=0, mutable=True)
    model.extra = pyo.Constraint(
        model.M, rule=lambda _, m: model.w[m] >= model.least * model.used[m]
    )
    model.least.set_value(length / model.unit)
    return lambda trips: all(trip.length >= length for trip in trips)


def names_a_vehicle(model, i, j, _):
    """The large vehicles that start at one customer serve the other whole."""
    i, j, capacity = i or j, j or i, model.problem.capacity
    named = [
        m for m in model.M if (model.vehicles[m].first, model.vehicles[m].capacity) == (i, capacity)
    ]
    model.extra = pyo.Constraint(expr=sum(model.takes[j, model.steps, m] for m in named) == 1)
    return lambda trips: any(
        (trip.visits[0][0], trip.capacity) == (i, capacity) and (j, 1) in trip.visits
        for trip in trips
    )


def arcs(trip):
    return pairwise([0, *dict(trip.visits), 0])


EXTRA_CONSTRAINTS = (
    drives_an_arc,
    avoids_an_arc,
    keeps_two_apart,
    limits_every_length,
    forbids_short_routes,
    names_a_vehicle,
)

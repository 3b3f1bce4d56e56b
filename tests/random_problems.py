"""Seeded tiny problems, for setting the solvers against `tests/brute_force.py`.

`random_problem` is an ordinary one. `random_case` gives that some of the `TWISTS`, each by its own
chance. To try a new feature with all the others, write a twist and list it there.
"""

from dataclasses import replace
from typing import NamedTuple
from zlib import crc32

import numpy as np

from sdvrp import Fixed, NegativeBinomial, Poisson, Problem, Rules, Tables

LAWS = ("poisson", "negative-binomial", "fixed", "tables")
RECOURSE_RULES = ("first-failure", "all-failures", "classical")
MATRICES = ("euclidean", "rounded", "asymmetric")


def random_problem(seed, *, size=None, law=None, matrix=None, mixed_fleet=False, **rules):
    """A problem of 2 to 5 customers. What is not stated is drawn; `rules` are those of `Rules`.

    Rounded matrices are coarse, so they have ties and break the triangle inequality, as do
    asymmetric ones. Some demands are 0 and some must be split. A few problems have no plan.
    """
    rng = np.random.default_rng(seed)
    drawn = rng.integers(2, 6), rng.choice(LAWS), rng.choice(MATRICES)
    size, law, matrix = size or drawn[0], law or drawn[1], matrix or drawn[2]
    drawn_rules = {
        "recourse": str(rng.choice(RECOURSE_RULES)),
        "share_steps": rng.choice([1, 2, 3, 4, 10]),
        "confidence": rng.choice([0.7, 0.9, 0.9, 0.97]),
        "max_load_factor": rng.choice([None, None, None, 1.25]),
    }
    capacity = int(rng.integers(6, 13))
    scale = rng.choice([0, 1, 2.2], size, p=[0.06, 0.84, 0.1])
    means = np.round(capacity * rng.uniform(0.2, 0.9, size) * scale * 2) / 2
    demand = {
        "poisson": lambda: Poisson(means),
        "negative-binomial": lambda: NegativeBinomial(means, rng.uniform(1.2, 2.5)),
        "fixed": lambda: Fixed(means),
        "tables": lambda: Tables.from_history(rng.poisson(means, (5, size)).T),
    }[law]()
    points = rng.uniform(0, 6 if matrix == "rounded" else 100, (size + 1, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    if matrix == "rounded":
        distances = np.round(distances)
    if matrix == "asymmetric":
        distances *= rng.uniform(0.3, 2.5, distances.shape)
    fleet = {capacity: None}
    if mixed_fleet:
        fleet = {capacity - 2: int(rng.integers(2, 5)), capacity + 3: int(rng.integers(1, 3))}
    return Problem(
        demand=demand,
        fleet=fleet,
        coordinates=points,
        distances=distances,
        rules=Rules(**drawn_rules | rules),
        name=f"random-{seed}",
    )


class Case(NamedTuple):
    problem: Problem
    alpha: float
    twists: tuple[str, ...]


def random_case(seed):
    """A problem with at most a few thousand plans, and a weight for its objective."""
    rng = stream(seed, "case")
    size, steps = [(1, 3), (2, 4), (2, 3), (3, 2), (3, 1), (3, 1), (4, 1), (4, 1)][rng.integers(8)]
    mixed_fleet = rng.random() < 0.25
    plain = random_problem(seed, size=size, share_steps=steps, mixed_fleet=mixed_fleet)
    arguments = {
        "demand": plain.demand,
        "fleet": dict(plain.fleet),
        "distances": plain.distances.copy(),
        "rules": plain.rules,
        "name": plain.name,
    }
    applied = []
    for twist, chance in TWISTS:
        own = stream(seed, twist.__name__)
        if own.random() < chance:
            twist(arguments, own)
            np.fill_diagonal(arguments["distances"], 0)
            applied.append(twist.__name__)
    alpha = float(rng.choice([1, 1, 1, 0, 0.01, 0.3, 0.7]))
    return Case(Problem(**arguments), alpha, tuple(applied))


def stream(seed, name):
    """Random numbers for one purpose, so that a new twist changes no other's draws."""
    return np.random.default_rng([seed, crc32(name.encode())])


# A twist changes the arguments of `Problem` in place.


def one_place(arguments, rng):
    """Two nodes, the depot perhaps, are at one place or next door."""
    d = arguments["distances"]
    i, j = rng.choice(len(d), 2, replace=False)
    d[j], d[:, j] = d[i], d[:, i]
    d[i, j] = d[j, i] = rng.choice([0, 0, 5e-17, 1e-9, 1e-5])


def far_customer(arguments, rng):
    d = arguments["distances"]
    i, way = rng.integers(1, len(d)), 10 ** rng.uniform(2, 6)
    d[i] += way
    d[:, i] += way


def other_unit(arguments, rng):
    """The longest road is from 1e-3 to 1e7 long."""
    arguments["distances"] *= 10 ** rng.uniform(-3, 7) / (arguments["distances"].max() or 1)


def limit_on_imbalance(arguments, rng):
    typical = np.median(arguments["distances"])
    _change_rules(arguments, max_imbalance=typical * rng.choice([0, 0.03, 0.1, 0.3, 1]))


def huge_marks(arguments, rng):
    """Roads marked as missing by a number: now and then by two, or at the depot."""
    d, marks = arguments["distances"], rng.choice([99_999, 1e9], rng.choice([1, 1, 1, 2]))
    roads = d if rng.random() < 0.25 else d[1:, 1:]
    marked = rng.random(roads.shape) < 0.35
    roads[marked] = rng.choice(marks, marked.sum())


def missing_roads(arguments, rng):
    roads = arguments["distances"][1:, 1:]
    roads[rng.random(roads.shape) < 0.35] = np.inf


def limit_on_vehicles(arguments, rng):
    limit = rng.choice(["min_vehicles", "max_vehicles"])
    _change_rules(arguments, **{limit: rng.integers(1, len(arguments["distances"]) + 1)})


def no_padding(arguments, _):
    _change_rules(arguments, no_padding=True)


def _change_rules(arguments, **changes):
    arguments["rules"] = replace(arguments["rules"], **changes)


# In the order in which they apply, each with its chance.
TWISTS = (
    (one_place, 0.3),
    (far_customer, 0.1),
    (other_unit, 0.6),
    (limit_on_imbalance, 0.2),
    (huge_marks, 0.3),
    (missing_roads, 0.25),
    (limit_on_vehicles, 0.35),
    (no_padding, 0.15),
)

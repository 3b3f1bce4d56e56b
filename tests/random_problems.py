"""Seeded tiny problems, for setting the solvers against `tests/brute_force.py`.

`random_problem` is an ordinary one. `random_case` gives that some of the `TWISTS`, each by its own
chance. To try a new feature with all the others, write a twist and list it there.
"""

import os
from dataclasses import replace
from typing import NamedTuple
from zlib import crc32

import numpy as np
import pytest

from sdvrp import (
    Fixed,
    Mixture,
    NegativeBinomial,
    Poisson,
    Problem,
    Rules,
    Tables,
    Vehicle,
    WorkingDay,
)

LAWS = ("poisson", "negative-binomial", "fixed", "tables")
RECOURSE_RULES = ("first-failure", "all-failures", "classical")
MATRICES = ("euclidean", "rounded", "asymmetric")
FEW_PLANS = ((1, 3), (2, 4), (2, 3), (3, 2), (3, 1), (3, 1), (4, 1), (4, 1))
FEW_WITH_TRIPS = ((1, 3), (2, 2), (2, 3), (2, 3), (3, 1), (3, 1), (3, 1))
MEASURES = ("length", "driven", "duration", "load", "stops")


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


def random_case(seed, *, always=(), never=(), shapes=FEW_PLANS):
    """A problem with at most a few thousand plans, and a weight for its objective.

    `always` and `never` name twists that are not left to chance. A shape is a number of
    customers and one of share steps.
    """
    rng = stream(seed, "case")
    size, steps = shapes[rng.integers(len(shapes))]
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
        if (own.random() < chance or twist.__name__ in always) and twist.__name__ not in never:
            twist(arguments, own)
            np.fill_diagonal(arguments["distances"], 0)
            applied.append(twist.__name__)
    alpha = float(rng.choice([1, 1, 1, 0, 0.01, 0.3, 0.7]))
    return Case(Problem(**arguments), alpha, tuple(applied))


def away_case(seed, *twists, never=()):
    """With these twists, or else with depots, trips or both. A quarter have every limit too."""
    twists = twists or [["depots"], ["trips"], ["depots", "trips"]][seed % 3]
    shapes = FEW_WITH_TRIPS if "trips" in twists else FEW_PLANS
    always = [*twists, *["every_limit"] * (seed % 4 == 3)]
    return random_case(seed, always=always, never=never, shapes=shapes)


def case_where(is_wanted, seed, draw=random_case, **options):
    """The seed's `random_case`, drawn again until it is wanted. A test then need not skip it."""
    cases = (draw(seed + 10**7 * attempt, **options) for attempt in range(100))
    return next(filter(is_wanted, cases))


def seeds(usual, longer, delicate=()):
    """Parameters for a test. `make test` runs the first seeds, and CI goes on up to `longer`.

    SDVRP_SEEDS=1000:3000 in the environment runs those instead.
    """
    if span := os.environ.get("SDVRP_SEEDS"):
        return range(*map(int, span.split(":")))
    more = (seed for seed in range(usual, longer) if seed not in delicate)
    return [*range(usual), *delicate, *(pytest.param(s, marks=pytest.mark.sweep) for s in more)]


def stream(seed, name):
    """Random numbers for one purpose, so that a new twist changes no other's draws."""
    return np.random.default_rng([seed, crc32(name.encode())])


# A twist changes the arguments of `Problem` in place.


def working_day(arguments, rng):
    """A shift, windows or both, a little wider than the customers need one by one."""
    d, means = arguments["distances"], np.r_[0, arguments["demand"].means]
    times = 40 * d / (d.max() or 1)
    if rng.random() < 0.6:
        times *= rng.choice([0.2, 1, 1, 1.3, 3], d.shape)
    times = np.round(times / 5) * 5 if rng.random() < 0.3 else times
    times[1:, 1:][(rng.random(d.shape) < 0.03)[1:, 1:] & (d[1:, 1:] > 0)] = np.inf
    service = rng.integers(0, 15, len(d)) * rng.integers(2)
    per_unit, reload_time = rng.choice([0, 0, 0.7, 2]), rng.choice([0, 10, 25])
    most = means + 1.5 * np.sqrt(arguments["demand"].name != "fixed" and means)
    reloads = most // max(arguments["fleet"])
    alone = (1 + reloads) * (times[0] + times[:, 0]) + reloads * reload_time
    alone += service + per_unit * most + 1

    has_shift, has_windows = [(True, False), (False, True), (True, True)][rng.integers(3)]
    opens = np.round(rng.uniform(0, 150, len(d))) * (rng.random(len(d)) < 0.6) * has_windows
    opens[0] *= rng.choice([0, 0.3])
    reached = np.maximum(opens, opens[0] + times[0])
    closes = np.round(reached + rng.uniform(-3, 80, len(d)).clip(1))
    closes[0] = (reached - times[0] + alone).max() * rng.uniform(1, 1.4)
    arguments["day"] = WorkingDay(
        durations=times,
        service=service,
        service_per_unit=per_unit,
        reload_time=reload_time,
        opens=opens,
        closes=np.where(has_windows & (rng.random(len(d)) < 0.6), closes, np.inf),
        shift=np.ceil(alone.max() * rng.uniform(0.9, 1.4)) if has_shift else None,
        punctuality=rng.choice([0.5, 0.8, 0.9, 0.9, 0.97]),
    )


def other_way_to_leave(arguments, rng):
    if "day" in arguments:
        arguments["day"] = arguments["day"]._but(leave=str(rng.choice(["early", "late"])))


def certain_punctuality(arguments, _):
    """With half as long again in which to keep it."""
    if day := arguments.get("day"):
        arguments["day"] = day._but(punctuality=1.0, shift=1.5 * day.shift, closes=1.5 * day.closes)


def random_mixture(law, rng, way=None):
    """Kinds of day around a law: levels, recorded days, or unrelated laws. Chances may tie."""
    way, means = way or rng.choice(["levels", "recorded", "unrelated"]), law.means
    if way == "recorded":
        days = rng.poisson(np.outer(rng.choice([0.5, 1, 1.3], rng.choice([2, 5, 10])), means))
        return Mixture((1 / len(days), Fixed(day)) for day in days)
    chances = [[0.9, 0.1], [0.25, 0.5, 0.25], [0.2, 0.7, 0.1]][rng.integers(3)]
    levels = rng.choice([0, 0.5, 0.8, 1, 1.25, 2], len(chances), replace=False)
    laws = [
        Poisson,
        Fixed,
        lambda means: NegativeBinomial(means, 1.5),
        lambda means: Tables.from_history(rng.poisson(means, (4, len(means))).T),
    ]
    if way == "levels":
        kinds = map(laws[rng.integers(4)], np.outer(levels, means))
    else:
        kinds = [laws[rng.integers(4)](x * rng.permutation(means)) for x in levels]
    return Mixture(zip(chances, kinds, strict=True))


def kinds_of_day(arguments, rng):
    arguments["demand"] = random_mixture(arguments["demand"], rng)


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


def priced_fleet(arguments, rng):
    """One to three types, of which two may share a capacity. Fixed costs may dwarf the roads."""
    largest, nodes = max(arguments["fleet"]), len(arguments["distances"])
    types = rng.choice([1, 2, 2, 3 if nodes < 5 else 2])
    fixed = np.median(arguments["distances"]) * rng.choice([0, 0.3, 1, 1, 5, 1e3, 1e5])
    arguments["fleet"] = [
        Vehicle(
            largest - int(rng.choice([0, 2, 3])) * (kind > 0),
            rng.choice([None, None, 1, 2]) if types > 1 else None,
            fixed * rng.choice([0, 1, *rng.uniform(0.5, 1.5, 3)]),
            rng.choice([0, 1e-3, 300, 1, 1, 1, 1, *rng.uniform(0.5, 2, 13)]),
            rng.choice(["", f"van {kind}"]),
        )
        for kind in range(types)
    ]


def other_measure(arguments, rng):
    measures = [each for each in MEASURES[1:] if each != "duration" or "day" in arguments]
    _change_rules(
        arguments, balance=str(rng.choice(measures + ["duration"] * ("day" in arguments)))
    )


def limit_on_imbalance(arguments, rng):
    by_measure = {"duration": 50, "load": arguments["demand"].means.mean(), "stops": 1.5}
    typical = by_measure.get(arguments["rules"].balance, np.median(arguments["distances"]))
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


def every_limit(arguments, rng):
    """Each limit, tight or slack, and often exactly what some route needs.

    All are set, so that the search is compiled for few mixes of rules.
    """
    d, fleet = arguments["distances"], _listed(arguments["fleet"])
    size = len(d) - 1
    if len(fleet) == 1:
        fleet = [*fleet, replace(fleet[0], count=rng.choice([None, 1, 2]))]
    loads = {"volume": rng.integers(0, 9, size) / 2, "cages": rng.integers(0, 3, size)}
    if rng.random() < 0.25:
        d = arguments["odometer"] = rng.integers(0, 9, d.shape) * (1 - np.eye(len(d)))
    tours = ([0, *1 + rng.permutation(size)[: rng.integers(1, size + 1)], 0] for _ in range(9))
    lengths = np.array([d[tour[:-1], tour[1:]].sum() for tour in tours])
    farthest = (d[0] + d[:, 0]).max()
    lengths = [*lengths[(lengths >= 0.8 * farthest) & (lengths < np.inf)], farthest, 9 * farthest]
    day = arguments.get("day")

    def limited(kind, vehicle):
        hours = {}
        if day and rng.random() < 0.6:
            closes = np.resize(day.closes, 1)[0]
            opens = min(np.resize(day.opens, 1)[0] + rng.choice([0, 0, 5, 20]), closes)
            hours = {
                "shift": rng.choice([None, min(day.shift, 150) * rng.uniform(0.7, 1.6)]),
                "opens": opens,
                "closes": rng.choice([None, max(opens, min(closes, 300) * rng.uniform(0.8, 1.1))]),
            }
        return replace(
            vehicle,
            name=f"type {kind}",
            max_stops=rng.choice([None, None, 1, 2, 3]),
            max_distance=rng.choice([None, rng.choice(lengths) or 1]),
            max_loads={
                "volume": rng.choice([2.5, 4, 5, 7, 99]),
                "cages": rng.choice([0, 2, 3, np.inf, np.inf, np.inf]),
            },
            skills=["cold"] * (kind == cold) + ["lift"] * (kind == lift or rng.random() < 0.5),
            **hours,
        )

    cold, lift = rng.integers(len(fleet), size=2).tolist()
    names = [f"type {kind}" for kind in range(len(fleet))]
    skills = [
        ["cold"] * (rng.random() < 0.1) + ["lift"] * (rng.random() < 0.2) for _ in range(size)
    ]
    allowed = [rng.choice(names, 2).tolist() if rng.random() < 0.2 else None for _ in range(size)]
    skills[0], allowed[0] = ["cold"], None
    arguments.update(
        fleet=[limited(*each) for each in enumerate(fleet)],
        loads=loads,
        skills=skills,
        allowed_vehicles=allowed,
    )
    _change_rules(arguments, max_stops=rng.choice([2, 9, 9]), max_distance=rng.choice(lengths) or 1)


def depots(arguments, rng):
    """One more, with the first one's roads shuffled and stretched, and hours of its own."""
    size = len(arguments["distances"]) - 1
    nodes = [*range(size + 1), 0]
    like = np.r_[0, 1 + rng.permutation(size)] if rng.random() < 0.85 else np.arange(size + 1)
    stretch = rng.choice([0.6, 1, 1, 1.3])

    def widened(matrix):
        wider = matrix[np.ix_(nodes, nodes)]
        wider[-1, :-1], wider[:-1, -1] = stretch * matrix[0, like], stretch * matrix[like, 0]
        return wider

    arguments |= {
        key: widened(arguments[key]) for key in ("distances", "odometer") if key in arguments
    }
    if day := arguments.get("day"):
        opens, closes = day.opens[nodes], day.closes[nodes]
        opens[-1] *= rng.choice([0, 1])
        closes[-1] *= rng.choice([1, 1.2])
        hours = {"opens": opens, "closes": closes, "service": day.service[nodes]}
        arguments["day"] = day._but(durations=widened(day.durations), **hours)
    ids = ["north", *map(str, range(1, size + 1)), "south"]
    fleet = [
        replace(each, depot=rng.choice(["north", "south", *[None, None] * (not each.count)]))
        for each in _listed(arguments["fleet"])
    ]
    arguments.update(depots=2, ids=ids, fleet=fleet)


def trips(arguments, rng):
    """With a reason to go out again: a fixed cost or few vehicles, and mostly the time for it."""
    fixed = np.median(arguments["distances"][0]) * rng.choice([0, 1, 3])
    arguments["fleet"] = [
        replace(each, fixed_cost=each.fixed_cost or fixed, trips=rng.choice([None, None, 1, 3]))
        for each in _listed(arguments["fleet"])
    ]
    arguments["fleet"][-1] = replace(arguments["fleet"][-1], trips=None)
    _change_rules(arguments, trips=2)
    if rng.random() < 0.3 and not arguments["rules"].min_vehicles:
        _change_rules(arguments, max_vehicles=rng.choice([1, 2]))
    if day := arguments.get("day"):
        longer = float(rng.choice([1, 1.7, 2.5]))
        arguments["day"] = day._but(shift=longer * day.shift, closes=longer * day.closes)


def _listed(fleet):
    return [Vehicle(*pair) for pair in fleet.items()] if isinstance(fleet, dict) else fleet


def _change_rules(arguments, **changes):
    arguments["rules"] = replace(arguments["rules"], **changes)


# In the order in which they apply, each with its chance.
TWISTS = (
    (working_day, 0.35),
    (other_way_to_leave, 0.4),
    (certain_punctuality, 0.15),
    (kinds_of_day, 0.2),
    (one_place, 0.3),
    (far_customer, 0.1),
    (other_unit, 0.6),
    (priced_fleet, 0.35),
    (other_measure, 0.4),
    (limit_on_imbalance, 0.2),
    (huge_marks, 0.3),
    (missing_roads, 0.25),
    (limit_on_vehicles, 0.35),
    (no_padding, 0.15),
    # Their tests ask for these, since each takes the search another compilation.
    (every_limit, 0),
    (depots, 0),
    (trips, 0),
)

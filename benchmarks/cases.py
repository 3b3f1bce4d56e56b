"""The benchmark sets, each as problems with the costs in `reference/`."""

import tomllib
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

import sdvrp

CLASSICAL = {"recourse": "classical", "max_load_factor": 1, "share_steps": 1}
FIXED = {"demand": "fixed", **CLASSICAL}


class Case(NamedTuple):
    problem: sdvrp.Problem
    reference: float
    """The optimum where that is proven, and otherwise the best published cost."""
    alpha: float = 1.0

    def gap(self, cost):
        """Percent above the reference."""
        return 100 * (cost / self.reference - 1)


def reference(name):
    path = Path(__file__).with_name("reference") / f"{name}.toml"
    return tomllib.loads(path.read_text("utf-8"))


def paper_cases(*, splits=True):
    table, steps = ("with_splits", 10) if splits else ("without_splits", 1)
    return [
        Case(sdvrp.read(name, share_steps=steps), optimum)
        for name, optimum in reference("paper_cases")[table].items()
    ]


def tiny_fronts():
    """For each count of customers and of share steps, rows of cost and imbalance."""
    return {
        (front["customers"], front["share_steps"]): np.array(front["points"])
        for front in reference("tiny_fronts")["fronts"]
    }


def christiansen_lysgaard(data):
    folder = data / "christiansen-lysgaard"
    return [
        Case(sdvrp.read(folder / f"{name}.xml", capacity=row["capacity"], **CLASSICAL), row["cost"])
        for name, row in reference("christiansen_lysgaard").items()
    ]


def x_instances(data, **options):
    """With no options, the plain capacitated VRP, to which alone the best known costs apply."""
    options = options or FIXED
    return [
        Case(sdvrp.read(data / "cvrplib" / f"{name}.vrp", **options), best)
        for name, best in reference("x_instances")["best_known"].items()
    ]


def balanced():
    table = reference("balance")
    return [
        Case(
            sdvrp.read(row["case"], share_steps=row["share_steps"]), row["objective"], row["alpha"]
        )
        for row in (*table["optima"], *table["best_found"])
    ]


def solomon_subset(data, name, first, customers, demands, **rules):
    """Other customers of one of Solomon's instances, with means from low to high capacities."""
    whole = _read(data / "solomon" / f"{name}.txt")
    nodes, (low, high) = [0, *range(first, first + customers)], demands
    means = whole.means[nodes[1:]]
    means = 70 * (low + (high - low) * (means - means.min()) / np.ptp(means))
    return sdvrp.Problem(
        demand=means,
        capacity=70,
        coordinates=whole.coordinates[nodes],
        rules=sdvrp.Rules(**rules),
        name=f"{name} from {first}",
    )


def other_balanced(data):
    return [
        Case(solomon_subset(data, "R101", 51, 40, (0.55, 0.95)), np.nan, 0.5),
        Case(solomon_subset(data, "RC101", 61, 30, (0.4, 0.8)), np.nan, 0.3),
        Case(solomon_subset(data, "R101", 26, 50, (0.15, 0.35)), np.nan, 0.5),
    ]


def long_routes(data):
    """Some of Christiansen and Lysgaard's files, under the default rules."""
    folder = data / "christiansen-lysgaard"
    return [
        Case(sdvrp.read(folder / f"{name}.xml"), cost)
        for name, cost in reference("long_routes")["best_found"].items()
    ]


def auckland(data, share_steps=1):
    folder = data / "planners" / "auckland"
    seconds = folder / "WoolworthsTravelDurations.csv"
    orders = {"history": folder / "WoolworthsDemands.csv", "history_days": "mon-fri"}
    day = {"durations": seconds, "durations_unit": "s", "service_per_unit": 7.5, "shift": "4h"}
    rules = {"capacity": 26, "recourse": "all-failures", "share_steps": share_steps}
    problem = _read(folder / "WoolworthsLocations.csv", matrix=seconds, **orders, **day, **rules)
    return [Case(problem, reference("working_days")["optima"]["auckland"])]


def shifts(data, **options):
    return [
        Case(
            _read(
                data / "time" / "shifts" / f"{name}.vrp",
                timed=True,
                round=False,
                **options or FIXED,
            ),
            best,
        )
        for name, best in reference("working_days")["shifts"].items()
    ]


def windows(data, **options):
    """With distances, and so driving times, cut down to one decimal, as their optima are."""
    found = []
    for name, best in reference("working_days")["windows"].items():
        read = _read(
            data / "time" / "windows" / f"{name}.vrp", timed=True, round=False, **options or FIXED
        )
        hours = {key: getattr(read.day, key) for key in ("service", "opens", "closes")}
        cut = sdvrp.Problem(
            **{
                key: getattr(read, key)
                for key in ("demand", "capacity", "coordinates", "rules", "name")
            },
            distances=np.floor(10 * read.distances) / 10,
            day=sdvrp.WorkingDay(**hours),
        )
        found.append(Case(cut, best))
    return found


def taillard(data, **options):
    return [
        Case(_read(data / "fleets" / "taillard" / f"{name}.txt", **options or FIXED), best)
        for name, best in reference("fleets")["optima"].items()
    ]


def x_fleets(data, **options):
    """The files state costs 100 times those that are published."""
    return [
        Case(
            _read(data / "fleets" / "x" / f"{name}.vrp", round=False, **options or FIXED),
            100 * best,
        )
        for name, best in reference("fleets")["best_known"].items()
    ]


def site_rules(data):
    """With distances, and so driving times, rounded to three decimals, as their best plans are."""
    found = []
    for name, best in reference("site_rules")["best_known"].items():
        file = data / "site-rules" / "cordeau-laporte" / f"{name}.vrp"
        read = _read(file, limits=True, round=False, **FIXED)
        hours = {key: getattr(read.day, key) for key in ("service", "opens", "closes", "shift")}
        kept = {key: getattr(read, key) for key in ("coordinates", "allowed_vehicles", "name")}
        day = sdvrp.WorkingDay(**hours)
        found.append(Case(like(read, distances=read.distances.round(3), day=day, **kept), best))
    return found


def scenarios(data):
    """Each file is its own history, and states its number of routes."""
    found = []
    for name, costs in reference("scenarios").items():
        file = data / "scenarios" / f"{name}.svrp"
        problem = _read(file, history=file, history_model="recorded", **CLASSICAL)
        found.append(Case(problem, costs.get("found", costs["published"])))
    return found


def _read(path, **options):
    with warnings.catch_warnings(action="ignore"):
        return sdvrp.read(path, **options)


def like(problem, **changes):
    """The problem without its working day, and with these changes."""
    given = {"demand": problem.demand, "fleet": problem.vehicles, "distances": problem.distances}
    return sdvrp.Problem(**given | {"rules": problem.rules} | changes)


def named(chosen, names):
    """The cases with these names, or all if none is given."""
    return [case for case in chosen if not names or case.problem.name in names]


def uniform(customers, long_routes, seed=1):
    """Random points around a depot, with the paper's demands or with about 25 visits a route."""
    rng = np.random.default_rng(seed)
    points = np.vstack([(500, 500), rng.uniform(0, 1000, (customers, 2))])
    means = rng.uniform(2, 8, customers) if long_routes else rng.uniform(35, 49, customers)
    return sdvrp.Problem(demand=means, capacity=70, coordinates=points)

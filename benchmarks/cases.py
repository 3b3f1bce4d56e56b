"""The benchmark sets, each as problems with the costs in `reference/`."""

import tomllib
from pathlib import Path
from typing import NamedTuple

import numpy as np

import sdvrp

CLASSICAL = {"recourse": "classical", "max_load_factor": 1, "share_steps": 1}


class Case(NamedTuple):
    problem: sdvrp.Problem
    reference: float
    """The optimum where that is proven, and otherwise the best published cost."""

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
    options = options or {"demand": "fixed", **CLASSICAL}
    return [
        Case(sdvrp.read(data / "cvrplib" / f"{name}.vrp", **options), best)
        for name, best in reference("x_instances")["best_known"].items()
    ]


def uniform(customers, long_routes, seed=1):
    """Random points around a depot, with the paper's demands or with about 25 visits a route."""
    rng = np.random.default_rng(seed)
    points = np.vstack([(500, 500), rng.uniform(0, 1000, (customers, 2))])
    means = rng.uniform(2, 8, customers) if long_routes else rng.uniform(35, 49, customers)
    return sdvrp.Problem(demand=means, capacity=70, coordinates=points)

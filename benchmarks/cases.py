"""The public benchmark sets, each as problems with their best known costs."""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np

import sdvrp

# Published by CVRPLIB for the instances of Uchoa et al. (2017).
X_BEST_KNOWN = {
    "X-n101-k25": 27591,
    "X-n200-k36": 58578,
    "X-n502-k39": 69226,
    "X-n1001-k43": 72355,
}
CLASSICAL = {"recourse": "classical", "max_load_factor": 1, "share_steps": 1}


class Case(NamedTuple):
    problem: sdvrp.Problem
    best_known: float

    def gap(self, cost):
        """Percent above the best known cost."""
        return 100 * (cost / self.best_known - 1)


def _reference(data: Path, name):
    with (data / "reference" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def paper_cases(data, splits=True):
    column, steps = ("best_known_with_splits", 10) if splits else ("optimum_without_splits", 1)
    return [
        Case(sdvrp.read(row["case"], share_steps=steps), float(row[column]))
        for row in _reference(data, "paper-cases.csv")
    ]


def christiansen_lysgaard(data):
    folder = data / "christiansen-lysgaard"
    return [
        Case(
            sdvrp.read(
                folder / f"{row['instance']}.xml", capacity=int(row["capacity"]), **CLASSICAL
            ),
            float(row["best_known"]),
        )
        for row in _reference(data, "christiansen-lysgaard.csv")
    ]


def x_instances(data, **options):
    """With no options, the plain capacitated VRP, to which alone the best known costs apply."""
    options = options or {"demand": "fixed", **CLASSICAL}
    return [
        Case(sdvrp.read(data / "cvrplib" / f"{name}.vrp", **options), best)
        for name, best in X_BEST_KNOWN.items()
    ]


def uniform(customers, long_routes, seed=1):
    """Random points around a depot, with the paper's demands or with about 25 visits a route."""
    rng = np.random.default_rng(seed)
    points = np.vstack([(500, 500), rng.uniform(0, 1000, (customers, 2))])
    means = rng.uniform(2, 8, customers) if long_routes else rng.uniform(35, 49, customers)
    return sdvrp.Problem(demand=means, capacity=70, coordinates=points)

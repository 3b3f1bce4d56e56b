"""From the study's runs to the numbers behind each figure and table."""

import math
from collections.abc import Iterable, Mapping
from itertools import product
from statistics import fmean

import numpy as np
from scipy.cluster.hierarchy import fclusterdata

from sdvrp.model.plan import Plan
from sdvrp.model.result import Result
from sdvrp.recourse.evaluator import evaluate
from sdvrp.solving.gaps import PRESETS
from sdvrp.study.findings import Costs, Course, Crossings, Protocol, Study, Sweep
from sdvrp.study.protocol import (
    ALPHAS,
    CASES,
    LARGE_CASES,
    SMALL_CASES,
    Job,
    proof,
    searches,
    traces,
)
from sdvrp.study.runs import Record, paper_case

Records = Mapping[Job, Record]

_CLUSTERED_CASE, _CLUSTERS = "RC-25", 3
_COURSE_POINTS = 251


def measure(protocol: Protocol, records: Records) -> Study:
    return Study(
        protocol=protocol,
        maps={case: paper_case(case) for case in SMALL_CASES},
        sweeps={key: _sweep(protocol, records, *key) for key in product(SMALL_CASES, PRESETS)},
        crossings={key: _crossings(protocol, records, *key) for key in product(PRESETS, (0, 1))},
        costs={key: _costs(protocol, records, *key) for key in product(CASES, (False, True))},
        courses={key: _course(protocol, records, *key) for key in product(LARGE_CASES, PRESETS)},
    )


def trimmed_mean(values: Iterable[float]) -> float:
    """The paper's average: the largest and the smallest value are dropped."""
    return fmean(sorted(values)[1:-1])


def count_crossings(result: Result, clusters: int) -> int:
    """How many routes serve more than one cluster. Single linkage finds the clusters."""
    places = np.asarray(result.problem.coordinates)[1:]
    cluster_of = fclusterdata(places, clusters, "maxclust", method="single")
    served = ({cluster_of[each - 1] for each in route.customers} for route in result.plan.routes)
    return sum(len(each) > 1 for each in served)


def _sweep(protocol: Protocol, records: Records, case: str, preset: str) -> Sweep:
    points = [[records[job] for job in searches(protocol, case, preset, a)] for a in ALPHAS]
    cheapest = _best(protocol, records, case, preset, 1.0)
    return Sweep(
        alphas=np.array(ALPHAS),
        costs=np.array([trimmed_mean(run.cost for run in runs) for runs in points]),
        imbalances=np.array([trimmed_mean(run.imbalance for run in runs) for runs in points]),
        route_length=cheapest.travel / len(cheapest.routes),
    )


def _crossings(protocol: Protocol, records: Records, preset: str, alpha: float) -> Crossings:
    result = _best(protocol, records, _CLUSTERED_CASE, preset, alpha)
    return Crossings(result, count_crossings(result, _CLUSTERS))


def _best(protocol: Protocol, records: Records, case: str, preset: str, alpha: float) -> Result:
    runs = (records[job] for job in searches(protocol, case, preset, alpha))
    best = min(runs, key=lambda run: (run.objective, run.cost))
    return evaluate(paper_case(case), Plan(best.routes), alpha=alpha)


def _costs(protocol: Protocol, records: Records, case: str, splits: bool) -> Costs:
    def mean(preset: str) -> float:
        jobs = searches(protocol, case, preset, splits=splits)
        return trimmed_mean(records[job].cost for job in jobs)

    mip = records[proof(protocol, case, splits=splits)]
    bound = -math.inf if mip.bound is None else mip.bound
    return Costs({preset: mean(preset) for preset in PRESETS}, mip.status, mip.cost, bound)


def _course(protocol: Protocol, records: Records, case: str, preset: str) -> Course:
    grid = np.linspace(0, protocol.convergence_iterations, _COURSE_POINTS)
    rows = []
    for job in traces(protocol, case, preset):
        iterations, costs = np.array(records[job].course).T
        rows.append(costs[(np.searchsorted(iterations, grid, side="right") - 1).clip(0)])
    return Course(grid, np.array(rows))

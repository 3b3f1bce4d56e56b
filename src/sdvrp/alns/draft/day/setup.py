"""From a working day to the arrays that the kernels check it with."""

import numpy as np

from sdvrp.alns.draft.state import Draft, Histories, Memo, Portion, Schedule, Span, Timing, Vehicle
from sdvrp.model.demand import Fixed, Tables
from sdvrp.model.problem import Problem
from sdvrp.model.working_day import WorkingDay
from sdvrp.recourse.timing.bounds import risks
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE, clockwork
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled.records import Records, record, records

_MEMOS, _BANDS = 2**18, 30_000
_SURE_ENOUGH = 1 - 1e-6  # a load that curves take as safe still fails on one day in ten million


def schedule(
    problem: Problem,
    plan: Draft,
    portions: Records[Portion],
    vehicles: Records[Vehicle],
    histories: Histories,
) -> Schedule:
    day, law = problem.day, problem.demand
    assert day is not None
    quickest = _quickest(problem, day)
    is_certain = isinstance(law, Fixed) or (
        not isinstance(law, Tables) and not day.service_per_unit and day.punctuality < _SURE_ENOUGH
    )
    alone = _spans_alone(problem, day, portions)
    heads, tails = records(Span, 2, len(plan.visits)), records(Span, 2, len(plan.visits))
    heads[:, 0] = tails[:, 0] = alone[0, 0]
    most_load = min(vehicles["load_limit"].max() + law.means.max(), law.means.sum())
    return Schedule(
        timing=record(
            Timing,
            is_exact=is_certain and quickest is day.durations,
            has_windows=has_windows(day),
            pace=_round_trips(day.durations) / (_round_trips(problem.distances) or 1),
        ),
        quickest=quickest,
        alone=alone,
        heads=heads,
        tails=tails,
        spanned=np.zeros((2, len(plan.routes)), np.int8),
        clock=clockwork(problem, histories.atoms, problem.size + 1, most_load, _BANDS),
        risks=risks(problem, most_load, problem.size + 1),
        memos=records(Memo, _MEMOS),
    )


def has_windows(day: WorkingDay | None) -> bool:
    if day is None:
        return False
    return bool((day.opens > day.opens[0]).any() or (day.closes < day.closes[0]).any())


def _round_trips(matrix: Floats) -> float:
    return float(np.median(matrix[0, 1:] + matrix[1:, 0]))


def _quickest(problem: Problem, day: WorkingDay) -> Floats:
    durations = quickest = day.durations
    if problem.rules.recourse != "classical":
        for node in problem.customers:  # row by row, so that a large matrix is seldom copied
            reloading = durations[node, 0] + day.reload_time + durations[0]
            if (reloading < durations[node] - TIME_TOLERANCE / 1000).any():
                quickest = durations.copy() if quickest is durations else quickest
                quickest[node] = np.minimum(durations[node], reloading)
    quickest.flags.writeable = False
    return quickest


def _spans_alone(problem: Problem, day: WorkingDay, portions: Records[Portion]) -> Records[Span]:
    alone = records(Span, *portions.shape)
    least = portions["load"] * isinstance(problem.demand, Fixed)
    alone["duration"] = day.service[:, None] + day.service_per_unit * problem.unit * least
    alone["earliest"], alone["latest"] = day.opens[:, None], day.closes[:, None]
    return alone

"""Exact convolution inside the search, for demand from tables. Answers are remembered by hash.

Insertions rank places by a fitted law. Whether a visit fits, and what a finished route costs,
are settled here.
"""

from collections.abc import Sequence

import numpy as np

from sdvrp.alns.draft.recourse_walk import failure_cost, onward
from sdvrp.alns.draft.state import DEPOT, Histories, Memo, Portion, Route, State
from sdvrp.model import plan as plain
from sdvrp.model.demand import Tables
from sdvrp.model.problem import Problem
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.convolution import Atom, atoms_of
from sdvrp.recourse.failures import failures_at_visit
from sdvrp.recourse.tails import FixedTails, failure_sums
from sdvrp.support.compiled import inline, inner
from sdvrp.support.compiled.records import Records, records

KEY_RANGE = 2**60 - 93  # a prime, and small enough that hashing never overflows
_MEMOS = 2**18


@inner
def keeps_confidence(state: State, route: Route, extra: Portion) -> bool:
    """Whether a route with one more portion keeps the chance constraint."""
    level, allowed = state.vehicles[route.vehicle].overflow_level, state.facts.greatest_overflow
    room, variance = level - route.load - extra.load, route.variance + extra.variance + 1e-9
    beyond = variance / (variance + room**2)  # Cantelli's bound on passing the level, either way
    if beyond < (allowed if room > 0 else 1 - allowed):
        return room > 0
    key = (route.key ^ extra.key) + 1 + route.vehicle
    memo = state.histories.memos[key % len(state.histories.memos)]
    if memo.key != key:
        totals, index = state.histories.totals, route.first
        totals[0, 0] = 1.0
        row, width = 1, _convolve(state.histories, 0, 1, extra, level + 1)
        while index != DEPOT:
            visit = state.plan.visits[index]
            portion = state.portions[visit.customer, visit.steps]
            row, width = 1 - row, _convolve(state.histories, row, width, portion, level + 1)
            index = visit.next
        memo.key, memo.value = key, 1.0
        for units in range(width):
            memo.value -= totals[row, units]
    return memo.value <= allowed - 1e-13


@inline
def ordered_key(key: int, portion: Portion) -> int:
    """The hash of some visits in their order, with one more."""
    return (5 * key + portion.key) % KEY_RANGE


@inner
def exact_recourse(state: State, route: Route, backwards: bool, vehicle: int) -> float:
    """Of a route, with the failures that a row of `State.vehicles` counts."""
    visits, index, key = state.plan.visits, route.last if backwards else route.first, vehicle
    while index != DEPOT:
        portion = state.portions[visits[index].customer, visits[index].steps]
        key, index = ordered_key(key, portion), onward(visits[index], backwards)[0]
    memo = state.histories.memos[key % len(state.histories.memos)]
    if memo.key != -key:
        memo.key, memo.value = -key, _convolved_recourse(state, route, backwards, vehicle)
    return memo.value


@inline
def _convolved_recourse(state: State, route: Route, backwards: bool, vehicle: int) -> float:
    visits, totals = state.plan.visits, state.histories.totals
    index, row, width = route.last if backwards else route.first, 0, 1
    recourse = g_before = h_before = 0.0
    totals[0, 0] = 1.0
    while index != DEPOT:
        visit = visits[index]
        portion = state.portions[visit.customer, visit.steps]
        row, width = 1 - row, _convolve(state.histories, row, width, portion, totals.shape[1])
        g, h = _sums(state, vehicle, row, width)
        type1, type2 = failures_at_visit(g_before, h_before, g, h, visit.no_demand)
        index, leg = onward(visit, backwards)
        recourse += failure_cost(visit, visits[index], leg, type1, type2)
        g_before, h_before = g, h
    return recourse


@inner
def subset_sums(state: State, route: Route, subset: int) -> tuple[float, float]:
    """G and H of those of a route's visits whose bits are set."""
    totals, index, row, width = state.histories.totals, route.first, 0, 1
    totals[0, 0] = 1.0
    while subset:
        visit = state.plan.visits[index]
        if subset & 1:
            portion = state.portions[visit.customer, visit.steps]
            row, width = 1 - row, _convolve(state.histories, row, width, portion, totals.shape[1])
        index, subset = visit.next, subset >> 1
    return _sums(state, route.vehicle, row, width)


@inline
def _sums(state: State, vehicle: int, row: int, width: int) -> tuple[float, float]:
    totals, sums, g, h = state.histories.totals, state.histories.sums, 0.0, 0.0
    for units in range(state.vehicles[vehicle].capacity, width):
        g += totals[row, units] * sums[vehicle, units, 0]
        h += totals[row, units] * sums[vehicle, units, 1]
    return g, h


@inner
def _convolve(histories: Histories, row: int, width: int, portion: Portion, most: int) -> int:
    """Add a portion to the total in one row, writing the other. Returns its width, up to `most`."""
    source, target = histories.totals[row], histories.totals[1 - row]
    new_width = min(width + histories.atoms[portion.end_atom - 1].units, most, len(target))
    for units in range(new_width):
        target[units] = 0.0
    for index in range(portion.first_atom, portion.end_atom):
        chance, shifted = histories.atoms[index].chance, target[histories.atoms[index].units :]
        for units in range(min(width, new_width - histories.atoms[index].units)):
            shifted[units] += chance * source[units]
    return new_width


def history_tables(
    problem: Problem, portions: Records[Portion], rules: Sequence[RecourseRule]
) -> Histories:
    """The arrays to convolve. It also fills in the portions' variances and atoms."""
    demand, all_steps = problem.demand, problem.rules.share_steps
    if not isinstance(demand, Tables):
        return Histories(records(Atom, 0), np.zeros((0, 0, 2)), np.zeros((2, 0)), records(Memo, 0))
    shares = np.arange(1, all_steps + 1) / all_steps
    atoms, ends = atoms_of(demand, (plain.Visit(c, s) for c in problem.customers for s in shares))
    portions["end_atom"][0], parts = 1, portions[1:, 1:]
    parts["first_atom"], parts["end_atom"] = (e.reshape(parts.shape) for e in (ends[:-1], ends[1:]))
    squares = (atoms["units"] - np.repeat([0, *parts["load"].flat], np.diff(ends, prepend=0))) ** 2
    parts["variance"] = np.add.reduceat(atoms["chance"] * squares, ends[:-1]).reshape(parts.shape)
    # Totals beyond this width are too unlikely on a feasible route to change its rank.
    largest = [len(table) for table in demand.probabilities]
    width = min(sum(largest), 4 * problem.capacity + 3 * max(largest))
    certain = FixedTails(np.arange(float(width)))
    sums = [
        failure_sums(certain, each.capacity, rule) for rule in rules for each in problem.vehicles
    ]
    by_units = np.ascontiguousarray(np.transpose(sums, (0, 2, 1)))
    return Histories(atoms, by_units, np.zeros((2, width)), records(Memo, _MEMOS))

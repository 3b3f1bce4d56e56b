"""From tables of probabilities to the arrays that `histories` convolves."""

import numpy as np

from sdvrp import plan as plain
from sdvrp.alns.draft.state import Atom, Histories, Memo, Portion
from sdvrp.checks import Floats, Integers
from sdvrp.compiled.records import Records, records
from sdvrp.demand import Tables
from sdvrp.problem import Problem
from sdvrp.recourse.convolution import visit_table
from sdvrp.recourse.tails import FixedTails, failure_sums

_MEMOS = 2**18
_NEGLIGIBLE_CHANCE = 1e-16


def history_tables(problem: Problem, portions: Records[Portion]) -> Histories:
    """Also fills in the portions' variances and atoms."""
    demand, all_steps = problem.demand, problem.rules.share_steps
    if not isinstance(demand, Tables):
        return Histories(records(Atom, 0), np.zeros((0, 0, 2)), np.zeros((2, 0)), records(Memo, 0))
    # The first atom is the depot's: certainly no demand.
    units: list[Integers] = [np.zeros(1, dtype=np.int64)]
    chances: list[Floats] = [np.ones(1)]
    portions["end_atom"][0] = end = 1
    for customer in problem.customers:
        for steps in range(1, all_steps + 1):
            table = visit_table(demand, plain.Visit(customer, steps / all_steps))
            units.append(np.flatnonzero(table > _NEGLIGIBLE_CHANCE))
            chances.append(table[units[-1]])
            portion = portions[customer, steps]
            portion.first_atom, end = end, end + len(units[-1])
            portion.end_atom = end
            portion.variance = float(chances[-1] @ (units[-1] - portion.load) ** 2)
    atoms = records(Atom, end)
    atoms["units"], atoms["chance"] = np.concatenate(units), np.concatenate(chances)
    # Totals beyond this width are too unlikely on a feasible route to change its rank.
    largest = [len(table) for table in demand.probabilities]
    width = min(sum(largest), 4 * problem.capacity + 3 * max(largest))
    certain = FixedTails(np.arange(float(width)))
    sums = [
        failure_sums(certain, capacity, problem.rules.recourse) for capacity, _ in problem.fleet
    ]
    by_units = np.ascontiguousarray(np.transpose(sums, (0, 2, 1)))
    return Histories(atoms, by_units, np.zeros((2, width)), records(Memo, _MEMOS))

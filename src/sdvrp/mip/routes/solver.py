"""List the routes, bound them by an LP with cuts, and give HiGHS the few that can still matter.

Each step after the first takes only the columns within some reach of the bound, and widens the
reach until it spans the gap. A plan with any other column costs at least bound plus reach, so
every step proves something, and the early ones find the plans that shorten the later ones.
"""

import math
from collections.abc import Callable

import numpy as np

from sdvrp.mip.highs import FOR_PROOFS, watch_mip
from sdvrp.mip.partition import Partition, chosen
from sdvrp.mip.proof import Proof, Stopped
from sdvrp.mip.routes.columns import Columns
from sdvrp.mip.routes.counting import most_routes, out_of_memory
from sdvrp.mip.routes.listing import list_routes
from sdvrp.mip.routes.pairing import Pairing
from sdvrp.mip.routes.relaxation import Relaxation, smallest
from sdvrp.mip.scale import tiers
from sdvrp.model.limits import has_trips
from sdvrp.model.plan import Plan
from sdvrp.support.arrays import Floats

_FIRST_PAIRS, _PAIRS_GROWTH = 100_000, 6
_FIRST_COLUMNS, _COLUMNS_GROWTH = 500, 3
_BYTES_PER_COLUMN_IN_HIGHS = 20_000
# Cutting ends when a round closes less than this part of the gap.
_WORTHWHILE = 0.03


class TooManyRoutes(Stopped):
    """The count of the routes was too hopeful, or a working day left it open."""


def prove_by_routes(proof: Proof, memory_gb: float) -> None:
    """Close the proof, or raise Stopped."""
    partition = Partition(proof.problem)
    routes = list_routes(partition, listing_check(proof, memory_gb))
    for tier in tiers(routes.costs, proof.scale):
        relaxation = Relaxation(partition, routes.take(tier.columns), proof.check, tier.scale)
        if tier.ceiling == math.inf:
            del routes  # so that those that the LP discards are freed
        if settles(relaxation, proof, tier.ceiling, memory_gb):
            return


def settles(relaxation: Relaxation, proof: Proof, ceiling: float, memory_gb: float) -> bool:
    """Solve over these routes, and say whether dearer ones, from the ceiling up, cannot matter."""
    _tighten(relaxation, proof, ceiling)
    if proof.problem.rules.share_steps == 1 or has_trips(proof.problem):  # no route has one partner
        _branch(relaxation, proof, ceiling, memory_gb)
    elif not proof.closed and relaxation.bound < ceiling:
        _join_pairs(relaxation, proof, ceiling, memory_gb)
    return proof.closed or proof.bound < ceiling


def listing_check(
    proof: Proof, memory_gb: float, *, measured: bool = False
) -> Callable[[int], None]:
    """A check that also stops a listing which outgrows the memory."""
    most = most_routes(proof.problem, memory_gb, measured=measured)

    def check(count: int) -> None:
        proof.stage = f"{count:,} routes listed"
        proof.check()
        if count > most:
            raise TooManyRoutes(f"It stopped because {out_of_memory(most, memory_gb)}.")

    return check


def _join_pairs(routes: Relaxation, proof: Proof, ceiling: float, memory_gb: float) -> None:
    pairing = Pairing(routes.partition, routes.columns, routes.excess, proof.check)
    effort = _FIRST_PAIRS
    while not proof.closed:
        proof.stage = "pairing routes"
        reach = pairing.reach(effort, proof.objective - routes.bound)
        columns = pairing.columns(reach, memory_gb)
        if columns is None:
            raise Stopped(f"The pairs of routes that could matter outgrow {memory_gb:g} GB.")
        pairs = Relaxation(routes.partition, columns, proof.check, routes.scale, routes.cuts)
        del columns  # so that those that the LP discards are freed
        reached = min(routes.bound + reach, ceiling)
        _tighten(pairs, proof, reached)
        _branch(pairs, proof, reached, memory_gb)
        if reached >= min(proof.objective, ceiling):
            return
        effort *= _PAIRS_GROWTH


def _tighten(relaxation: Relaxation, proof: Proof, ceiling: float) -> None:
    """Add cuts while they pay. Plans outside the relaxation cost `ceiling` or more."""
    before = -math.inf
    while True:
        proof.stage = f"LP over {len(relaxation.excess):,} columns"
        for bound in relaxation.optimise():
            proof.raise_bound(min(bound, ceiling))
        if proof.closed or relaxation.bound == math.inf:
            return
        relaxation.discard(proof.objective)
        gap = min(proof.objective - relaxation.bound, relaxation.bound / 50)
        if gap <= 0 or relaxation.bound - before < _WORTHWHILE * gap or not relaxation.cut():
            return
        before = relaxation.bound


def _branch(relaxation: Relaxation, proof: Proof, ceiling: float, memory_gb: float) -> None:
    """Solve the integer program over more and more of the columns of least excess."""
    count, reached = _FIRST_COLUMNS, -math.inf
    while not proof.closed and reached < min(ceiling, proof.objective):
        if relaxation.bound >= proof.objective:
            return
        relaxation.discard(proof.objective)
        picked = smallest(relaxation.excess, count)
        if len(picked) > max(memory_gb * 1e9 / _BYTES_PER_COLUMN_IN_HIGHS, _FIRST_COLUMNS):
            raise Stopped(f"The columns that could matter outgrow {memory_gb:g} GB.")
        reached = relaxation.bound + np.delete(relaxation.excess, picked).min(initial=math.inf)
        _solve(relaxation, relaxation.columns.take(picked), proof, min(reached, ceiling))
        count *= _COLUMNS_GROWTH


def _solve(relaxation: Relaxation, columns: Columns, proof: Proof, ceiling: float) -> None:
    proof.stage = f"branching over {len(columns.costs):,} columns"
    proof.check()
    if not len(columns.costs):
        proof.raise_bound(ceiling)
        return
    partition, unit = relaxation.partition, max(relaxation.bound, relaxation.scale) / 1e4
    highs = partition.model(columns.items, columns.costs / unit, **FOR_PROOFS)
    relaxation.add_cuts(highs, columns.items, relaxation.cuts)

    def on_bound(bound: float) -> None:
        proof.raise_bound(min(bound * unit, ceiling))
        proof.check()

    def on_solution(values: Floats) -> None:
        proof.offer(Plan(partition.routes(columns.items[chosen(values)])))

    bound = watch_mip(
        highs,
        cutoff=proof.objective / unit,
        seconds=proof.budget.left,
        on_bound=on_bound,
        on_solution=on_solution,
    )
    on_bound(bound)

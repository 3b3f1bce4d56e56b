"""Plans from routes: the last word on a node whose routes are listed, and a guess from any."""

import math
from collections.abc import Callable

import numpy as np

from sdvrp.mip.generation.master import Node
from sdvrp.mip.generation.network import Network
from sdvrp.mip.highs import run_mip, solution
from sdvrp.mip.partition import chosen
from sdvrp.mip.proof import Proof
from sdvrp.mip.routes.columns import Columns
from sdvrp.mip.routes.relaxation import Relaxation
from sdvrp.mip.routes.solver import settles
from sdvrp.mip.rules import relative_loads
from sdvrp.mip.scale import tiers
from sdvrp.model.plan import Plan

_SECONDS_FOR_A_GUESS, _NODES_FOR_A_GUESS = 1.0, 50


class _Part(Proof):
    """A proof about some of the plans, which passes what it finds on to the proof about all."""

    def __init__(self, whole: Proof, on_bound: Callable[[float], object]) -> None:
        vars(self).update(vars(whole))
        self._whole, self._on_bound = whole, on_bound

    def raise_bound(self, bound: float) -> None:
        super().raise_bound(bound)
        if self.best:
            self._whole.consider(self.best)
        self._on_bound(self.bound)

    def check(self) -> None:
        self._whole.stage = self.stage
        self._whole.check()


def finish(
    network: Network,
    node: Node,
    paths: Columns,
    proof: Proof,
    on_bound: Callable[[float], object],
    memory_gb: float,
) -> None:
    """Solve the set partitioning over these paths, starting from the node's cuts."""
    if not len(paths.costs):
        on_bound(math.inf)
        return
    part, routes = _Part(proof, on_bound), network.in_partition(paths)
    loads = relative_loads(network.problem)
    cuts = np.vstack([node.rows.heads[node.lasting_rows :] * loads, node.cuts.subsets * -0.5])
    for tier in tiers(routes.costs, proof.scale):
        lp = Relaxation(network.partition, routes.take(tier.columns), part.check, tier.scale, cuts)
        if settles(lp, part, tier.ceiling, memory_gb):
            return


def guess_plan(network: Network, paths: Columns, proof: Proof) -> None:
    """Offer the best plan that HiGHS soon makes of those paths that visit nobody twice."""
    customers = np.sort(network.nodes[paths.items[:, 1:]], axis=1)
    repeats = ((np.diff(customers) == 0) & (customers[:, 1:] > 0)).any(axis=1)
    routes = network.in_partition(paths.take(~repeats))
    if not len(routes.costs):
        return
    unit = max(proof.bound, proof.scale) / 1e4
    highs = network.partition.model(
        routes.items, routes.costs / unit, presolve="off", mip_max_nodes=_NODES_FOR_A_GUESS
    )
    seconds = min(_SECONDS_FOR_A_GUESS, proof.budget.left)
    run_mip(highs, cutoff=proof.cutoff / unit, seconds=seconds, meanwhile=proof.check)
    if (values := solution(highs)) is not None:
        proof.offer(Plan(network.partition.routes(routes.items[chosen(values)])))

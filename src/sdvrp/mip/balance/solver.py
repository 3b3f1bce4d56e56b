"""Proofs where balance counts."""

from contextlib import suppress

from sdvrp.mip.balance.goals import BetterPlans, Optimum
from sdvrp.mip.balance.tree import Tree
from sdvrp.mip.partition import Partition
from sdvrp.mip.proof import Proof
from sdvrp.mip.routes.listing import list_measured_routes
from sdvrp.mip.routes.solver import listing_check
from sdvrp.mip.ties import prove_with
from sdvrp.support.errors import InfeasibleError

_NODES_WITHOUT_SPLITS = 200


def prove_by_boxes(proof: Proof, least_cost: float, memory_gb: float) -> None:
    """Close the proof, or raise Stopped. No plan costs less than `least_cost`."""
    check = listing_check(proof, memory_gb, measured=True)
    if proof.problem.rules.share_steps > 1:
        # Plans without splits are soon found, and a good one leaves far fewer pairs of routes.
        whole = proof.problem.with_rules(share_steps=1)
        routes = list_measured_routes(Partition(whole), check)
        with suppress(InfeasibleError):
            tree = Tree(whole, routes, BetterPlans(proof), least_cost, memory_gb)
            tree.search(_NODES_WITHOUT_SPLITS)
    routes = list_measured_routes(Partition(proof.problem), check)

    def search(proof: Proof) -> None:
        Tree(proof.problem, routes, Optimum(proof), least_cost, memory_gb).search()

    prove_with(search, proof)

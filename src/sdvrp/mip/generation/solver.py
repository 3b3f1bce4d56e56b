"""The tree of branch-cut-and-price, and when to prefer it to listing every route."""

import math
from itertools import count

import numpy as np

from sdvrp.mip.generation.arc_rows import fleet_rows
from sdvrp.mip.generation.labelling import TooManyLabels
from sdvrp.mip.generation.levels import load_levels
from sdvrp.mip.generation.master import Node
from sdvrp.mip.generation.memory import nearest_neighbours
from sdvrp.mip.generation.network import Network
from sdvrp.mip.generation.node import NodeSolver
from sdvrp.mip.generation.subset_rows import SubsetRows
from sdvrp.mip.proof import Proof, Stopped
from sdvrp.mip.routes.counting import count_routes, too_many_routes
from sdvrp.mip.rules import other_rules
from sdvrp.mip.scale import trip_costs
from sdvrp.model.limits import has_trips
from sdvrp.model.problem import Problem, driven_by
from sdvrp.recourse.gate.access import Access
from sdvrp.recourse.gate.confidence import Confidence
from sdvrp.recourse.gate.mean_load import MeanLoad
from sdvrp.recourse.gate.one_split import OneSplit

# The `network` keeps the first in its phases, the last in its vertices, and the rest in its levels.
BUILT_IN = OneSplit, MeanLoad, Confidence, Access
_MOST_CUSTOMERS = 1000
_MOST_VISITS = 20_000
# Beyond so many routes, generating the few that matter is faster than listing them all.
_QUICKLY_LISTED = 1_000_000
# In trips to the farthest customer. A vehicle far dearer than the cheapest must not set the unit.
_FIRST_PENALTY, _WIDEST_FLEET = 10, 100


def generation_objection(problem: Problem) -> str:
    """Why routes cannot be generated for this problem, or nothing if they can."""
    if not problem.demand.sums_by_mean:
        return (
            "routes cannot be generated for a history or for unlike kinds of day, "
            "whose failures depend on more than a mean"
        )
    if problem.day:
        return "routes cannot be generated for a working day"
    if has_trips(problem):
        return "routes of several trips cannot be generated"
    if others := other_rules(problem, BUILT_IN):
        return f"routes cannot be generated under {others[0].title()}"
    if problem.size > _MOST_CUSTOMERS:
        return f"routes are generated for at most {_MOST_CUSTOMERS:,} customers"
    if problem.size * problem.rules.share_steps * len(problem.vehicles) > _MOST_VISITS:
        return (
            f"routes are generated only where customers × share steps × types of vehicle "
            f"is at most {_MOST_VISITS:,}"
        )
    return ""


def prefers_generation(problem: Problem, memory_gb: float) -> bool:
    """Whether generating routes is likely to beat listing them. With splits, listing is tighter."""
    if generation_objection(problem):
        return False
    if too_many_routes(problem, memory_gb):
        return True
    if problem.rules.share_steps > 1 or count_routes(problem, _QUICKLY_LISTED) <= _QUICKLY_LISTED:
        return False
    # A fixed demand fails all at once, which a rounded load can miss.
    return not problem.demand.is_bounded or load_levels(problem).are_exact


def prove_by_generation(proof: Proof, memory_gb: float) -> None:
    """Close a proof about cost alone, or raise Stopped."""
    try:
        _search_tree(Network(proof.problem, proof.check, memory_gb), proof, memory_gb)
    except TooManyLabels:
        raise Stopped(f"The partial routes outgrow {memory_gb:g} GB.") from None


def _search_tree(network: Network, proof: Proof, memory_gb: float) -> None:
    """Always take the node with the least bound."""
    waiting, settled = [root_node(network, proof)], math.inf

    def least_bound() -> float:
        return min(settled, waiting[-1].bound) if waiting else settled

    for solved in count():
        proof.raise_bound(least_bound())
        if proof.closed or not waiting:
            break
        node = waiting.pop()
        solver = NodeSolver(network, node, proof, least_bound(), memory_gb)
        if not solved:
            solver.columns.head_in()
            if not proof.best:
                solver.look_for_a_plan()
        divided = solver.solve(guessing=solved.bit_count() <= 1)
        if not divided:
            settled = min(settled, node.bound)
        waiting = sorted(waiting + divided, key=lambda each: -each.bound)
        if sum(map(_bytes, waiting)) > memory_gb * 1e9 / 4:
            raise Stopped(f"The branches that could matter outgrow {memory_gb:g} GB.")
    if not proof.closed:
        raise Stopped(f"The routes that could matter outgrow {memory_gb:g} GB.")


def root_node(network: Network, proof: Proof) -> Node:
    """Every plan, with a trip to each customer to start from."""
    problem, rows = proof.problem, fleet_rows(proof.problem)
    trips = [driven_by(problem, problem.vehicles[-1], [each]) for each in problem.customers]
    dearest = min(max(trip_costs(problem)), _WIDEST_FLEET * proof.scale)
    return Node(
        bound=proof.bound,
        paths=network.paths(trips),
        rows=rows,
        lasting_rows=len(rows.lower),
        cuts=SubsetRows(*np.zeros((2, 0, problem.size + 1), bool)),
        neighbours=nearest_neighbours(network.distances[0]),
        open_arcs=[np.isfinite(graph.arcs) for graph in network.graphs],
        open_states=[np.isfinite(graph.visits) for graph in network.graphs],
        penalty=_FIRST_PENALTY * (dearest or proof.scale),
    )


def _bytes(node: Node) -> int:
    return sum(
        each.nbytes for each in (*node.paths, *node.rows, *node.open_arcs, *node.open_states)
    )

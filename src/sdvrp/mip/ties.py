"""At α = 0 only imbalance counts, and cost breaks ties."""

from collections.abc import Callable

from sdvrp.mip.proof import Proof
from sdvrp.model.result import Result
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.objective import imbalance_weight


def prove_with(search: Callable[[Proof], object], proof: Proof) -> None:
    """Run a search that closes a proof, and once more if there are ties to break."""
    search(proof)
    if proof.alpha == 0 and proof.best and proof.closed:
        _break_tie(search, proof, proof.best)


def _break_tie(search: Callable[[Proof], object], proof: Proof, even: Result) -> None:
    """Find the cheapest plan that is as even as the best."""
    cheapest = Proof(proof.problem.with_rules(max_imbalance=even.imbalance), 1, proof.budget)
    cheapest.most_imbalance = even.imbalance + proof.tolerance / imbalance_weight(proof.problem)
    cheapest.offer(even)
    try:
        search(cheapest)
    finally:
        proof.tie_is_open = not cheapest.closed
        proof.best = evaluate(proof.problem, cheapest.best or even, alpha=0)
        proof.raise_bound(proof.bound)

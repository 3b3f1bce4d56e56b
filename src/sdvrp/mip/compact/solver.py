"""Proofs by the compact model."""

from collections.abc import Callable

from sdvrp.mip.compact.constraints import Model
from sdvrp.mip.compact.cuts import Cuts
from sdvrp.mip.compact.model import build
from sdvrp.mip.compact.search import OutOfScale, Search
from sdvrp.mip.proof import Proof
from sdvrp.mip.scale import distance_scale
from sdvrp.mip.ties import prove_with
from sdvrp.model.problem import Problem

# Up to this many prefixes, adding them all is quicker than finding out which are needed.
_FIRST_PREFIXES = 10_000
# A bound over alpha estimates the cost, but the objective must stay in sight at the new scale.
_LEAST_WEIGHT = 0.05


def prove_by_compact(proof: Proof) -> None:
    """Close the proof, or raise Stopped."""
    proof.stage = "building the model"
    first = first_model(proof.problem, proof.alpha, distance_scale(proof.problem), proof.check)

    def search(proof: Proof) -> None:
        model = first
        while True:
            try:
                return Search(model, proof).run()
            except OutOfScale:
                scale = proof.bound / max(proof.alpha, _LEAST_WEIGHT)
                model = first_model(proof.problem, proof.alpha, scale, proof.check)

    prove_with(search, proof)


def first_model(problem: Problem, alpha: float, scale: float, check: Callable[[], object]) -> Model:
    model = build(problem, alpha, scale, check)
    model.cuts = Cuts(model)
    model.cuts.prefixes.grow_to(_FIRST_PREFIXES)
    return model

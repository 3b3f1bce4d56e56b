"""How complete `front` is on tiny cases, and how it compares with a sweep of weights."""

import argparse

import numpy as np

import sdvrp
from benchmarks import cases
from sdvrp.model.tradeoff import non_dominated
from sdvrp.study.protocol import ALPHAS

SAME_POINT = 1e-5  # the reference fronts have six decimals
REFERENCE_POINT = 1.1


def points(plans):
    return np.array([(plan.cost, plan.imbalance) for plan in plans])


def hypervolume(plans, scale):
    """The share of a box that the plans dominate. The box is 1.1 times the span of `scale`."""
    low, span = points(scale).min(axis=0), np.ptp(points(scale), axis=0)
    costs, imbalances = np.minimum((points(non_dominated(plans)) - low) / span, REFERENCE_POINT).T
    widths = np.diff(costs, append=REFERENCE_POINT)
    return widths @ (REFERENCE_POINT - imbalances) / REFERENCE_POINT**2


def sweep(problem, preset, seconds, seed):
    """The paper's way to a front: one run for each of eleven weights."""
    each = seconds / len(ALPHAS)
    return [sdvrp.solve(problem, alpha=a, preset=preset, seconds=each, seed=seed) for a in ALPHAS]


def tiny_fronts(seconds, seed):
    print(f"| Customers | Splits | Points | Found in {seconds:g} s |\n|--:|---|--:|--:|")
    for (size, steps), true in cases.tiny_fronts().items():
        problem = sdvrp.read(f"R-{size}", share_steps=steps)
        found = points(sdvrp.front(problem, seconds=seconds, seed=seed))
        met = (np.abs(true[:, None] - found).max(axis=2) < SAME_POINT).any(axis=1).sum()
        print(f"| {size} | {'no' if steps == 1 else 'yes'} | {len(true)} | {met} |", flush=True)


def against_sweeps(seconds, seed, names):
    print("| Case | Plans | Cheapest | Gap | Front | Sweep of `paper` | Sweep of `tuned` |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for case in cases.paper_cases():
        if names and case.problem.name not in names:
            continue
        front = sdvrp.front(case.problem, seconds=seconds, seed=seed)
        if any(sdvrp.evaluate(case.problem, plan).violations for plan in front):
            raise SystemExit(f"{case.problem.name}: a plan of the front breaks a rule")
        rivals = [front, *(sweep(case.problem, each, seconds, seed) for each in ("paper", "tuned"))]
        best = non_dominated(plan for plans in rivals for plan in plans)
        volumes = " | ".join(f"{hypervolume(plans, best):.3f}" for plans in rivals)
        cheapest = f"{front[0].cost:.2f} | {case.gap(front[0].cost):z.2f}%"
        print(f"| {case.problem.name} | {len(front)} | {cheapest} | {volumes} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", help="not needed: the cases are bundled")
    parser.add_argument("--cases", nargs="+", default=[], help="some of: tiny R-25 ... C2-50")
    parser.add_argument("--seconds", type=float, default=20, help="tiny cases get half")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if not options.cases or "tiny" in options.cases:
        tiny_fronts(options.seconds / 2, options.seed)
        print()
    if options.cases != ["tiny"]:
        against_sweeps(options.seconds, options.seed, options.cases)


if __name__ == "__main__":
    main()

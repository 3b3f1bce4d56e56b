"""What set partitioning proves where balance counts, with no starting plan.

python -m benchmarks.balance_proofs PART [R|RC|C1|C2 ...]
"""

import argparse
from itertools import product

import sdvrp
from benchmarks import cases
from benchmarks.exact import report

KINDS = ("R", "RC", "C1", "C2")
# The size of the paper's case, the customers taken from it, share steps, and the values of alpha.
PARTS = {
    "25": (25, None, 1, (0.8, 0.5)),
    "12-splits": (25, 12, 10, (0.5,)),
    "50": (50, None, 1, (0.5,)),
    "25-splits": (25, None, 10, (0.5,)),
}


def known_objective(name, first, steps, alpha):
    rows = (row for table in cases.reference("balance").values() for row in table)
    known = {
        (r["case"], r.get("first"), r["share_steps"], r["alpha"]): r["objective"] for r in rows
    }
    return known.get((name, first, steps, alpha))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("kinds", nargs="*", default=KINDS, help=f"some of {', '.join(KINDS)}")
    parser.add_argument("--seconds", type=float, default=120)
    options = parser.parse_args()
    size, first, steps, alphas = PARTS[options.part]
    sdvrp.exact(sdvrp.read("R-25", first=8), alpha=0.5)  # compiles the kernels
    for kind, alpha in product(options.kinds, alphas):
        name = f"{kind}-{size}"
        problem = sdvrp.read(name, first=first, share_steps=steps)
        known = known_objective(name, first, steps, alpha)
        report(f"{name}, alpha {alpha}", problem, known, alpha=alpha, seconds=options.seconds)


if __name__ == "__main__":
    main()

"""What the exact models prove with no starting plan, in what time and memory.

python -m benchmarks.exact DATA PART
"""

import argparse
from pathlib import Path

import numpy as np

import sdvrp
from benchmarks import cases
from benchmarks.scale import apart, peak_megabytes
from sdvrp.mip.fronts import exact_front
from sdvrp.recourse.objective import objective_weights

# Customers, share steps and alpha.
TINY = [(5, 1, 1), (5, 10, 1), (5, 1, 0.5), (5, 10, 0.5), (6, 10, 1), (6, 1, 0.5)]
# Formulation, alpha, share steps, and the sizes to try until one is not proven in a minute.
SIZES = {
    "sizes-routes": [("routes", 1, 1, [100]), ("routes", 1, 10, [75, 90, 100])],
    "sizes-boxes": [("routes", 0.5, 1, [50, 75, 100]), ("routes", 0.5, 10, [20, 25, 30])],
    "sizes-cost": [("compact", 1, 1, [15, 20, 25, 30, 40]), ("compact", 1, 10, [8, 10, 12, 14])],
    "sizes-balance": [("compact", 0.5, 1, [8, 10, 12, 14]), ("compact", 0.5, 10, [6, 7, 8])],
}


def r101(data, customers, steps):
    path = data / "solomon" / "R101.txt"
    return sdvrp.read(path, first=customers, capacity=70, rescale=(0.5, 0.7), share_steps=steps)


def prove(problem, options):
    return sdvrp.exact(problem, **options), peak_megabytes()


def report(label, problem, reference=None, **options):
    """Print one run, made in a process of its own so that the peak memory is its own."""
    try:
        result, megabytes = apart(prove, problem, options)
    except sdvrp.InputError as refusal:
        print(f"{label:28}{refusal}", flush=True)
        return None
    print(
        f"{label:28}{result.status:9}{result.objective:11.4f}  bound {result.bound:9.4f}"
        f"{result.seconds:7.1f} s{megabytes:6.0f} MB"
        + ("" if reference is None else f"  reference {reference:9.4f}"),
        flush=True,
    )
    return result


def paper(save):
    for splits in (False, True):
        for problem, optimum, *_ in cases.paper_cases(splits=splits):
            label = f"{problem.name}, {problem.rules.share_steps} step(s)"
            result = report(label, problem, optimum, formulation="routes", seconds=300)
            if save and splits:
                sdvrp.write(result, save / f"{problem.name}.json")


def tiny(data):
    for customers, steps, alpha in TINY:
        problem = r101(data, customers, steps)
        best = min(cases.tiny_fronts()[customers, steps] @ objective_weights(problem, alpha))
        label = f"{customers}, {steps} step(s), alpha {alpha}"
        report(label, problem, best, alpha=alpha, formulation="compact", seconds=120)


def fronts(data):
    for customers, steps in [(5, 1), (5, 10), (6, 1), (6, 10), (10, 1), (7, 10), (15, 1), (20, 1)]:
        front = exact_front(r101(data, customers, steps), seconds=60)
        line = f"{customers}, {steps} step(s): {len(front)} points in {front.seconds:.1f} s"
        line += ", proven" if front.proven else ", not proven"
        if (expected := cases.tiny_fronts().get((customers, steps))) is not None:
            points = np.array([(plan.cost, plan.imbalance) for plan in front])
            same = points.shape == expected.shape and np.allclose(points, expected, 0, 1e-6)
            line += ", the reference's" if same else ", NOT the reference's"
        print(line, flush=True)


def auckland(data):
    """A history and a shift of four hours. Listing the punctual routes gives the reference."""
    folder = data / "planners" / "auckland"
    seconds = folder / "WoolworthsTravelDurations.csv"
    problem = sdvrp.read(
        folder / "WoolworthsLocations.csv",
        history=folder / "WoolworthsDemands.csv",
        history_days="mon-fri",
        matrix=seconds,
        capacity=26,
        recourse="all-failures",
        durations=seconds,
        durations_unit="s",
        service_per_unit=7.5,
        shift="4h",
    )
    whole = problem.with_rules(share_steps=1)
    sdvrp.exact(whole)  # compiles the kernels of the working day
    report("Auckland, 1 step(s)", whole, 114_484.19, seconds=60)
    report("Auckland, 2 step(s)", problem.with_rules(share_steps=2), seconds=60)


def sizes(data, series):
    for formulation, alpha, steps, counts in series:
        for customers in counts:
            label = f"{customers}, {steps} step(s), alpha {alpha}"
            problem = r101(data, customers, steps)
            result = report(label, problem, alpha=alpha, formulation=formulation, seconds=60)
            if result is None or result.status != "optimal":
                break


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("part", choices=["paper", "tiny", "fronts", "auckland", *SIZES])
    parser.add_argument("--save", type=Path, help="a folder for the plans of `paper` with splits")
    options = parser.parse_args()
    sdvrp.exact(sdvrp.read("R-25"))  # compiles the kernels, whose memory would count otherwise
    if options.part == "paper":
        paper(options.save)
    elif options.part in SIZES:
        sizes(options.data, SIZES[options.part])
    else:
        {"tiny": tiny, "fronts": fronts, "auckland": auckland}[options.part](options.data)


if __name__ == "__main__":
    main()

"""What `sdvrp exact` proves where routes are long, with its starting search.

python -m benchmarks.long_routes DATA classical|splits|sizes [--seconds 300] [--only A-n32-k5 ...]

A run that outlasts a minute also shows its gap at that time. The exit status is 1 if a bound lies
above a known plan's cost.
"""

import argparse
import re
import sys
from pathlib import Path

import sdvrp
from benchmarks import cases
from benchmarks.scale import apart, peak_megabytes
from sdvrp.solving.head_start import exact_from_search
from sdvrp.support.compiled import clock

MINUTE = 60
# The last digit of a published cost, which may be cut off and not rounded.
ROUNDING = 0.01
SIZES = 60, 70, 80, 90, 100


def with_splits(data):
    folder = data / "christiansen-lysgaard"
    return [
        cases.Case(sdvrp.read(folder / f"{name}.xml"), cost)
        for name, cost in cases.reference("long_routes")["best_found"].items()
    ]


def sizes(data):
    """Solomon's R101 with its own demands, about seven visits a route. No cost is known."""
    path = data / "solomon" / "R101.txt"
    return [
        cases.Case(sdvrp.read(path, first=first, capacity=100, **cases.CLASSICAL), float("inf"))
        for first in SIZES
    ]


SETS = {"classical": cases.christiansen_lysgaard, "splits": with_splits, "sizes": sizes}


def prove(problem, seconds):
    """The result, the last gap that it reported within a minute, and the peak memory."""
    started, gaps = clock(), ["none"]

    def note_gap(_, note):
        if clock() - started <= MINUTE:
            gaps.extend(re.findall(r"gap (\S+%)", note))

    result = exact_from_search(problem, seconds=seconds, progress=note_gap)
    return result, gaps[-1], peak_megabytes()


def report(case, seconds):
    """Print one run, made in a process of its own so that the peak memory is its own."""
    result, early_gap, megabytes = apart(prove, case.problem, seconds)
    is_false = result.bound > case.reference + ROUNDING
    print(
        f"{case.problem.name:11}{case.problem.size:4}  {result.status:9}{result.cost:9.2f}"
        f"  bound {result.bound:8.2f}  gap {result.gap:6.2%}  reference {case.reference:8.2f}"
        f"{result.seconds:7.1f} s{megabytes:6.0f} MB"
        + f"  gap after a minute {early_gap}" * (result.seconds > MINUTE + 2)
        + "  FALSE BOUND" * is_false,
        flush=True,
    )
    return result, is_false


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--seconds", type=float, default=MINUTE)
    parser.add_argument("--only", nargs="+", default=[""], help="how the cases' names begin")
    options = parser.parse_args()
    every = SETS[options.set](options.data)
    chosen = [case for case in every if case.problem.name.startswith(tuple(options.only))]
    if not chosen:
        parser.error(f"the names are {', '.join(case.problem.name for case in every)}")
    # Compiles the kernels, whose memory would count otherwise.
    exact_from_search(cases.christiansen_lysgaard(options.data)[0].problem)
    results, false_bounds = zip(*(report(case, options.seconds) for case in chosen), strict=True)
    proven = [result.seconds for result in results if result.status == "optimal"]
    print(
        f"{len(proven)} of {len(results)} proven, {sum(each <= MINUTE for each in proven)} within "
        f"a minute; the widest gap is {max(result.gap for result in results):.2%}"
    )
    sys.exit(any(false_bounds))


if __name__ == "__main__":
    main()

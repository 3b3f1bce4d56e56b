"""Whether plans made on 40 of Favorita's weekdays keep their promise on the others."""

import argparse
import csv
import tempfile
import warnings
from pathlib import Path

import numpy as np

import sdvrp
from sdvrp.solving.backtesting.folds import Past

TRAIN = 40
SETTINGS = ((80, "5h"), (130, "5h"), (130, "7h"))
MODELS = ("levels", "independent", "recorded")


def read(folder, history, capacity=80, shift="5h", **options):
    minutes = folder / "minutes.csv"
    options |= {"matrix": minutes, "durations": minutes, "recourse": "all-failures"}
    options |= {"capacity": capacity, "shift": shift, "service_per_unit": 2}
    return sdvrp.read(folder / "stores.csv", history=history, **options)


def read_days(folder, shops, days, **options):
    """The problem with these days as its history, in this order."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "orders.csv")
        with path.open("w", newline="") as file:
            rows = ([shop, *orders] for shop, orders in zip(shops, days.T, strict=True))
            csv.writer(file).writerows([["id", *(f"day {d + 1}" for d in range(len(days)))], *rows])
        return read(folder, path, **options)


def held_out(folder, shops, days, seeds, models, seconds):
    """One fold of a backtest, on days in random order."""
    print("| Capacity | Shift | Model | Late: stated | driven | Cost: stated | driven | Gap |")
    for capacity, shift in SETTINGS:
        problem = read_days(folder, shops, days, capacity=capacity, shift=shift)
        for model in models:
            figures = []
            for seed in seeds:
                drawn = np.random.default_rng(seed).permutation(days)
                names = list(map(str, range(len(days))))
                past = Past(problem, drawn, names, model, 1, TRAIN, len(days) - TRAIN)
                known = past.problem_before(TRAIN, 1)
                run = past.fold(TRAIN, sdvrp.solve(known, seconds=seconds, seed=seed))
                figures.append([run.stated.late, run.driven.late, run.stated.cost, run.driven.cost])
            said, late, price, cost = np.mean(figures, axis=0)
            print(
                f"| {capacity} | {shift} | `{model}` | {said:.1%} | {late:.1%} | {price:,.1f} | "
                f"{cost:,.1f} | {cost / price - 1:+.2%} |",
                flush=True,
            )


def shuffled(folder, shops, days, draws):
    """With each shop's days in an order of its own, there is nothing to find."""
    alone = 0
    for seed in range(1, draws + 1):
        drawn = np.random.default_rng(seed).permuted(days, axis=0)[:TRAIN]
        alone += len(read_days(folder, shops, drawn).demand.kinds) == 1
    print(f"Shuffled: one kind of day in {alone} draws of {draws}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--draws", type=int, default=8)
    parser.add_argument("--shuffles", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--models", nargs="*", choices=MODELS, default=MODELS)
    given = parser.parse_args()
    warnings.simplefilter("ignore", sdvrp.SdvrpWarning)
    folder = given.data / "histories" / "favorita"
    whole = read(folder, folder / "orders.csv", history_days="mon-fri")
    shops, days = whole.ids[1:], whole.demand.days
    shuffled(folder, shops, days, given.shuffles)
    seeds = range(given.first_seed, given.first_seed + given.draws)
    held_out(folder, shops, days, seeds, given.models, given.seconds)


if __name__ == "__main__":
    main()

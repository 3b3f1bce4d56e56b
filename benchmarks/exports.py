"""The time and memory that reading an export of invoice lines takes.

Each reading has a process of its own, so that its peak memory is its own.
"""

import argparse
import csv
import datetime
import random
import tempfile
import time
import warnings
from collections import Counter
from pathlib import Path

import sdvrp
from benchmarks.scale import apart, peak_megabytes

CUSTOMERS, DAYS = 2_000, 365
YARD = [1, "Yard", 45.75, 4.75]
HEADER = ["Invoice No", "Invoice Date", "Customer No", "Customer Name", "Latitude", "Longitude"]
HEADER += ["SKU", "Description", "Quantity", "Unit Price", "Amount"]


def write_files(folder, lines, weighed):
    """A year's lines, each with its own timestamp. Returns the mean load of a day."""
    rng, start, loads = random.Random(1), datetime.datetime(2025, 1, 1), Counter()
    places = [
        [1001 + k, f"Shop {k}", f"{rng.uniform(45.5, 46):.5f}", f"{rng.uniform(4.5, 5):.5f}"]
        for k in range(CUSTOMERS)
    ]
    with (folder / "export.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER)
        for line in range(lines):
            if line % 4 == 0:
                customer = rng.choice(places) if rng.random() > 0.01 else [""] * 4
            when = start + datetime.timedelta(seconds=line * DAYS * 86_400 // lines)
            quantity = round(rng.uniform(0.1, 400), 3) if weighed else rng.randint(1, 9)
            quantity *= -1 if rng.random() < 0.02 else 1
            item, price = rng.randrange(500), round(rng.uniform(1, 30), 2)
            sale = [
                f"P{item:05}",
                f"Crème, size {item}",
                quantity,
                price,
                f"{quantity * price:.2f}",
            ]
            writer.writerow([f"INV{line // 4:07}", f"{when:%d/%m/%Y %H:%M:%S}", *customer, *sale])
            if customer[0] and quantity > 0:
                loads[when.date()] += quantity
    for name, rows in (("shops.csv", [YARD, *places]), ("yard.csv", [YARD])):
        with (folder / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([HEADER[2:6], *rows])
    return loads.total() / len(loads)


def read(folder, places, capacity):
    warnings.simplefilter("ignore", sdvrp.SdvrpWarning)
    files = {"history": folder / "export.csv"}
    files |= {"depot": folder / "yard.csv"} if places == "export.csv" else {}
    started = time.process_time()
    problem = sdvrp.read(folder / places, capacity=capacity, missing="zero", **files)
    return time.process_time() - started, peak_megabytes(), problem.means.sum() * problem.unit


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", help="not needed: the export is made up")
    parser.add_argument("--lines", type=int, default=1_000_000)
    lines = parser.parse_args().lines
    print("| Quantities | Places | File | CPU time | Peak memory | Daily load | Written |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for quantities, capacity in (("cases", 200), ("kilograms", 10_000)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            written = write_files(folder, lines, weighed=quantities == "kilograms")
            size = (folder / "export.csv").stat().st_size / 1e6
            for places in ("shops.csv", "export.csv"):
                seconds, peak, load = apart(read, folder, places, capacity)
                print(
                    f"| {quantities} | {places} | {size:.0f} MB | {seconds:.1f} s | "
                    f"{peak:.0f} MB | {load:,.2f} | {written:,.2f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()

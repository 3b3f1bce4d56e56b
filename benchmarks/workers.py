"""How much faster several workers run the quick study than one, as whole commands."""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from sdvrp.solving.warm_up import compile_search_and_mip


def quick_study(workers):
    """The wall time of a study from scratch, and the figures that no clock affects."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["reproduce", "--quick", "--out", folder, "--workers", str(workers)]
        started = time.perf_counter()
        subprocess.run([sys.executable, "-m", "sdvrp", *command], check=True, capture_output=True)
        seconds = time.perf_counter() - started
        return seconds, [Path(folder, f"figure{n}.csv").read_bytes() for n in (2, 3, 4, 5)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", help="not needed: the study's cases are bundled")
    parser.add_argument("--workers", type=int, default=2)
    workers = parser.parse_args().workers
    compile_search_and_mip()
    (alone, figures), (together, same_figures) = quick_study(1), quick_study(workers)
    print(f"1 worker: {alone:.1f} s. {workers} workers: {together:.1f} s.")
    print(f"Speed-up: {alone / together:.2f}. The same figures: {figures == same_figures}.")


if __name__ == "__main__":
    main()

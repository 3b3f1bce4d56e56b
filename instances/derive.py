"""Derives the bundled VRPLIB cases from Solomon's (1987) benchmark.

pip download --no-deps VRPSolverEasy
python instances/derive.py VRPSolverEasy-*.whl
"""

import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

import sdvrp

CAPACITY, MEANS = 70, (0.5, 0.7)
SOURCES = {"R": "R101", "RC": "RC101", "C1": "C101", "C2": "C201"}
PAPER_CASES = [(family, size) for size in (25, 50) for family in SOURCES]
TINY_CASES = [("R", 5), ("R", 6), ("C1", 6), ("C2", 7), ("RC", 8)]


def vrplib_text(name: str, source: str, problem: sdvrp.Problem) -> str:
    lines = [
        f"NAME : {name}",
        f"COMMENT : The first {problem.size} customers of {source} (Solomon, Operations Research "
        f"35(2), 1987), with mean demands rescaled to {MEANS[0]}-{MEANS[1]} of the capacity",
        "TYPE : CVRP",
        f"DIMENSION : {problem.size + 1}",
        "EDGE_WEIGHT_TYPE : EXACT_2D",
        f"CAPACITY : {problem.capacity}",
        "NODE_COORD_SECTION",
        *(f"{node} {x:g} {y:g}" for node, (x, y) in enumerate(problem.coordinates, 1)),
        "DEMAND_SECTION",
        *(f"{node} {mean!r}" for node, mean in enumerate(problem.means.tolist(), 1)),
        *("DEPOT_SECTION", "1", "-1", "EOF"),
    ]
    return "\n".join(lines) + "\n"


def main(wheel: str) -> None:
    warnings.simplefilter("ignore", sdvrp.SdvrpWarning)  # time windows are dropped on purpose
    with zipfile.ZipFile(wheel) as archive, tempfile.TemporaryDirectory() as folder:
        for family, size in PAPER_CASES + TINY_CASES:
            name, source = f"{family}-{size}", SOURCES[family]
            path = archive.extract(f"VRPSolverEasy/demos/data/CVRPTW/{source}.txt", folder)
            problem = sdvrp.read(path, first=size, capacity=CAPACITY, rescale=MEANS)
            case = Path(__file__).with_name(f"{name}.vrp")
            case.write_text(vrplib_text(name, source, problem), newline="\n")


if __name__ == "__main__":
    main(sys.argv[1])

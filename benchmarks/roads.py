"""Real roads: how true and how quick the matrices are, and what a map and its report cost.

It needs the extra `maps`, and starts OSRM's own server on 127.0.0.1.
"""

import argparse
import os
import resource
import socket
import subprocess
import sys
import tempfile
import time
import warnings
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

import sdvrp
from benchmarks.scale import apart
from sdvrp.roads.cache import cache_folder
from sdvrp.roads.network import CACHE_KEY
from sdvrp.roads.preparation import GRAPH, require_package

PLACES, TURNS = 1_000, 7
WORLD = np.array([-180, -90]), np.array([180, 90])


@contextmanager
def served(graph, *options):
    """The address of `osrm-routed` on a prepared map."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [require_package().folder / "bin" / "osrm-routed", graph / GRAPH, *options]
    command += ["--ip=127.0.0.1", f"--port={port}", "--threads=1"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.02)
            else:
                raise RuntimeError("osrm-routed has not started")
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def share_that_agrees(kilometres, maps):
    """Of the pairs of Monaco's shops, those within 1% of the reference."""
    reference = np.genfromtxt(maps / "monaco-km.csv", delimiter=",")[1:, 1:]
    is_close = np.abs(kilometres - reference) <= 0.01 * reference
    return is_close[~np.eye(len(reference), dtype=bool)].mean()


def graph_of(roads):
    return cache_folder() / roads.settings[CACHE_KEY] / "graph"


def preparation(extract):
    """CPU seconds, the peak memory of OSRM's programs, and the size on disk."""
    roads = sdvrp.Roads(map=extract)
    roads.between(on_streets(roads, 2), "AB")
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    size = sum(file.stat().st_size for file in graph_of(roads).iterdir())
    return usage.ru_utime + usage.ru_stime, peak / 1e6, size / 1e6


def on_streets(roads, count, seed=1):
    points = roads.streets(*WORLD)["street"].points
    return np.random.default_rng(seed).choice(points, count, replace=False)


def accuracy(maps):
    def share(**way):
        problem = sdvrp.read(maps / "monaco-shops.csv", capacity=100, **way)
        return f"{share_that_agrees(problem.distances, maps):.2%}"

    extract = maps / "monaco.osm.pbf"
    with served(graph_of(sdvrp.Roads(map=extract))) as url:
        print(f"Pairs within 1%: {share(map=extract)} by --map, {share(osrm=url)} by --osrm")


def straight_lines(maps):
    straight, real = (
        sdvrp.read(maps / "monaco-shops.csv", capacity=100, max_load_factor=1, **way)
        for way in ({}, {"map": maps / "monaco.osm.pbf"})
    )
    stated, best = (sdvrp.solve(problem, iterations=20_000) for problem in (straight, real))
    print(
        f"A plan by straight lines states {stated.cost:.1f} km, and drives "
        f"{sdvrp.evaluate(real, stated).cost:.1f}; one on the roads drives {best.cost:.1f}"
    )


def speed(extract):
    """Ours includes loading the map, the checks and filling the cache. Each turn has new places."""
    import osrm

    roads, names = sdvrp.Roads(map=extract), list(map(str, range(PLACES)))
    graph = str(graph_of(roads) / GRAPH)
    engine = osrm.OSRM(storage_config=graph, algorithm="CH", use_shared_memory=False)

    def own(points):
        wanted = {"annotations": ["duration", "distance"], "generate_hints": False}
        return engine.Table(osrm.TableParameters(coordinates=points.tolist(), **wanted))

    def own_as_arrays(points):
        reply = own(points)
        return [np.array(list(map(list, reply[key])), float) for key in ("distances", "durations")]

    def ours(points):
        return sdvrp.Roads(map=extract).between(points, names)

    def seconds(call, points):
        started = time.process_time()
        _ = call(points)  # freeing it is not counted
        return time.process_time() - started

    draws = [on_streets(roads, PLACES, seed) for seed in range(TURNS)]
    calls = own, own_as_arrays, ours, ours
    turns = [[seconds(call, points) for call in calls] for points in draws]
    bare, read, first, again = np.median(turns, axis=0)
    with served(graph_of(roads)) as url:
        started = time.perf_counter()
        sdvrp.Roads(osrm=url).between(draws[0], names)
        by_server = time.perf_counter() - started
    print(
        f"{extract.name}, {PLACES:,} places: {first:.2f} s of CPU, {first / bare:.2f} times "
        f"OSRM's call ({bare:.2f} s), and {first / read:.2f} times that with its reply as arrays; "
        f"from the cache {again:.2f} s; "
        f"from a local server {by_server:.1f} s by the clock"
    )


def reports(maps, folder):
    extract, page = maps / "monaco.osm.pbf", folder / "plan.html"
    shops = sdvrp.read(maps / "monaco-shops.csv", map=extract, capacity=100, max_load_factor=1)
    many = sdvrp.Problem(
        demand=[10] * PLACES,
        capacity=100,
        coordinates=on_streets(shops.roads, PLACES + 1),
        geographic=True,
        roads=shops.roads,
    )
    front = sdvrp.front(shops, iterations=20_000)
    for name, subject in (
        ("Monaco's 60 shops", sdvrp.solve(shops, iterations=20_000)),
        (f"their front of {len(front)} plans", front),
        (f"{PLACES:,} places there", sdvrp.solve(many, iterations=20_000)),
    ):
        sdvrp.write_report(subject, page)
        print(f"The report for {name}: {page.stat().st_size / 1e6:.2f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    maps = parser.parse_args().data / "maps"
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder  # so that nothing is known beforehand
        warnings.simplefilter("ignore", sdvrp.SdvrpWarning)
        extracts = sorted(maps.glob("*.osm.pbf"))
        for extract in extracts:
            seconds, peak, size = apart(preparation, extract)
            print(
                f"Preparing {extract.name}, of {extract.stat().st_size / 1e6:.1f} MB: "
                f"{seconds:.1f} s of CPU, {peak:.0f} MB of memory, {size:.0f} MB on disk",
                flush=True,
            )
        accuracy(maps)
        straight_lines(maps)
        for extract in extracts:
            speed(extract)
        reports(maps, Path(folder))


if __name__ == "__main__":
    main()

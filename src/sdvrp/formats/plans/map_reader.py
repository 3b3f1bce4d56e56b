"""Plans from the GeoJSON and the GPX that were saved for a GIS or a navigator."""

import re
from collections import defaultdict
from pathlib import Path

from sdvrp.formats.benchmarks.vrprep_syntax import parse
from sdvrp.formats.plans.json_reader import (
    as_list,
    as_object,
    depot_name,
    stated_visit,
    vehicle_name,
)
from sdvrp.formats.plans.json_writer import Document
from sdvrp.formats.plans.stated import StatedRoute, StatedVisit
from sdvrp.formats.text import located
from sdvrp.model.problem import Problem
from sdvrp.support.checks import number, whole_number
from sdvrp.support.errors import InputError

_SHARE = re.compile(r"(\d{1,3})%\sof\sthe\sorder")


def is_geojson(document: Document) -> bool:
    return document.get("type") == "FeatureCollection"


def is_gpx(text: str) -> bool:
    return bool(re.match(r"\s*(<[?!][^>]*>\s*)*<gpx\b", text[:2_000]))


def geojson_routes(path: Path, document: Document) -> list[StatedRoute]:
    """A GIS may have put the features in any order."""
    lines, stops = dict[int, Document](), defaultdict[int, list[tuple[float, StatedVisit]]](list)
    for index, feature in enumerate(as_list(str(path), document, "features"), 1):
        place = f"{path}, feature {index}"
        said = as_object(place, as_object(place, feature).get("properties") or {})
        if said.get("kind") not in ("route", "stop"):
            continue
        with located(place):
            route = whole_number("route", said.get("route"), 1)
            position = number("stop", said.get("stop") or 0)
        if said["kind"] == "route":
            lines[route] = said
        else:
            stops[route].append((position, stated_visit(place, said, "name")))
    if not stops:
        raise InputError(f"{path}: no feature is a stop of a route, as in a plan that sdvrp saved")
    return [
        StatedRoute(
            place := f"{path}, route {route}",
            str(route),
            [visit for _, visit in sorted(stops[route], key=lambda each: each[0])],
            lines.get(route, {}).get("capacity"),
            vehicle_name(place, lines.get(route, {})),
            depot_name(place, lines.get(route, {})),
        )
        for route in sorted(stops)
    ]


def gpx_routes(path: Path, text: str, problem: Problem) -> list[StatedRoute]:
    """Each trip begins and ends at the depot, whatever that was called."""
    routes = []
    for index, route in enumerate(parse(path, text).findall("rte"), 1):
        place, points = f"{path}, route {index}", route.findall("rtept")
        names = [point.findtext("name", "") for point in points]
        if len(names) < 2 or names[0] != names[-1] or not all(names):
            raise InputError(f"{place}: expected named points, from the depot and back")
        visits = [
            StatedVisit(
                f"{place}, point {1 + stop}",
                names[stop],
                _share(point.findtext("desc", ""), problem),
                names[:stop].count(names[0]),
            )
            for stop, point in enumerate(points)
            if names[stop] != names[0]
        ]
        label = route.findtext("number", "").strip() or str(index)
        routes.append(StatedRoute(place, label, visits, None, route.findtext("type"), names[0]))
    if not routes:
        raise InputError(f"{path}: there is no route (<rte>), as in a plan that sdvrp saved")
    return routes


def _share(remark: str, problem: Problem) -> float:
    """It was rounded to a whole percentage."""
    if not (stated := _SHARE.match(remark)):
        return 1.0
    share, steps = min(max(int(stated[1]), 1), 100) / 100, problem.rules.share_steps
    on_grid = round(share * steps) / steps
    return on_grid if abs(on_grid - share) < 0.0051 else share

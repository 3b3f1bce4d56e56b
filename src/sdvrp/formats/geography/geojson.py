"""GeoJSON as in RFC 7946: a line for each route, and a point for each depot and each visit."""

import json
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from sdvrp.formats.geography.tracks import CREDIT, Track, tracks
from sdvrp.formats.plans.labels import time_of_day
from sdvrp.formats.units import real_capacity
from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute, Result

Feature = dict[str, Any]
Line = list[list[float]]


def geojson_text(result: Result) -> str:
    """With a feature on each line of the text."""
    problem, places = result.problem, result.problem.coordinates
    assert places is not None
    routes = list(enumerate(zip(result.routes, tracks(result, places), strict=True), 1))
    features = [_route(problem, number, route, track) for number, (route, track) in routes]
    for node in problem.depots:
        features.append(
            _feature("Point", places[node].tolist(), kind="depot", name=problem.ids[node])
        )
    for number, (route, _) in routes:
        features += _stops(problem, number, route)
    head = {"type": "FeatureCollection", "name": problem.name}
    head |= {"attribution": CREDIT} if problem.roads else {}
    listed = ",\n".join(map(json.dumps, features))
    return f'{json.dumps(head)[:-1]}, "features": [\n{listed}\n]}}\n'


def _route(problem: Problem, number: int, route: PricedRoute, track: Track) -> Feature:
    parts, times = _cut_at_the_antimeridian(track.points.tolist()), route.timetable
    return _feature(
        *(("LineString", parts[0]) if len(parts) == 1 else ("MultiLineString", parts)),
        kind="route",
        name=f"Route {number}",
        route=number,
        depot=problem.ids[route.depot],
        vehicle=route.vehicle,
        capacity=real_capacity(problem, route.capacity),
        stops=len(route.visits),
        load=route.load * problem.unit,
        length=route.length,
        distance_unit=problem.distance_unit,
        cost=route.cost,
        along_roads=track.is_on_roads,
        start=times and time_of_day(times.start),
        back=times and time_of_day(times.start + times.duration),
    )


def _stops(problem: Problem, number: int, route: PricedRoute) -> Iterator[Feature]:
    assert problem.coordinates is not None
    for stop, visit in enumerate(route.visits):
        yield _feature(
            "Point",
            problem.coordinates[visit.customer].tolist(),
            kind="stop",
            name=problem.ids[visit.customer],
            route=number,
            trip=route.trips[stop] if route.trips else 1,
            stop=stop + 1,
            share=visit.share,
            expected_demand=problem.means[visit.customer] * visit.share * problem.unit,
            expected_reloads=route.reloads[stop],
            arrival=route.timetable and time_of_day(route.timetable.visits[stop].arrival),
        )


def _feature(shape: str, coordinates: object, /, **properties: object) -> Feature:
    """What is unknown or infinite is left out."""
    return {
        "type": "Feature",
        "properties": {
            name: round(float(value), 6) if isinstance(value, float) else value
            for name, value in properties.items()
            if value is not None and (not isinstance(value, float) or math.isfinite(value))
        },
        "geometry": {"type": shape, "coordinates": coordinates},
    }


def _cut_at_the_antimeridian(line: Line) -> list[Line]:
    """Or a reader would draw the step from 179° to −179° around the world."""
    parts = [[line[0]]]
    for (x, y), (next_x, next_y) in pairwise(line):
        if abs(next_x - x) > 180:
            edge = math.copysign(180, x)
            crossing = y + (next_y - y) * (edge - x) / (next_x + 2 * edge - x or 1)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([next_x, next_y])
    return parts

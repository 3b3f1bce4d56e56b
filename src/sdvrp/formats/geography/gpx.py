"""GPX 1.1: a waypoint for each place, and for each route its stops and the track between them."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sdvrp.formats.geography.tracks import CREDIT, LICENCE, tracks
from sdvrp.formats.plans.labels import time_of_day
from sdvrp.model.plan import cut_into_trips
from sdvrp.model.result import PricedRoute, Result
from sdvrp.support.arrays import Floats

NAMESPACE = "http://www.topografix.com/GPX/1/1"


def gpx_text(result: Result) -> str:
    """The schema fixes the order of the elements."""
    problem, places = result.problem, result.problem.coordinates
    assert places is not None
    gpx = Element("gpx", version="1.1", creator="sdvrp", xmlns=NAMESPACE)
    if problem.roads:
        credit = SubElement(SubElement(gpx, "metadata"), "copyright", author=CREDIT.lstrip("© "))
        _described(credit, license=LICENCE)
    for node, name in enumerate(problem.ids):
        kind = "depot" if node in problem.depots else "stop"
        _described(_point(gpx, "wpt", places[node]), name=name, type=kind)
    for number, route in enumerate(result.routes, 1):
        stops = _described(SubElement(gpx, "rte"), **_of_route(number, route))
        for node, remark in _stops(route):
            _described(_point(stops, "rtept", places[node]), name=problem.ids[node], desc=remark)
    for number, track in enumerate(tracks(result, places), 1):
        line = _described(SubElement(gpx, "trk"), **_of_route(number, result.routes[number - 1]))
        segment = SubElement(line, "trkseg")
        for point in track.points:
            _point(segment, "trkpt", point)
    indent(gpx, " ")
    text = tostring(gpx, "unicode").replace("\r", "&#13;")  # or a reader takes it for a line feed
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _of_route(number: int, route: PricedRoute) -> dict[str, str]:
    return {"name": f"Route {number}", "number": str(number), "type": route.vehicle}


def _stops(route: PricedRoute) -> list[tuple[int, str]]:
    """Each node, with the depot around each trip, and what its driver should know."""
    stops = []
    for stop, visit in enumerate(route.visits):
        remarks = [f"{visit.share:.0%} of the order"] * (visit.share < 1)
        if route.timetable:
            remarks.append(f"at about {time_of_day(route.timetable.visits[stop].arrival)}")
        stops.append((visit.customer, ", ".join(remarks)))
    home = (route.depot, "")
    return [home, *(each for trip in cut_into_trips(stops, route.trips) for each in (*trip, home))]


def _point(parent: Element, tag: str, point: Floats) -> Element:
    longitude, latitude = (f"{degrees:.7f}".rstrip("0").rstrip(".") for degrees in point)
    return SubElement(parent, tag, lat=latitude, lon="-180" if longitude == "180" else longitude)


def _described(element: Element, **texts: str) -> Element:
    for tag, text in texts.items():
        if text:
            SubElement(element, tag).text = text
    return element

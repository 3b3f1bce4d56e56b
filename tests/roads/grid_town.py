"""A mock of OSRM's server, for a town whose every way goes east or west, and then north or south.

A hundredth of a degree is a kilometre and two minutes. A way to the west is 100 m longer.
"""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qs, urlsplit

import numpy as np

SHOPS = {"Yard": (7.0, 45.0), "Mill": (7.03, 45.01), "Inn": (7.01, 45.04), "Farm": (7.05, 45.05)}
ROUTES = [["Mill", "Farm"], ["Inn"]]
KILOMETRES = (4 + 6 + 10.1) + (5 + 5.1)


def write_shops(folder):
    """A table of the shops, and beside it the plan `first.json`."""
    routes = [{"visits": [{"customer": name} for name in route]} for route in ROUTES]
    (folder / "first.json").write_text(json.dumps({"routes": routes}))
    rows = (f"{name},{y},{x},{int(name != 'Yard')}\n" for name, (x, y) in SHOPS.items())
    (folder / "shops.csv").write_text("id,lat,lon,demand\n" + "".join(rows))
    return folder / "shops.csv"


def metres(sources, destinations):
    steps = np.asarray(destinations)[None] - np.asarray(sources)[:, None]
    return (1e5 * np.abs(steps).sum(axis=2) + 100 * (steps[..., 0] < 0)).round(1)


class GridServer(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requests, self.closing = [], threading.Event()
        self.most = {"table": 100, "route": 500}
        self.faults = []
        """Each answers one request: a function of the handler."""
        self.spoil = lambda reply: None

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.005]).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self)
        if self.server.faults:
            return self.server.faults.pop(0)(self)
        url = urlsplit(self.path)
        *_, service, _, _, places = url.path.split("/")
        points = np.array([place.split(",") for place in places.split(";")], dtype=float)
        reply = getattr(self, service)(points, parse_qs(url.query))
        if reply is None:
            return self.send(400, '{"code": "TooBig", "message": "Too many coordinates"}')
        self.server.spoil(reply)
        self.send(200, json.dumps({"code": "Ok", **reply}))

    def table(self, points, options):
        rows, columns = (
            points[list(map(int, options[side][0].split(";")))] if side in options else points
            for side in ("sources", "destinations")
        )
        if len(rows) * len(columns) > self.server.most["table"] ** 2:
            return None
        return {
            "distances": metres(rows, columns).tolist(),
            "durations": (0.12 * metres(rows, columns)).round(1).tolist(),
            "sources": [{"distance": 3.0} for _ in rows],
        }

    def route(self, points, _):
        if len(points) > self.server.most["route"]:
            return None
        line = [points[0].tolist()]
        for (_, y), (next_x, next_y) in pairwise(points.tolist()):
            line += [[next_x, y], [next_x, next_y]]
        legs = [{"annotation": {"distance": [1, 1]}}] * (len(points) - 1)
        return {"routes": [{"geometry": {"coordinates": line}, "legs": legs}]}

    def send(self, status, text, **headers):
        self.send_response(status)
        for name, value in ({"Content_Length": len(text)} | headers).items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass

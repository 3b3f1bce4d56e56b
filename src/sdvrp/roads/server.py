"""OSRM over HTTP. Places go to the given address alone: by no proxy, and after no redirect."""

import html
import json
import re
import ssl
import time
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection, IncompleteRead
from typing import Any

from sdvrp.roads.address import Address
from sdvrp.roads.engine import Engine
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

TIMEOUT = 30
"""Seconds for one reply. No try begins later than twice this after the first."""
WAITS = (0.5, 1, 2)
"""Seconds before each further try, unless the server names its own."""
_BUSY = (408, 429, 500, 502, 503, 504)
_TOO_LONG = (413, 414, 431)
_MOST_BYTES, _LONGEST_REASON = 100_000_000, 200


class _PassingError(Exception):
    """A fault that another try may not meet."""

    def __init__(self, reason: str, wait: float = 0) -> None:
        super().__init__(reason)
        self.wait = wait


class Server(Engine):
    def __init__(self, address: Address) -> None:
        self._address = address
        self.name = f"the server {address}"
        self.most_places = 100  # OSRM's default for a table, whose request also fits a proxy's 8 kB

    def ask(self, service: str, points: Floats, **options: Any) -> Any:
        places = ";".join(f"{x:.6f},{y:.6f}" for x, y in points.tolist())
        query = "&".join(f"{name}={_spelt(value)}" for name, value in options.items())
        target = self._address.target(service, places, f"{query}&generate_hints=false")
        give_up, tries = time.monotonic() + 2 * TIMEOUT, 0
        while True:
            try:
                return self._understood(*self._get(target), points)
            except _PassingError as fault:
                tries += 1
                wait = max(WAITS[tries - 1], fault.wait) if tries <= len(WAITS) else TIMEOUT * 2
                if time.monotonic() + wait >= give_up:
                    times = "once" if tries == 1 else f"{tries} times"
                    raise InputError(f"{self.name} {fault} (tried {times})") from None
                time.sleep(wait)

    def _get(self, target: str) -> tuple[HTTPResponse, bytes]:
        address, deadline = self._address, time.monotonic() + TIMEOUT
        connect = HTTPSConnection if address.is_secure else HTTPConnection
        port = connect.default_port if address.port is None else address.port
        try:
            with closing(connect(str(address.host), port, timeout=TIMEOUT)) as connection:
                connection.request("GET", target, headers={"User-Agent": "sdvrp"} | address.headers)
                with connection.getresponse() as response:
                    return response, _body(response, deadline)
        except TimeoutError:
            raise _PassingError(f"did not answer within {TIMEOUT:g} s") from None
        except IncompleteRead:
            raise _PassingError("broke off in the middle of its reply") from None
        except ssl.SSLError as error:
            reason = getattr(error, "verify_message", None) or error.reason
            raise InputError(f"{self.name} has no secure connection: {reason}") from None
        except OSError as error:
            reason = self._brief(error.strerror or str(error)).lower()
            raise _PassingError(f"cannot be reached: {reason}") from None
        except HTTPException:
            raise InputError(f"{self.name} does not answer in HTTP") from None

    def _understood(self, response: HTTPResponse, body: bytes, points: Floats) -> Any:
        status, text = response.status, body.decode(errors="replace").strip()
        reply = _as_object(text)
        code = str(reply.get("code", ""))
        if status == 200 and code == "Ok":
            return reply
        if status == 200 and not reply and text[:1] in ("", "{"):
            raise _PassingError("broke off in the middle of its reply")
        said = ": ".join(str(reply[key]) for key in ("code", "message", "error") if key in reply)
        if text.startswith("<"):
            title = re.search(r"<title>([^<]*)", text[:10_000], re.IGNORECASE)
            said = "a web page, not OSRM's reply" + (
                f": {html.unescape(title[1])}" if title else ""
            )
        reason = self._brief(f"{status} {response.reason}, {said or text}".strip(", "))
        if status in _BUSY:
            wait = response.getheader("Retry-After", "")
            raise _PassingError(f"answered {reason}", float(wait) if wait.isdecimal() else 0)
        if 300 <= status < 400:
            raise InputError(
                f"{self.name} answered {status}, a redirect, which is not followed; "
                "give --osrm the address that it leads to"
            )
        if code or status in _TOO_LONG:
            too_long = status in _TOO_LONG
            raise self.refusal("TooBig" if too_long else code, reason, points)
        raise InputError(f"{self.name} answered {reason}")

    def _brief(self, reason: str) -> str:
        shown = "".join(c if c.isprintable() else " " for c in self._address.scrubbed(reason)[:999])
        shown = " ".join(shown.split())
        return shown if len(shown) <= _LONGEST_REASON else f"{shown[:_LONGEST_REASON]}…"


def _body(response: HTTPResponse, deadline: float) -> bytes:
    """A socket's time-out alone would let a reply drip for ever."""
    body = bytearray()
    while piece := response.read1(1 << 20):
        body += piece
        if time.monotonic() > deadline or len(body) > _MOST_BYTES:
            raise TimeoutError
    if response.length:
        raise IncompleteRead(b"")
    return bytes(body)


def _as_object(text: str) -> dict[str, Any]:
    try:
        reply = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return reply if isinstance(reply, dict) else {}


def _spelt(value: Any) -> str:
    if isinstance(value, list):
        return ("," if isinstance(value[0], str) else ";").join(map(str, value))
    return str(value).lower()

"""The address of an OSRM server. It may hold a password or a key, which is never shown."""

import base64
import re
from typing import Any
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from sdvrp.support.errors import InputError

_SERVICE = re.compile(r"/(?:table|route|nearest)/v1/([\w-]+)(/.*)?$")
_UNQUOTED = "%/:@!$&'()*+,;=?"


class Address:
    """As text it is only the scheme, the host and the port, as a key may stand in the path too."""

    def __init__(self, url: str) -> None:
        parts = urlsplit(url.strip())
        self.is_secure, self.host, self.port = parts.scheme == "https", parts.hostname, parts.port
        # A password with a bare / or # would be taken for the host, and shown.
        is_cut = "@" in parts.path + parts.fragment + parts.query.partition("=")[0]
        if parts.scheme not in ("http", "https") or is_cut or re.search(r"[\0- ]", parts.netloc):
            raise ValueError
        if not (self.host or "").encode("idna"):
            raise ValueError
        self._origin = f"{parts.scheme}://{parts.netloc.rpartition('@')[2].lower()}"
        service = _SERVICE.search(parts.path)  # people paste a whole request
        self._profile = service[1] if service else "driving"
        self._path = quote(_SERVICE.sub("", parts.path).rstrip("/"), _UNQUOTED)
        self._query = quote(parts.query, _UNQUOTED)
        login = [unquote(word) for word in (parts.username or "", parts.password or "")]
        self._token = base64.b64encode(":".join(login).encode()).decode() if any(login) else ""
        values = [value or key for key, value in parse_qsl(self._query, keep_blank_values=True)]
        words = [*login, self._token, *values, *re.split("[&=]", self._query)]
        words += self._path.split("/")
        self._secrets = {spelt for word in words for spelt in (word, unquote(word))} - {""}

    @property
    def identity(self) -> str:
        """All that may change the server's answers."""
        return f"{self._origin}{self._path}/{self._profile}?{self._query}"

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Basic {self._token}"} if self._token else {}

    def target(self, service: str, places: str, query: str) -> str:
        query = "&".join(filter(None, (query, self._query)))
        return f"{self._path}/{service}/v1/{self._profile}/{places}?{query}"

    def scrubbed(self, text: str) -> str:
        """A server may repeat the request in its reason."""
        for secret in sorted(self._secrets, key=len, reverse=True):
            edge = r"\b" * (len(secret) < 4 and secret.isalnum())  # or `a` would blot out words
            text = re.sub(f"{edge}{re.escape(secret)}{edge}", "…", text)
        return text

    def __str__(self) -> str:
        return self._origin

    __repr__ = __str__


def address(name: str, value: Any) -> Address:
    """The check of an option. Its message does not repeat the value."""
    if isinstance(value, Address):
        return value
    try:
        return Address(value if isinstance(value, str) else "")
    except ValueError:
        raise InputError(
            f"{name} must be an address such as http://localhost:5000 or "
            "https://user:password@host/path, with any / ? # in a password written as %2F %3F %23"
        ) from None

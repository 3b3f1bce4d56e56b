"""Matching the ids that one file uses to the nodes of another."""

import unicodedata
from collections import Counter
from collections.abc import Sequence

from sdvrp.support.errors import InputError
from sdvrp.support.messages import quoted
from sdvrp.support.messages import some as some

_STRAIGHT = str.maketrans("\u2018’“”–", "''\"\"-")  # undoes autocorrect


class Names:
    """Finds a node by its id, also after a spreadsheet has turned 007 into 7."""

    def __init__(self, ids: Sequence[str]) -> None:
        self._exact = {name: node for node, name in enumerate(ids)}
        keys = [loose(name) for name in ids]
        uses = Counter(keys)
        self._loose = {key: node for node, key in enumerate(keys) if uses[key] == 1}
        self._loose |= {alias: 0 for alias in ("depot", "0") if alias not in uses}

    def find(self, name: str) -> int | None:
        node = self._exact.get(name)
        return self._loose.get(loose(name)) if node is None else node

    def customer(self, place: str, name: str) -> int:
        """The customer that a plan names."""
        node = self.find(name)
        if node is None:
            raise InputError(
                f"{place}: there is no customer {quoted(name)}; is the plan for another instance?"
            )
        if node == 0:
            raise InputError(f"{place}: {quoted(name)} is the depot, which a route leaves out")
        return node


def loose(name: str) -> str:
    """What is left of an id in any spelling."""
    key = " ".join(unicodedata.normalize("NFKC", name).casefold().translate(_STRAIGHT).split())
    digits = key.removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdecimal() else key

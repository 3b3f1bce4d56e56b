"""Matching the ids that one file uses to the nodes of another."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import groupby

from sdvrp.support.errors import InputError
from sdvrp.support.messages import quoted
from sdvrp.support.messages import some as some

_STRAIGHT = str.maketrans("\u2018’“”–", "''\"\"-")  # undoes autocorrect


class Names:
    """Finds a node by its id, also after a spreadsheet has turned 007 into 7."""

    def __init__(self, ids: Sequence[str], depots: Collection[int] = (0,)) -> None:
        self.depots = depots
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
        if node in self.depots:
            which = "the depot" if len(self.depots) == 1 else "a depot"
            raise InputError(f"{place}: {quoted(name)} is {which}, which a route leaves out")
        return node


def name_for_numbers(numbers: Sequence[int]) -> str:
    """For the type of the vehicles that a benchmark file numbers so: `vehicles 1-3+7`."""
    runs = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    spans = [[number for _, number in run] for _, run in runs]
    listed = "+".join(f"{span[0]}" + f"-{span[-1]}" * (len(span) > 1) for span in spans)
    return f"vehicle{'s' * (len(numbers) > 1)} {listed}"


def numbers_in_name(name: str) -> list[int]:
    """The reverse of `name_for_numbers`, and empty for any other name."""
    spans = re.findall(r"(\d{1,4})(?:-(\d{1,4}))?", name)
    numbers = [each for first, last in spans for each in range(int(first), int(last or first) + 1)]
    return numbers if name == name_for_numbers(numbers) else []


def loose(name: str) -> str:
    """What is left of an id in any spelling."""
    key = " ".join(unicodedata.normalize("NFKC", name).casefold().translate(_STRAIGHT).split())
    digits = key.removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdecimal() else key

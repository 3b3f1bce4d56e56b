"""Users' text in matplotlib: never read as mathematics, and in a font that has its letters."""

from functools import cache
from typing import Any

import matplotlib
from matplotlib import font_manager


def text_style(text: str) -> dict[str, Any]:
    """The properties with which matplotlib draws `text` as typed."""
    fallbacks = {_family_with(letter) for letter in set(text)} - {None, _usual_family()}
    families = [*matplotlib.rcParams["font.family"], *sorted(map(str, fallbacks))]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


def can_draw(text: str) -> bool:
    return all(_family_with(letter) for letter in text)


def _usual_family() -> str:
    return _usual_font().family_name


def _usual_font() -> Any:
    return font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))


@cache
def _family_with(letter: str) -> str | None:
    if letter.isascii() or _usual_font().get_char_index(ord(letter)):
        return _usual_family()
    return next((name for name, letters in _installed() if ord(letter) in letters), None)


@cache
def _installed() -> list[tuple[str, frozenset[int]]]:
    """The letters of each upright font on this computer."""
    files = {
        entry.name: entry.fname
        for entry in sorted(font_manager.fontManager.ttflist, key=lambda e: e.weight == 400)
        # The Last Resort font draws a placeholder for every letter.
        if entry.style == "normal" and "lastresort" not in entry.name.replace(" ", "").lower()
    }
    fonts = []
    for name, file in sorted(files.items()):
        try:
            fonts.append((name, frozenset(font_manager.get_font(file).get_charmap())))
        except (OSError, RuntimeError):  # removed or damaged since matplotlib listed it
            continue
    return fonts

"""Warnings and notes, and users' names in them."""

import logging
import warnings
from collections.abc import Sequence

from sdvrp.support.errors import SdvrpWarning


def warn(message: str) -> None:
    warnings.warn(message, SdvrpWarning, stacklevel=2)


def note(message: str) -> None:
    """Say what was inferred from a file. The command prints it, and Python logs it."""
    logging.getLogger("sdvrp").info("%s", message)


def quoted(text: object) -> str:
    """Part of a file, short and printable enough for a message of one line."""
    shown = repr(text)
    return shown if len(shown) <= 60 else f"{shown[:50]}…"


def some(names: Sequence[str], most: int = 5) -> str:
    """The first few, for a message."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more

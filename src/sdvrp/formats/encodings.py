"""Which encoding a file is in."""

import codecs
from pathlib import Path

from sdvrp.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def decode(path: Path, content: bytes, encoding: str | None = None) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    try:
        return content.decode(marked or encoding or "utf-8").lstrip("\ufeff")
    except UnicodeError:
        raise InputError(f"{path}: not text") from None

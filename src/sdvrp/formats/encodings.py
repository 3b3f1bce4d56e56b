"""From bytes to text: by a file's own marks where it has any, and else by a stated guess."""

import codecs
import re
from pathlib import Path

from sdvrp.formats.text import quoted, warn
from sdvrp.support.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF-": "a PDF; save the table as .xlsx or CSV",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]+)")
_WESTERN, _CHINESE = "windows-1252", "gb18030"
_SAMPLE_BYTES = 20_000


def decode(path: Path, content: bytes, encoding: str | None = None) -> str:
    """The text of a file. `encoding` is for files that are not Unicode."""
    for start, what in _OTHER_FILES.items():
        if content.startswith(start):
            raise InputError(f"{path}: this file is {what}")
    content = content.removesuffix(b"\x1a")  # how DOS ended a file
    name = _marked(content)
    text = None if name else _attempt(content, "utf-8")
    if text is None:
        name = name or encoding or _declared(content) or _mostly_utf8(content)
        text = _strictly(path, content, name) if name else _guess(path, content)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{path}, line {line}: a zero byte, so this is not text, or is damaged")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty")
    return text


def _marked(content: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
    if abs(even - odd) > min(len(content), 2000) / 8:  # digits in UTF-16 have a zero byte each
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared(content: bytes) -> str | None:
    declaration = _DECLARED.match(content)
    return declaration[1].decode() if declaration else None


def _mostly_utf8(content: bytes) -> str | None:
    """A stray byte in UTF-8 is damage to report: a guess would garble every other accent."""
    text = content[:1_000_000].decode("utf-8", errors="replace")
    damaged = text.count("\ufffd")
    intact = len(re.findall(r"[^\x00-\x7f]", text)) - damaged
    return "utf-8" if intact > 2 * damaged else None


def _attempt(content: bytes, name: str) -> str | None:
    try:
        return content.decode(name)
    except UnicodeError:
        return None


def _strictly(path: Path, content: bytes, name: str) -> str:
    try:
        return content.decode(name)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {line}: a byte here is not {name}; the file is damaged or cut off, "
            "or needs another --encoding"
        ) from None
    except (LookupError, UnicodeError):
        raise InputError(f"{path}: cannot read text in the encoding {quoted(name)}") from None


def _guess(path: Path, content: bytes) -> str:
    texts = {name: _attempt(content, name) for name in _likely_encodings(content)}
    for name, text in texts.items():
        if text is not None and "\0" not in text:
            example = re.search(r"[^\s,;]{0,15}[^\x00-\x7f][^\s,;]{0,15}", text)
            warn(
                f"{path}: not Unicode, so read as {name}; "
                f"if {quoted(example[0] if example else '')} looks wrong, give --encoding"
            )
            return text
    raise InputError(
        f"{path}: this is not text in Unicode, Windows-1252 or GB18030; "
        "save it as UTF-8, or give --encoding"
    )


def _likely_encodings(content: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())
    sample = sample[: sample.find(b"\n", _SAMPLE_BYTES) % (len(sample) + 1)]
    matches = from_bytes(sample, cp_isolation=["cp1252", _CHINESE])
    readable = [_CHINESE if match.encoding == _CHINESE else _WESTERN for match in matches]
    # A few names are often readable in both. But accents stand alone among plain letters,
    # whereas Chinese takes two bytes a character and seldom touches them.
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    touches = re.search("[a-z][^\0-\x7f]|[^\0-\x7f][a-z]", sample.decode(_CHINESE, "replace"))
    is_chinese = sum(runs) > 2 * len(runs) or (sum(runs) >= 1.5 * len(runs) and not touches)
    return [_CHINESE if is_chinese else _WESTERN, *readable]

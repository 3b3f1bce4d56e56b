"""What the cell of a window says, before the rest of the table settles its meaning."""

import re
from functools import lru_cache
from typing import NamedTuple

from sdvrp.formats.options.times import length_of, plain, time_of
from sdvrp.formats.tables.dates import is_date, read_dates

_NONE = {"", "-", "–", "—", "na", "n/a", "nan", "nat", "null", "none", "inf", "infinity", "∞"}
_NONE |= {"any", "anytime", "any time", "all day", "always", "flexible", "24/7"}
_NONE |= {"eod", "e.o.d.", "eob", "cob", "end of day", "end of the day", "close of business"}
_NONE |= {"sod", "start of day", "no limit", "no deadline", "unlimited", "unrestricted"}
_ALL_DAY = re.compile(r"(open )?24 ?(h|hrs|hours)")
_BARE = re.compile(r"'?\d[\d.,]*([eE]\+?\d+)?|\.\d+")
_DATED = re.compile(
    r"(?:(.*?[\d日])[t ,]+)?(\d\d?:\d\d[\d:.]*(?: ?[ap]\.?m\.?)?) ?(z|utc|[+-][\d:]{2,5})?"
)
_NO_DATE = re.compile(r"\b(1899|1900|1904)\b")  # where spreadsheets put a time without a date
_BETWEEN = re.compile(r"[-–—−~〜/,;]|\.\.|\b(?:to|till|until|and|bis)\b|[ aà至到]")
_FURTHER = re.compile(r"[,;&|/+ ]|\b(?:and|or|und|et)\b")
_OPEN_ENDED = {"": "(?:after|from|ab|>=?) ?(.+)", "-": "(?:before|by|until|till|bis|<=?) ?(.+)"}
_SUFFIX = re.compile(r"[ap]\.? ?m\.?$|(h|uhr|min)$")
_DAY_NAME = re.compile(r"[^\W\d_]{2,}\.?")
_SOME_DAYS = {"daily", "weekdays", "weekday", "weekends", "weekend", "werktags", "täglich", "ph"}
# With each name of a day written as @: `@-@`, `@, @ and @:`, `@ off`.
_DAYS = re.compile(r"@(?: ?(?:[-–—,/&+]|to|and|thru|through|bis|au?|à)? ?@)*:?( (?:off|closed))?")
_LONGEST = 120


class Moment(NamedTuple):
    """A time of day, a bare number, or neither for a blank."""

    minutes: float | None = None
    bare: str = ""
    date: str = ""
    zone: str = ""


BLANK = Moment()


class Window(NamedTuple):
    opens: Moment = BLANK
    closes: Moment = BLANK
    has_more: bool = False
    names_days: bool = False


def is_blank(cell: str) -> bool:
    return plain(cell) in _NONE


def is_bare(cell: str) -> bool:
    return bool(_BARE.fullmatch(plain(cell)))


def is_length(cell: str) -> bool:
    return is_bare(cell) or length_of(cell) is not None


def moment(cell: str) -> Moment | None:
    text = plain(cell)
    if text in _NONE:
        return BLANK
    if _BARE.fullmatch(text):
        return Moment(bare=text)
    if (minutes := time_of(text)) is not None:
        return Moment(minutes)
    dated = _DATED.fullmatch(text) if len(text) < _LONGEST else None
    if dated and (minutes := time_of(dated[2])) is not None:
        if not dated[1]:  # 08:00-12:00 is a window, and no time in a zone
            return None if "-" in text else Moment(minutes, zone=dated[3] or "")
        if _NO_DATE.search(dated[1]):
            return Moment(minutes)
        if is_date(dated[1]):
            return Moment(minutes, date=dated[1], zone=dated[3] or "")
    return None


def window(cell: str) -> Window | None:
    """From `08:00-12:00`, `[480, 720]`, `by 11:00`, `Mo-Fr 8-12`, or the first of `8-12, 14-18`."""
    text = " ".join(re.sub(r"[][()'\"]", " ", plain(cell)).split())
    if len(text) > _LONGEST:
        return None
    if found := _first_window(text):
        return found
    marked = _DAY_NAME.sub(lambda word: "@" if _is_day(word[0]) else word[0], text)
    hours = " ".join(_DAYS.sub(" ", marked).split()).strip(",; ")
    found = _first_window(hours) if hours and hours != text and "@" not in text else None
    return found and found._replace(names_days=True)


@lru_cache(maxsize=256)
def _is_day(word: str) -> bool:
    word = word.removesuffix(".")
    return word in _SOME_DAYS or read_dates([word]).days[word].weekday is not None


def _first_window(text: str) -> Window | None:
    if text in _NONE or _ALL_DAY.fullmatch(text):
        return Window()
    if found := _span(text):
        return found
    for cut in _FURTHER.finditer(text):
        first, rest = _span(text[: cut.start()].strip()), text[cut.end() :]
        if first and BLANK not in first[:2] and len(re.findall(r"\d+(?:[:.h]\d\d)*", rest)) > 1:
            return first._replace(has_more=True)
    return None


def _span(text: str) -> Window | None:
    for cut in _BETWEEN.finditer(
        text := re.sub(r"^(from|between|von|de) (?=.*\d.*[ -]\d)", "", text)
    ):
        start, end = text[: cut.start()].strip(), text[cut.end() :].strip()
        if (start and end) or cut[0] in "-–~":
            opens, closes = moment(start), moment(end)
            if opens and closes:
                return Window(_like(closes, end, start) or opens, closes)
    for side, pattern in _OPEN_ENDED.items():
        if (found := re.fullmatch(pattern, text)) and (limit := moment(found[1])):
            return Window(closes=limit) if side else Window(opens=limit)
    return None


def _like(closes: Moment, end: str, start: str) -> Moment | None:
    """The opening of `1-5 PM`, `9-5 PM` or `8-12h`, which leaves its suffix to the closing."""
    suffix = _SUFFIX.search(end)
    if not suffix or closes.minutes is None or not re.fullmatch(r"[\d:.]+", start):
        return None
    for ending in (suffix[0], "am") if suffix[0][0] == "p" else (suffix[0],):
        if (minutes := time_of(start + ending)) is not None and minutes <= closes.minutes:
            return Moment(minutes)
    return None

"""What a heading says of the times below it: their role, and their unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sdvrp.formats.options.times import UNIT_NAMED
from sdvrp.formats.tables.headers import heading_words, key
from sdvrp.formats.tables.measures import DISTANCE, GOODS, in_brackets, is_money, spelt

ROLES = ("service", "opens", "closes", "window")

# Patterns for a heading's letters, so that TimeFrom, time_from and timefrom are alike.
_TIME = "time|tm|window|win|tw|slot|hour|hrs|zeit(?:en)?|fenster|uhrzeit|heure|horaire|creneau|hora"
_TIME += "|horario|horaria|ventana|janela|tiempo|temps|tempo|时间|窗口?"
_NEUTRAL = f"{_TIME}|delivery|deliver|arrival|arrive|receive|receiving|customer|cust|client|store"
_NEUTRAL += "|shop|site|depot|business|working|work|operating|trading|preferred|requested|allowed"
_NEUTRAL += "|available|avg|average|mean|est|estimated|expected|date|day|of|at|in|on|de|liefer"
_SERVICE = "service|serv|svc|unload(ing)?|offload(ing)?|dwell|handling|duration|dur|dauer|entlade"
_SERVICE += "|duree|duracion|servicio|servico|descarga|dechargement|服务|卸货"
_OPENS = "open(s|ing)?|earliest|early|ready|start(s|ing)?|beginn?|offnung|fruhestens|ouverture"
_OPENS += "|debut|apertura|abertura|inicio|最早|开始"
_CLOSES = "clos(es?|ing)|latest|late|due|deadline|ends?|finish|until|till|ende|schluss|spatestens"
_CLOSES += "|fermeture|fin|fim|cierre|最晚|最迟|结束"
_PLAIN = {"opens": _OPENS, "closes": _CLOSES, "service": _SERVICE}
# These count beside a word for time, or above times of day.
_FAINT = {
    "opens": "from|first|notbefore|after|min|lower|lb|von|ab|desde|左",
    "closes": "to|last|notafter|before|by|max|upper|ub|bis|hasta|右",
    "service": "stop|visit|drop(off)?|stay|stand|parking",
}
_OTHER_UNITS = {"days", "ms", "milliseconds"}
# Whose window it is, in a heading such as order_start_time.
_OF_A_VISIT = re.compile("order|job|task|visit|stop|appointment|drop|shipment|consignee|location")
_OF_ANOTHER = re.compile(
    r"break|lunch|pause|pick|collect|return|shift|driver|vehicle|truck|route|actual|planned|creat|"
    r"plac|prev|black|restrict|forbid|peak|rush|promo|valid|\b(rest|eta|ban|no|closed|load\w*)\b"
)
_LONGEST = 60


class Heading(NamedTuple):
    role: str
    is_faint: bool = False
    turn: int = 1
    """2 for a second window."""


def meaning(heading: str) -> Heading | None:
    said = heading_words(heading)
    if len(heading) > _LONGEST or _OTHER_UNITS & set(said) or _has_other_unit(heading):
        return None
    if "sat" in said:  # Saturday, though its letters spell words that change nothing
        return None
    numbers = re.findall(r"\d", key(heading))
    words = heading_words(re.sub(r"(?s)[(\[].*", "", heading))
    turn = int(numbers[0]) if len(numbers) == 1 else 2 if "second" in words[:1] else 1
    words = [word for word in words if word != "second" or turn == 1]
    without_unit = "".join(word for word in words if word not in (*UNIT_NAMED, "hhmm", "hh", "mm"))
    for letters in (without_unit, "".join(words)):
        if found := _meaning(letters, has_unit=bool(without_unit and unit_in(heading))):
            return found._replace(turn=turn)
    return Heading("window", turn=turn) if _is("".join(words), _TIME) else None


def qualified(heading: str) -> tuple[str, Heading] | None:
    """Whose window a heading such as `gate_open_time` tells of, and what the rest of it says."""
    said = heading_words(heading.removesuffix(unit := in_brackets(heading)))
    if len(heading) > _LONGEST or _OF_ANOTHER.search(" ".join(said)):
        return None
    for size in (1, 2):
        for whose, rest in ((said[:size], said[size:]), (said[-size:], said[:-size])):
            found = meaning(" ".join([*rest, *re.findall(r"\d", key(heading)), unit]))
            if found and found.role != "service":
                return "".join(whose), found
    return None


def is_of_a_visit(whose: str) -> bool:
    return bool(_OF_A_VISIT.match(whose))


def clock_in(heading: str, others: Sequence[str]) -> str | None:
    """A window's unit, or `hours` where that word may only name it, as in `Opening hours`."""
    unit = unit_in(heading, others)
    is_stated = unit_in(in_brackets(heading)) or {"h", "decimal"} & set(heading_words(heading))
    return "hours" if unit == "h" and not is_stated else unit


def unit_in(heading: str, others: Sequence[str] = ()) -> str | None:
    """One of `--clock`'s, or mmss. Beside `tw_max`, the end of `tw_min` is no unit."""
    said = heading_words(heading)
    for pattern in ("hhmm", "mmss"):
        if pattern in "".join(said):
            return pattern
    twin = key(heading).replace("min", "max", 1)
    if "min" in said and twin != key(heading) and twin in map(key, others):
        said.remove("min")
    return next((UNIT_NAMED[word] for word in reversed(said) if word in UNIT_NAMED), None)


def _has_other_unit(heading: str) -> bool:
    """`Service (€)` is no time, and `Unloading (min per pallet)` not that of a visit."""
    unit = in_brackets(heading)
    return is_money(unit) or bool(re.search(rf"{DISTANCE}|{GOODS}|\bunits?\b", spelt(unit)))


def _meaning(letters: str, *, has_unit: bool) -> Heading | None:
    for role, core in _PLAIN.items():
        if _is(letters, core):
            return Heading(role)
    for role, core in _FAINT.items():
        if _is(letters, core):
            is_timed = re.search("time|tm|window|tw|slot|hour|zeit|hora|时间", letters)
            return Heading(role, is_faint=not (is_timed or has_unit))
    return None


def _is(letters: str, core: str) -> bool:
    """Whether the letters spell one of these words, and else only words that change nothing."""
    other = f"(?:{_NEUTRAL}|service|servicio|服务|s|d|t)"
    return bool(re.fullmatch(f"{other}{{,4}}(?:{core})(?:{other}|{core}){{,4}}", letters))

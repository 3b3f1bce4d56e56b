"""What a heading of a table of vehicles says of its column, its unit included."""

import re

from sdvrp.formats.tables import measures
from sdvrp.formats.tables.headers import key
from sdvrp.formats.tables.measures import DISTANCE, GOODS, MONEY, TIME, in_brackets, spelt
from sdvrp.formats.text import has_digit

VEHICLE = "(vehicles?|veh|trucks?|vans?|lorr(y|ies)|cars?|fleet|fahrzeuge?|vehicul[eo]s?|车辆)"
_CAPACITY = r"capa[cz]i|kapazit|payload|nutzlast|\b(cap|q)\b|载重|容量|容积"
_NOT_A_LOAD = f"batter|fuel|tank|k ?wh|energy|seat|passenger|empty|tare|curb|gross|\\bmin|{MONEY}"
_COUNT = re.compile(
    f"(max|maximum|total|available)?{VEHICLE}?(count|cnt|quantity|qty|amount|units|avail(able)?"
    f"|availability|owned|anzahl|cantidad|nombrede|数量|(?<=fleet)size)(of)?{VEHICLE}?(available)?"
    f"|(max|total)?(number|num|no|nr|nb|n)(of)?({VEHICLE}|units|available)(available)?"
    "|(max|total|available)?(vehicles|trucks|vans)(available)?|(max)?(number|num)|n|车辆数"
)
_FOR_DISTANCE = rf"{DISTANCE}|variab|\bvar\b|running|trans|travel|^unit cost$"
_FOR_A_ROUTE = "day|daily|trip|route|tour|use|usage|start|setup|base|rent|hire|dispatch|activ"
_FOR_A_ROUTE += f"|{VEHICLE}"
_FOR_SEVERAL = re.compile(r"(?i)(?<![\d.,])(?!1\b|1\D)\d[\d.,]* ?(km|kilom|mi)")  # per 100 km
_MOST = "(max(imum|imal)?|most)"
_OWN = f"({VEHICLE}|drivers?|route|tour|daily|total|shift|work(ing)?|duty)"
_EACH = "((per|pro|par|a)(route|tour|trip|day|vehicle|shift))"
_STOPS = "(stops?|stopps|drops?|visits?|customers|clients|deliveries|calls|tasks|jobs)"
_RANGE = "(travel|driving|battery|electric)?(distance|dist|range)"
_LENGTH = f"({_RANGE}|km|kilomet(er|re)s|miles|mileage|reichweite)"
_SPAN = "(duration|time|hours|hrs|length|minutes)"
# Patterns for a heading's letters, with no unit.
_LIMITS = {
    "max_stops": f"{_MOST}?(number|num|no|n)?(of)?{_STOPS}({_MOST}|limit)?{_EACH}?",
    "trips": f"{_MOST}?(number|num|no|n)?(of)?(daily)?(trips|rounds|runs|tours|touren)"
    f"({_MOST}|limit)?{_EACH}?",
    "max_distance": f"{_MOST}?{_OWN}?({_LENGTH}|routelength)({_MOST}|limit)?{_LENGTH}?{_EACH}?",
    "skills": f"{VEHICLE}?(skills?|equipment|capabilit(y|ies)|features|ausstattung)",
    "shift": f"{_MOST}?{_OWN}?shift{_SPAN}?(limit)?|({_MOST}{_OWN}?|{_OWN})(travel)?"
    f"(duration|time|hours)(limit)?{_EACH}?|(duration|time)limit|hours{_EACH}?|schicht|arbeitszeit",
    "opens": f"({_OWN}|tw|(time)?window)?(opens?|opening|starts?|earliest(start|departure)?"
    "|departure|availablefrom)(time|at)?|tw(early|from)",
    "closes": f"({_OWN}|tw|(time)?window)?(closes?|closing|ends?|finish|latest(end|return|finish)?"
    "|returnby|backby|available(until|to))(time|at)?|tw(late|to)",
    "window": "(time)?window|(opening|operating|available)hours",
}
_LENGTHS = {"km": r"km|kilomet", "mi": r"mile(?!age)|\bmi\b", "m": r"\b(m|met(er|re)s?)\b"}
_HOME = re.compile(
    f"{VEHICLE}?((home|start(ing)?|base)?(depot|warehouse|dc|hub|base|site|plant|standort|lager)"
    "|home|basedat|start(ing)?(location|point))(id|name|code|no)?"
)
_UNIT_OF_TIME = re.compile("(h|hrs|hours|min|mins|minutes|s|sec|seconds)$")
_OF_A_PLACE = re.compile(r"\b(lat\w*ude|lat|lon\w*|lng|x|y|location|depot|date)\b")


def limit_role(heading: str) -> str | None:
    """Which limit of a route it is, other than one on a load."""
    if measures.is_money(heading) or _OF_A_PLACE.search(spelt(heading)):
        return None
    for letters in (key(heading), _UNIT_OF_TIME.sub("", key(heading))):
        for role, words in _LIMITS.items():
            if re.fullmatch(words, letters):
                return role
    return None


def is_home(heading: str) -> bool:
    return bool(_HOME.fullmatch(key(heading)))


def is_figure(heading: str) -> bool:
    """A capacity, a count or a cost."""
    return capacity_rank(heading) is not None or is_count(heading) or bool(cost_role(heading))


def unit_of_length(text: str) -> str | None:
    """That of a heading or a cell, as `--distance-unit` spells it."""
    words = spelt(text)
    return next((unit for unit, said in _LENGTHS.items() if re.search(said, words)), None)


def capacity_rank(heading: str) -> int | None:
    """0 if it says capacity, 1 for the most of some load, and 2 for a load."""
    words = spelt(heading)
    if re.search(_NOT_A_LOAD, words) or has_digit(heading[:1]):
        return None
    if (
        re.search(rf"\b(km|miles?)\b|{TIME}", re.sub(r"at a time|\w+ pal", "", words))
        or "(%" in heading
    ):
        return None
    if re.search(_CAPACITY, words):
        return 0
    is_load = measures.load_measures(heading) or re.search(
        r"load\b|^(vehicle |truck )?size$", words
    )
    return None if not is_load else 1 if re.search("max|limit", words) else 2


def is_count(heading: str) -> bool:
    """`Quantity (kg)` and `Availability (%)` are none."""
    unit = in_brackets(heading)
    if measures.load_measures(unit) or measures.is_money(unit) or "%" in unit:
        return False
    is_a_span = re.search(rf"{TIME}|{DISTANCE}|days", spelt(unit))
    return bool(_COUNT.fullmatch(key(heading))) and not is_a_span


def cost_role(heading: str) -> str | None:
    """`rate`, `fixed_cost`, or None for what is no cost, or is paid for something else."""
    words = spelt(re.sub(r"(?i)(?<!\bw)/", " per ", heading))
    if re.search(rf"{TIME}|{GOODS}", words) or _FOR_SEVERAL.search(heading) or "%" in heading:
        return None
    is_fixed = re.search(r"\bfix|fij[oa]|固定", words)
    if re.fullmatch("(per|variable) ?(km|mile)?", words):
        return "rate"
    if not (is_fixed or measures.is_money(heading)):
        return None
    if per := re.search(r"\b(?:per|pro|par|por) (.+)", words):  # it outweighs the rest
        if re.search(rf"{DISTANCE}|^m$", per[1]):
            return "rate"
        if re.search(rf"\b({_FOR_A_ROUTE}|(load|shift|run|d|tag|jour|dia)\b)", per[1]):
            return "fixed_cost"
        if re.search("drop|visit|deliver|customer", per[1]) or not (is_fixed or per[1] == "unit"):
            return None
    if re.search(r"\b(stops?|loads?|orders?)\b", words):
        return None
    if is_fixed:
        return "fixed_cost"
    if re.search(_FOR_DISTANCE, words):
        return "rate"
    if re.search(_FOR_A_ROUTE, words):
        return "fixed_cost"
    return "rate" if key(heading) == "rate" else None


def is_per_distance(heading: str) -> bool:
    return bool(re.search(DISTANCE, spelt(heading)))


def is_per_mile(heading: str) -> bool:
    return bool(re.search(r"mile|\bmi\b", spelt(heading)))

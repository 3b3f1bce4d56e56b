"""What a heading says that its figures measure: money, time, distance or goods."""

import re

from sdvrp.formats.tables.headers import heading_words

# Patterns for a heading as `spelt` gives it.
MONEY = "cost|price|charge|fee|rate|tariff|kosten|preis|cout|cust[oe]|eur|usd|gbp|成本|费"
DISTANCE = r"km|kilomet|mile|\bmi\b|dist|meter|metre|公里"
GOODS = r"\b(ton\w*|t|kg|lbs?|pall?et\w*|cases?|parcels?|cbm|items?|lit(er|re)s?|l)\b"
TIME = (
    r"hour|time|wait|stunde|monat|woche|jahr|小时|月|年|\b(hrs?|h|std|mins?|minutes?|week\w*|wk|"
    r"month\w*|mo|mth|pcm|quarter\w*|year\w*|yr|annu\w*|p ?a|heures?|horaire|mois|mensuel|semaine|"
    r"an|horas?|mes|mensual|semana|ano)\b"
)
"""Any length of time but a day, which is also the span of a plan."""

_LOADS = {
    "kg": r"\b(kgs?|kilos?|kilograms?)\b",
    "tonnes": r"\b(t|tons?|tonnes?)\b",
    "pounds": r"\b(lbs?|pounds)\b",
    "weight": r"weight|\bwt\b|peso|poids|gewicht|重",
    "litres": r"lit(er|re)s?\b|\bl\b",
    "cubic metres": r"cbm|\bm\b",
    "volume": r"\bvol|cubic|cube|容积|体积",
    "pallets": r"pall?et|\bplts?\b",
    "cases": r"\b(cases?|crates?|box(es)?|cartons?|parcels?|packages?|cages?)\b",
}
_KINDS = {"weight": {"kg", "tonnes", "pounds"}, "volume": {"litres", "cubic metres"}}


def spelt(heading: str) -> str:
    """Its words in lower case, with a space between."""
    return " ".join(heading_words(heading))


def in_brackets(heading: str) -> str:
    """The part that states a unit, if there is one."""
    return "".join(re.findall(r"(?s)[(\[].*", heading))


def is_money(heading: str) -> bool:
    return bool(re.search(MONEY, spelt(heading)) or re.search("[$€£¥₩₹]", heading))


def load_measures(heading: str) -> set[str]:
    """The units of load that it names, and their kinds: kg is also a weight."""
    found = {name for name, words in _LOADS.items() if re.search(words, spelt(heading))}
    return found | {kind for kind, units in _KINDS.items() if found & units}


def differ(measures: set[str], others: set[str]) -> bool:
    """Whether two sets of `load_measures` cannot both be of one unit."""
    return not (measures <= others or others <= measures)

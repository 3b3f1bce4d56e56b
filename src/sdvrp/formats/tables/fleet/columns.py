"""Which columns of a table of vehicles hold their capacity, count, costs and names."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sdvrp.formats.options.fleets import NO_LIMIT
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.headers import FLEET_ROLES
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import has_digit, note, quoted, warn
from sdvrp.support.errors import InputError

_VEHICLE = "(vehicles?|veh|trucks?|vans?|lorr(y|ies)|cars?|fleet|fahrzeuge?|vehicul[eo]s?|车辆)"
_MONEY = "cost|price|charge|fee|rate|tariff|kosten|preis|cout|cust[oe]|eur|usd|gbp|成本|费"
_DISTANCE = r"km|kilomet|mile|\bmi\b|dist|meter|metre|variab|\bvar\b|running|trans|travel|公里"
_OF_GOODS = r"\b(ton\w*|t|kg|pallets?|stops?|loads?|items?|orders?|lit(er|re)s?|l)\b"
_OF_TIME = r"hour|\b(hr|h|min|minutes?|week\w*|month\w*|year\w*|annual)\b|time|wait"
_CAPACITY = r"capa[cz]i|kapazit|payload|nutzlast|\b(cap|q)\b|载重|容量|容积"
_NOT_A_LOAD = f"batter|fuel|tank|kwh|energy|seat|passenger|empty|tare|curb|gross|\\bmin|{_MONEY}"
_MEASURES = {
    "kg": r"\b(kgs?|kilos?|kilograms?)\b",
    "tonnes": r"\b(t|tons?|tonnes?)\b",
    "pounds": r"\b(lbs?|pounds)\b",
    "weight": r"weight|\bwt\b|peso|poids|gewicht|重",
    "volume": r"\bvol|cbm|cubic|cube|\bm\b|lit(er|re)s|容积|体积",
    "pallets": "pall?et",
    "cases": r"\b(cases|crates|boxes|cartons|parcels|packages|cages)\b",
}
_WEIGHTS = {"kg", "tonnes", "pounds"}
_COUNT = re.compile(
    f"(max|maximum|total|available)?{_VEHICLE}?(count|cnt|quantity|qty|amount|units|avail(able)?"
    f"|availability|owned|anzahl|cantidad|nombrede|数量|(?<=fleet)size)(of)?{_VEHICLE}?(available)?"
    f"|(max|total)?(number|num|no|nr|nb|n)(of)?({_VEHICLE}|units|available)(available)?"
    "|(max|total|available)?(vehicles|trucks|vans)(available)?|(max)?(number|num)|n|车辆数"
)
_NAMES: tuple[str, ...] = (
    "name|nom|nombre|bezeichnung|名称",
    "type|typ|tipo|class|category|model|车型|类型",
)
_NAMES += (f"id|code|plate|registration|reg|label|description|number|no|nr|{_VEHICLE}",)


class FleetColumns(NamedTuple):
    figures: dict[str, int]
    names: list[int]
    """The likeliest first."""


def has_capacity(header: Row, headings: Mapping[str, str], *, plainly: bool) -> bool:
    ranks = [rank for rank in map(_capacity_rank, header.cells) if rank is not None]
    return "capacity" in _given(header, headings) or any(rank < 2 or not plainly for rank in ranks)


def fleet_columns(
    header: Row, rows: Sequence[Row], headings: Mapping[str, str], demand_heading: str
) -> FleetColumns:
    columns = range(len(header.cells))
    given = _given(header, headings)
    figures = {role: given[role] for role in FLEET_ROLES if role in given}
    free = [c for c in columns if c not in figures.values() and _has_figures(header, rows, c)]
    for role in FLEET_ROLES:
        if role not in figures and (rivals := _rivals(header, rows, free, role, demand_heading)):
            if len(rivals) > 1:
                both = " and ".join(quoted(header.cells[column]) for column in rivals[:2])
                raise InputError(
                    f"{header.place}: the columns {both} could each be {role}; "
                    f"give --columns {role}=HEADING"
                )
            figures[role] = rivals[0]
            free.remove(rivals[0])
    if "capacity" not in figures or not rows:
        raise InputError(f"{header.place}: no vehicle with a capacity follows the header")
    _report(header, {r: c for r, c in figures.items() if r not in given}, demand_heading)
    others = [column for column in columns if column not in figures.values()]
    names = [given["name"]] if "name" in given else _names(header, rows, others)
    return FleetColumns(figures, names)


def _given(header: Row, headings: Mapping[str, str]) -> dict[str, int]:
    found = {role: headers.find_heading(header, heading) for role, heading in headings.items()}
    return {role: column for role, column in found.items() if column is not None}


def _rivals(header: Row, rows: Sequence[Row], free: list[int], role: str, demand: str) -> list[int]:
    plain = [column for column in free if headers.key(header.cells[column]) == headers.key(role)]
    if len(plain) == 1:
        return plain
    if role == "count":
        counts = [c for c in free if _COUNT.fullmatch(headers.key(header.cells[c]))]
        return [c for c in counts if c or not _is_numbering(header, rows)]
    if role != "capacity":
        return [column for column in free if _cost_role(header.cells[column]) == role]
    ranks = {c: rank for c in free if (rank := _capacity_rank(header.cells[c])) is not None}
    best = [c for c, rank in ranks.items() if max(rank, 1) == max(min(ranks.values()), 1)]
    return [c for c in best if _measures(header.cells[c]) & _measures(demand)] or best


def _capacity_rank(heading: str) -> int | None:
    spelt = _spelt(heading)
    if re.search(_NOT_A_LOAD, spelt) or has_digit(heading[:1]):
        return None
    if re.search(_CAPACITY, spelt):
        return 0
    is_load = _measures(heading) or re.search(r"load\b|^(vehicle |truck )?size$", spelt)
    return None if not is_load else 1 if re.search("max|limit", spelt) else 2


def _cost_role(heading: str) -> str | None:
    spelt = _spelt(heading)
    is_money = re.search(_MONEY, spelt) or re.search("[$€£¥₩₹]", heading)
    if re.search(_OF_TIME, spelt) or re.search(_OF_GOODS, spelt):
        return None
    if re.search(r"\bfix|fij[oa]|固定", spelt) and not re.search(r"per (km|mile)", spelt):
        return "fixed_cost"
    if re.fullmatch("(per|variable) ?(km|mile)?", spelt) or (
        is_money and re.search(f"{_DISTANCE}|^unit cost$", spelt)
    ):
        return "rate"
    once = (
        f"day|daily|trip|route|tour|use|usage|start|setup|base|rent|hire|dispatch|activ|{_VEHICLE}"
    )
    return "fixed_cost" if is_money and re.search(once, spelt) else None


def _names(header: Row, rows: Sequence[Row], columns: list[int]) -> list[int]:
    """Failing a heading that says so, the first column holds names if it holds words."""
    named = [
        column
        for words in _NAMES
        for column in columns
        if re.fullmatch(f"{_VEHICLE}?(type)?({words})", headers.key(header.cells[column]))
    ]
    has_words = all(any(map(str.isalpha, row.cell(0))) for row in rows)
    return list(dict.fromkeys(named)) or [0] * (has_words and 0 in columns)


def _has_figures(header: Row, rows: Sequence[Row], column: int) -> bool:
    """`Available` may hold yes and no."""
    cells = [row.cell(column).lower() for row in rows]
    is_plain = headers.key(header.cells[column]) in map(headers.key, FLEET_ROLES)
    return (
        is_plain
        or any(map(has_digit, cells))
        or not any(cells)
        or bool(set(cells) & NO_LIMIT - {""})
    )


def _is_numbering(header: Row, rows: Sequence[Row]) -> bool:
    is_ambiguous = headers.key(header.cells[0]) in ("number", "num", "n", "vehicles", "trucks")
    return is_ambiguous and all(row.cell(0) == str(k) for k, row in enumerate(rows, 1))


def _report(header: Row, inferred: dict[str, int], demand: str) -> None:
    headings = {role: header.cells[column] for role, column in inferred.items()}
    if taken := [
        f"{quoted(heading)} as {role}"
        for role, heading in headings.items()
        if headers.key(heading) != headers.key(role)
    ]:
        note(f"{header.place}: the fleet takes {', '.join(taken)}")
    held, wanted = _measures(headings.get("capacity", "")), _measures(demand)
    if held and wanted and not (held <= wanted or wanted <= held):
        warn(
            f"{header.place}: {quoted(headings['capacity'])} is compared with the customers' "
            f"{quoted(demand)} as it stands, though their units seem to differ"
        )


def _measures(heading: str) -> set[str]:
    found = {name for name, words in _MEASURES.items() if re.search(words, _spelt(heading))}
    return found | {"weight"} if found & _WEIGHTS else found


def _spelt(heading: str) -> str:
    return " ".join(headers.heading_words(heading))

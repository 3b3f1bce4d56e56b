"""The columns that say what a customer needs of a vehicle: its type, skills and further loads."""

import re
from collections.abc import Mapping, Sequence

from sdvrp.formats.ids import loose, some
from sdvrp.formats.instance import Listed, Need, Offer
from sdvrp.formats.tables import headers, lists, trade_words
from sdvrp.formats.tables.fleet.headings import VEHICLE
from sdvrp.formats.tables.loads import load_under
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError

ROLES = ("vehicles", "skills")

_ONLY = "(allowed|permitted|compatible|eligible|suitable|accepted|possible|required|only|erlaubte)"
_NEEDED = "(required|requires|needed|needs?|special)"
_HEADINGS = {
    "vehicles": f"{_ONLY}?{VEHICLE}(types?|class(es)?|names?)?({_ONLY}|restrictions?|access)?"
    f"|{_ONLY}types",
    "skills": f"{_NEEDED}?{VEHICLE}?(skills?|equipment|capabilit(y|ies)|features|requirements?)"
    f"{_NEEDED}?|requires|needs",
}


def role_of(heading: str) -> str | None:
    said = headers.key(heading)
    return next((role for role, words in _HEADINGS.items() if re.fullmatch(words, said)), None)


def with_needs(header: Row, offer: Offer, *, needs_demand: bool) -> Row:
    """The header with a role for each column that the vehicles' limits are about."""
    free = {x: c for c, x in enumerate(header.cells) if not headers.assigned_roles(header, c)}
    for role in ROLES:
        if not any(role in headers.assigned_roles(header, c) for c in range(len(header.cells))):
            for heading in (each for each in free if role_of(each) == role):
                header = headers.assigned(header, free[heading], role)
    loads = [x for limit in offer.loads for x in load_under(limit, header.cells)]
    for column in sorted(set(map(header.cells.index, loads))):
        header = headers.assigned(header, column, "load")
    if loads and needs_demand and not headers.roles_in(header, ["demand"]):
        goods = [c for c, heading in enumerate(header.cells) if _is_of_goods(heading)]
        if goods and all("load" in headers.assigned_roles(header, column) for column in goods):
            header = headers.assigned(header, goods[0], "demand")
    return header


def _is_of_goods(heading: str) -> bool:
    words = headers.heading_words(heading)
    is_named = bool(headers.roles_in(Row("", 0, [str(heading)]), ["demand"]))
    return is_named or (bool(trade_words.GOODS & set(words)) and headers.may_be_mean(words))


class NeedColumns:
    """Those of a header that `with_needs` has seen, and the marks that bear a skill's name."""

    def __init__(self, header: Row, rows: Sequence[Row], offer: Offer) -> None:
        def having(role: str) -> list[int]:
            return [
                c for c in range(len(header.cells)) if role in headers.assigned_roles(header, c)
            ]

        def are_marks(column: int) -> bool:
            return lists.are_marks([row.cell(column) for row in rows])

        self._header, self.loads = header, having("load")
        self._vehicles, self._skills = having("vehicles"), having("skills")
        if len(self._vehicles) > 1:
            cure = "give --columns vehicles=HEADING"
            raise headers.rival_columns(header, self._vehicles, "vehicles", cure)
        self._marks = {
            c: lists.skill_headed(header.cells[c])
            for c in self._skills
            if not role_of(header.cells[c])
        }
        skills = {lists.skill_key(skill): skill for skill in offer.skills}
        for column, heading in enumerate(header.cells):
            spellings = map(lists.skill_key, (heading, lists.skill_headed(heading)))
            skill = next((skills[each] for each in spellings if each in skills), None)
            if skill and column not in self.loads and are_marks(column):
                self._marks[column] = skill
        self._marks = {column: skill for column, skill in self._marks.items() if are_marks(column)}
        self._skills = sorted({*self._skills, *self._marks})
        self.lists = [*self._vehicles, *self._skills]

    def read(self, orders: Mapping[str, Sequence[Row]], numerals: Numerals) -> dict[str, Need]:
        """By id. The loads of a customer's rows add up, and the lists of each row hold."""
        header = self._header
        self._tell(orders)
        return {
            name: Need(
                loads={
                    str(header.cells[c]): sum(self._load(row, c, numerals) for row in rows)
                    for c in self.loads
                },
                vehicles=[self._listed(row, c) for row in rows for c in self._vehicles],
                skills=[self._listed(row, c) for row in rows for c in self._skills],
            )
            for name, rows in orders.items()
        }

    def _load(self, row: Row, column: int, numerals: Numerals) -> float:
        if lists.is_blank(row.cell(column)):
            return 0.0
        return numerals.read(row, column, quoted(self._header.cells[column]))

    def _listed(self, row: Row, column: int) -> Listed:
        cell, place = row.cell(column), f"{row.place}, column {quoted(self._header.cells[column])}"
        if column in self._vehicles:
            return Listed(place, lists.names_in(cell), cell)
        return Listed(place, lists.skills_in(cell, self._marks.get(column)))

    def _tell(self, orders: Mapping[str, Sequence[Row]]) -> None:
        header = self._header
        roles = dict.fromkeys(self._vehicles, "vehicles") | dict.fromkeys(self._skills, "skills")
        roles |= {column: f"the skill {quoted(skill)}" for column, skill in self._marks.items()}
        for column, role in roles.items():
            if loose(header.cells[column]) != role:
                note(
                    f"{header.place}: the column {quoted(header.cells[column])} is taken as {role}"
                )
        for column in self.loads:
            blank = [x for x, rows in orders.items() if not any(row.cell(column) for row in rows)]
            if blank:
                heading = quoted(header.cells[column])
                warn(f"{header.place}: {heading} is blank, and counts as 0, for {some(blank)}")


def require_no_loads(header: Row, loads: Sequence[int]) -> None:
    if loads:
        raise InputError(
            f"{header.place}: {quoted(header.cells[loads[0]])} varies from line to line of a "
            "history, but a further load is one amount for each customer; give the customers "
            "a table of their own"
        )

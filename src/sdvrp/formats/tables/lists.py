"""Cells that hold a mark such as yes, or a list of names such as `van; small truck`."""

import re

from sdvrp.formats.ids import loose
from sdvrp.formats.tables.headers import folded
from sdvrp.formats.text import require_usable

_YES = {"1", "1.0", "true", "t", "yes", "y", "x", "✓", "✔", "wahr", "ja", "vrai", "oui", "si", "是"}
_YES |= {"verdadero", "sim"}
_NO = {"0", "0.0", "false", "f", "no", "n", "falsch", "nein", "faux", "non", "falso", "nao", "否"}
_BLANKS = {"", "-", "–", "—", "na", "n/a", "nan", "null"}
_AROUND_A_SKILL = re.compile(
    r"(?i)^(required|requires|needs?|special|is|has|with) +| +(required|needed|goods|fitted)$"
)


def truth(cell: str) -> bool | None:
    """A mark such as 1, TRUE, yes or x, its opposite, or None for anything else."""
    mark = folded(cell)
    return True if mark in _YES else False if mark in _NO else None


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def are_marks(cells: list[str]) -> bool:
    return all(is_blank(cell) or truth(cell) is not None for cell in cells)


def names_in(cell: str) -> list[str]:
    """Also those of a list that a program wrote, such as `['van', 'truck']`."""
    require_usable(cell)
    is_bracketed = re.fullmatch(r"(?s)\[.*]|\{.*}", cell)
    names = [name.strip() for name in re.split(r"[;,|\n]", cell[1:-1] if is_bracketed else cell)]
    return [name.strip("'\"") if is_bracketed else name for name in names if not is_blank(name)]


def skill_key(name: str) -> str:
    """What is left of a skill in any spelling: `tail_lift` is `Tail-lift`."""
    return re.sub(r"[\s_-]", "", loose(name))


def skill_headed(heading: str) -> str:
    """The skill that a column of marks stands for: `Needs tail lift?` or `has_tail_lift`."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", re.sub(r"\?|\((?i:y\w*/n\w*)\)", "", heading))
    return _AROUND_A_SKILL.sub("", words.strip())


def skills_in(cell: str, heading: str | None) -> list[str]:
    """A column of marks, whose `heading` is then given, is one skill."""
    if heading is not None:
        return [heading] * bool(truth(cell))
    return [name for name in names_in(cell) if name.lower() != "none"]

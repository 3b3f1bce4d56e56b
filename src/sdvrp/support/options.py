"""An option of the problem is declared once, as a field of a dataclass:

    first: Annotated[int | None, Option("Keep only this many customers.", counting)] = None

Its check, its flag, its keyword in `sdvrp.read` and its place in a saved plan follow from that.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, fields
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin

from sdvrp.support.checks import one_of, switch


@dataclass(frozen=True)
class Option:
    help: str
    check: Callable[[str, Any], Any] | None = None
    """Takes the name and a value, and returns the value to keep. A bool or a Literal needs none."""
    _: KW_ONLY
    displaces: tuple[str, ...] = ()
    """The settings of a case or a saved plan that give way when this option is given."""
    names_a_file: bool = False
    negative: str | None = None
    """The flag that turns a switch off."""


class Declared(NamedTuple):
    name: str
    type: Any
    """The first of the field's types, which is the one that a command line gives."""
    default: Any
    option: Option


def declared(group: Any) -> Iterator[Declared]:
    """The options among the fields of a dataclass."""
    for field in fields(group):
        types, *marks = get_args(field.type) or (None,)
        if marks and isinstance(marks[0], Option):
            members = get_args(types) if get_origin(types) in (Union, UnionType) else (types,)
            first = next(member for member in members if member is not NoneType)
            yield Declared(field.name, first, field.default, marks[0])


def among(group: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the given values that are options of a dataclass."""
    return {each.name: given[each.name] for each in declared(group) if each.name in given}


def checked(each: Declared, value: Any) -> Any:
    """A value of an option, in its plain form."""
    if value is None and each.default is None:
        return None
    if each.option.check:
        return each.option.check(each.name, value)
    if get_origin(each.type) is Literal:
        one_of(each.name, value, get_args(each.type))
    else:
        switch(each.name, value)
    return value


def check_options(group: object) -> None:
    """Check each option of a frozen dataclass, and keep it in its plain form."""
    for each in declared(group):
        object.__setattr__(group, each.name, checked(each, getattr(group, each.name)))

"""Objects that kernels can take: fixed fields, and methods that are kernels themselves."""

from enum import IntEnum
from inspect import get_annotations
from operator import itemgetter
from typing import Any, ClassVar, Self, dataclass_transform


@dataclass_transform(frozen_default=True)
class Bundle(tuple[Any, ...]):
    """A named tuple that can be subclassed. It holds numbers, arrays, records, kernels and bundles.

    A kernel is compiled for the classes of the bundles that it is given. So a method call costs
    no look-up, and the code of a class that a problem does not use is never compiled.
    """

    _kinds: ClassVar[dict[str, Any]] = {}
    _fields: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        own = {name: kind for name, kind in get_annotations(cls).items() if not _is_shared(kind)}
        cls._kinds = cls._kinds | own
        cls._fields = tuple(cls._kinds) or ("nothing",)  # numba calls no method of an empty tuple
        for position, name in enumerate(cls._fields):
            setattr(cls, name, property(itemgetter(position)))

    def __new__(cls, *values: Any, **named: Any) -> Self:
        named.update(zip(cls._fields, values, strict=False))
        fields = [_as(kind, named[name]) for name, kind in cls._kinds.items()]
        return super().__new__(cls, fields or [0])

    def _by_name(self) -> dict[str, Any]:
        return dict(zip(self._fields, self, strict=True))

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**self._by_name() | changes)


def _as(kind: Any, value: Any) -> Any:
    """A number as its declared type, since 0 in place of 0.0 would have all compiled again."""
    if isinstance(value, IntEnum):
        return int(value)
    return kind(value) if kind in (bool, int, float) else value


def _is_shared(kind: Any) -> bool:
    return getattr(kind, "__origin__", None) is ClassVar

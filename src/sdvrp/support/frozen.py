"""A dictionary for immutable data."""

from typing import Any, Never, TypeVar

Value = TypeVar("Value")


class FrozenDict(dict[str, Value]):
    """It prints, compares and saves as a plain one does, but has a hash and cannot change."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def _refuse(self, *_: Any, **__: Any) -> Never:
        raise TypeError("this mapping cannot be changed")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

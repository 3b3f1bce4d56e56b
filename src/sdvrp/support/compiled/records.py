"""Arrays of records, so that a kernel can write `routes[slot].load`."""

from functools import cache
from typing import Any, Protocol, TypeVar, cast, overload

import numpy as np

Fields = TypeVar("Fields")
Entry = TypeVar("Entry", covariant=True)


class Records(Protocol[Entry]):
    """A numpy array whose entries have the fields of a class. A field's name gives its column."""

    @overload
    def __getitem__(self, index: int | tuple[int, ...]) -> Entry: ...
    @overload
    def __getitem__(
        self,
        index: str | slice | tuple[int | slice, ...] | np.ndarray[Any, Any],
    ) -> Any: ...
    def __setitem__(self, index: Any, value: Any) -> None: ...
    def __len__(self) -> int: ...
    @property
    def shape(self) -> tuple[int, ...]: ...


def records(fields: type[Fields], *shape: int) -> Records[Fields]:
    """Zeroed records with the annotated fields of a class."""
    return cast(Records[Fields], np.zeros(shape, dtype=_dtype(cast(type, fields))))


def record(fields: type[Fields], **values: float) -> Fields:
    """One record, which kernels can change in place."""
    single = records(fields, 1)
    for name, value in values.items():
        single[name] = value
    return single[0]


@cache
def _dtype(fields: type) -> np.dtype[np.void]:
    columns = list(fields.__annotations__.items())
    return np.dtype((np.record, np.dtype(columns, align=True)))

"""What customers need of a vehicle, beyond room for their demand. Each has one entry in a list."""

from collections.abc import Collection, Iterable, Mapping

from numpy.typing import ArrayLike

from sdvrp.model.fleet import Names, load_name, names_in
from sdvrp.support.arrays import frozen_array
from sdvrp.support.errors import InputError
from sdvrp.support.frozen import FrozenDict


def further_loads(
    loads: Mapping[str, ArrayLike] | None, customers: int
) -> FrozenDict[tuple[float, ...]]:
    if not isinstance(loads, Mapping | None):
        raise InputError(f"loads must map a name, such as 'volume', to amounts, not {loads!r}")
    checked = {}
    for name, given in (loads or {}).items():
        amounts = frozen_array(f"the load {name!r}", given, 1)
        if len(amounts) != customers:
            raise InputError(
                f"the load {name!r} must be {customers} amounts, one for each customer, "
                f"not {len(amounts)}"
            )
        checked[load_name(name)] = tuple(amounts.tolist())
    return FrozenDict(checked)


def names_for_each(
    what: str, given: Iterable[Names] | None, ids: tuple[str, ...], known: Collection[str]
) -> tuple[tuple[str, ...], ...]:
    """The names that each customer states, all of which the fleet must know."""
    if given is None:
        return ((),) * len(ids)
    is_list = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    if not is_list or len(entries := list(given)) != len(ids):
        raise InputError(f"{what} must be a list with {len(ids)} entries, one for each customer")
    listed = tuple(names_in(f"an entry of {what}", each) for each in entries)
    for customer, names in zip(ids, listed, strict=True):
        if unknown := [name for name in names if name not in known]:
            has = ", ".join(map(repr, sorted(known))) or "none"
            raise InputError(
                f"customer {customer} has {unknown[0]!r} among its {what}, but the fleet has {has}"
            )
    return listed

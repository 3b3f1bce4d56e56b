"""Kinds of day: each morning one is drawn, and on that day customers are independent."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from sdvrp.model.demand.law import Demand, Kind
from sdvrp.model.demand.tables import MAX_TABLE_DEMAND, Tables
from sdvrp.model.demand.tails import MixedTails, PoissonTails, Tails
from sdvrp.support.arrays import Floats, refreeze
from sdvrp.support.checks import number
from sdvrp.support.errors import InputError

_MOST_FITTED_KINDS = 8


class Mixture(Demand):
    """Customers who are busy on the same days: `Mixture([(0.9, usual), (0.1, busy)])`.

    Each pair is the chance of a kind of day, and the law of demand on such a day. Nobody knows the
    kind in advance, so every cost and every chance of a plan is its mean over the kinds.
    """

    name = "mixture"

    def __init__(self, kinds: Iterable[tuple[float, Demand]]) -> None:
        listed = _checked(kinds)
        chances = np.array([kind.chance for kind in listed])
        by_kind = np.array([kind.law.means for kind in listed])
        means = chances @ by_kind
        within = chances @ np.array([kind.law.variances for kind in listed])
        Demand.__init__(self, means, within + chances @ (by_kind - means) ** 2)
        refreeze(self, {"kinds": listed, "is_bounded": all(law.is_bounded for _, law in listed)})
        is_scaled = np.allclose(by_kind, np.outer(self.levels, means), rtol=1e-13, atol=0)
        refreeze(self, {"sums_by_mean": is_scaled and self.common_law is not None})
        counted = [law for _, law in listed if law.has_closed_form and not law.is_certain]
        if not self.sums_by_mean and any(law.means.max() > MAX_TABLE_DEMAND for law in counted):
            raise InputError(
                f"random kinds of day that are not multiples of one law take means of up to "
                f"{MAX_TABLE_DEMAND:,}; use a larger unit"
            )

    @staticmethod
    def _of_history(tables: Tables, kinds: Iterable[tuple[float, Demand]]) -> "Mixture":
        """These kinds, with the frequencies and the days that they were found in."""
        mixture = _HistoryMixture(kinds)
        names = "probabilities", "days", "day_names", "day_dates"
        refreeze(mixture, {name: getattr(tables, name) for name in names})
        return mixture

    def total(self, means: Floats) -> Tails:
        if self.sums_by_mean:
            scaled = zip(self.kinds, self.levels, strict=True)
            return MixedTails(
                self.chances, [law.total(level * means) for (_, law), level in scaled]
            )
        # The fit: a few levels. What a kind has beyond its level counts as chance.
        beyond = ((self.means_by_kind - np.outer(self.levels, self.means)) ** 2).sum(axis=1)
        variances = beyond + [law.variances.sum() for _, law in self.kinds]
        order, chances, parts = np.argsort(self.levels), [], list[Tails]()
        for group in np.array_split(order, min(len(order), _MOST_FITTED_KINDS)):
            chances.append(self.chances[group].sum())
            level = self.chances[group] @ self.levels[group] / chances[-1]
            variance = self.chances[group] @ variances[group] / chances[-1]
            dispersion = variance / (level * self.means.sum() or 1)
            parts.append(PoissonTails(level * means, max(dispersion, 0.01)))
        return MixedTails(np.array(chances), parts)

    def __repr__(self) -> str:
        return f"<Mixture: {len(self.kinds)} kinds of day for {len(self.means)} customers>"

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"cannot assign to field {name!r}")


class _HistoryMixture(Mixture, Tables):
    """A history's kinds of day. Its `probabilities` are each customer's over all of them."""

    name = Mixture.name


def _checked(kinds: Iterable[tuple[float, Demand]]) -> tuple[Kind, ...]:
    """Without the kinds that never come, and with those of an inner mixture spelt out."""
    pairs: list[Any] = list(kinds) if isinstance(kinds, Iterable) else [kinds]
    for pair in pairs or [None]:
        if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[1], Demand)):
            raise InputError(f"a mixture takes pairs such as (0.1, Poisson(means)), not {pair!r}")
    chances = [number("the chance of a kind of day", chance, 0, 1) for chance, _ in pairs]
    if abs(sum(chances) - 1) > 1e-6:
        raise InputError(f"the chances of the kinds of day sum to {sum(chances):g}, not 1")
    if len(sizes := {len(law.means) for _, law in pairs}) > 1:
        raise InputError(f"the kinds of day have from {min(sizes)} to {max(sizes)} customers")
    return tuple(
        Kind(chance / sum(chances) * inner.chance, inner.law)
        for chance, (_, law) in zip(chances, pairs, strict=True)
        for inner in law.kinds
        if chance
    )

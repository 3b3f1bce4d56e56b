"""The distributions of sums of demands, by their upper tails."""

from typing import Protocol

import numpy as np

from sdvrp.support.arrays import Floats

# Sums of shares carry rounding noise: loads this close, in relative terms, are equal.
LOAD_TOLERANCE = 1e-12


class Tails(Protocol):
    """Several random demands D. Each method maps m whole levels t to an (m, demands) array."""

    def reaches(self, levels: Floats) -> Floats:
        """P(D ≥ t)."""

    def exceeds(self, levels: Floats) -> Floats:
        """P(D > t)."""


class WholeTails(Tails):
    """Demands that are whole numbers."""

    def exceeds(self, levels: Floats) -> Floats:
        return self.reaches(levels + 1)


class PoissonTails(WholeTails):
    """Poisson demands. A `dispersion` other than 1 stretches them to that variance over mean."""

    def __init__(self, means: Floats, dispersion: float = 1) -> None:
        self.means, self.dispersion = means, dispersion

    def reaches(self, levels: Floats) -> Floats:
        from scipy import special

        stretched = (levels[:, None] - 0.5) / self.dispersion + 0.5
        return special.gammainc(stretched, self.means / self.dispersion)


class NegativeBinomialTails(WholeTails):
    def __init__(self, means: Floats, dispersion: float) -> None:
        self.successes, self.miss = means / (dispersion - 1), 1 - 1 / dispersion

    def reaches(self, levels: Floats) -> Floats:
        from scipy import special

        tails = special.betainc(levels[:, None], self.successes, self.miss)
        return np.where(self.successes > 1e-300, tails, 0)


class FixedTails(Tails):
    def __init__(self, demands: Floats) -> None:
        self.demands = demands

    def reaches(self, levels: Floats) -> Floats:
        return 1.0 * (self.demands >= levels[:, None] * (1 - LOAD_TOLERANCE))

    def exceeds(self, levels: Floats) -> Floats:
        return 1.0 * (self.demands > levels[:, None] * (1 + LOAD_TOLERANCE))


class TableTails(WholeTails):
    """Demands given by their probabilities of 0, 1, 2, … units."""

    def __init__(self, tables: list[Floats]) -> None:
        self.at_least = np.zeros((1 + max(map(len, tables)), len(tables)))
        for column, table in enumerate(tables):
            self.at_least[: len(table), column] = np.cumsum(table[::-1])[::-1]

    def reaches(self, levels: Floats) -> Floats:
        return self.at_least[np.minimum(levels, len(self.at_least) - 1).astype(np.int64)]


class JoinedTails(Tails):
    """The demands of several parts, side by side."""

    def __init__(self, parts: list[Tails]) -> None:
        self.parts = parts

    def reaches(self, levels: Floats) -> Floats:
        return np.hstack([part.reaches(levels) for part in self.parts])

    def exceeds(self, levels: Floats) -> Floats:
        return np.hstack([part.exceeds(levels) for part in self.parts])


class MixedTails(Tails):
    """Demands that are those of one part, with its chance."""

    def __init__(self, chances: Floats, parts: list[Tails]) -> None:
        self.chances, self.parts = chances, parts

    def reaches(self, levels: Floats) -> Floats:
        return np.tensordot(self.chances, [part.reaches(levels) for part in self.parts], 1)

    def exceeds(self, levels: Floats) -> Floats:
        return np.tensordot(self.chances, [part.exceeds(levels) for part in self.parts], 1)

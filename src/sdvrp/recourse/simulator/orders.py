"""The demand that each visit meets on the simulator's days: random ones, or a history's own."""

from abc import ABC, abstractmethod

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.plan import Visit
from sdvrp.support.arrays import Floats


class Orders(ABC):
    """The customers' demands over some days."""

    def __init__(self, days: int) -> None:
        self.days = days
        self._left_for_partner: dict[Visit, Floats] = {}

    def met_by(self, visit: Visit) -> Floats:
        # Paired trips divide one order between them, which matters to the spread of a day's cost.
        customer, share = visit
        left = self._left_for_partner.pop(Visit(customer, round(share, 6)), None)
        if left is not None:
            return left
        taken, left = self._divide(visit)
        if share < 1 and left is not None:
            self._left_for_partner[Visit(customer, round(1 - share, 6))] = left
        return taken

    @abstractmethod
    def _divide(self, visit: Visit) -> tuple[Floats, Floats | None]:
        """The visit's demand, and what it leaves of the order if its partner's depends on it."""


class RandomOrders(Orders):
    def __init__(self, law: Demand, days: int, rng: np.random.Generator) -> None:
        super().__init__(days)
        self.law, self.rng = law, rng

    def _divide(self, visit: Visit) -> tuple[Floats, Floats | None]:
        return self.law.draw(visit, self.days, self.rng)


class MixedOrders(Orders):
    """Each day's kind is drawn first, and then the orders by that kind's law."""

    def __init__(self, law: Demand, days: int, rng: np.random.Generator) -> None:
        super().__init__(days)
        counts = zip(law.kinds, rng.multinomial(days, law.chances), strict=True)
        self._by_kind = [RandomOrders(kind.law, count, rng) for kind, count in counts if count]
        self._calendar = rng.permutation(days)

    def _divide(self, visit: Visit) -> tuple[Floats, Floats | None]:
        return np.concatenate([kind.met_by(visit) for kind in self._by_kind])[self._calendar], None


def random_orders(law: Demand, days: int, rng: np.random.Generator) -> Orders:
    if len(law.kinds) > 1:
        return MixedOrders(law, days, rng)
    return RandomOrders(law.kinds[0].law, days, rng)


class RecordedOrders(Orders):
    """Nothing is left to chance: a missing record is the mean, and a share is that part.

    Both are taken to the nearest whole unit, since nobody loads half a pallet.
    """

    def __init__(self, recorded: Floats, means: Floats) -> None:
        super().__init__(len(recorded))
        self.orders = np.where(np.isnan(recorded), _nearest(means), recorded)

    def _divide(self, visit: Visit) -> tuple[Floats, Floats | None]:
        order = self.orders[:, visit.customer - 1]
        taken = order if visit.share == 1 else np.minimum(_nearest(visit.share * order), order)
        return taken, order - taken


def _nearest(quantities: Floats) -> Floats:
    """A half goes up, also where rounding has left it just short."""
    return np.floor(quantities + 0.5 + 1e-9)

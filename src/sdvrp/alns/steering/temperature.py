"""How a round of annealing cools. Temperatures are in the cost of driving to a neighbour."""

from typing import NamedTuple

# Many rounds, and their pool, make up for a hotter start. A large problem has only one round.
_MOST_CUSTOMERS_IN_ROUNDS = 150
_ITERATIONS_TO_REBUILD = 300  # for each customer
# In a tiny problem one road can outweigh all others, so its rounds try every scale.
_TINY, _TINY_HEATS = 8, (1, 30, 1000)


class Cooling(NamedTuple):
    hot: float
    cold: float
    softness: float = 0.0
    """`Aim.softness` at the start, in distances between neighbours. It falls to 0."""
    target: float = 0.0
    """`Aim.target`, for all but the end of the round."""

    def temperature(self, done: float, iterations_per_customer: float) -> float:
        """Once a fraction of a round of this length is done."""
        # A round that is short for its problem could not rebuild what a hot start would melt.
        room = iterations_per_customer / _ITERATIONS_TO_REBUILD * (3 if self.softness else 1)
        top = max(self.hot * min(room, 1), self.cold)
        return top * (self.cold / top) ** done


POLISH = Cooling(hot=0.1, cold=0.01)


def round_cooling(
    customers: int, softness: float, number: int = 0, is_rugged: bool = False
) -> Cooling:
    """Under balance it is the fading softness that freezes a plan, so the heat stays higher.

    So it does where a search `is_rugged`: long routes that must keep both their hours and their
    chance of a reload admit few small moves, and freeze early.
    """
    hot = min(max(customers / 100, 1), 3)  # more routes take more heat to rearrange
    if customers <= _TINY:
        return Cooling(hot * _TINY_HEATS[number % 3], 0.05, softness * (number % 2))
    if customers > _MOST_CUSTOMERS_IN_ROUNDS:
        return Cooling(hot, 0.12 if is_rugged else 0.05, softness)
    if softness:
        return Cooling(2 * hot, 0.45, softness)
    return Cooling(3 * hot, 0.24) if is_rugged else Cooling(1.5 * hot, 0.06)

"""The temperature of annealing, in distances between neighbouring customers."""

_ITERATIONS_TO_REBUILD = 300  # for each customer
# Balance makes the landscape rugged to a degree that is hard to foresee, so rounds try several.
_HEATS_UNDER_BALANCE = (1, 3, 8)


def starting_heat(hot: float, customers: int, balancing: bool, round_number: int) -> float:
    """Where a round starts. The routes of a larger problem take more heat to rearrange."""
    heats = _HEATS_UNDER_BALANCE if balancing else (1,)
    return hot * min(max(customers / 100, 1), 3) * heats[(round_number - 1) % len(heats)]


def cooled(hot: float, cold: float, done: float, iterations_per_customer: float) -> float:
    """The temperature once a fraction of a round of this length is done."""
    # A round that is short for its problem could not rebuild what a hot start would melt.
    top = max(hot * min(iterations_per_customer / _ITERATIONS_TO_REBUILD, 1), cold)
    return top * (cold / top) ** done

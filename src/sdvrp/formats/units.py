"""Real quantities, and the whole units in which a Problem counts them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sdvrp.formats.options.fleets import StatedVehicle
from sdvrp.formats.text import located, warn
from sdvrp.model.demand import MAX_TABLE_DEMAND, Tables
from sdvrp.model.fleet import Vehicle
from sdvrp.model.history.frequencies import frequencies
from sdvrp.model.problem import Problem
from sdvrp.support.arrays import Floats
from sdvrp.support.checks import LARGEST_NUMBER, number, tidy
from sdvrp.support.errors import InputError

# Convolution is quadratic in the capacity, so a history is counted no more finely than this.
MOST_UNITS_KEPT_EXACT = 1_000
MOST_UNITS_IF_ROUNDED = 400
_MOST_UNITS_OF_A_SHORT_TABLE = 100
_NOISE = 1e-9


def real_capacity(problem: Problem, capacity: int) -> float:
    """A capacity as the user stated it."""
    return tidy(capacity * problem.unit)


def route_capacity(place: str, stated: Any, problem: Problem) -> int:
    """The capacity that a plan's file states for a route, in the problem's units."""
    if stated is None:
        if len(problem.fleet) > 1:
            raise InputError(
                f"{place}: the fleet has several capacities, so a route must state one"
            )
        return problem.capacity
    with located(place):
        capacity = number("capacity", stated, problem.unit, LARGEST_NUMBER)
    return whole_units(capacity, problem.unit)


def whole_units(capacity: float, unit: float) -> int:
    return math.floor(capacity / unit * (1 + 1e-12))


def fleet_in_units(fleet: Sequence[StatedVehicle], unit: float) -> list[Vehicle]:
    for capacity in dict.fromkeys(each.capacity for each in fleet if each.available != 0):
        if not (kept := tidy(whole_units(capacity, unit) * unit)):
            raise InputError(f"a unit of {unit:g} is too coarse for a capacity of {capacity:g}")
        if not _all_multiples([capacity], unit):
            warn(f"in units of {unit:g}, the capacity {tidy(capacity)} is rounded down to {kept}")
    # A type with a count of 0 stays, so that the others keep the numbers in their names.
    return [each.holding(units) for each in fleet if (units := whole_units(each.capacity, unit))]


def unit_for_means(capacities: Iterable[float]) -> float:
    """1, or the largest power of ten that makes every capacity whole."""
    sizes = list(capacities)
    unit = next((10**-k for k in range(6) if _all_multiples(sizes, 10**-k)), 1e-6)
    if unit != 1:
        warn(
            f"a capacity has decimals, so quantities are counted in units of {unit:g}; the size "
            "of a unit sets how much random demand varies, and --unit chooses another"
        )
    return unit


def unit_for_history(capacities: Iterable[float], observations: Sequence[Floats]) -> float:
    """The unit that loses nothing, if it is coarse enough. Or else a round one."""
    sizes = list(capacities)
    quantities = np.unique(np.concatenate([sizes, *observations]))
    least = quantities[-1] / MAX_TABLE_DEMAND
    finest_exact = max(max(sizes) / MOST_UNITS_KEPT_EXACT, least)
    if finest_exact <= 1 and _all_multiples(quantities, 1):
        return 1
    exact = _common_divisor(quantities)
    if exact >= finest_exact and _all_multiples(quantities, exact):
        warn(f"quantities are counted in units of {exact:g}, which rounds none of them")
        return exact
    return _round_unit(sizes, quantities[-1])


def warn_of_fine_unit(
    capacities: Iterable[float], observations: Sequence[Floats], unit: float
) -> None:
    sizes, largest = list(capacities), max(each.max() for each in observations)
    units = whole_units(max(sizes), unit)
    if units > MOST_UNITS_KEPT_EXACT and largest / unit > _MOST_UNITS_OF_A_SHORT_TABLE:
        warn(
            f"in units of {unit:g} a vehicle holds {units:,}, which makes every step slow and "
            f"may overrun a time limit; give a larger --unit, such as "
            f"{_round_unit(sizes, largest):g}, which keeps every mean"
        )


def _round_unit(sizes: Sequence[float], largest: float) -> float:
    finest = max(max(sizes) / MOST_UNITS_IF_ROUNDED, largest / MAX_TABLE_DEMAND)
    decade = math.floor(math.log10(finest))
    round_units = [float(f"{k}e{decade}") for k in (1, 2, 2.5, 4, 5, 10, 20, 25)]
    units = [unit for unit in round_units if finest <= unit <= 4 * finest]
    common = _common_divisor(sizes)
    if common >= finest:
        units.append(common / math.floor(common / finest))
    return next((unit for unit in units if _all_multiples(sizes, unit)), units[0])


def tables_in_units(observations: Sequence[Floats], unit: float) -> Tables:
    """Each customer's frequencies. A quantity between two units counts partly as each."""
    quantities = np.concatenate(observations)
    if quantities.max() / unit > MAX_TABLE_DEMAND * (1 + _NOISE):
        raise InputError(
            f"the quantity {quantities.max():g} is over {MAX_TABLE_DEMAND:,} units of {unit:g}; "
            "give a larger --unit"
        )
    if not _all_multiples(quantities, unit):
        warn(
            f"quantities are counted in units of {unit:g}: each is rounded down or up in the "
            "proportion that keeps its mean; --unit chooses another"
        )
    return Tables(frequencies(observed / unit) for observed in observations)


def _is_whole(counts: Floats) -> NDArray[np.bool_]:
    return np.abs(counts - np.rint(counts)) <= 1e-12 * counts


def _all_multiples(quantities: Sequence[float] | Floats, unit: float) -> bool:
    return bool(_is_whole(np.asarray(quantities) / unit).all())


def _common_divisor(quantities: Iterable[float]) -> float:
    return math.gcd(*(round(each * 10**6) for each in quantities)) / 10**6

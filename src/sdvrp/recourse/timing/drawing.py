"""Lists the demands that a visit can meet on one kind of day, with their chances."""

import math

from sdvrp.recourse.convolution import Atom, Outcomes
from sdvrp.recourse.day_kinds import DayKinds, Form
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records


@kernel
def draw(
    by_kind: DayKinds, row: int, kind: int, negligible: float, room: Records[Atom]
) -> Outcomes:
    """A visit's random demand. A closed form lists its atoms in `room`."""
    order, day = by_kind.orders[row, kind], by_kind.kinds[kind]
    if day.form != Form.COUNTED:
        return by_kind.outcomes(order)
    return Outcomes(room[: _count(order.load, day.dispersion, negligible, room)])


def counted_width(mean: float, dispersion: float) -> float:
    """How many values that matter a Poisson or negative binomial demand can take."""
    return 20 * math.sqrt(dispersion * mean) + 50 * dispersion


@inline
def _count(mean: float, dispersion: float, negligible: float, drawn: Records[Atom]) -> int:
    # Under both laws P(k + 1)/P(k) = (a·k + b)/(k + 1), so the chances follow from the likeliest.
    a, b = 1 - 1 / dispersion, mean / dispersion
    likeliest = int(max(b - a, 0.0) / (1 - a))
    units, chance, total, count = likeliest, 1.0, 0.0, 0
    while units and chance > negligible:
        units, chance = units - 1, chance * units / (a * (units - 1) + b)
    if units:
        ratio = units / (a * (units - 1) + b)
        total += _tail(chance * ratio, ratio)
    while count < len(drawn) and (units <= likeliest or chance > negligible * (1 - a)):
        drawn[count].units, drawn[count].chance = units, chance
        total, count = total + chance, count + 1
        units, chance = units + 1, chance * (a * units + b) / (units + 1)
    total += _tail(chance, max(a, (a * units + b) / (units + 1)))
    for atom in range(count):  # the total counts both tails, so they are dropped and not shared
        drawn[atom].chance /= total
    return count


@inline
def _tail(first: float, ratio: float) -> float:
    """At least the sum of chances that fall from the first by this ratio, or faster."""
    return first / (1 - ratio) if ratio < 1 else math.inf

"""The price of breaking a limit. It grows while the current plan does, and fades while not."""

from sdvrp.alns.draft.score import Aim

_GROWTH, _RANGE = 1.15, 1e4


def with_adapted_penalties(aim: Aim, first: Aim, too_uneven: bool, wrong_fleet: bool) -> Aim:
    return aim._replace(
        imbalance_penalty=_adapted(aim.imbalance_penalty, first.imbalance_penalty, too_uneven),
        vehicle_penalty=_adapted(aim.vehicle_penalty, first.vehicle_penalty, wrong_fleet),
    )


def _adapted(penalty: float, first: float, is_broken: bool) -> float:
    if is_broken:
        return min(penalty * _GROWTH, first * _RANGE)
    return max(penalty / _GROWTH, first / 10)

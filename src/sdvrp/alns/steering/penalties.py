"""The price of breaking a limit. It grows while the current plan does, and fades while not."""

_GROWTH, _RANGE = 1.15, 1e4


def adapted(penalty: float, first: float, is_broken: bool) -> float:
    if is_broken:
        return min(penalty * _GROWTH, first * _RANGE)
    return max(penalty / _GROWTH, first / 10)

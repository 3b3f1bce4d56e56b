"""What a plan changes in the one that it started from."""

from collections.abc import Iterable, Sequence

from sdvrp.model.result import Result
from sdvrp.report.wording import plain

_MOST_NAMED = 30


def change_lines(result: Result) -> list[str]:
    """A line each for who was added, removed and moved. None without a starting plan."""
    if (changes := result.changes) is None:
        return []
    routes: dict[str, list[int]] = {name: [] for name in changes.added}
    for number, route in enumerate(result.plan.routes, 1):
        for customer in route.customers:
            routes.get(result.problem.ids[customer], []).append(number)
    said = {
        "Added": [f"{name} (route {_both(own)})" for name, own in routes.items()],
        "Removed": list(changes.removed),
        "Moved": [
            f"{x.customer} (from {_both(x.before)} to {_both(x.after)})" for x in changes.moves
        ],
        "Renumbered": [f"route {old} is now {new}" for old, new in changes.renumbered],
    }
    lines = [f"{verb} ({len(each):,}): {_some(each)}" for verb, each in said.items() if each]
    return lines or ["No customer was added, removed or moved."]


def _both(routes: Iterable[object]) -> str:
    return " and ".join(map(str, routes))


def _some(items: Sequence[str]) -> str:
    more = f", and {len(items) - _MOST_NAMED:,} more, which the JSON lists"
    return plain(", ".join(items[:_MOST_NAMED]) + more * (len(items) > _MOST_NAMED))

"""The built-in operators by name, and the switch that calls them by number."""

from sdvrp.alns.draft.state import Aim, State
from sdvrp.alns.operators import paper_insertions, paper_removals
from sdvrp.alns.operators import tuned_insertions as insertions
from sdvrp.alns.operators import tuned_removals as removals
from sdvrp.compiled import thin

REMOVALS = (
    "worst balance",
    "random",
    "worst travel",
    "worst recourse",
    "strings",
    "short strings",
    "whole route",
    "tails",
    "long and short",
    "vehicles",
)
INSERTIONS = (
    "best balance",
    "split",
    "greedy",
    "least failure",
    "construction",
    "cheapest",
    "cheapest split",
    "new route",
    "noisy",
)
USERS_OWN = -1


@thin
def apply_removal(state: State, number: int) -> None:
    if number == 0:
        paper_removals.worst_balance(state)
    elif number == 1:
        paper_removals.at_random(state)
    elif number == 2:
        paper_removals.worst_travel(state)
    elif number == 3:
        paper_removals.worst_recourse(state)
    elif number == 4:
        removals.strings(state)
    elif number == 5:
        removals.short_strings(state)
    elif number == 6:
        removals.whole_route(state)
    elif number == 7:
        removals.tails(state)
    elif number == 8:
        removals.long_and_short(state)
    else:
        removals.vehicles(state)


@thin
def apply_insertion(state: State, number: int, aim: Aim) -> None:
    if number <= paper_insertions.CONSTRUCTION:
        paper_insertions.insert_waiting(state, number)
    elif number == 5:
        insertions.cheapest(state, aim)
    elif number == 6:
        insertions.cheapest_split(state, aim)
    elif number == 7:
        insertions.new_route(state, aim)
    else:
        insertions.noisy(state, aim)

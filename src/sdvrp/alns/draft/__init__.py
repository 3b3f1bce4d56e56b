"""The plan under work: linked lists that kernels edit, with a price that is kept up to date.

`problem_arrays` holds what never changes, `plan` what does, and `judging/` checks and prices
routes. It imports the data and `recourse`, and no other part of the search.
"""

from sdvrp.alns.draft.dice import Dice
from sdvrp.alns.draft.judging.judge import Judge
from sdvrp.alns.draft.links import NO_SLOT, NOBODY, Visitor
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.proposal import as_it_is, with_visitor

# What most operators need.
__all__ = ["NOBODY", "NO_SLOT", "Dice", "Draft", "Judge", "Visitor", "as_it_is", "with_visitor"]

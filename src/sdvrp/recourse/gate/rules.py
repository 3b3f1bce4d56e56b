"""The list of rules, and the gate that asks them all."""

from collections.abc import Iterable, Iterator
from functools import reduce

from sdvrp.model.problem import Problem
from sdvrp.recourse.estimates.ledger import Ledger
from sdvrp.recourse.gate.access import Access
from sdvrp.recourse.gate.confidence import Confidence
from sdvrp.recourse.gate.further_loads import FurtherLoads
from sdvrp.recourse.gate.mean_load import MeanLoad
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.recourse.gate.most_stops import MostStops
from sdvrp.recourse.gate.one_split import OneSplit
from sdvrp.recourse.gate.punctuality import Punctuality
from sdvrp.recourse.gate.rule import Cargo, RouteView, Rule
from sdvrp.support.compiled import Bundle, inline

RULES: tuple[type[Rule], ...] = (
    OneSplit,
    MeanLoad,
    MostStops,
    Access,
    FurtherLoads,
    Confidence,
    MostDistance,
    Punctuality,
)


def rules_for(problem: Problem) -> list[type[Rule]]:
    return [rule for rule in RULES if rule.applies(problem)]


class Gate(Bundle):
    """A vehicle may drive a route if it `carries` its visits and the gate `allows_order`."""

    any_order: Rule
    in_order: Rule
    depends_on_order: bool
    is_choosy: bool
    """It often bars the cheapest order and allows another, so a search has to look further."""

    @inline
    def has_room(self, cargo: Cargo) -> bool:
        """The part of `carries` that takes no time."""
        return self.any_order.has_room(cargo) & self.in_order.has_room(cargo)

    @inline
    def may_carry(self, route: RouteView) -> bool:
        """The same, with the quick signs of the rules that look at the visits."""
        return self.has_room(route.cargo()) and not self.any_order.rules_out(route)

    @inline
    def carries(self, route: RouteView) -> bool:
        return self.has_room(route.cargo()) and self.any_order.allows(route)

    @inline
    def rules_out(self, route: RouteView) -> bool:
        """The part of `allows_order` that takes no time."""
        return self.in_order.rules_out(route)

    @inline
    def allows_order(self, route: RouteView) -> bool:
        return not self.rules_out(route) and self.in_order.allows(route)


def gate_of(rules: Iterable[Rule]) -> Gate:
    any_order, in_order = list[Rule](), list[Rule]()
    for rule in rules:
        (in_order if rule.depends_on_order else any_order).append(rule)
    is_choosy = not all(rule.favours_short_orders for rule in in_order)
    both = reduce(_Both, any_order), reduce(_Both, in_order or [Rule()])
    return Gate(*both, bool(in_order), is_choosy)


class _Both(Rule):
    """Two rules as one, since a kernel cannot loop over rules of different classes."""

    one: Rule
    other: Rule

    def ledgers(self) -> Iterator[Ledger]:
        yield from (*self.one.ledgers(), *self.other.ledgers())

    @inline
    def has_room(self, cargo: Cargo) -> bool:
        return self.one.has_room(cargo) & self.other.has_room(cargo)

    @inline
    def allows(self, route: RouteView) -> bool:
        return self.one.allows(route) and self.other.allows(route)

    @inline
    def rules_out(self, route: RouteView) -> bool:
        return self.one.rules_out(route) or self.other.rules_out(route)

"""The working day in the search: a quicker form of the gate's rule, and estimates of time."""

from collections.abc import Iterator

import numpy as np

from sdvrp.alns.draft.judging.spans import Spans, spans_of
from sdvrp.alns.draft.links import NO_SLOT
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.proposal import Proposal
from sdvrp.model.problem import Problem, round_trips
from sdvrp.recourse.estimates.ledger import Ledger
from sdvrp.recourse.gate.punctuality import Punctuality
from sdvrp.recourse.gate.rule import Rule
from sdvrp.recourse.ordering import Stops
from sdvrp.recourse.portions import Portion, Portions
from sdvrp.recourse.timing.punctual_order import make_order_punctual
from sdvrp.support.compiled import inline

_SURE_ENOUGH = 1 - 1e-6  # a load that curves take as safe still fails on one day in ten million


class NoDay(Rule):
    """Without a working day nothing takes time."""

    unloading: float
    """The minutes for each unit that is delivered."""

    @inline
    def duration(self, route: Proposal) -> float:
        """The expected duration of a route that is on time."""
        return 0.0

    @inline
    def rough_duration(self, plan: Draft, slot: int) -> float:
        return 0.0

    @inline
    def time_at_stop(self, visit: Portion, recourse: float) -> float:
        """Its service, and about what so much more recourse takes."""
        return 0.0

    @inline
    def detour(self, route: Proposal) -> float:
        """The minutes of driving that the visitor adds."""
        return 0.0

    @inline
    def keep_order_punctual(self, route: Proposal, earlier_stops: int, stops: Stops) -> None:
        """If `stops.order` is late, replace it with the cheapest punctual one."""


class Day(NoDay):
    depends_on_order = True

    rule: Punctuality
    spans: Spans
    spans_decide: bool
    """They do for a route that cannot need a reload."""
    pace: float
    """The minutes of a typical unit of distance."""

    def ledgers(self) -> Iterator[Ledger]:
        return self.rule.ledgers()

    @inline
    def rules_out(self, route: Proposal) -> bool:  # type: ignore[override]
        return self.spans.is_late(route)

    @inline
    def allows(self, route: Proposal) -> bool:  # type: ignore[override]
        safe_load = route.plan.problem.curves.of(route.vehicle).safe_load
        is_safe = self.spans_decide and route.cargo().load <= safe_load
        for number in range(route.cargo().trips if route.route().other_trips else 0):
            is_safe &= route.trip(number).cargo().load <= safe_load
        return is_safe or self.rule.allows(route)

    @inline
    def duration(self, route: Proposal) -> float:
        return self.rule.duration(route)

    @inline
    def rough_duration(self, plan: Draft, slot: int) -> float:
        route = plan.routes[slot]
        unloading = self.unloading * route.load * self.spans.left_out
        least = self.spans.least_duration(plan, slot)
        least = least * (route.earlier == NO_SLOT) if least else self.pace * route.length
        return least + unloading + self.pace * route.recourse

    @inline
    def time_at_stop(self, visit: Portion, recourse: float) -> float:
        service = self.rule.clock.hours[visit.node].service
        return service + self.unloading * visit.load + self.pace * recourse

    @inline
    def detour(self, route: Proposal) -> float:
        visits, quickest, node = route.plan.visits, self.spans.quickest, route.visitor.customer
        last, onward = visits[route.after].customer, visits[route.ahead_of(route.after)].customer
        return quickest[last, node] + quickest[node, onward] - quickest[last, onward]

    @inline
    def keep_order_punctual(self, route: Proposal, earlier_stops: int, stops: Stops) -> None:
        self.rule.wind_up(route)
        make_order_punctual(route.plan.problem.roads, stops, self.rule.clock, earlier_stops)


def day_of(problem: Problem, portions: Portions) -> NoDay:
    day, law = problem.day, problem.demand
    if day is None:
        return NoDay(0)
    spans = spans_of(problem, day, portions)
    only_reloads_delay = law.has_closed_form and not day.service_per_unit
    is_certain = law.is_certain or (only_reloads_delay and day.punctuality < _SURE_ENOUGH)
    minutes = np.median(round_trips(problem, day.durations))
    distance = np.median(round_trips(problem, problem.distances))
    return Day(
        unloading=day.service_per_unit * problem.unit,
        rule=Punctuality.of(problem, portions),
        spans=spans,
        spans_decide=is_certain and spans.quickest is day.durations,
        pace=float(minutes / (distance or 1)),
    )

"""The judge of routes: what they may hold, what they cost, and how much work they are."""

from sdvrp.alns.draft.judging.day import NoDay, day_of
from sdvrp.alns.draft.judging.laws import ClosedForm, law_of
from sdvrp.alns.draft.judging.limits import QUICK_FORMS
from sdvrp.alns.draft.judging.measures import Measure, estimated_work, measure_of
from sdvrp.alns.draft.judging.vehicle_choice import PlainFleet, fleet_of, route_cost
from sdvrp.alns.draft.judging.vehicle_days import OneTrip, trips_of
from sdvrp.alns.draft.links import bears_fixed_cost
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.problem_arrays import ProblemArrays
from sdvrp.alns.draft.proposal import as_it_is
from sdvrp.alns.draft.walk import walk
from sdvrp.model.problem import Problem
from sdvrp.recourse.gate.punctuality import Punctuality
from sdvrp.recourse.gate.rules import Gate, gate_of, rules_for
from sdvrp.recourse.portions import Portions
from sdvrp.support.compiled import Bundle, inline, kernel


class Judge(Bundle):
    """Its parts keep notes of their own. A route on the borderline may be barred at first."""

    gate: Gate
    law: ClosedForm
    measure: Measure
    day: NoDay
    fleet: PlainFleet
    trips: OneTrip

    @kernel
    def reprice(self, plan: Draft, slot: int) -> None:
        """Bring a changed route's figures, and the plan's totals, up to date."""
        route = plan.routes[slot]
        plan.set_aside(route)
        if route.other_trips:
            return self.trips.reprice_all(plan, self, slot)
        self.price(plan, slot)
        if route.stops:
            plan.add_up(route, 1)

    @inline
    def price(self, plan: Draft, slot: int) -> None:
        """The figures of one trip that has been set aside."""
        route = plan.routes[slot]
        walked = walk(plan.visits, route, plan.problem.curves, route.vehicle, False)
        route.length, route.length_backwards, route.recourse, route.load = walked
        route.cost = route.correction = route.work = 0.0
        if route.stops:
            vehicle = plan.problem.vehicles[route.vehicle]
            fixed_cost = vehicle.fixed_cost * bears_fixed_cost(route)
            route.cost = route_cost(fixed_cost, vehicle.rate, route.length + route.recourse)
            route.work = estimated_work(self.measure, plan, slot)

    @kernel
    def reprice_changed(self, plan: Draft) -> None:
        for slot in plan.changed.items[: plan.changed.size()]:
            self.reprice(plan, slot)

    @inline
    def recourse_now(self, plan: Draft, slot: int) -> float:
        """The exact recourse of a route that has been repriced."""
        if self.law.is_fitted:
            return self.law.recourse(as_it_is(plan, slot))
        return plan.routes[slot].recourse


def judge_of(problem: Problem, arrays: ProblemArrays, portions: Portions) -> Judge:
    law, day = law_of(problem, arrays.curves, portions), day_of(problem, portions)
    # The day is the rule of punctuality, made quicker by what it knows of the plan.
    rules = [
        day if rule is Punctuality else QUICK_FORMS.get(rule, rule).of(problem, portions)
        for rule in rules_for(problem)
    ]
    measure = measure_of(problem, arrays, portions, law, day)
    return Judge(gate_of(rules), law, measure, day, fleet_of(problem), trips_of(problem))

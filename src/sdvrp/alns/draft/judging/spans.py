"""The classical check of time windows and a shift, which takes constant time for each place.

It sees a day with no reloads and a light demand, so a route that fails it is surely late.
"""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from sdvrp.alns.draft.links import NO_SLOT, onward
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.problem_arrays import STAND_INS
from sdvrp.alns.draft.proposal import Proposal, as_it_is
from sdvrp.model.limits import hours_of
from sdvrp.model.problem import Problem
from sdvrp.model.working_day import WorkingDay
from sdvrp.recourse.gate.rule import END
from sdvrp.recourse.portions import Portions
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, records


class Span(NamedTuple):
    """Consecutive stops, as Vidal et al. (2013) sum them up."""

    duration: float
    earliest: float
    """With `latest`, the starts from which it takes no longer than that."""
    latest: float


class Survey:
    """Of one route in one direction."""

    edition: int
    vehicle: int
    is_late: bool
    duration: float


class Spans(Bundle):
    shifts: Floats
    homes: Records[Span]
    """For each type of vehicle, its hours at its depot."""
    reload_time: float
    quickest: Floats
    """Each road's time, or that by way of the depot if a reload would be quicker."""
    alone: Records[Span]
    """By node and steps."""
    left_out: float
    """The part of the mean demand that a light one lacks."""
    heads: Records[Span]
    """By direction and visit, the span from the depot to it."""
    tails: Records[Span]
    surveys: Records[Survey]
    """By direction and slot."""
    ends: Records[Span]
    """For each survey, its vehicle's day until it sets out, and from when it is back."""

    @inline
    def is_late(self, route: Proposal) -> bool:
        way, (customer, steps) = int(route.backwards), route.visitor
        survey = self.surveys[way, route.slot]
        if survey.edition != route.route().edition or survey.vehicle != route.vehicle:
            survey.edition, survey.vehicle = route.route().edition, route.vehicle
            survey.is_late = self._survey(route)
        if not steps:
            return survey.is_late
        visits, ahead = route.plan.visits, route.ahead_of(route.after)
        driving_in = self.quickest[visits[route.after].customer, customer]
        driving_on = self.quickest[customer, visits[ahead].customer]
        depot = route.route().depot
        before = (
            self.ends[way, route.slot, 0] if route.after == depot else self.heads[way, route.after]
        )
        after = self.ends[way, route.slot, 1] if ahead == depot else self.tails[way, ahead]
        head = _joined(before, driving_in, self.alone[customer, steps])
        return _breaks_shift(_joined(head, driving_on, after), self.shifts[route.vehicle])

    @inline
    def least_duration(self, plan: Draft, slot: int) -> float:
        """Of a day with no reloads and a light demand, or 0 if even that is late."""
        return 0.0 if self.is_late(as_it_is(plan, slot)) else self.surveys[0, slot].duration

    @kernel
    def _survey(self, proposal: Proposal) -> bool:
        """Work out the heads and tails of the route as it is, and whether it is late."""
        visits, route, backwards = proposal.plan.visits, proposal.route(), proposal.backwards
        home, way = self.homes[proposal.vehicle], int(backwards)
        head = tail = Span(home.duration, home.earliest, home.latest)
        if route.other_trips:
            head, tail = self._other_trips(proposal, head)
        _note(self.ends[way, proposal.slot, 0], head)
        _note(self.ends[way, proposal.slot, 1], tail)
        forth, back = (route.last, route.first) if backwards else (route.first, route.last)
        before = after = route.depot
        for _ in range(route.stops):
            one, other = visits[forth], visits[back]
            driving = self.quickest[before, one.customer], self.quickest[other.customer, after]
            head = _joined(head, driving[0], self.alone[one.customer, one.steps])
            tail = _joined(self.alone[other.customer, other.steps], driving[1], tail)
            _note(self.heads[way, forth], head)
            _note(self.tails[way, back], tail)
            before, after = one.customer, other.customer
            forth, back = onward(one, backwards)[0], onward(other, not backwards)[0]
        whole = _joined(head, self.quickest[before, route.depot], self.ends[way, proposal.slot, 1])
        self.surveys[way, proposal.slot].duration = whole.duration
        return _breaks_shift(whole, self.shifts[proposal.vehicle])

    @inline
    def _other_trips(self, proposal: Proposal, home: Span) -> tuple[Span, Span]:
        """The day before this trip and after it, each with the loading in between."""
        loading, depot = Span(self.reload_time, 0.0, math.inf), proposal.route().depot
        before = span = home
        for number in range(proposal.cargo().trips):
            trip, last = proposal.trip(number), depot
            if trip.slot == proposal.slot:
                before, span = span, loading if trip.route().later != NO_SLOT else home
                continue
            stop = trip.first()
            while stop != END:
                visit, stop = trip.plan.visits[stop], trip.following(stop)
                there = self.alone[visit.customer, visit.steps]
                span, last = (
                    _joined(span, self.quickest[last, visit.customer], there),
                    visit.customer,
                )
            is_last = number == proposal.route().other_trips
            span = _joined(span, self.quickest[last, depot], home if is_last else loading)
        return before, span


@inline
def _note(noted: Span, span: Span) -> None:
    noted.duration, noted.earliest, noted.latest = span  # type: ignore[misc]


@inline
def _breaks_shift(whole: Span, shift: float) -> bool:
    """After a part that takes for ever the duration may be NaN, which breaks it too."""
    return not (whole.duration < math.inf and whole.duration <= shift + TIME_TOLERANCE)


@inline
def _joined(first: Span, driving: float, second: Span) -> Span:
    """One span after another. If that is too late for the second, it takes for ever."""
    lead = first.duration + driving
    if first.earliest + lead > second.latest + TIME_TOLERANCE:
        return Span(math.inf, 0.0, 0.0)
    waiting = max(second.earliest - lead - first.latest, 0.0)
    earliest = max(second.earliest - lead, first.earliest) - waiting
    return Span(lead + waiting + second.duration, earliest, min(second.latest - lead, first.latest))


def spans_of(problem: Problem, day: WorkingDay, portions: Portions) -> Spans:
    alone, light = records(Span, *portions.grid.shape), _light_demands(problem, day, portions)
    service, opens, closes = (x[: len(alone), None] for x in (day.service, day.opens, day.closes))
    alone["duration"] = service + day.service_per_unit * problem.unit * light
    alone["earliest"], alone["latest"] = opens, closes
    entries = len(problem.ids) + problem.size
    heads, tails = records(Span, 2, entries), records(Span, 2, entries)
    hours = [hours_of(problem, vehicle) for vehicle in problem.vehicles]
    homes, shifts = records(Span, len(hours)), np.array([each.shift for each in hours], float)
    homes[:] = [(0.0, each.opens, each.closes) for each in hours]
    surveys = records(Survey, 2, 2 * len(problem.vehicles) + STAND_INS + entries)
    surveys["edition"] = -1
    quickest = _quickest(problem, day)
    left_out = 1 - light[:, -1].sum() / (problem.means.sum() or 1)
    ends = records(Span, *surveys.shape, 2)
    return Spans(
        shifts, homes, day.reload_time, quickest, alone, left_out, heads, tails, surveys, ends
    )


def _light_demands(problem: Problem, day: WorkingDay, portions: Portions) -> Floats:
    """By node and steps. Any visits order at least the sum of these on too many days to ignore.

    By Cantelli's inequality, their demand is over k standard deviations below its mean with a
    chance of 1/(1 + k²) at most. And a sum's deviation is at most the sum of the deviations.
    """
    orders, chances = portions.by_kind.orders, problem.demand.chances
    swings = orders["load"] - (orders["load"] @ chances)[:, None]
    deviations = np.sqrt((orders["variance"] + swings**2) @ chances)[portions.grid["row"]]
    k = math.sqrt(1 / max(day.punctuality - 1e-6, 1e-6) - 1)
    return np.maximum(portions.grid["load"] - k * deviations, 0)


def _quickest(problem: Problem, day: WorkingDay) -> Floats:
    durations = quickest = day.durations
    if problem.rules.recourse != "classical":
        # Row by row, so that a large matrix is seldom copied.
        for depot, node in product(problem.depots, problem.customers):
            reloading = durations[node, depot] + day.reload_time + durations[depot]
            reloading[list(problem.depots)] = np.inf
            if (reloading < durations[node] - TIME_TOLERANCE / 1000).any():
                quickest = durations.copy() if quickest is durations else quickest
                quickest[node] = np.minimum(quickest[node], reloading)
    quickest.flags.writeable = False
    return quickest

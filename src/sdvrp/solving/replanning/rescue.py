"""Where mending leaves no plan: the search finds one, and its needless changes are undone."""

import copy
from collections.abc import Sequence
from itertools import cycle

from sdvrp.alns.audit import audited
from sdvrp.alns.presets import Preset
from sdvrp.alns.searcher import Searcher
from sdvrp.alns.steering.stopping import Budget
from sdvrp.alns.timekeeper import Timekeeper
from sdvrp.model.changes import heirs_of
from sdvrp.model.plan import Plan, Route
from sdvrp.model.problem import Problem, vehicle_of
from sdvrp.solving.replanning.gatekeeper import HOME
from sdvrp.solving.replanning.mender import Mender, State, put
from sdvrp.solving.replanning.tours import joined

_LEAST_ITERATIONS, _ITERATIONS_PER_CUSTOMER, _SPELLS = 40_000, 200, 20
# In drives between neighbours. The cold comes first, since it disturbs least.
_TEMPERATURES = (0, 0.1, 1, 0.1, 10)


def first_plan_found(
    problem: Problem, start: Plan, kept: Sequence[Route], seed: int, budget: Budget
) -> Plan:
    """The search, up to the moment at which it keeps every rule. Failing that, its closest."""
    searcher = Searcher(problem, Preset(), 1.0, seed, kept=kept)
    searcher.start(start)
    budget = copy.copy(budget)
    budget.iterations = max(_LEAST_ITERATIONS, _ITERATIONS_PER_CUSTOMER * problem.size)
    keeper = Timekeeper(searcher, budget, None)
    for spell, temperature in enumerate(cycle(_TEMPERATURES), 1):
        while searcher.best.breach and keeper.spent < min(spell / _SPELLS, 1):
            keeper.advance(temperature * searcher.warmth)
        if not searcher.best.breach or spell == _SPELLS:
            break
    return audited(searcher, 1.0).plan


def with_fewer_moves(mender: Mender, plan: Plan) -> State:
    """Customers go back to their earlier routes, as long as the plan keeps every rule."""
    state, before = _as_state(mender, plan), None
    while state is not before:
        before = state
        for customer in sorted(mender.moved(state)):
            if customer in (moved := mender.moved(state)) and not mender.is_late():
                home = _sent_home(mender, state, customer)
                if home and _is_sound(mender, home) and len(mender.moved(home)) < len(moved):
                    state = home
    for index, tour in enumerate(mender.outset.tours):  # the same visits get their old order back
        is_alike = set(tour.visits) == set(state[index].visits)
        is_free = is_alike and tour.vehicle in mender.spare_types(state, index)
        if is_free and _is_sound(mender, put(state, index, tour)):
            state = put(state, index, tour)
    return state


def _as_state(mender: Mender, plan: Plan) -> State:
    problem, origin = mender.problem, mender.outset.tours
    tours = [
        mender.maker.tour(problem.vehicles.index(vehicle_of(problem, route)), joined(route.by_trip))
        for route in plan.routes
    ]
    heirs = heirs_of([Route(x for x in tour.visits if x != HOME) for tour in origin], plan.routes)
    old = [
        tours[heirs[at]] if at in heirs else x.without(x.customers) for at, x in enumerate(origin)
    ]
    return (*old, *(tour for at, tour in enumerate(tours) if at not in heirs.values()))


def _sent_home(mender: Mender, state: State, customer: int) -> State | None:
    """If strangers have taken its place, they go home too, or anywhere if they are new."""
    origin, group = mender.outset.tours, frozenset([customer])
    while not group & mender.outset.pinned:
        trial, full = mender.without(state, group), None
        for index, tour in enumerate(origin):
            for visit in (each for each in tour.visits if each.customer in group and full is None):
                types = mender.spare_types(trial, index)
                offers = (each for kind in types for each in trial[index].on(kind).offers(visit))
                if offer := next(offers, None):
                    trial = put(trial, index, offer)
                else:
                    full = index
        if full is None:
            for new in group.difference(*(tour.customers for tour in trial)):
                if not (placed := mender.place(trial, new)):
                    return None
                trial = placed
            return trial
        if not (strangers := trial[full].customers - origin[full].customers):
            return None
        group |= strangers
    return None


def _is_sound(mender: Mender, state: State) -> bool:
    return all(tour.is_allowed for tour in state) and not any(mender.breach(state))

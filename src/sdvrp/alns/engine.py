"""The compiled loop as a Python object, which also runs a user's own functions when it pauses."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import cast

import numpy as np

from sdvrp.alns import loop
from sdvrp.alns.custom.plan_view import PlanView, run_users_operator
from sdvrp.alns.draft.day.setup import has_windows
from sdvrp.alns.draft.encoding import blank_rows, read_plan, to_routes, to_rows, write_plan
from sdvrp.alns.draft.score import Score, is_balancing, score
from sdvrp.alns.draft.setup import empty_draft, empty_state, longest_trip
from sdvrp.alns.draft.state import Aim
from sdvrp.alns.memory.pareto_archive import empty_archive
from sdvrp.alns.memory.route_pool import empty_pool
from sdvrp.alns.operators import paper_insertions, paper_removals, tuned_insertions, tuned_removals
from sdvrp.alns.operators.savings import build_by_savings, pairs_by_saving
from sdvrp.alns.presets import Preset, UsersOperator, operators_for
from sdvrp.alns.steering.roulette import Wheel
from sdvrp.model.fleet import route_cost
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.recourse.objective import imbalance_weight, objective_weights
from sdvrp.recourse.ordering import empty_stops
from sdvrp.support.compiled import interpreted
from sdvrp.support.compiled.records import record

# At α = 0 cost still breaks ties.
_LEAST_COST_WEIGHT = 1e-6
_LEAST_WARMTH = 0.15
_POOL_MARGIN = 7  # in drives between neighbours
_COMPILED = {
    "paper": (loop.iterate_paper, paper_removals.NAMES, paper_insertions.NAMES),
    "tuned": (loop.iterate_tuned, tuned_removals.NAMES, tuned_insertions.NAMES),
}


def aim_for(problem: Problem, alpha: float, max_imbalance: float | None) -> Aim:
    """The objective, with the penalties at which a search starts."""
    cost_weight, weight = objective_weights(problem, alpha)
    trip = longest_trip(problem)
    dearest_trip = max(route_cost(each.fixed_cost, each.rate, trip) for each in problem.vehicles)
    return Aim(
        cost_weight=max(cost_weight, _LEAST_COST_WEIGHT),
        imbalance_weight=weight,
        max_imbalance=math.inf if max_imbalance is None else max_imbalance * (1 + 1e-12),
        imbalance_penalty=objective_weights(problem, 0)[1],
        vehicle_penalty=dearest_trip or 1.0,
    )


class Engine:
    def __init__(
        self, problem: Problem, preset: Preset, alpha: float, seed: int, archived_plans: int = 0
    ) -> None:
        settings = preset._settings
        self.problem, self.preset, self.settings = problem, preset, settings
        self.aim = aim_for(problem, alpha, problem.rules.max_imbalance)
        self.on_best: Callable[[], object] | None = None
        self.rng = np.random.default_rng(seed)
        balancing = self.is_balancing or archived_plans > 0
        removals, insertions = operators_for(problem, preset, balancing)
        self._iterate, removal_names, insertion_names = _COMPILED[preset.base]
        self.removals = Wheel("removal", removals, removal_names)
        self.insertions = Wheel("insertion", insertions, insertion_names)
        self.control = record(
            loop.Control,
            construction=insertion_names.index(settings.construction),
            alpha=alpha,
            by_paper=settings.by_paper,
            least_weight=settings.least_weight,
            users_acceptance=preset.accept is not None,
        )
        self.search = loop.Search(
            state=empty_state(problem, settings, self.rng),
            current=empty_draft(problem),
            best=empty_draft(problem),
            removals=self.removals.records,
            insertions=self.insertions.records,
            control=self.control,
            stops=empty_stops(problem.size),
            pool=empty_pool(settings.recombination_share > 0),
            archive=empty_archive(problem.size, archived_plans, self.aim.max_imbalance),
        )
        self.control.pool_margin = _POOL_MARGIN * self.warmth

    @property
    def is_balancing(self) -> bool:
        return interpreted(is_balancing)(self.aim)

    @property
    def iteration(self) -> int:
        return int(self.control.iteration)

    @property
    def last_best(self) -> int:
        return int(self.control.last_best)

    @property
    def spacing(self) -> float:
        """What it typically costs to drive from a customer to a neighbour."""
        return float(self.search.state.facts.spacing * self.search.state.facts.rate)

    @property
    def warmth(self) -> float:
        """What that drive adds to the objective, or would if cost still counted a little."""
        return self.spacing * max(self.aim.cost_weight, _LEAST_WARMTH)

    @cached_property
    def _work_spacing(self) -> float:
        """What that drive is worth in the measure that is balanced."""
        by_length = imbalance_weight(self.problem.with_rules(balance="length"))
        return self.search.state.facts.spacing * by_length / imbalance_weight(self.problem)

    def soften(self, softness: float, target: float) -> None:
        """Set these two of the aim. The softness is in distances between neighbours."""
        self.aim = self.aim._replace(
            softness=softness and softness * self._work_spacing, target=target
        )

    @property
    def pools(self) -> bool:
        return len(self.search.pool.entries) > 0

    @property
    def current(self) -> Score:
        return score(self.search.current.totals, self.aim)

    @property
    def best(self) -> Score:
        return score(self.search.best.totals, self.aim)

    def best_plan(self) -> Plan:
        rows = blank_rows(2 * self.problem.size + 1)
        write_plan(self.search.best, rows)
        return Plan(to_routes(self.problem, rows))

    def summary(self) -> str:
        if len(self.search.archive.points):
            return f"{self.search.archive.extent.points} plans"
        return f"cost {self.best.cost:,.2f}, imbalance {self.best.imbalance:,.2f}"

    def start(self, plan: Plan | None = None) -> None:
        """Go on from a plan that keeps the rules of routes or, at first, from the construction."""
        if plan is not None:
            read_plan(self.search.state, to_rows(self.problem, plan))
        elif (
            self.settings.savings
            and len(self.problem.vehicles) == 1
            and not has_windows(self.problem.day)
        ):
            build_by_savings(self.search.state, pairs_by_saving(self.search.state))
        self.control.stage = loop.REMOVING if plan is None else loop.INSERTING
        self.control.starting = True
        self.run(0)

    def run(self, iterations: int, temperature: float = 0.0) -> None:
        control, until = self.control, self.iteration + iterations
        control.temperature, control.pause_at_best = temperature, self.on_best is not None
        while True:
            self._iterate(self.search, self.aim, until)
            if control.stage != loop.CHOOSING:
                self._run_users_stage()
            elif control.is_new_best and self.on_best:
                control.is_new_best = False
                self.on_best()
            if control.stage == loop.CHOOSING and control.iteration >= until:
                return

    def _run_users_stage(self) -> None:
        control, state = self.control, self.search.state
        if control.stage == loop.ACCEPTING and self.preset.accept:
            candidate = score(state.plan.totals, self.aim)
            control.accepted = bool(
                self.preset.accept(candidate, self.current, self.best, self.rng)
            )
        else:
            is_removal = control.stage == loop.REMOVING
            wheel = self.removals if is_removal else self.insertions
            at = control.removal if is_removal else control.insertion
            view = PlanView(self.problem, state, self.aim._replace(softness=0.0, target=0.0))
            own = cast(UsersOperator, wheel.members[at])
            run_users_operator(own, wheel.names[at], view, wheel.kind, self.rng)

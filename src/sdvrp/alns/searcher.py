"""Python's handle on the loop: it sets up the arrays of a search, and reads its plans."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from sdvrp.alns import loop
from sdvrp.alns.custom.plan_view import PlanView
from sdvrp.alns.custom.steps import UsersSteps, name_of
from sdvrp.alns.draft import Dice
from sdvrp.alns.draft.encoding import count_kept, routes_of, start_from
from sdvrp.alns.draft.judging.judge import judge_of
from sdvrp.alns.draft.problem_arrays import arrays_of, longest_trip
from sdvrp.alns.draft.reordering import ordering_of
from sdvrp.alns.draft.score import Aim, Score, is_balancing, score
from sdvrp.alns.memory.pareto_archive import empty_archive
from sdvrp.alns.memory.plans import empty_plans
from sdvrp.alns.memory.route_pool import empty_pool
from sdvrp.alns.operators.insertions.savings import build_by_savings, loads_to_try
from sdvrp.alns.operators.placing.shortlist import shortlist_for
from sdvrp.alns.operators.placing.terms import Tactics, plain_terms
from sdvrp.alns.operators.registry import Situation
from sdvrp.alns.presets import Preset, operators_for
from sdvrp.alns.steering.roulette import Slice, roulette_of
from sdvrp.alns.steps import Steps, menu_of
from sdvrp.model.fleet import route_cost
from sdvrp.model.limits import has_trips
from sdvrp.model.plan import Plan, Route
from sdvrp.model.problem import Problem
from sdvrp.model.result import OperatorUse
from sdvrp.recourse.objective import imbalance_weight, objective_weights
from sdvrp.recourse.portions import portions_of
from sdvrp.support.compiled import interpreted, kernel
from sdvrp.support.compiled.records import records

# At α = 0 cost still breaks ties.
_LEAST_COST_WEIGHT = 1e-6
_LEAST_WARMTH = 0.15
_POOL_MARGIN = 7  # in drives between neighbours
# Moving to a new region of a larger matrix is slow, so the search stays five times as long.
_CACHE_BYTES = 4_000_000
_NO_BATCH = loop.Batch(0, 0.0, False)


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


class Searcher:
    def __init__(
        self,
        problem: Problem,
        preset: Preset,
        alpha: float,
        seed: int,
        archived_plans: int = 0,
        kept: Sequence[Route] = (),
    ) -> None:
        settings, portions = preset._settings, portions_of(problem)
        self.problem, self.preset, self.settings = problem, preset, settings
        self.aim = aim_for(problem, alpha, problem.rules.max_imbalance)
        self.on_best: Callable[[], object] | None = None
        self.rng = np.random.default_rng(seed)
        self._kept = kept
        self._arrays = arrays_of(problem, portions.grid, [x for r in kept for x in r.customers])
        self.situation = Situation(problem, self.is_balancing or archived_plans > 0)
        removals, insertions = self._operators = operators_for(preset, self.situation)
        # An entry of the pool is one trip with its vehicle, and a cover serves every customer.
        self.recombines = settings.recombination_share > 0 and not (kept or has_trips(problem))
        self.plans = empty_plans(
            self._arrays,
            empty_pool(self.recombines, _POOL_MARGIN * self.warmth),
            empty_archive(problem.size, archived_plans, self.aim.max_imbalance),
        )
        count_kept(problem, kept, self.plans.candidate, self.plans.current, self.plans.best)
        judge = judge_of(problem, self._arrays, portions)
        self.measure = judge.measure
        self._ledgers = [*judge.gate.any_order.ledgers(), *judge.gate.in_order.ledgers()]
        locality = settings.locality ** (0.2 if problem.distances.nbytes > _CACHE_BYTES else 1)
        self._slices = records(Slice, len(removals) + len(insertions))
        self._search = loop.Search(
            plans=self.plans,
            judge=judge,
            roulette=roulette_of(self._slices, len(removals), settings.least_weight),
            ranking=settings.acceptance(alpha),
            tactics=Tactics(settings.both_ways, settings.short_route, settings.valley_prices),
            rng=Dice(np.array([self.rng.integers(1, 2**63)], np.uint64), np.ones(1, int), locality),
            shortlist=shortlist_for(self.plans.candidate, judge.gate.is_choosy),
            ordering=ordering_of(problem),
        )
        compiled = [x for x in settings.removals if x.is_compiled_for(problem)]
        buildable = dict.fromkeys([*settings.insertions, settings.construction])
        self._steps: Any = Steps(
            menu_of(compiled, removals),
            menu_of(list(buildable), [*insertions, settings.construction]),
            self._search.ranking,
        )
        self._drive = _compiled_drive
        if preset.removals or preset.insertions or preset.accept:
            self._drive = _interpreted_drive
            self._steps = UsersSteps(
                self._steps, removals, insertions, preset.accept, self._view, self.rng
            )

    def start(self, plan: Plan | None = None) -> None:
        """Go on from routes that keep their rules. The construction adds whoever they lack."""
        if plan is None:
            return self._start_afresh()
        is_complete = start_from(self.problem, self.plans.candidate, self._search.judge, plan)
        thrifty = [each.account for each in self._ledgers if each.account.is_thrifty]
        for account in thrifty:  # a borderline route of a given plan cannot wait for its check
            account.is_thrifty = False
        self._begin(is_complete)
        for account in thrifty:
            account.is_thrifty = True

    def _start_afresh(self) -> None:
        loads = loads_to_try(self.problem, self._arrays) if self.settings.savings else []
        for load in loads:
            build_by_savings(self.plans.candidate, self._search.judge, load)
            is_best = self._begin(is_complete=False)
        if not loads:
            self._begin(is_complete=False)
        elif not is_best:
            self.start(self.best_plan())

    def _begin(self, is_complete: bool) -> bool:
        is_best = self._drive(self._search, self._steps, self.aim, _NO_BATCH, is_complete)
        if is_best and self.on_best:
            self.on_best()
        return is_best

    def retract(self, routes: Plan) -> None:
        """The best plan breaks a rule that the sample of days said it kept. Go on from these."""
        for ledger in self._ledgers:
            ledger.look_closer()
        self.plans.best.totals.breach = math.inf
        self.start(routes)

    def run(self, iterations: int, temperature: float = 0.0) -> None:
        batch = loop.Batch(self.iteration + iterations, temperature, self.on_best is not None)
        while self._drive(self._search, self._steps, self.aim, batch, True) and self.on_best:
            self.on_best()

    def _view(self) -> PlanView:
        search = self._search
        terms = interpreted(plain_terms)(self.aim._replace(softness=0.0, target=0.0), search.rng)
        return PlanView(self.problem, self.plans.candidate, search.judge, search.shortlist, terms)

    def soften(self, softness: float, target: float) -> None:
        """Set these two of the aim. The softness is in distances between neighbours."""
        softness = softness and softness * self._work_spacing
        self.aim = self.aim._replace(softness=softness, target=target)

    @property
    def is_balancing(self) -> bool:
        return interpreted(is_balancing)(self.aim)

    @property
    def iteration(self) -> int:
        return int(self._search.roulette.spins[0])

    @property
    def last_best(self) -> int:
        return int(self.plans.last_best[0])

    @property
    def spacing(self) -> float:
        """What it typically costs to drive from a customer to a neighbour."""
        return self._arrays.spacing * self._arrays.rate

    @property
    def warmth(self) -> float:
        """What that drive adds to the objective, or would if cost still counted a little."""
        return self.spacing * max(self.aim.cost_weight, _LEAST_WARMTH)

    @cached_property
    def _work_spacing(self) -> float:
        """What that drive is worth in the measure that is balanced."""
        by_length = imbalance_weight(self.problem.with_rules(balance="length"))
        return self._arrays.spacing * by_length / imbalance_weight(self.problem)

    @property
    def current(self) -> Score:
        return score(self.plans.current.totals, self.aim)

    @property
    def best(self) -> Score:
        return score(self.plans.best.totals, self.aim)

    def best_plan(self) -> Plan:
        return Plan([*self._kept, *routes_of(self.problem, self.plans.best)])

    def uses(self) -> list[OperatorUse]:
        removals, insertions = self._operators
        kinds = ["removal"] * len(removals) + ["insertion"] * len(insertions)
        parts = zip(removals + insertions, kinds, self._slices[:], strict=True)
        return [OperatorUse(name_of(o), kind, int(s.uses), float(s.weight)) for o, kind, s in parts]

    def weights(self) -> tuple[float, ...]:
        return tuple(self._slices["weight"].tolist())

    def summary(self) -> str:
        if len(self.plans.archive.points):
            return f"{self.plans.archive.extent.points} plans"
        return f"cost {self.best.cost:,.2f}, imbalance {self.best.imbalance:,.2f}"


@kernel
def _compiled_drive(
    search: loop.Search, steps: Steps, aim: Aim, batch: loop.Batch, is_complete: bool
) -> bool:
    """One entry for both, as each entry from Python gets its own machine code of all below it."""
    if batch.until == 0:
        return loop.begin(search, steps, aim, is_complete)
    return loop.iterate(search, steps, aim, batch)


def _interpreted_drive(
    search: loop.Search, steps: Steps, aim: Aim, batch: loop.Batch, is_complete: bool
) -> bool:
    """The same loop in Python, where it can call a user's functions. Each step stays compiled."""
    if batch.until == 0:
        return interpreted(loop.begin)(search, steps, aim, is_complete)
    return interpreted(loop.iterate)(search, steps, aim, batch)

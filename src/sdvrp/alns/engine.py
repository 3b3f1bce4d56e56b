"""The compiled loop as a Python object, which also runs a user's own functions when it pauses."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from sdvrp.alns import loop
from sdvrp.alns.archive import empty_archive
from sdvrp.alns.building import empty_draft, empty_state
from sdvrp.alns.costing import Score, is_balancing, score
from sdvrp.alns.operators import INSERTIONS, REMOVALS, USERS_OWN
from sdvrp.alns.pool import empty_pool
from sdvrp.alns.presets import Preset, UsersOperator
from sdvrp.alns.records import Records, record, records
from sdvrp.alns.rows import blank_rows, read_plan, to_routes, to_rows, write_plan
from sdvrp.alns.savings import build_by_savings, pairs_by_saving
from sdvrp.alns.selection import Operator
from sdvrp.alns.state import Aim
from sdvrp.alns.view import PlanView, run_users_operator
from sdvrp.compiled import interpreted
from sdvrp.errors import InputError
from sdvrp.objective import objective_weights
from sdvrp.plan import Plan
from sdvrp.problem import Problem
from sdvrp.recourse.ordering import empty_stops
from sdvrp.result import OperatorUse

# At α = 0 cost still breaks ties.
_LEAST_COST_WEIGHT = 1e-6
_TINY = 12


def aim_for(problem: Problem, alpha: float, max_imbalance: float | None) -> Aim:
    """The objective, with the penalties at which a search starts."""
    cost_weight, imbalance_weight = objective_weights(problem, alpha)
    longest_trip = float((problem.distances[0] + problem.distances[:, 0]).max()) or 1.0
    return Aim(
        cost_weight=max(cost_weight, _LEAST_COST_WEIGHT),
        imbalance_weight=imbalance_weight,
        max_imbalance=math.inf if max_imbalance is None else max_imbalance,
        imbalance_penalty=objective_weights(problem, 0)[1],
        vehicle_penalty=longest_trip,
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
        left_out = {*preset.without, *self._pointless_operators(archived_plans > 0)}
        self._removals: list[str | UsersOperator] = [
            *(name for name in settings.removals if name not in left_out),
            *preset.removals,
        ]
        self._insertions: list[str | UsersOperator] = [
            *(name for name in settings.insertions if name not in left_out),
            *preset.insertions,
        ]
        if not self._removals or not self._insertions:
            raise InputError("a preset needs a removal and an insertion that suit the problem")
        self.control = record(
            loop.Control,
            construction=INSERTIONS.index(settings.construction),
            alpha=alpha,
            by_paper=settings.by_paper,
            least_weight=settings.least_weight,
            users_acceptance=preset.accept is not None,
        )
        self.search = loop.Search(
            state=empty_state(problem, settings, self.rng),
            current=empty_draft(problem),
            best=empty_draft(problem),
            removals=_wheel(self._removals, REMOVALS),
            insertions=_wheel(self._insertions, INSERTIONS),
            control=self.control,
            stops=empty_stops(problem.size),
            pool=empty_pool(settings.recombines and not self.is_balancing),
            archive=empty_archive(problem.size, archived_plans, self.aim.max_imbalance),
        )
        self.control.pool_margin = settings.pool_margin * self.spacing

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
        return float(self.search.state.facts.spacing)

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

    def weights(self) -> tuple[float, ...]:
        return (
            *self.search.removals["weight"].tolist(),
            *self.search.insertions["weight"].tolist(),
        )

    def operator_uses(self) -> tuple[OperatorUse, ...]:
        wheels = (
            ("removal", self._removals, self.search.removals),
            ("insertion", self._insertions, self.search.insertions),
        )
        return tuple(
            OperatorUse(_name(operator), kind, int(wheel[at].uses), float(wheel[at].weight))
            for kind, operators, wheel in wheels
            for at, operator in enumerate(operators)
        )

    def start(self, plan: Plan | None = None) -> None:
        """Go on from a plan that keeps the rules of routes or, at first, from the construction."""
        if plan is not None:
            read_plan(self.search.state, to_rows(self.problem, plan))
        elif self.settings.savings and len(self.problem.fleet) == 1:
            build_by_savings(self.search.state, pairs_by_saving(self.search.state))
        self.control.stage = loop.REMOVING if plan is None else loop.INSERTING
        self.control.starting = True
        self.run(0)

    def run(self, iterations: int, temperature: float = 0.0) -> None:
        control, until = self.control, self.iteration + iterations
        control.temperature, control.pause_at_best = temperature, self.on_best is not None
        while True:
            loop.iterate(self.search, self.aim, until)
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
        elif control.stage == loop.REMOVING and callable(own := self._removals[control.removal]):
            run_users_operator(
                own, _name(own), PlanView(self.problem, state, self.aim), "removal", self.rng
            )
        elif callable(own := self._insertions[control.insertion]):
            run_users_operator(
                own, _name(own), PlanView(self.problem, state, self.aim), "insertion", self.rng
            )

    def _pointless_operators(self, archiving: bool) -> list[str]:
        """Those that this problem gives nothing to do, or that only cost it time."""
        problem, balancing = self.problem, self.is_balancing or archiving
        is_fleet_limited = (
            problem.rules.min_vehicles
            or problem.rules.max_vehicles
            or any(vehicle.available for vehicle in problem.fleet)
        )
        # On a tiny problem few orders of insertion exist, and greed reaches the same few plans.
        greed_misleads = balancing or is_fleet_limited or problem.size <= _TINY
        needed = {
            "split": problem.rules.share_steps > 1,
            "cheapest split": problem.rules.share_steps > 1,
            "vehicles": len(problem.fleet) > 1,
            "long and short": balancing,
            "whole route": greed_misleads,
            "new route": greed_misleads,
            "noisy": greed_misleads,
        }
        return [name for name, is_needed in needed.items() if not is_needed]


def _wheel(operators: Sequence[str | UsersOperator], names: Sequence[str]) -> Records[Operator]:
    wheel = records(Operator, len(operators))
    wheel["number"] = [names.index(op) if isinstance(op, str) else USERS_OWN for op in operators]
    wheel["weight"] = 1
    return wheel


def _name(operator: str | UsersOperator) -> str:
    if isinstance(operator, str):
        return operator
    return getattr(operator, "__name__", type(operator).__name__)

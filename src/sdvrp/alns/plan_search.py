"""`search`: one run of the ALNS, from a problem to an exactly priced result."""

from collections.abc import Callable, Sequence

from sdvrp.alns.audit import audited, priced, pricing_seconds
from sdvrp.alns.draft.judging.vehicle_choice import fleet_of
from sdvrp.alns.presets import Preset
from sdvrp.alns.schedule import anneal_in_rounds
from sdvrp.alns.searcher import Searcher
from sdvrp.alns.steering.stopping import PAPER_ITERATIONS, PAPER_PATIENCE, Budget
from sdvrp.alns.timekeeper import Timekeeper
from sdvrp.model.demand import Tables
from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import has_trips
from sdvrp.model.plan import Plan, Route
from sdvrp.model.problem import Problem
from sdvrp.model.result import Progress, Result, SolveResult
from sdvrp.model.working_day import WorkingDay
from sdvrp.recourse.evaluator import with_capacities
from sdvrp.recourse.gate.access import Access
from sdvrp.recourse.gate.further_loads import FurtherLoads
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.recourse.gate.most_stops import MostStops
from sdvrp.recourse.gate.rules import rules_for
from sdvrp.recourse.no_plan.advice import advice
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.recourse.pricing import remembering_prices
from sdvrp.support.checks import whole_number
from sdvrp.support.errors import InfeasibleError
from sdvrp.support.interrupts import deferred_interrupt

_DEFAULT_ITERATIONS_PER_CUSTOMER, _MOST_DEFAULT_ITERATIONS = 8000, 2_000_000
_DEFAULT_UNDER_BALANCE, _MOST_FOR_BALANCE = 20_000, 200_000


def search(
    problem: Problem,
    *,
    alpha: float = 1.0,
    preset: str | Preset = "tuned",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    start: Plan | Result | None = None,
    kept: Sequence[Route] = (),
    on_best: Callable[[Result], object] | None = None,
    progress: Progress | None = None,
) -> SolveResult:
    """One run in this process. `sdvrp.solve` explains the arguments.

    The routes of `start` must keep their rules, and those that are `kept` stay as they are.
    """
    budget = Budget(seconds, iterations)
    preset = preset if isinstance(preset, Preset) else Preset(preset)
    require_possible(problem)
    searcher = Searcher(problem, preset, alpha, whole_number("seed", seed), kept=kept)
    if on_best:
        searcher.on_best = lambda: _announce(on_best, priced(problem, searcher.best_plan(), alpha))
    searcher.start(None if start is None else with_capacities(problem, start))
    timekeeper = Timekeeper(searcher, budget, progress)
    if seconds is not None:
        pricing = pricing_seconds(searcher)
        budget.reserve = lambda: pricing
    if not budget.is_limited and preset.stop is None:
        _set_default_limits(timekeeper)
    with deferred_interrupt() as budget.interrupt, remembering_prices(problem):
        if searcher.settings.is_published:
            while timekeeper.spent < 1:
                timekeeper.advance()
        else:
            anneal_in_rounds(timekeeper)
        result = audited(searcher, alpha)
    require_within_limits(result)
    settings = {"preset": preset.base, "seed": seed, "seconds": seconds, "iterations": iterations}
    return SolveResult._extending(
        result,
        solver_settings=settings,
        iterations=searcher.iteration,
        seconds=budget.elapsed,
        history=timekeeper.history,
        operators=tuple(searcher.uses()),
        interrupted=budget.interrupt.is_set(),
    )


def require_within_limits(closest: Result) -> None:
    if closest.violations:
        sentences = " ".join([*closest.violations, advice(closest)]).strip()
        raise InfeasibleError(f"no plan was found that keeps the limits. The closest: {sentences}")


def compile_kernels(preset: str | Preset = "tuned", like: Problem | None = None) -> None:
    """Compile what a search or a front of such a problem needs, for the workers to find."""
    is_fitted = like is not None and not like.demand.has_closed_form
    rules = rules_for(like) if like else []
    van = Vehicle(
        99,
        fixed_cost=int(like is not None and fleet_of(like).chooses),
        name="van",
        trips=2 if like and has_trips(like) else None,
        max_stops=9 if MostStops in rules else None,
        max_distance=99 if MostDistance in rules else None,
        max_loads={"volume": 9} if FurtherLoads in rules else {},
    )
    line = Problem(
        demand=Tables([[0, 1]] * 9) if is_fitted else [1] * 9,
        fleet=[van, Vehicle(1)] if like and len(like.vehicles) > 1 else [van],
        coordinates=[(x, 0) for x in range(10)],
        day=WorkingDay() if like and like.day else None,
        loads={"volume": [1] * 9},
        allowed_vehicles=["van"] * 9 if Access in rules else None,
    ).with_rules(no_padding=like is not None and like.rules.no_padding)
    base = preset.base if isinstance(preset, Preset) else preset
    search(line, preset=base, iterations=1, start=Plan([Route([2, 1, *range(3, 10)], 99)]))
    search(line.with_rules(min_vehicles=2), preset=base, iterations=3000)


def default_iterations(searcher: Searcher, balancing: bool) -> int:
    size = searcher.problem.size
    iterations = min(_DEFAULT_ITERATIONS_PER_CUSTOMER * size, _MOST_DEFAULT_ITERATIONS)
    if balancing:
        # Balance turns on coincidences of length, which take longer to meet than a low cost.
        iterations = max(iterations, min(_DEFAULT_UNDER_BALANCE * size, _MOST_FOR_BALANCE))
    if balancing and searcher.problem.rules.no_padding:
        # Each iteration then reorders its routes, which is slow if they are long.
        iterations //= max((size // searcher.plans.best.totals.routes) ** 2 // 16, 1)
    return int(iterations)


def _set_default_limits(timekeeper: Timekeeper) -> None:
    if timekeeper.searcher.settings.is_published:
        timekeeper.budget.iterations, timekeeper.budget.patience = PAPER_ITERATIONS, PAPER_PATIENCE
    else:
        timekeeper.budget.iterations = default_iterations(
            timekeeper.searcher, timekeeper.searcher.is_balancing
        )


def _announce(on_best: Callable[[Result], object], result: Result) -> None:
    if not result.violations:
        on_best(result)

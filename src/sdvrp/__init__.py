"""Vehicle routing with random demand, split deliveries and balanced routes."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sdvrp.alns.custom.plan_view import PlanView
    from sdvrp.alns.presets import Preset
    from sdvrp.demand import Fixed, NegativeBinomial, Poisson, Tables
    from sdvrp.errors import InfeasibleError, InputError, SdvrpError, SdvrpWarning
    from sdvrp.formats.reading import read, read_plan
    from sdvrp.formats.writing import write
    from sdvrp.mip.solver import exact
    from sdvrp.plan import Plan, Route, Visit
    from sdvrp.problem import Problem
    from sdvrp.recourse.evaluator import evaluate
    from sdvrp.recourse.simulation import simulate
    from sdvrp.report.page import write_report
    from sdvrp.report.plots import plot_front, plot_routes, plot_search
    from sdvrp.result import ExactResult, Result, Simulation, SolveResult
    from sdvrp.rules import Rules
    from sdvrp.solving.front import front
    from sdvrp.solving.solve import solve
    from sdvrp.solving.validate import validate
    from sdvrp.study.reproduce import reproduce
    from sdvrp.tradeoff import Front

__all__ = [
    "ExactResult",
    "Fixed",
    "Front",
    "InfeasibleError",
    "InputError",
    "NegativeBinomial",
    "Plan",
    "PlanView",
    "Poisson",
    "Preset",
    "Problem",
    "Result",
    "Route",
    "Rules",
    "SdvrpError",
    "SdvrpWarning",
    "Simulation",
    "SolveResult",
    "Tables",
    "Visit",
    "evaluate",
    "exact",
    "front",
    "plot_front",
    "plot_routes",
    "plot_search",
    "read",
    "read_plan",
    "reproduce",
    "simulate",
    "solve",
    "validate",
    "write",
    "write_report",
]

# Each name is imported on first use, so that `sdvrp --help` loads no solver.
_HOMES = {
    "alns.presets": ("Preset",),
    "alns.custom.plan_view": ("PlanView",),
    "demand": ("Fixed", "NegativeBinomial", "Poisson", "Tables"),
    "errors": ("InfeasibleError", "InputError", "SdvrpError", "SdvrpWarning"),
    "formats.reading": ("read", "read_plan"),
    "formats.writing": ("write",),
    "mip.solver": ("exact",),
    "plan": ("Plan", "Route", "Visit"),
    "problem": ("Problem",),
    "recourse.evaluator": ("evaluate",),
    "recourse.simulation": ("simulate",),
    "report.page": ("write_report",),
    "report.plots": ("plot_front", "plot_routes", "plot_search"),
    "result": ("ExactResult", "Result", "Simulation", "SolveResult"),
    "rules": ("Rules",),
    "solving.front": ("front",),
    "study.reproduce": ("reproduce",),
    "solving.solve": ("solve",),
    "solving.validate": ("validate",),
    "tradeoff": ("Front",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"sdvrp.{module}"), name)
    raise AttributeError(f"module 'sdvrp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

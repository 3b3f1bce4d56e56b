"""Pictures of a plan, a front and a search. Each draws on the `Axes` given, or on new ones."""

import io
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from sdvrp.formats.files import PathLike, require_writable, write_whole
from sdvrp.model.result import Result, SolveResult
from sdvrp.model.tradeoff import Front
from sdvrp.report.map_layout import BLUE, GREY, VERMILION
from sdvrp.report.plots.lettering import can_draw, text_style
from sdvrp.report.plots.route_map import draw_map
from sdvrp.report.wording import count, figure, measure, plain
from sdvrp.support.errors import InputError

PLOT_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
_MAP_SIZE, _CHART_SIZE = (7.5, 7.0), (7.5, 4.6)


def plot_routes(result: Result, ax: Axes | None = None) -> Axes:
    """The routes with their direction, and split customers with their shares."""
    ax = ax or _new_axes(_MAP_SIZE)
    draw_map(result, ax)
    imbalance = f"imbalance {figure(result.imbalance)} of {measure(result.problem)}"
    price = f"cost {figure(result.cost)}\n{imbalance}"
    routes = f"{count(len(result.routes), 'route')}, {price}" if result.routes else "no plan"
    _finish(ax, result, routes)
    return ax


def plot_front(front: Front, ax: Axes | None = None) -> Axes:
    """Imbalance against cost for each plan of a front, with the knee marked."""
    if not front.plans:
        raise InputError("the front has no plan to draw")
    ax = ax or _new_axes(_CHART_SIZE)
    costs, imbalances = [plan.cost for plan in front], [plan.imbalance for plan in front]
    ax.step(costs, imbalances, where="post", color=GREY, linewidth=1)
    ax.plot(costs, imbalances, "o", color=BLUE, markersize=5 if len(front) < 60 else 3)
    if len(front) > 2:
        knee = front.knee
        label = f"Knee: plan {knee + 1}, {front.extra_costs[knee]:.1f}% over the cheapest"
        ax.plot(costs[knee], imbalances[knee], "o", c=VERMILION, mfc="none", ms=12, label=label)
        ax.legend(frameon=False, loc="upper right")
    if len(front) > 1 and costs[0] > 0:
        _extra_cost_axis(ax, costs[0])
    ax.set(xlabel="Cost", ylabel=f"Imbalance: standard deviation of\n{measure(front[0].problem)}")
    ax.set_ylim(bottom=-0.03 * (imbalances[0] or 1))
    ax.grid(alpha=0.25)
    _finish(ax, front[0], f"{count(len(front), 'plan')} on the front")
    return ax


def plot_search(result: SolveResult, ax: Axes | None = None) -> Axes:
    """The objective of the current and of the best plan as a search went on."""
    if not isinstance(result, SolveResult):
        raise InputError("only a result of `solve` has a search to draw")
    ax = ax or _new_axes(_CHART_SIZE)
    iterations = [moment.iteration for moment in result.history]
    current = [moment.current_objective for moment in result.history]
    best = [moment.best_objective for moment in result.history]
    ax.plot(iterations, current, color=GREY, linewidth=0.8, label="Current plan")
    ax.step(iterations, best, where="post", color=BLUE, linewidth=1.8, label="Best plan")
    objective = f"Objective: cost, and imbalance of\n{measure(result.problem)}"
    ax.set(xlabel="Iteration", ylabel="Cost" if result.alpha == 1 else objective)
    ax.grid(alpha=0.25)
    ax.legend(frameon=False, loc="upper right")
    _finish(ax, result, f"{count(result.iterations, 'iteration')} of search")
    return ax


def save_plot(subject: Result | Front, path: PathLike) -> None:
    """Write the picture of a plan or a front, in the format that the suffix names."""
    require_writable(path, PLOT_SUFFIXES)
    # A figure made without pyplot needs no display, and leaves the caller's figures alone.
    canvas = Figure(_CHART_SIZE if isinstance(subject, Front) else _MAP_SIZE, layout="constrained")
    if isinstance(subject, Front):
        plot_front(subject, canvas.subplots())
    else:
        plot_routes(subject, canvas.subplots())
    save_figure(canvas, path)


def save_figure(canvas: Figure, path: PathLike) -> None:
    picture = io.BytesIO()
    canvas.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=150)
    write_whole(path, picture.getvalue())


def _extra_cost_axis(ax: Axes, cheapest: float) -> None:
    def extra(cost: ArrayLike) -> ArrayLike:
        return 100 * (np.asarray(cost) / cheapest - 1)

    def cost(extra: ArrayLike) -> ArrayLike:
        return cheapest * (1 + np.asarray(extra) / 100)

    ax.secondary_xaxis("top", (extra, cost)).set_xlabel("Extra cost over the cheapest plan (%)")


def _new_axes(size: tuple[float, float]) -> Axes:
    from matplotlib import pyplot

    return pyplot.subplots(figsize=size, layout="constrained")[1]


def _finish(ax: Axes, result: Result, summary: str) -> None:
    name = plain(result.problem.name)
    title = f"{name}: {summary}" if can_draw(name) else summary
    ax.set_title(title, fontsize=11, wrap="$" not in title, **text_style(title))
    ax.tick_params(labelsize=9)

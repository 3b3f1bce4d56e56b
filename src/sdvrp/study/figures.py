"""The pictures of the paper's study."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sdvrp.report.map_layout import BLUE, INK, VERMILION
from sdvrp.report.plots.figures import plot_routes
from sdvrp.report.wording import count
from sdvrp.solving.gaps import PRESETS
from sdvrp.study.findings import Study

_STYLES: dict[str, dict[str, Any]] = {
    "paper": {"color": VERMILION, "linestyle": "dashed"},
    "tuned": {"color": BLUE, "linestyle": "solid"},
}
_POINTS: dict[str, dict[str, Any]] = {
    "paper": {"marker": "s", "markersize": 4},
    "tuned": {"marker": "o", "markersize": 4},
}


def draw_maps(study: Study) -> Figure:
    canvas, panels = _four_panels(9, 8)
    for ax, (case, problem) in zip(panels, study.maps.items(), strict=True):
        x, y = np.asarray(problem.coordinates).T
        ax.scatter(x[1:], y[1:], 28, BLUE, edgecolors="white", linewidths=0.5, label="Customer")
        ax.scatter(x[0], y[0], 60, INK, marker="s", label="Depot")
        ax.set_aspect(1, adjustable="datalim")
        ax.set(title=case, xlabel="x", ylabel="y")
    return _with_legend(canvas)


def draw_sweeps(study: Study, cases: Iterable[str]) -> Figure:
    canvas, panels = _four_panels(9, 6.5)
    for case, cost, imbalance in zip(cases, panels[::2], panels[1::2], strict=True):
        for preset in PRESETS:
            sweep = study.sweeps[case, preset]
            style = _STYLES[preset] | _POINTS[preset]
            cost.plot(sweep.alphas, sweep.costs, label=preset, **style)
            imbalance.plot(sweep.alphas, sweep.imbalances, **style)
        cost.set(title=f"{case}: cost", xlabel="α, the weight of cost", ylabel="Cost")
        imbalance.set(title=f"{case}: imbalance", xlabel="α, the weight of cost", ylabel="σ")
    return _with_legend(canvas)


def draw_routes(study: Study) -> Figure:
    canvas, panels = _four_panels(11, 11)
    for ax, ((preset, alpha), crossings) in zip(panels, study.crossings.items(), strict=True):
        plot_routes(crossings.result, ax).grid(False)
        ax.margins(0.1)  # room for the labels on a small map
        crossing = count(crossings.routes, "route")
        heading = f"{preset}, α = {alpha:g}: {crossing} between clusters"
        ax.set_title(f"{heading}\n{ax.get_title()}", fontsize=11)
    return canvas


def draw_courses(study: Study) -> Figure:
    canvas, panels = _four_panels(9, 6.5)
    cases = dict.fromkeys(case for case, _ in study.courses)
    for ax, case in zip(panels, cases, strict=True):
        for preset in PRESETS:
            iterations, costs = study.courses[case, preset]
            band = {"color": _STYLES[preset]["color"], "alpha": 0.18, "linewidth": 0}
            ax.fill_between(iterations, costs.min(axis=0), costs.max(axis=0), **band)
            ax.plot(iterations, costs.mean(axis=0), label=preset, **_STYLES[preset])
        ax.set(title=case, xlabel="Iteration", ylabel="Best cost so far")
        _leave_out_the_start(ax, np.vstack([study.courses[case, each].costs for each in PRESETS]))
    return _with_legend(canvas)


def draw_savings(study: Study) -> Figure:
    canvas = Figure((9, 3.6), layout="constrained")
    ax = canvas.subplots()
    for preset, shift, hatch in zip(PRESETS, (-0.2, 0.2), ("//", ""), strict=True):
        savings = study.savings(preset)
        places, heights = np.arange(len(savings)) + shift, [100 * s for s in savings.values()]
        look = {"color": _STYLES[preset]["color"], "hatch": hatch, "edgecolor": "white"}
        ax.bar_label(ax.bar(places, heights, 0.4, label=preset, **look), fmt="{:z.1f}", fontsize=8)
    ax.axhline(0, color=INK, linewidth=0.8)
    ax.margins(y=0.12)
    ax.set_xticks(range(len(savings)), list(savings))
    ax.set_ylabel("Cost saved by splitting (%)")
    return _with_legend(canvas)


def _leave_out_the_start(ax: Axes, costs: Any) -> None:
    """A first plan can be so dear that it would flatten the rest of the curves."""
    low, high = costs.min(), costs[:, costs.shape[1] // 50].max()
    if high > low:
        ax.set_ylim(low - 0.05 * (high - low), high + 0.15 * (high - low))


def _four_panels(width: float, height: float) -> tuple[Figure, list[Axes]]:
    canvas = Figure((width, height))
    canvas.set_layout_engine("constrained", hspace=0.06, wspace=0.04)
    panels = list(canvas.subplots(2, 2).flat)
    for ax in panels:
        ax.grid(alpha=0.25)
        ax.set_axisbelow(True)
    return canvas, panels


def _with_legend(canvas: Figure) -> Figure:
    entries = canvas.axes[0].get_legend_handles_labels()
    canvas.legend(*entries, loc="outside upper center", ncols=2, frameon=False)
    return canvas

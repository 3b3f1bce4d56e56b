"""A plan drawn on matplotlib axes."""

import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from sdvrp.formats.geography.tracks import CREDIT, Track
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result
from sdvrp.report.map_labels import GAP, Label, Paper, customer_labels
from sdvrp.report.map_layout import GREY, INK, Layout, layout, route_colours, split_customers
from sdvrp.report.map_lines import STREET_STYLES, along, corners, route_tracks, starts, streets
from sdvrp.report.plots.lettering import can_draw, text_style
from sdvrp.report.returns import way_back
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import SdvrpWarning

_MOST_LABELS, _MOST_RETURNS = 60, 25
_FONT_SIZE, _LINE_HEIGHT = 7.5, 8.0  # in points
_ALIGN_ACROSS = ("center", "left", "right")  # indexed by a side: 0, 1 or −1


def draw_map(result: Result, ax: Axes) -> None:
    places = layout(result.problem)
    colours, tracks = route_colours(result, places.points), route_tracks(result, places)
    box = corners(places, tracks)
    extent = float((np.ptp(box, axis=0) * (1, places.aspect)).max())
    scale = float(np.clip((_MOST_LABELS / result.problem.size) ** 0.3, 0.25, 1))
    if trips := [trip for track in tracks for trip in track.by_trip]:
        shades = np.repeat(colours, [len(route.by_trip) for route in result.routes]).tolist()
        _draw_routes(ax, trips, shades, scale)
        _draw_arrows(ax, trips, shades, scale, places.aspect, extent)
    numbered = _number_trips(ax, tracks, colours, places.aspect)
    _draw_nodes(result, ax, places.points, colours, scale)
    _frame(ax, places)
    if result.problem.roads:
        # The axes take their final shape only when they are drawn, so this leaves room.
        reach = (extent or 0.01) / np.array([1, places.aspect])
        _draw_streets(result.problem, ax, box.mean(axis=0) - reach, box.mean(axis=0) + reach)
    _label_nodes(result, ax, places.points, colours, numbered)
    _legend(result, ax)


def _draw_streets(problem: Problem, ax: Axes, low: Floats, high: Floats) -> None:
    for kind, lines in streets(problem, low, high).items():
        colour, width = STREET_STYLES[kind]
        pieces = np.split(lines.points, np.flatnonzero(starts(lines))[1:])
        drawn = LineCollection(pieces, colors=colour, linewidths=0.6 * width, zorder=0.5)
        ax.add_collection(drawn, autolim=False)
    ax.text(
        0.995, 0.995, CREDIT, transform=ax.transAxes, ha="right", va="top", fontsize=7, color=INK,
        path_effects=[withStroke(linewidth=2, foreground="white")], zorder=7,
    )  # fmt: skip


def _draw_routes(ax: Axes, tracks: list[Track], colours: list[str], scale: float) -> None:
    out, among, back = zip(*(track.parts for track in tracks), strict=True)
    # The legs at the depot are drawn lightly, or they would hide the rest of a large plan.
    for legs, dashes, width, alpha in (
        (out, "solid", 0.9, 0.75 * scale**2),
        (back, "dashed", 0.9, 0.75 * scale**2),
        (among, "solid", 1.9, 1),
    ):
        ax.add_collection(
            LineCollection(
                legs, colors=colours, linestyles=dashes, linewidths=width * scale, alpha=alpha
            )
        )


def _draw_arrows(
    ax: Axes, tracks: list[Track], colours: list[str], scale: float, aspect: float, extent: float
) -> None:
    """On each leg that has room for one, but for the way back."""
    spots = [along(track, 0.6, (1, aspect)) for track in tracks]
    points, headings, lengths = (
        np.concatenate([legs[:-1] for legs in each]) for each in zip(*spots, strict=True)
    )
    leg_colours = np.repeat(colours, [len(each.lengths) - 1 for each in spots])
    if (roomy := lengths > 0.04 * scale * extent).any():
        ax.quiver(
            *points[roomy].T, *headings[roomy].T,
            color=leg_colours[roomy].tolist(), pivot="middle", units="inches",
            scale=11 / scale, width=0.018 * scale, headwidth=4, headlength=5, zorder=2,
        )  # fmt: skip


def _number_trips(ax: Axes, tracks: list[Track], colours: list[str], aspect: float) -> Floats:
    """As route.trip, on its longest leg, unless the plan is large. Returns the places taken."""
    taken = np.zeros((0, 2))
    if sum(len(track.returns) for track in tracks) > _MOST_RETURNS:
        return taken
    for route, (track, colour) in enumerate(zip(tracks, colours, strict=True), 1):
        for number, trip in enumerate(track.by_trip if track.returns else (), 1):
            points, _, lengths = along(trip, 0.4, (1, aspect))
            x, y = points[lengths.argmax()]
            ring = {"boxstyle": "round,pad=0.2", "fc": "white", "ec": colour, "lw": 0.9}
            ax.text(
                x, y, f"{route}.{number}", size=6.5, ha="center", va="center", bbox=ring, zorder=5
            )
            taken = np.vstack([taken, (x, y)])
    return taken


def _draw_nodes(result: Result, ax: Axes, points: Floats, colours: list[str], scale: float) -> None:
    fills = [GREY] * len(points)
    for route, colour in zip(result.plan.routes, colours, strict=True):
        for customer in route.customers:
            fills[customer] = colour
    x, y = points.T
    split, area = list(split_customers(result)), 30 * scale**2
    served, depots = slice(1, result.problem.size + 1), list(result.problem.depots)
    ax.scatter(
        x[served], y[served], area, fills[served], edgecolors="white", lw=scale / 2, zorder=3
    )
    ax.scatter(x[split], y[split], 1.5 * area, "white", marker="D", ec=INK, lw=scale, zorder=4)
    ax.scatter(x[depots], y[depots], 90, INK, marker="s", edgecolors="white", zorder=5)


def _label_nodes(
    result: Result, ax: Axes, points: Floats, colours: list[str], numbered: Floats
) -> None:
    """Names and shares wherever there is room. A large plan gets the vital ones alone."""
    labels = customer_labels(result)
    if len(labels) > _MOST_LABELS:
        labels = [label for label in labels if label.is_vital]
    if len(labels) > _MOST_LABELS:
        labels = [label for label in labels if label.is_depot]
    if not labels:
        return
    ax.apply_aspect()
    line = _LINE_HEIGHT / 72 * ax.figure.dpi
    size = ax.bbox.width / line, ax.bbox.height / line
    paper = Paper(ax.transLimits.transform(points), size, result.problem.depots)
    paper.reserve(ax.transLimits.transform(numbered), 1.0)
    for label in _drawable(labels):
        if placed := paper.place(label):
            _draw_label(ax, placed, tuple(points[label.customer]), colours)


def _draw_label(ax: Axes, label: Label, point: tuple[float, float], colours: list[str]) -> None:
    pieces = [(label.name, INK)] * bool(label.name)
    pieces += [(share, colours[route]) for route, share in label.shares]
    across, up = label.side
    onward = across or 1  # each piece hangs on the one before, away from the point
    anchor: dict[str, Any] = {
        "xy": point,
        "xytext": (GAP * _LINE_HEIGHT * across, GAP * _LINE_HEIGHT * up),
        "ha": _ALIGN_ACROSS[across],
        "va": ("center", "bottom", "top")[up],
    }
    if not across and len(pieces) > 1:
        anchor["xytext"] = (-1.1 * _LINE_HEIGHT, anchor["xytext"][1])
    for text, colour in pieces:
        drawn = ax.annotate(
            text, textcoords="offset points", fontsize=_FONT_SIZE, color=colour, zorder=6,
            in_layout=False, path_effects=[withStroke(linewidth=2, foreground="white")],
            **anchor, **text_style(text), weight="bold" if label.is_depot else "normal",
        )  # fmt: skip
        anchor = {"xy": (onward > 0, 0), "xycoords": drawn, "xytext": (2.5 * onward, 0)}
        anchor |= {"ha": _ALIGN_ACROSS[onward], "va": "bottom"}


def _drawable(labels: list[Label]) -> list[Label]:
    if lacking := [label.name for label in labels if not can_draw(label.name)]:
        warnings.warn(
            f"no installed font has the letters of names such as {lacking[0]}, so the plot shows "
            "their place in the customer list; the HTML report shows every name",
            SdvrpWarning,
            stacklevel=5,
        )
    return [
        label._replace(name=f"#{label.customer}") if label.name in lacking else label
        for label in labels
    ]


def _frame(ax: Axes, places: Layout) -> None:
    ax.set_aspect(places.aspect, adjustable="datalim")
    ax.margins(0.08)
    ax.ticklabel_format(useOffset=False)
    if places.axis_names:
        ax.set(xlabel=places.axis_names[0], ylabel=places.axis_names[1])
    else:
        ax.set(xticks=[], yticks=[], xlabel="No coordinates: places are estimated from distances")


def _legend(result: Result, ax: Axes) -> None:
    entries = {
        "Depot": Line2D([], [], color=INK, marker="s", linestyle=""),
        way_back(result): Line2D([], [], color=GREY, linestyle="dashed", linewidth=1),
    }
    if split_customers(result):
        entries["Split customer"] = Line2D([], [], color=INK, marker="D", mfc="white", ls="", ms=5)
    ax.legend(entries.values(), entries, fontsize=8, loc="lower left", ncols=3, frameon=False,
              borderaxespad=0.1, columnspacing=1, handletextpad=0.4)  # fmt: skip

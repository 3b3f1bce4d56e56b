"""The report: one HTML file that needs no network, and scripts only to be interactive."""

import base64
import gzip
import math
from functools import cache

import jinja2

from sdvrp.formats.files import PathLike, require_writable, write_whole
from sdvrp.formats.geography import tracks
from sdvrp.formats.plans.vehicles import has_types
from sdvrp.model.plan import cut_into_trips
from sdvrp.model.problem import has_costs
from sdvrp.model.result import Result, Simulation, SolveResult
from sdvrp.model.tradeoff import Front
from sdvrp.recourse.simulator.simulation import simulate
from sdvrp.report import (
    changes,
    exhibits,
    facts,
    limits,
    map_labels,
    map_layout,
    map_lines,
    returns,
    wording,
)
from sdvrp.report.html import charts, overview, route_map, stops, timeline
from sdvrp.support.errors import InputError

REPORT_SUFFIXES = (".html", ".htm")
# These keep the report of a large plan or a long front quick to write and small enough to mail.
_MOST_DAYS, _FEWEST_DAYS, _DEMANDS_TO_DRAW = 10_000, 1_000, 20_000_000
_FEWEST_PLANS, _CUSTOMERS_TO_DRAW, _TO_DRAW_ON_ROADS = 10, 50_000, 4_500


def write_report(
    subject: Result | Front, path: PathLike, *, simulation: Simulation | None = None
) -> None:
    """Write a plan or a front as one HTML page that works offline.

    The page shows the spread of a day's cost, from `simulation` or else from one of its own.
    """
    require_writable(path, REPORT_SUFFIXES)
    if isinstance(subject, Front):
        if simulation is not None:
            raise InputError("a simulation belongs to one plan, not to a front")
        page = _front_page(subject)
    else:
        (drawn,), streets = route_map.page_maps([subject])
        plan = _plan_section(subject, drawn, simulation)
        page = render("page", result=subject, plan=plan, streets=streets)
    write_whole(path, page)


def _front_page(front: Front) -> str:
    if not front.plans:
        raise InputError("the front has no plan to report")
    problem = front[0].problem
    customers = _TO_DRAW_ON_ROADS if problem.roads else _CUSTOMERS_TO_DRAW
    most_plans = max(customers // problem.size, _FEWEST_PLANS)
    shown = facts.spread_of(front, most_plans)
    maps, streets = route_map.page_maps([front[index] for index in shown])
    sections = {
        index: _plan_section(front[index], drawn, None, len(shown))
        for index, drawn in zip(shown, maps, strict=True)
    }
    return render(
        "page",
        result=front[front.knee],
        plan=sections[front.knee],
        streets=streets,
        front=front,
        grid=facts.front_grid(front, most_plans=most_plans),
        packed={index: _packed(section) for index, section in sections.items()},
    )


def _plan_section(
    result: Result, drawn: route_map.PageMap, simulation: Simulation | None, plans: int = 1
) -> str:
    is_drivable = result.cost < math.inf
    if simulation is None and result.routes and is_drivable:
        days = round(_DEMANDS_TO_DRAW // (plans * result.problem.size), -3)
        simulation = simulate(result.problem, result, days=min(max(days, _FEWEST_DAYS), _MOST_DAYS))
    searched = isinstance(result, SolveResult) and len(result.history) > 1
    return render(
        "plan",
        result=result,
        map=drawn,
        simulation=simulation,
        searched=searched,
        is_drivable=is_drivable,
        is_balanced=plans > 1 or result.alpha < 1 or result.problem.rules.max_imbalance is not None,
    )


def _packed(html: str) -> str:
    return base64.b64encode(gzip.compress(html.encode(), 6, mtime=0)).decode()


def render(template: str, **values: object) -> str:
    return environment().get_template(f"{template}.html").render(values)


@cache
def environment() -> jinja2.Environment:
    jinja = jinja2.Environment(
        loader=jinja2.PackageLoader("sdvrp.report.html"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.globals.update(
        changes=changes,
        charts=charts,
        limits=limits,
        map_labels=map_labels,
        map_layout=map_layout,
        map_lines=map_lines,
        tracks=tracks,
        overview=overview,
        returns=returns,
        stops=stops,
        route_map=route_map,
        timeline=timeline,
        cut_into_trips=cut_into_trips,
        exhibits=exhibits,
        facts=facts,
        has_costs=has_costs,
        has_types=has_types,
        wording=wording,
    )
    jinja.filters.update(figure=wording.figure, percent=wording.percent, plain=wording.plain)
    jinja.filters.update(hours=wording.hours, chance=wording.chance)
    jinja.tests.update(open_at_times=lambda node, problem: bool(wording.window(problem, node)))
    return jinja

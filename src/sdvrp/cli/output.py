"""What a command gives out: what it has read, and its result, as files and on standard output."""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

import sdvrp
from sdvrp.cli.console import Status, say, show, show_json
from sdvrp.cli.flags import OutputOptions, ProblemOptions
from sdvrp.formats.files import require_writable
from sdvrp.support.errors import InputError

if TYPE_CHECKING:
    from rich.console import RenderableType


def check_output(
    output: OutputOptions, instance: str, problem: ProblemOptions, *, of_front: bool = False
) -> None:
    """Refuse, before any work, a file that cannot be written or that holds the user's data."""
    from sdvrp.formats.writing import FRONT_SUFFIXES, PLAN_SUFFIXES

    inputs = problem.files(instance)
    if output.out:
        require_writable(output.out, FRONT_SUFFIXES if of_front else PLAN_SUFFIXES, keep=inputs)
    if output.plot:
        from sdvrp.report.plots.figures import PLOT_SUFFIXES

        require_writable(output.plot, PLOT_SUFFIXES)
    if output.report:
        from sdvrp.report.html.page import REPORT_SUFFIXES

        require_writable(output.report, REPORT_SUFFIXES)


def check_ids(output: OutputOptions, problem: "sdvrp.Problem") -> None:
    """Refuse, before the search, a name or a fleet that the file to save cannot hold."""
    from sdvrp.formats.writing import require_savable

    if output.out:
        require_savable(problem, output.out)


def say_what_was_read(instance: str, problem: "sdvrp.Problem") -> bool:
    """Returns whether that was a table. A benchmark file needs no such lines."""
    from sdvrp.formats.case import instance_in
    from sdvrp.formats.detection import reads_a_table
    from sdvrp.formats.text import note
    from sdvrp.report.understood import understood

    is_table = reads_a_table(instance_in(instance), problem.read_options)
    if is_table:
        for line in understood(problem):
            note(line)
    return is_table


def say_if_reloads_are_planned(result: "sdvrp.Result") -> None:
    """A planner seldom means that, but the paper's rules are the default."""
    from sdvrp.formats.text import note
    from sdvrp.report.wording import count

    problem = result.problem
    reloading = sum(route.failure_probability > 0.5 for route in result.routes)
    if reloading and problem.rules.max_load_factor is None:
        note(
            f"{count(reloading, 'route')} of {len(result.routes):,} would go back to reload on "
            "most days, as the paper's rules allow; --max-load-factor 1 makes a route's mean "
            "orders fit its vehicle"
        )


def deliver(
    outcome: "sdvrp.Result | sdvrp.Front", output: OutputOptions, *, explain: bool = False
) -> Status:
    """Save and print a result. It is printed even if saving fails."""
    from sdvrp.formats.plans.json_writer import document
    from sdvrp.solving.needless_waiting import note_needless_waiting

    if isinstance(outcome, sdvrp.Result):
        note_needless_waiting(outcome)
    try:
        _save(outcome, output)
    finally:
        if output.json:
            show_json(document(outcome))
        else:
            show(*_views(outcome, explain))
    if getattr(outcome, "interrupted", False):
        return Status.INTERRUPTED
    is_broken = isinstance(outcome, sdvrp.Result) and outcome.violations
    return Status.DONE if _has_plan(outcome) and not is_broken else Status.NO_PLAN


def _has_plan(outcome: "sdvrp.Result | sdvrp.Front") -> bool:
    return bool(outcome.plans if isinstance(outcome, sdvrp.Front) else outcome.routes)


def _views(outcome: "sdvrp.Result | sdvrp.Front", explain: bool) -> list["RenderableType"]:
    from sdvrp.report.terminal import views

    if isinstance(outcome, sdvrp.Front):
        return [views.front_view(outcome)]
    working = [views.explanation_view(outcome)] if explain else []
    return [*working, views.result_view(outcome)]


def _save(outcome: "sdvrp.Result | sdvrp.Front", output: OutputOptions) -> None:
    if output.out and (_has_plan(outcome) or output.out.suffix.lower() == ".json"):
        _save_or_rescue(outcome, output.out)
    if not _has_plan(outcome):
        if output.out or output.plot or output.report:
            say("There is no plan to save.")
        return
    if output.plot:
        from sdvrp.report.plots.figures import save_plot

        save_plot(outcome, output.plot)
    if output.report:
        sdvrp.write_report(outcome, output.report)


def _save_or_rescue(outcome: "sdvrp.Result | sdvrp.Front", path: Path) -> None:
    try:
        sdvrp.write(outcome, path)
    except InputError as error:
        if type(outcome) is sdvrp.Result:  # only evaluated, so there is no search to lose
            raise
        rescue = Path(tempfile.mkdtemp(prefix="sdvrp-")) / "plan.json"
        sdvrp.write(outcome, rescue)
        raise InputError(f"{error}; the result is kept in {rescue}") from None

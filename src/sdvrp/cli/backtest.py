"""`sdvrp backtest`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Group, Parameter

import sdvrp
from sdvrp.cli import flags
from sdvrp.cli.console import Status, show, show_json, working
from sdvrp.cli.output import check_output, say_what_was_read
from sdvrp.formats.files import require_writable, write_whole

_DAYS = Group("The days", sort_key=-1)


def backtest(
    instance: flags.Instance,
    /,
    *,
    train: Annotated[int, Parameter(group=_DAYS)] = 40,
    test: Annotated[int, Parameter(group=_DAYS)] = 20,
    problem: flags.ProblemOptions = flags.PROBLEM_DEFAULTS,
    rules: flags.RuleOptions = flags.RULE_DEFAULTS,
    alpha: flags.Alpha = 1.0,
    preset: flags.PresetName = "tuned",
    search: flags.SearchOptions = flags.SEARCH_DEFAULTS,
    start: flags.Start = None,
    workers: flags.WorkerOptions = flags.WORKER_DEFAULTS,
    json: flags.Json = False,
    out: Annotated[Path | None, Parameter(group=flags.OUTPUT)] = None,
    plot: Annotated[Path | None, Parameter(group=flags.OUTPUT)] = None,
) -> Status:
    """Plan on a history's earlier days, drive its later ones, and see if the promise held.

    The search's limits are for each plan. With --growth, plans allow for it, and the later days
    are driven as they were recorded.

    Example: `sdvrp backtest shops.csv --history orders.csv --capacity 26 --train 40 --test 20`

    Args:
        train: On how many recorded days each plan is made.
        test: Through how many of the next days it is driven, before the next plan is made.
        out: Save the figures: .json.
        plot: Save a picture: .png, .svg or .pdf.
    """
    from sdvrp.formats.plans.json_writer import to_json
    from sdvrp.formats.plans.opening import read_start
    from sdvrp.solving.backtesting.table import backtest_document, backtest_view

    if out:
        require_writable(out, (".json",), keep=(*problem.files(instance), start))
    check_output(flags.OutputOptions(plot=plot), instance, problem)
    case = sdvrp.read(instance, **problem.given(), **rules.given())
    plan = read_start(start, case) if start else None
    say_what_was_read(instance, case)
    options = search.given() | workers.given()
    options.update(alpha=alpha, preset=preset, start=plan)
    with working() as progress:
        outcome = sdvrp.backtest(case, train=train, test=test, progress=progress, **options)
    if json:
        show_json(backtest_document(outcome))
    else:
        show(backtest_view(outcome))
    if out:
        write_whole(out, to_json(backtest_document(outcome)))
    if plot:
        from sdvrp.solving.backtesting.plot import save_backtest_plot

        save_backtest_plot(outcome, plot)
    return Status.INTERRUPTED if outcome.interrupted else Status.DONE

"""The commands by name."""

import sys
from collections.abc import Callable, Sequence

from cyclopts import App, CycloptsError, Parameter

from sdvrp.cli.backtest import backtest
from sdvrp.cli.case_flags import flags_from_cases
from sdvrp.cli.console import Status
from sdvrp.cli.evaluate import evaluate, simulate
from sdvrp.cli.exact import exact
from sdvrp.cli.example import example
from sdvrp.cli.front import front
from sdvrp.cli.reproduce import reproduce
from sdvrp.cli.roads import roads
from sdvrp.cli.solve import solve
from sdvrp.cli.validate import validate
from sdvrp.support.errors import InputError

_HELP = """Plan delivery routes under random demand, with split deliveries and balanced routes.

For a planner: `sdvrp example lyon`, and then `sdvrp solve lyon/case.toml`

From the paper: `sdvrp solve R-25 --plot routes.png`

Exit status: 0 done; 1 no feasible plan, or a plan that breaks a rule; 2 bad input; 130 Ctrl-C.
"""


def _version() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return f"sdvrp {version('sdvrp')}"
    except PackageNotFoundError:
        return "sdvrp (not installed)"


app = App(
    name="sdvrp",
    help=_HELP,
    version=_version,
    default_parameter=Parameter(negative=()),
    result_action="return_value",
    suppress_keyboard_interrupt=False,
)
_COMMANDS: tuple[Callable[..., int], ...] = (
    example,
    solve,
    evaluate,
    simulate,
    exact,
    validate,
    front,
    backtest,
    roads,
    reproduce,
)
for _order, _command in enumerate(_COMMANDS):
    app.command(_command, sort_key=_order)


def _with_cases(typed: list[str]) -> list[str]:
    """The arguments, with the flags that a case file adds."""
    if not any(word.lower().endswith(".toml") for word in typed):
        return typed
    command, bound, _ = app.parse_args(typed, print_error=False, exit_on_error=False)
    instances = [each for each in bound.args if isinstance(each, str)]
    if command not in _COMMANDS or not instances:
        return typed
    known = {name for each in app[typed[0]].assemble_argument_collection() for name in each.names}
    return [typed[0], *flags_from_cases(typed[0], instances, known, typed), *typed[1:]]


def run(arguments: Sequence[str] | None) -> int:
    try:
        arguments = _with_cases(list(sys.argv[1:] if arguments is None else arguments))
        return int(app(arguments, print_error=False, exit_on_error=False) or Status.DONE)
    except CycloptsError as error:
        raise InputError(" ".join(str(error).split())) from None

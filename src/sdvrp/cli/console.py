"""What a command shows: results on standard output, and all else on standard error."""

import io
import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from sdvrp.support.errors import SdvrpWarning

if TYPE_CHECKING:
    from rich.console import RenderableType

    from sdvrp.model.result import Progress

_WIDTH_OF_A_FILE = 120


class Status(IntEnum):
    DONE = 0
    NO_PLAN = 1
    """No feasible plan, or a plan that breaks a rule."""
    BAD_INPUT = 2
    INTERRUPTED = 130


def say(message: str) -> None:
    """One line on standard error, whatever a file has put into the message."""
    print("".join(c if c.isprintable() else " " for c in message), file=sys.stderr, flush=True)


def show(*views: "RenderableType") -> None:
    from rich.console import Console

    console = Console(width=None if sys.stdout.isatty() else _WIDTH_OF_A_FILE)
    with console.capture() as captured:
        console.print(*views)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def show_json(document: dict[str, Any]) -> None:
    from sdvrp.formats.plans.json_writer import to_json

    sys.stdout.write(to_json(document))


@contextmanager
def plain_messages() -> Iterator[None]:
    """Show each warning and note once, and survive a terminal that lacks a character."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    shown: set[str] = set()

    def say_once(line: str) -> None:
        if line not in shown:
            shown.add(line)
            say(line)

    class Notes(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            say_once(f"note: {record.getMessage()}")

    logger, notes = logging.getLogger("sdvrp"), Notes()
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addHandler(notes)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", SdvrpWarning)
            warnings.showwarning = lambda message, *_, **__: say_once(f"warning: {message}")
            yield
    finally:
        logger.removeHandler(notes)
        logger.setLevel(level)


@contextmanager
def working() -> Iterator["Progress | None"]:
    """Around a long job: says when kernels compile, and gives a progress bar on a terminal."""
    from sdvrp.support.compiled import announcing_compilation

    with announcing_compilation(lambda: say("Compiling. Later runs start at once.")):
        if sys.stderr.isatty():
            with _progress_bar() as progress:
                yield progress
        else:
            yield None


@contextmanager
def _progress_bar() -> Iterator["Progress"]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    bar = Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=5)
    task = bar.add_task("", total=None)

    def update(done: float | None, note: str) -> None:
        bar.tasks[0].total = None if done is None else 1
        bar.update(task, completed=done or 0, description=note)

    with bar:
        yield update

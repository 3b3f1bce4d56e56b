"""The `sdvrp` command: arguments in, calls out.

It may import every layer, but does so within each command, so that `--help` starts at once.
"""

import gc
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from sdvrp.cli.console import Status, plain_messages, say
from sdvrp.support.errors import InputError, SdvrpError


def launch() -> NoReturn:
    """The command as a process of its own."""
    # Importing numba makes many objects that live to the end. Sweeping them, then and at exit,
    # would be a quarter of the time of a short run.
    gc.set_threshold(100_000)
    status = main()
    gc.freeze()
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    try:
        from sdvrp.cli.app import run

        with plain_messages():
            status = run(arguments)
        sys.stdout.flush()
        return status
    except SdvrpError as error:
        say(f"error: {error}")
        return Status.BAD_INPUT if isinstance(error, InputError) else Status.NO_PLAN
    except MemoryError:
        say("error: out of memory")
        return Status.NO_PLAN
    except KeyboardInterrupt:
        say("interrupted")
        return Status.INTERRUPTED
    except BrokenPipeError:  # a reader such as `head` has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.DONE

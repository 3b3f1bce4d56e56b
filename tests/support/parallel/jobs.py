"""Runs for the tests. Workers import them, so they live in a module of their own."""

import os
import signal

from sdvrp.support.errors import InputError
from sdvrp.support.interrupts import deferred_interrupt


def nothing():
    return None


def square_with_process(number):
    return number**2, os.getpid()


def refuse():
    raise InputError("this run refuses")


def die():
    os._exit(1)


def until_stopped(marker):
    """Like a solver: it works until asked to stop, and then returns what it has."""
    with deferred_interrupt() as stop:
        marker.touch()
        return "stopped" if stop.wait(60) else "never stopped"


def ctrl_c_when(condition):
    """A progress callback that presses Ctrl-C once."""
    pressed = []

    def progress(*_):
        if not pressed and condition():
            pressed.append(True)
            signal.raise_signal(signal.SIGINT)

    return progress


def run_all(workers, runs, warm_up=nothing, progress=None):
    outcomes = {}
    interrupted = workers.run(
        runs, warm_up=warm_up, finished=outcomes.__setitem__, progress=progress
    )
    return [outcomes[index] for index in sorted(outcomes)], interrupted

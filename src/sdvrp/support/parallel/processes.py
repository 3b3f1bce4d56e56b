"""Workers that are processes on this machine."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import wait
from typing import Any

from sdvrp.support.errors import InputError, SdvrpError
from sdvrp.support.interrupts import stopping_on
from sdvrp.support.parallel.crew import Crew, Run

_MOST_PROCESSES_ON_WINDOWS = 61

_halted = threading.Event()  # each worker process has its own


@contextmanager
def processes(count: int) -> Iterator[Crew]:
    """A pool of new processes. They are spawned, which is safe on every system."""
    if sys.platform == "win32":
        count = min(count, _MOST_PROCESSES_ON_WINDOWS)
    context = multiprocessing.get_context("spawn")
    listener, halter = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(count, context, _start_worker, (listener,))

    def submit(run: Run[Any]) -> Future[Any]:
        pickled = _pickled(run)
        with _ctrl_c_held_back():
            return pool.submit(_work, pickled)

    try:
        yield Crew(submit, halt=lambda _: halter.close())
    except BrokenExecutor:
        raise SdvrpError(
            "a worker process died: it ran out of memory or was killed, "
            "or a script starts workers outside `if __name__ == '__main__':`"
        ) from None
    finally:
        halter.close()
        pool.shutdown(cancel_futures=True)
        listener.close()


def _pickled(run: Run[Any]) -> bytes:
    try:
        return pickle.dumps(run)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise _not_importable(error) from None


def _not_importable(error: Exception) -> InputError:
    return InputError(f"workers need functions defined at the top level of a file: {error}")


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A process started within does not hear Ctrl-C, even while Python is still loading."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(listener: Any) -> None:
    # A terminal sends Ctrl-C to every process. The parent alone answers it, by closing the pipe.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_follow_parent, args=(listener,), daemon=True).start()


def _follow_parent(listener: Any) -> None:
    wait([listener])
    _halted.set()
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)  # the parent was killed, and nothing else would end this process


def _work(pickled: bytes) -> Any:
    if _halted.is_set():
        return None
    try:
        run = pickle.loads(pickled)
    except (AttributeError, ImportError) as error:  # defined in a notebook, for one
        raise _not_importable(error) from None
    with stopping_on(_halted):
        return run()

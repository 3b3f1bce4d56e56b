"""Workers on a Dask cluster. The scheduler gives a lost worker's runs to the others."""

import logging
import threading
import uuid
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from sdvrp.errors import InputError, SdvrpError, SdvrpWarning
from sdvrp.interrupts import stopping_on
from sdvrp.parallel.crew import Crew, Run, cancel

try:
    import distributed
except ImportError:
    raise InputError("a scheduler needs Dask: pip install 'sdvrp[cluster]'") from None

_CONNECT_SECONDS = 10
_LISTEN_SECONDS = 0.25


@contextmanager
def cluster(address: str) -> Iterator[Crew]:
    """The cluster of the scheduler at `address`."""
    # Dask would log a traceback for each fault that becomes one line here.
    with distributed.utils.silence_logging_cmgr(logging.CRITICAL), _connect(address) as client:
        if not client.nthreads():
            message = f"the scheduler at {address} has no workers yet; waiting for one"
            warnings.warn(message, SdvrpWarning, stacklevel=1)
        executor = client.get_executor(pure=False)
        halted = distributed.Event(f"sdvrp-halt-{uuid.uuid4().hex}", client)

        def halt(unfinished: Iterable[Future[Any]]) -> None:
            if client.status == "running" and client.nthreads():
                halted.set()
            else:
                cancel(unfinished)

        try:
            yield Crew(partial(executor.submit, _work, halt_name=halted.name), halt)
        except distributed.KilledWorker:
            raise SdvrpError(f"one run lost several workers of {address}: see their logs") from None
        except (CancelledError, distributed.comm.CommClosedError):
            raise SdvrpError(f"the connection to the scheduler at {address} was lost") from None


def _connect(address: str) -> Any:
    if not isinstance(address, str) or not address.strip():  # Dask would start its own cluster
        raise InputError(f"scheduler must be an address such as tcp://host:8786, not {address!r}")
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None


def _work(run: Run[Any], halt_name: str) -> Any:
    halted = distributed.Event(halt_name, distributed.get_client())
    if halted.is_set():
        return None
    stop = threading.Event()

    def listen() -> None:
        with suppress(OSError, RuntimeError):  # with no scheduler, nobody waits for this run
            while not stop.wait(_LISTEN_SECONDS) and not halted.is_set():
                pass
        stop.set()

    threading.Thread(target=listen, daemon=True).start()
    try:
        with stopping_on(stop):
            return run()
    finally:
        stop.set()

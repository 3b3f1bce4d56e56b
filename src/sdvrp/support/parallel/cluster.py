"""Workers on a Dask cluster. The scheduler gives a lost worker's runs to the others."""

import logging
import threading
import uuid
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import closing, contextmanager, suppress
from typing import Any

from sdvrp.support.errors import InputError, SdvrpError, SdvrpWarning
from sdvrp.support.interrupts import stopping_on
from sdvrp.support.parallel.crew import Crew, Run, cancel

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
        try:
            with closing(_Tasks(client)) as tasks:
                yield Crew(tasks.submit, tasks.halt)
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


class _Tasks:
    """The runs of one call. Dask drops the outcome of a cancelled task, even of one under way.

    So each run signs in and then looks whether it is still wanted, while the client withdraws the
    call and then looks at who signed in. Any run that it cancels would have done nothing.

    Both signs are events, which the scheduler keeps only while they are set.
    """

    def __init__(self, client: Any) -> None:
        self._client = client
        self._wanted = distributed.Event(f"sdvrp-{uuid.uuid4().hex}", client)
        self._tasks: dict[Future[Any], tuple[Any, Any]] = {}
        self._wanted.set()

    def submit(self, run: Run[Any]) -> Future[Any]:
        begun = distributed.Event(f"{self._wanted.name}-{len(self._tasks)}", self._client)
        # An executor each, to cancel by: `Future.cancel` logs an error if the task has just ended.
        executor = self._client.get_executor(pure=False)
        future = executor.submit(_work, run, self._wanted.name, begun.name)
        self._tasks[future] = begun, executor
        return future

    def halt(self, unfinished: Iterable[Future[Any]]) -> None:
        if self._client.status != "running":
            cancel(unfinished)
            return
        self._wanted.clear()
        has_workers = self._client.nthreads()
        for begun, executor in (self._tasks[future] for future in unfinished):
            if not (has_workers and begun.is_set()):
                executor.shutdown(wait=False)

    def close(self) -> None:
        """Leave nothing on the scheduler. A run that signs in after this signs out by itself."""
        if self._client.status == "running":
            with suppress(OSError):  # the scheduler has just been lost
                self._wanted.clear()
                for begun, _ in self._tasks.values():
                    begun.clear()


def _work(run: Run[Any], call: str, name: str) -> Any:
    client = distributed.get_client()
    wanted, begun = distributed.Event(call, client), distributed.Event(name, client)
    begun.set()
    if not wanted.is_set():
        begun.clear()
        return None
    stop = threading.Event()
    threading.Thread(target=_listen, args=(wanted, stop), daemon=True).start()
    try:
        with stopping_on(stop):
            return run()
    finally:
        stop.set()


def _listen(wanted: Any, stop: threading.Event) -> None:
    # A closing client raises errors of many kinds. Without it, nobody waits for this run.
    with suppress(Exception):
        while not stop.wait(_LISTEN_SECONDS) and wanted.is_set():
            pass
    stop.set()

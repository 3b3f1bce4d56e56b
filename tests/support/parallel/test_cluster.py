"""Against a real Dask cluster on loopback, whose workers are processes."""

import os
import signal
import socket
import threading
from contextlib import nullcontext
from functools import partial

import pytest

import sdvrp
from sdvrp.support.parallel.workers import Workers
from tests.support.parallel import jobs

distributed = pytest.importorskip("distributed", reason="needs the extra `cluster`")
dask = pytest.importorskip("dask")


def local_cluster(workers):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=50,
    )


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def test_ctrl_c_reaches_the_runs_on_the_cluster(client, tmp_path):
    runs = [partial(jobs.until_stopped, tmp_path / str(index)) for index in range(5)]
    progress = jobs.ctrl_c_when(lambda: len(list(tmp_path.iterdir())) == 2)
    workers = Workers(scheduler=client.scheduler.address)
    assert jobs.run_all(workers, runs, progress=progress) == (["stopped", "stopped"], True)


def test_ctrl_c_cancels_runs_that_wait_behind_the_work_of_others(client, tmp_path):
    """Another user's task holds one worker, and takes the other as soon as it is free."""
    begun, released = tmp_path / "begun", distributed.Event(client=client)
    first, second = client.nthreads()
    hold = partial(client.submit, released.wait, 30, pure=False, priority=9)
    others = [hold(workers=[first])]

    def has_begun():
        if not begun.exists():
            return False
        others.append(hold(workers=[second]))
        while others[1].key not in client.processing()[second]:
            pass
        return True

    runs = [partial(jobs.until_stopped, begun)] * 20
    with dask.annotate(workers=[second]):
        workers = Workers(scheduler=client.scheduler.address)
        outcome = jobs.run_all(workers, runs, progress=jobs.ctrl_c_when(has_begun))
    released.set()
    assert outcome == (["stopped"], True)
    assert client.gather(others) == [True, True]  # neither had to time out


def test_a_run_whose_client_has_closed_stops_in_silence(client):
    from sdvrp.support.parallel.cluster import _listen

    with distributed.Client(client.scheduler.address, set_as_default=False) as closing:
        wanted, stop = distributed.Event(client=closing), threading.Event()
        wanted.set()
    _listen(wanted, stop)
    distributed.Event(wanted.name, client).clear()
    assert stop.is_set()


def leftovers(client):
    """What a scheduler keeps for as long as it lives, unless a client clears it."""

    def names(dask_scheduler):
        return {*dask_scheduler.extensions["events"]._events, *dask_scheduler.task_metadata}

    return client.run_on_scheduler(names)


@pytest.mark.parametrize("ending", ["finished", "ctrl-c", "error"])
def test_a_call_leaves_nothing_on_the_scheduler(client, tmp_path, ending):
    workers, before = Workers(scheduler=client.scheduler.address), leftovers(client)
    seen, marker = set(), tmp_path / "begun"

    def has_begun():
        seen.update(leftovers(client) - before)
        return marker.exists()

    runs = {
        "finished": [partial(jobs.square_with_process, 3)] * 3,
        "ctrl-c": [partial(jobs.until_stopped, marker)] * 5,
        "error": [jobs.refuse],
    }[ending]
    with pytest.raises(sdvrp.InputError) if ending == "error" else nullcontext():
        jobs.run_all(workers, runs, progress=jobs.ctrl_c_when(has_begun))
    assert seen
    assert leftovers(client) == before


def test_a_run_that_begins_after_its_call_has_ended_does_nothing_and_leaves_nothing(client):
    from sdvrp.support.parallel.cluster import _work

    before = leftovers(client)
    assert client.submit(_work, jobs.refuse, "ended", "ended-0").result() is None
    assert leftovers(client) == before


def test_an_error_comes_back_as_itself(client):
    with pytest.raises(sdvrp.InputError, match="this run refuses"):
        jobs.run_all(Workers(scheduler=client.scheduler.address), [jobs.refuse])


def test_a_worker_lost_part_way_changes_nothing(client):
    """The scheduler repeats its runs elsewhere, and a limit on iterations fixes their outcome."""
    processes, killed = client.run(os.getpid), []

    def kill_a_busy_worker(done, _):
        busy = [worker for worker, tasks in client.processing().items() if tasks]
        if done and busy and not killed:
            killed.append(busy[0])
            os.kill(processes[busy[0]], getattr(signal, "SIGKILL", signal.SIGTERM))

    def figures(**where):
        rows = sdvrp.validate("R-25", preset="paper", runs=12, exact_seconds=0.1, **where)
        return [(row.runs, row.best_cost, row.mean_cost) for row in rows]

    remote = figures(scheduler=client.scheduler.address, progress=kill_a_busy_worker)
    assert killed
    assert killed[0] not in client.nthreads()
    assert remote == figures()


def test_ctrl_c_ends_the_wait_for_a_first_worker():
    with local_cluster(0) as cluster, pytest.warns(sdvrp.SdvrpWarning, match="no workers yet"):
        workers = Workers(scheduler=cluster.scheduler_address)
        progress = jobs.ctrl_c_when(lambda: True)
        assert jobs.run_all(workers, [jobs.nothing], progress=progress) == ([], True)


def test_an_address_where_nothing_answers_is_one_clear_error(monkeypatch):
    monkeypatch.setattr("sdvrp.support.parallel.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(sdvrp.InputError, match="no Dask scheduler answers"):
            jobs.run_all(Workers(scheduler=address), [jobs.nothing])

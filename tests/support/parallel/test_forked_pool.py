"""A caller's pool forks its workers during our first call, when Ctrl-C is being deferred."""

import multiprocessing
import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pytest

from sdvrp.support.interrupts import deferred_interrupt
from sdvrp.support.parallel.workers import Workers
from tests.support.parallel import jobs

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


def is_asked_to_stop():
    with deferred_interrupt() as stop:
        return stop.is_set()


def press_ctrl_c():
    signal.raise_signal(signal.SIGINT)


def forked(count):
    return ProcessPoolExecutor(count, multiprocessing.get_context("fork"))


def interrupt(pool, folder, runs, under_way):
    """Ctrl-C as a terminal sends it, to every process."""

    def has_begun():
        if len(list(folder.iterdir())) < under_way:
            return False
        time.sleep(0.1)  # for the idle workers to finish starting
        for process in pool._processes:
            os.kill(process, signal.SIGINT)
        return True

    folder.mkdir()
    waits = [partial(jobs.until_stopped, folder / str(index)) for index in range(runs)]
    return jobs.run_all(Workers(executor=pool), waits, progress=jobs.ctrl_c_when(has_begun))


@pytest.mark.parametrize(("runs", "under_way"), [(1, 1), (6, 2)], ids=["one idle", "some queued"])
def test_each_call_starts_afresh_and_hears_its_own_ctrl_c(tmp_path, runs, under_way):
    with forked(2) as pool:
        for call in ("first", "second"):
            outcome = interrupt(pool, tmp_path / call, runs, under_way)
            assert outcome == (["stopped"] * under_way, True)
            later = jobs.run_all(Workers(executor=pool), [is_asked_to_stop] * 4)
            assert later == ([False] * 4, False)


def test_the_callers_own_tasks_are_interrupted_as_usual():
    with forked(1) as pool:
        jobs.run_all(Workers(executor=pool), [jobs.nothing])
        assert isinstance(pool.submit(press_ctrl_c).exception(), KeyboardInterrupt)


def test_a_pool_that_ctrl_c_breaks_is_an_interruption_and_no_error(tmp_path):
    """Workers that began before our call have Python's handler, which ends an idle one."""
    with forked(2) as pool:
        pool.submit(jobs.nothing).result()
        outcomes, interrupted = interrupt(pool, tmp_path / "call", runs=1, under_way=1)
    assert interrupted
    assert outcomes in ([], ["stopped"])

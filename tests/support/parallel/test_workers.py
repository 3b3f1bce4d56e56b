import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

from sdvrp.support.errors import InputError, SdvrpError
from sdvrp.support.parallel.workers import Workers
from tests.support.parallel import jobs

SQUARES = [partial(jobs.square_with_process, number) for number in range(6)]


def test_one_worker_runs_here_with_no_warm_up():
    outcomes, interrupted = jobs.run_all(Workers(), SQUARES, warm_up=jobs.refuse)
    assert outcomes == [(number**2, os.getpid()) for number in range(6)]
    assert not interrupted


def test_processes_start_after_the_warm_up_and_end_with_the_runs():
    others, children = set(multiprocessing.active_children()), []

    def warm_up():
        children.append(set(multiprocessing.active_children()))

    outcomes, _ = jobs.run_all(Workers(2), SQUARES, warm_up)
    squares, processes = zip(*outcomes, strict=True)
    assert squares == (0, 1, 4, 9, 16, 25)
    assert os.getpid() not in processes
    assert children == [others]
    assert set(multiprocessing.active_children()) == others


def test_an_executor_of_the_caller_stays_open():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        outcomes, _ = jobs.run_all(Workers(executor=executor), SQUARES)
        assert outcomes == [(n**2, executor.submit(os.getpid).result()) for n in range(6)]


@pytest.mark.parametrize("in_threads", [False, True])
def test_ctrl_c_keeps_the_runs_under_way_and_drops_the_rest(tmp_path, in_threads):
    runs = [partial(jobs.until_stopped, tmp_path / str(index)) for index in range(6)]
    progress = jobs.ctrl_c_when(lambda: len(list(tmp_path.iterdir())) == 2)
    with ThreadPoolExecutor(2) as threads:
        workers = Workers(executor=threads) if in_threads else Workers(2)
        outcomes, interrupted = jobs.run_all(workers, runs, progress=progress)
    assert interrupted
    assert outcomes == ["stopped", "stopped"]


def test_an_error_in_one_run_stops_the_others(tmp_path):
    with pytest.raises(InputError, match="this run refuses"):
        jobs.run_all(Workers(2), [partial(jobs.until_stopped, tmp_path / "begun"), jobs.refuse])


def test_a_dead_process_is_one_clear_error():
    with pytest.raises(SdvrpError, match="a worker process died"):
        jobs.run_all(Workers(2), [jobs.die])


def test_a_run_that_cannot_travel_is_refused():
    with pytest.raises(InputError, match="top level of a file"):
        jobs.run_all(Workers(2), [lambda: 1])


@pytest.mark.parametrize(
    "options",
    [
        {"count": 0},
        {"count": 1.5},
        {"executor": "threads"},
        {"scheduler": "tcp://127.0.0.1:8786", "executor": ThreadPoolExecutor(1)},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        Workers(**options)

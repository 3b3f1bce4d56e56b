import csv
import json
import re
from statistics import median

import pytest

import sdvrp
from sdvrp.cli import main
from sdvrp.study import protocol, runs
from sdvrp.study.measures import count_crossings, trimmed_mean
from sdvrp.study.protocol import Job
from sdvrp.study.reproduce import complete
from sdvrp.study.runs import Store
from sdvrp.support.parallel.workers import Workers
from tests.support.parallel import jobs

JOBS = [Job("R-25", "paper", seed, iterations=3) for seed in range(5)]


@pytest.fixture
def made(monkeypatch):
    """The jobs that are really run."""
    made = []

    def make_run(job):
        made.append(job)
        return runs.make_run(job)

    monkeypatch.setattr("sdvrp.study.reproduce.make_run", make_run)
    return made


def test_an_interrupted_study_resumes(tmp_path, made):
    progress = jobs.ctrl_c_when(lambda: len(made) == 2)
    with pytest.raises(KeyboardInterrupt, match="2 of 5 runs are saved"):
        complete(JOBS, Store(tmp_path), Workers(), progress)
    resumed = complete(JOBS, Store(tmp_path), Workers())
    assert made == JOBS
    assert [resumed[job].cost for job in JOBS] == [runs.make_run(job).cost for job in JOBS]


def test_only_an_intact_run_with_the_same_settings_and_code_is_reused(tmp_path, monkeypatch):
    store, job = Store(tmp_path), JOBS[0]
    store.save(job, runs.make_run(job))
    assert store.load(job)
    for change in ({"seed": 9}, {"iterations": 4}, {"splits": False}, {"alpha": 0.5}):
        assert store.load(job._replace(**change)) is None
    with monkeypatch.context() as another_release:
        another_release.setattr(runs, "_sources", lambda: "other")
        assert store.load(job) is None
    (file,) = (tmp_path / "runs").iterdir()
    text = file.read_text()
    for damaged in (text[:100], "[]", text.replace('"cost": ', '"cost": 1')):
        file.write_text(damaged)
        assert store.load(job) is None


def test_the_full_study_follows_the_papers_protocol():
    """4 cases × 11 weights × 7 runs; Table 1 adds 12 cells; Figure 5 has 4 cases; 16 proofs."""
    every = protocol.all_jobs(protocol.choose_protocol(False, 1, None))
    assert len(set(every)) == len(every) == 2 * 7 * (4 * 11 + 12 + 4) + 16
    assert {job.iterations for job in every if job.solver == "paper"} == {None, 5000}


def test_the_largest_and_the_smallest_run_are_dropped():
    assert trimmed_mean([100, 2, 3, 4, 5, 6, -50]) == 4


def test_crossings_are_routes_that_serve_two_clusters():
    """On RC-25's map the clusters are customers 1 to 8, 9 to 17 and 18 to 25."""
    plan = sdvrp.Plan([[1, 8], [2, 9], [10, 17], [16, 18], [19, 25], [3, 11, 20]])
    assert count_crossings(sdvrp.evaluate(sdvrp.read("RC-25"), plan), 3) == 3


def test_a_file_in_place_of_the_folder_is_refused_before_any_run(tmp_path, made):
    (tmp_path / "study").write_text("mine")
    with pytest.raises(sdvrp.InputError, match="cannot make the study's folder"):
        sdvrp.reproduce(tmp_path / "study")
    assert not made


def test_the_command_writes_every_exhibit_from_its_runs(tmp_path, monkeypatch, capsys):
    """The whole study, with very short runs. The mean of three, trimmed, is their median."""
    brief = protocol._QUICK._replace(runs=3, tuned_iterations=2, convergence_iterations=10)
    monkeypatch.setattr(protocol, "_QUICK", brief)
    monkeypatch.setattr("sdvrp.alns.plan_search.PAPER_ITERATIONS", 2)
    line = ["reproduce", "--quick", "--exact-seconds", "0.001", "--json", "--out", str(tmp_path)]
    assert main(line) == 0
    assert len(json.loads(capsys.readouterr().out)["claims"]) == 22

    links = set(re.findall(r'href="([\w.]+)"', (tmp_path / "index.html").read_text("utf-8")))
    assert len(links) == 13
    assert links == {path.name for path in tmp_path.iterdir()} - {"index.html", "runs"}
    with (tmp_path / "figure3.csv").open(encoding="utf-8-sig") as file:
        rows = {(r["case"], r["preset"], r["alpha"]): r for r in csv.DictReader(file)}
    same = [sdvrp.solve(sdvrp.read("C2-25"), alpha=0.3, iterations=2, seed=s) for s in (1, 2, 3)]
    assert len(rows) == 2 * 2 * 11
    assert float(rows["C2-25", "tuned", "0.3"]["cost"]) == median(run.cost for run in same)

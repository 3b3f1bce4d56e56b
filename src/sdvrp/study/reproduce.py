"""`reproduce`: the paper's study, from its runs to its page."""

from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from pathlib import Path

from sdvrp.formats.files import PathLike
from sdvrp.model.result import Progress
from sdvrp.solving.warm_up import compile_search_and_mip
from sdvrp.study.claims import judge
from sdvrp.study.findings import Study
from sdvrp.study.measures import measure
from sdvrp.study.page import require_study_writable, write_study
from sdvrp.study.protocol import Job, all_jobs, choose_protocol
from sdvrp.study.runs import Record, Store, make_run
from sdvrp.support.parallel.workers import Workers


def reproduce(
    out: PathLike,
    *,
    quick: bool = False,
    seed: int = 1,
    exact_seconds: float | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Study:
    """Run the paper's study, and write its pictures, tables and `index.html` into a folder.

    Each finished run is saved there. Ctrl-C raises KeyboardInterrupt, and the same call resumes.

    Args:
        quick: Shorter runs of `tuned` and of the MIP, for a study of about a minute.
        seed: The first of the seven consecutive seeds.
        exact_seconds: The MIP's budget for each case: by default 60, or 2 if `quick`.
        workers: How many processes share the runs. `scheduler` and `executor` are as in `solve`.
    """
    where = Workers(workers, scheduler, executor)
    protocol = choose_protocol(quick, seed, exact_seconds)
    store = Store(Path(out))
    require_study_writable(Path(out))
    records = complete(all_jobs(protocol), store, where, progress)
    if progress:
        progress(None, "drawing the figures")
    measured = measure(protocol, records)
    study = replace(measured, claims=judge(measured))
    write_study(study, Path(out))
    return study


def complete(
    jobs: list[Job], store: Store, workers: Workers, progress: Progress | None = None
) -> dict[Job, Record]:
    """Every job's record: from the store, or else made now and saved."""
    records = {job: record for job in jobs if (record := store.load(job))}
    missing = [job for job in jobs if job not in records]

    def keep(index: int, record: Record) -> None:
        store.save(missing[index], record)
        records[missing[index]] = record

    runs = [partial(make_run, job) for job in missing]
    if workers.run(runs, warm_up=compile_search_and_mip, finished=keep, progress=progress):
        raise KeyboardInterrupt(f"{len(records)} of {len(jobs)} runs are saved")
    return records

"""Runs drawing jobs on the cores that this program may use. One that fails stops no other."""

from __future__ import annotations

import multiprocessing
import os
import signal
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .errors import PlotError

MOST_WORKERS = 8
LAUNCHERS = {"mpirun", "mpiexec", "orterun", "orted", "prterun", "prted", "hydra_pmi_proxy"}


@dataclass(frozen=True)
class Job:
    """`write(target)` must be picklable: a function of a module, or a partial of one."""

    target: Path
    write: Callable[[Path], None]
    slow: bool = False


@dataclass(frozen=True)
class Outcome:
    error: PlotError | None = None
    lacks_glyphs: bool = False


def _launcher() -> int | None:
    """The MPI launcher that this process descends from, if any."""
    pid = os.getppid()
    while pid > 1:
        name, _, rest = Path(f"/proc/{pid}/stat").read_text(errors="replace").rpartition(")")
        if name.partition("(")[2].partition(".")[0] in LAUNCHERS:
            return pid
        pid = int(rest.split()[1])
    return None


def _claim_cores() -> int:
    """mpirun binds a rank, and so its children, to one core. The other ranks have ended by now,
    so take the launcher's own cores, which are all within the user's allocation."""
    if not hasattr(os, "sched_getaffinity"):
        return os.cpu_count() or 1
    with suppress(OSError):
        if launcher := _launcher():
            os.sched_setaffinity(0, os.sched_getaffinity(launcher) | os.sched_getaffinity(0))
    return len(os.sched_getaffinity(0))


def _attempt(job: Job) -> Outcome:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            job.write(job.target)
        except PlotError as error:
            return Outcome(error)
        except Exception as error:
            return Outcome(PlotError(f"cannot draw {job.target}: {type(error).__name__}: {error}"))
    return Outcome(lacks_glyphs=any("Glyph" in str(warning.message) for warning in caught))


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def run_jobs(jobs: Sequence[Job]) -> Iterator[tuple[Job, Outcome]]:
    """In the order given, though the slow ones start first so that the cores finish together."""
    workers = min(_claim_cores(), len(jobs), MOST_WORKERS)
    if workers <= 1:
        yield from ((job, _attempt(job)) for job in jobs)
        return
    # Forked workers have matplotlib loaded already. No NetCDF file is open at this point.
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(workers, context, _leave_interrupts_to_parent)
    try:
        order = sorted(range(len(jobs)), key=lambda index: not jobs[index].slow)
        futures = {index: pool.submit(_attempt, jobs[index]) for index in order}
        for index, job in enumerate(jobs):
            try:
                yield job, futures[index].result()
            except BrokenProcessPool:
                reason = "a drawing process was killed (is memory short?)"
                yield job, Outcome(PlotError(f"cannot draw {job.target}: {reason}"))
    finally:
        pool.shutdown(cancel_futures=True)

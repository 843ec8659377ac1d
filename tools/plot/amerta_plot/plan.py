"""Turns each input into the jobs that draw its figures."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import channel_figures, run_figures, study_figures
from .animation import animate
from .console import Console
from .errors import BadInputError, PlotError
from .files import stem
from .result import Result
from .sheet import Sheet
from .style import label
from .tables import Kind, kind_of
from .workers import Job, run_jobs

NETCDF_SIGNATURES = (b"CDF", b"\x89HDF")
RUN_FIGURES = (run_figures.time_evolution, run_figures.physical, run_figures.numerical)


@dataclass(frozen=True)
class Request:
    output_dir: Path | None
    format: str
    diagnostics: bool = True
    animation: bool = True

    def folder(self, source: Path) -> Path:
        return self.output_dir or source.parent

    def target(self, source: Path, suffix: str) -> Path:
        return self.folder(source) / f"{stem(source)}{suffix}.{self.format}"


def identify(path: Path) -> Kind | None:
    """The kind of a table, or None for a NetCDF file."""
    try:
        with path.open("rb") as file:
            if file.read(4).startswith(NETCDF_SIGNATURES):
                return None
        kind = kind_of(path)
    except OSError as error:
        raise BadInputError(f"cannot read {path}: {error.strerror}") from error
    if kind is None:
        raise BadInputError(
            f"{path} is neither a NetCDF file nor a table of gauges, convergence or scaling"
        )
    return kind


def _save_of_run(figure: Callable[[Result], Sheet], source: Path, target: Path) -> None:
    with Result(source) as run:
        figure(run).save(target)


def _save_animation(source: Path, target: Path) -> None:
    with Result(source) as run:
        animate(run, target)


def _save_of_table(figure: Callable[[Path], Sheet], source: Path, target: Path) -> None:
    figure(source).save(target)


def _gauge_job(table: Path, run: Result | None, request: Request) -> Job:
    figure = partial(
        channel_figures.gauges,
        title=run.title if run else stem(table),
        flow=run_figures.flow_label(run) if run else label("discharge", "m2 s-1 or m3 s-1"),
    )
    return Job(request.target(table, ""), partial(_save_of_table, figure, table))


def gauge_table(run: Result) -> Path | None:
    """One that an earlier run of that name left behind does not count."""
    table = run.path.with_name(f"{stem(run.path)}_gauges.csv")
    return table if run.text("gauges") and table.is_file() else None


def channel_jobs(run: Result, request: Request) -> dict[str, Job]:
    """By what they show."""
    jobs = {}
    if run.has("z") and run.has("eta"):
        write = partial(_save_of_run, channel_figures.profile, run.path)
        jobs["Long profile"] = Job(request.target(run.path, "_profile"), write)
    if table := gauge_table(run):
        jobs["Gauges"] = _gauge_job(table, run, request)
    return jobs


def run_file_jobs(run: Result, request: Request) -> list[Job]:
    jobs = []
    if request.diagnostics:
        for figure in RUN_FIGURES:
            target = request.target(run.path, f"_{figure.__name__}")
            jobs.append(Job(target, partial(_save_of_run, figure, run.path)))
        jobs += channel_jobs(run, request).values()
    if request.animation:
        target = request.folder(run.path) / f"{stem(run.path)}.gif"
        jobs.append(Job(target, partial(_save_animation, run.path), slow=True))
    return jobs


def table_job(path: Path, kind: Kind, request: Request) -> Job:
    if kind is Kind.GAUGES:
        try:
            with Result(path.with_name(f"{stem(path).removesuffix('_gauges')}.nc")) as run:
                return _gauge_job(path, run, request)
        except PlotError:  # the run would only have given the title and a unit
            return _gauge_job(path, None, request)
    figure = study_figures.convergence if kind is Kind.CONVERGENCE else study_figures.scaling
    return Job(request.target(path, ""), partial(_save_of_table, figure, path))


class Agenda:
    """The jobs to do, of which no two write the same file."""

    def __init__(self) -> None:
        self.jobs: list[Job] = []
        self._sources: dict[Path, Path] = {}

    def add(self, source: Path, jobs: list[Job]) -> None:
        for job in jobs:
            if other := self._sources.get(job.target.resolve()):
                raise BadInputError(
                    f"{other} and {source} would both write {job.target}, so the second is left "
                    "out; rename it, or draw it into another folder"
                )
        self._sources.update({job.target.resolve(): source for job in jobs})
        self.jobs += jobs


def carry_out(jobs: Iterable[Job], console: Console, scratch: Path) -> set[Path]:
    """Returns the files that were written, and names those that are not in `scratch`."""
    written = set()
    for job, outcome in run_jobs(list(jobs)):
        if outcome.error:
            console.fail(outcome.error)
            continue
        written.add(job.target)
        if scratch not in job.target.parents:
            console.say(f"wrote {job.target}")
        if outcome.lacks_glyphs:
            console.warn("some characters of a name are drawn as boxes; install Noto Sans CJK")
    return written

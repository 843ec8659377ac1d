"""Turns each input into the jobs that draw its figures."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import (
    channel_figures,
    dam_figures,
    ensemble_figures,
    hydrographs,
    run_figures,
    section_figures,
    sweep_figures,
)
from .animation import animate
from .console import Console
from .ensemble import Ensemble
from .errors import BadInputError
from .files import stem
from .gauges import gauge_table
from .observations import points_table
from .result import Result
from .sheet import Sheet
from .tables import Kind, kind_of
from .workers import Job, run_jobs

NETCDF_SIGNATURES = (b"CDF", b"\x89HDF")
RUN_FIGURES = (run_figures.time_evolution, run_figures.physical, run_figures.numerical)
TABLE_FIGURES = {
    Kind.GAUGES: hydrographs.gauges_of_table,
    Kind.CONVERGENCE: sweep_figures.convergence,
    Kind.SCALING: sweep_figures.scaling,
}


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


def _run_job(figure: Callable[[Result], Sheet], run: Result, request: Request) -> Job:
    target = request.target(run.path, f"_{figure.__name__}")
    return Job(target, partial(_save_of_run, figure, run.path))


def channel_jobs(run: Result, request: Request) -> dict[str, Job]:
    """The figures of a flood study that apply to the run, by the ends of their names."""
    figures = (
        (channel_figures.profile, run.is_channel),
        (hydrographs.gauges, gauge_table(run) is not None),
        (hydrographs.observed, points_table(run) is not None),
        (section_figures.sections, run.has("section_x")),
        (dam_figures.reservoir, run.has("reservoir_level")),
    )
    return {figure.__name__: _run_job(figure, run, request) for figure, wanted in figures if wanted}


def run_file_jobs(run: Result, request: Request) -> list[Job]:
    jobs = []
    if request.diagnostics:
        jobs += [_run_job(figure, run, request) for figure in RUN_FIGURES]
        jobs += channel_jobs(run, request).values()
    if request.animation:
        target = request.folder(run.path) / f"{stem(run.path)}.gif"
        jobs.append(Job(target, partial(_save_animation, run.path), slow=True))
    return jobs


def _save_of_ensemble(figure: Callable[[Ensemble], Sheet], source: Path, target: Path) -> None:
    with Ensemble(source) as ensemble:
        figure(ensemble).save(target)


def ensemble_jobs(path: Path, request: Request) -> dict[str, Job]:
    """By the ends of their names."""
    with Ensemble(path) as ensemble:
        figures = ensemble_figures.figures_of(ensemble) if request.diagnostics else []
    return {
        figure.__name__: Job(
            request.target(path, f"_{figure.__name__}"), partial(_save_of_ensemble, figure, path)
        )
        for figure in figures
    }


def table_job(path: Path, kind: Kind, request: Request) -> Job:
    return Job(request.target(path, ""), partial(_save_of_table, TABLE_FIGURES[kind], path))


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


def pictures_of(jobs: dict[str, Job], written: set[Path]) -> dict[str, Path | None]:
    """None for a figure that could not be drawn."""
    return {name: job.target if job.target in written else None for name, job in jobs.items()}

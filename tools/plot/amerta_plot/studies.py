"""Decides which study page the inputs of --report make, and which figures it needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from . import case, comparison_figures, flood, flood_map
from .analysis import Analysis
from .console import Console
from .ensemble import Ensemble, is_ensemble
from .errors import BadInputError, PlotError
from .files import stem
from .flood import Flood
from .plan import Request, carry_out, channel_jobs, ensemble_jobs, pictures_of, table_job
from .report import Named
from .result import Result
from .study import Study
from .study_grid import find_sweep
from .study_page import write_study
from .tables import Kind
from .workers import Job


def _read_ensemble(path: Path) -> Study:
    with Ensemble(path) as ensemble:
        if len(ensemble.with_results) == 0:
            raise BadInputError(f"{path}: no member has results, so there is nothing to report")
        if not ensemble.has("eta_max"):
            raise BadInputError(f"{path} is not of a channel, so it has no flood study")
        if not ensemble.scenarios:
            return Study(ensemble.title, [flood.of_bands(ensemble)], ensemble=path)
        floods, failed = flood.of_scenarios(ensemble)
        return Study(ensemble.title, floods, ensemble=path, failed=failed)


def _are_bands_of(run: Flood, other: Flood) -> bool:
    differences = case.differences(run.file.identity, other.file.identity)
    return other.members is not None and not differences and other.has_thresholds_of(run)


def _bands_beside(run: Flood) -> Flood | None:
    """Unless they are left from another version of the case."""
    path = run.file.path.with_name(f"{stem(run.file.path)}_ensemble.nc")
    try:
        found = _read_ensemble(path).floods[0] if path.is_file() and is_ensemble(path) else None
    except PlotError:
        return None
    return found if found and _are_bands_of(run, found) else None


def _distinct(floods: Sequence[Flood]) -> list[Flood]:
    """Each result once, and none that another already shows as its own without the failure. Only
    an ensemble can share its name with a run."""
    seen = {own.baseline.file.path.resolve() for own in floods if own.baseline}
    kept: dict[str, Flood] = {}
    for own in floods:
        path = own.file.path.resolve()
        if path not in seen or not own.keys:
            seen.add(path)
            name = own.name
            while name in kept:
                name += f" ({own.file.path.name})"
            kept[name] = replace(own, name=name)
    return list(kept.values())


def _gather(runs: Sequence[Flood], ensembles: Sequence[Study]) -> Study:
    floods = _distinct([*(own for study in ensembles for own in study.floods), *runs])
    failed = [name for study in ensembles for name in study.failed]
    plain = [own for own in floods if not own.members]
    if len(plain) == 1 and not failed and plain[0].volumes:
        others = [own for own in floods if own.members]
        run = plain[0]
        bands = others[0] if others else _bands_beside(run)
        if len(others) <= 1 and (bands is None or _are_bands_of(run, bands)):
            return Study(run.name, [run], bands, bands.file.path if bands else None)
    if len(ensembles) == 1 and len(floods) == len(ensembles[0].floods):
        return ensembles[0]
    return Study(f"{len(floods)} scenarios", floods, failed=failed)


def _jobs(study: Study, request: Request) -> dict[str, Job]:
    """By the names under which the page asks for their pictures."""
    jobs: dict[str, Job] = {}
    first = study.floods[0]
    runs = [own for own in study.floods if own.volumes]
    if study.ensemble:
        of_ensemble = ensemble_jobs(study.ensemble, request)
        jobs |= {f"ensemble_{name}": job for name, job in of_ensemble.items()}
        jobs.pop("ensemble_sensitivity", None)  # a table tells it, place by place

    def add(name: str, draw: partial[None]) -> None:
        jobs[name] = Job(request.target(first.file.path, f"_{name}"), draw)

    if runs and not study.compares:
        with Result(first.file.path) as run:
            jobs |= channel_jobs(run, request)
        if (sweep := study.sweeps.get(first.name)) and sweep.table:
            jobs["convergence"] = table_job(sweep.table, Kind.CONVERGENCE, request)
    if runs and (not study.compares or not study.ensemble):
        curves = comparison_figures.curves_of(runs)
        if any(own.places for own in runs):
            jobs.pop("gauges", None)
            add("levels", partial(comparison_figures.save_levels, study.title, curves))
        if study.compares:
            add("envelopes", partial(comparison_figures.save_envelopes, study.title, curves))
    if layers := flood_map.layers_of(study.floods, study.bands):
        add("map", partial(flood_map.save, study.title, layers))
    return jobs


def study_page(
    runs: Named,
    ensembles: Sequence[Path],
    sweeps: Sequence[Path],
    request: Request,
    scratch: Path,
    console: Console,
) -> None:
    """Writes one page of all the channels among the runs, and of the ensembles. `sweeps` are
    convergence tables, which the study of a run of the same name includes."""
    floods, analyses = [], dict[Path, Analysis]()
    for name, analysis in runs:
        with console.carrying_on():
            with Result(analysis.path) as run:
                is_channel = run.is_channel
            if is_channel:
                floods.append(flood.of_run(analysis.path, name))
                analyses[analysis.path] = analysis
    read: dict[Path, Study] = {}
    for path in ensembles:
        with console.carrying_on():
            read[path] = _read_ensemble(path)
    if not floods and not read:
        return
    study = _gather(floods, list(read.values()))
    own_runs = [own for own in study.floods if own.volumes]
    study = replace(
        study,
        sweeps={own.name: find_sweep(own.file, sweeps) for own in own_runs},
        analyses={own.name: analyses[p] for own in own_runs if (p := own.file.path) in analyses},
    )
    jobs = _jobs(study, Request(scratch / "study", "png"))
    written = carry_out(jobs.values(), console, scratch)

    inputs = [*analyses, *read]
    alone = len(inputs) == 1 or not study.compares
    named = study.floods[0].file.path if alone and analyses else inputs[0]
    target = request.folder(named) / (f"{stem(named)}_study.html" if alone else "study.html")
    write_study(target, replace(study, pictures=pictures_of(jobs, written)))
    console.say(f"wrote {target}")

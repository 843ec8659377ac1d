"""The numerical audit: gets the analyses, and plans their figures and their page."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from . import analysis
from .audit_figures import FIGURES, Subject
from .console import Console
from .files import stem
from .plan import Request, carry_out, pictures_of
from .report import Named, write_report
from .result import Result
from .workers import Job


def _load(paths: Sequence[Path], request: Request, scratch: Path, console: Console) -> Named:
    """Each run's analysis under a name that tells it from the others."""
    places = [analysis.companion(path, request.folder(path)).resolve() for path in paths]
    found = []
    for index, (path, place) in enumerate(zip(paths, places)):
        # Namesakes would overwrite each other's analysis in a common folder, so keep neither.
        folder = request.folder(path) if places.count(place) == 1 else scratch / f"analysis{index}"
        with console.carrying_on():
            with Result(path) as run:
                title = run.title
            found.append((title, analysis.load(path, folder)))
    titles = Counter(title for title, _ in found)
    common = os.path.commonpath([path.absolute().parent for path in paths] or [Path("/")])
    return [
        (title if titles[title] == 1 else f"{title} ({os.path.relpath(own.path, common)})", own)
        for title, own in found
    ]


def _save_figure(diagnostic: str, runs: Named, target: Path) -> None:
    with ExitStack() as files:
        subjects = [
            Subject(index, name, files.enter_context(Result(own.path)), own)
            for index, (name, own) in enumerate(runs)
            if not own.diagnostics[diagnostic].skipped
        ]
        FIGURES[diagnostic](subjects).save(target)


def _figure_jobs(runs: Named, prefix: Path, kind: str) -> dict[str, Job]:
    """For the diagnostics that apply to at least one run."""
    return {
        diagnostic: Job(
            prefix.with_name(f"{prefix.name}_{diagnostic}.{kind}"),
            partial(_save_figure, diagnostic, runs),
            slow=diagnostic == "spacetime",
        )
        for diagnostic in FIGURES
        if not all(own.diagnostics[diagnostic].skipped for _, own in runs)
    }


def _tell_skipped(runs: Named, console: Console) -> None:
    for _, own in runs:
        for name, diagnostic in own.diagnostics.items():
            if diagnostic.skipped:
                console.say(f"{own.path}: {name} skipped: {diagnostic.skipped}")


def audit(
    paths: Sequence[Path],
    request: Request,
    figures: bool,
    report: bool,
    scratch: Path,
    console: Console,
) -> Named:
    """Returns the runs that could be analysed."""
    runs = _load(paths, request, scratch, console)
    if not runs:
        return runs
    if figures:
        _tell_skipped(runs, console)
    first = runs[0][1].path
    prefix = request.folder(first) / (f"{stem(first)}_audit" if len(paths) == 1 else "audit")
    jobs = _figure_jobs(runs, prefix, request.format) if figures else {}
    if not report:
        carry_out(jobs.values(), console, scratch)
        return runs

    reusable = figures and request.format == "png"
    pictures = jobs if reusable else _figure_jobs(runs, scratch / "audit", "png")
    every_job = [*jobs.values(), *([] if reusable else pictures.values())]
    written = carry_out(every_job, console, scratch)
    target = prefix.with_name(f"{prefix.name}.html")
    write_report(target, runs, pictures_of(pictures, written))
    console.say(f"wrote {target}")
    return runs

"""NAME_audit.html: the verdicts, figures and tables of the numerical audit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from . import markup
from .analysis import Analysis
from .markup import Column, Html, joined, tag
from .style import typeset

Named = Sequence[tuple[str, Analysis]]

LEAST_ABBREVIATED = 1e11  # smaller whole numbers are shown with every digit
CAPTIONS = {
    "spacetime": "The depth at every place, in the stored records.",
    "final_error": "The computed depth beside the exact one.",
    "similarity": "The depth at successive times, which falls on one curve if it is self-similar.",
    "norms": "The difference from the exact solution, over time.",
    "conservation": "The balances of volume and energy, the Froude number, and the total "
    "variation (TV) of the discharge along the channel.",
    "phase": "The state of each cell, beside the wave curves of the exact solution.",
}


def _number(value: float | None) -> str:
    if value is None:
        return markup.NO_VALUE
    whole = float(value).is_integer() and abs(value) < LEAST_ABBREVIATED
    return f"{value:.0f}" if whole else f"{value:.6g}"


def _verdicts(runs: Named) -> list[Html]:
    parts = [tag("h2", "Findings")]
    for name, analysis in runs:
        findings = [(False, analysis.remark)] * bool(analysis.remark) + analysis.verdicts
        items = (tag("li", text, kind="holds" if holds else "fails") for holds, text in findings)
        parts += [tag("h3", name), tag("code", analysis.path.name), tag("ul", *items)]
    return parts


def _table(runs: Named, diagnostic: str) -> Html:
    every = zip(*(analysis.diagnostics[diagnostic].metrics for _, analysis in runs))
    rows = [metrics for metrics in every if any(metric.value is not None for metric in metrics)]
    meanings = [joined([row[0].meaning, tag("code", row[0].name)], " ") for row in rows]
    units = [" or ".join(sorted({typeset(metric.unit) for metric in row} - {"1"})) for row in rows]
    values = (
        Column(name, [_number(row[index].value) for row in rows])
        for index, (name, _) in enumerate(runs)
    )
    return markup.table(
        Column("quantity", meanings, kind=""), Column("unit", units, kind="unit"), *values
    )


def _skipped(runs: Named) -> list[Html]:
    """A line for each run, which names all the diagnostics that do not apply to it."""
    lines = []
    for name, analysis in runs:
        titles = [
            f"{diagnostic.title.lower()} ({diagnostic.skipped})"
            for diagnostic in analysis.diagnostics.values()
            if diagnostic.skipped
        ]
        whose = f" to {name}" * (len(runs) > 1)
        lines += [markup.aside(f"Not applicable{whose}: {', '.join(titles)}.")] * bool(titles)
    return lines


def _audit(runs: Named, pictures: Mapping[str, Path | None]) -> list[Html]:
    parts = []
    for diagnostic, picture in pictures.items():
        parts.append(tag("h2", runs[0][1].diagnostics[diagnostic].title))
        parts += [markup.figure(picture, CAPTIONS[diagnostic]), _table(runs, diagnostic)]
    return parts


def write_report(path: Path, runs: Named, pictures: Mapping[str, Path | None]) -> None:
    """`pictures` has a PNG file for each diagnostic that applies, or None if drawing it failed."""
    title = f"Audit of {runs[0][0] if len(runs) == 1 else f'{len(runs)} runs'}"
    origin = markup.aside(f"Analysed by amerta-mpi {runs[0][1].version}.")
    parts = [tag("h1", title), origin, *_verdicts(runs), *_audit(runs, pictures), *_skipped(runs)]
    markup.write_page(path, title, parts)

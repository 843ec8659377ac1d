"""One HTML file with an audit's verdicts, figures and tables, which needs nothing beside it."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from .analysis import Analysis
from .files import replacing
from .style import typeset

Named = Sequence[tuple[str, Analysis]]

LEAST_ABBREVIATED = 1e11  # smaller whole numbers are shown with every digit
STYLESHEET = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff;
       max-width: 60em; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
h2 { border-bottom: 1px solid #ccc; margin-top: 2em; }
h3 { margin-bottom: 0; }
img { display: block; width: 100%; max-width: 52em; margin: 1em auto; }
div { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: 90%; }
th, td { padding: 0.25em 0.6em; border-bottom: 1px solid #e4e4e4; text-align: left; }
th { vertical-align: bottom; }
th:first-child { width: 38%; }
code, .aside { color: #666; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number, .unit { white-space: nowrap; }
.fails { color: #a83c00; font-weight: bold; }
@media print { img, tr { break-inside: avoid; } }
"""


def _number(value: float | None) -> str:
    if value is None:
        return "–"
    whole = float(value).is_integer() and abs(value) < LEAST_ABBREVIATED
    return f"{value:.0f}" if whole else f"{value:.6g}"


def _verdicts(runs: Named) -> list[str]:
    parts = ["<h2>Findings</h2>"]
    for name, analysis in runs:
        parts += [f"<h3>{escape(name)}</h3>", f"<code>{escape(analysis.path.name)}</code>", "<ul>"]
        findings = [(False, analysis.remark)] * bool(analysis.remark) + analysis.verdicts
        for holds, text in findings:
            parts.append(f'<li class="{"holds" if holds else "fails"}">{escape(text)}</li>')
        parts.append("</ul>")
    return parts


def _table(runs: Named, diagnostic: str) -> list[str]:
    names = "".join(f'<th class="number">{escape(name)}</th>' for name, _ in runs)
    rows = []
    for metrics in zip(*(analysis.diagnostics[diagnostic].metrics for _, analysis in runs)):
        if any(metric.value is not None for metric in metrics):
            unit = " or ".join(sorted({typeset(m.unit) for m in metrics} - {"1"}))
            values = "".join(f'<td class="number">{_number(m.value)}</td>' for m in metrics)
            rows.append(
                f"<tr><td>{escape(metrics[0].meaning)} <code>{escape(metrics[0].name)}</code></td>"
                f'<td class="unit">{escape(unit)}</td>{values}</tr>'
            )
    head = f"<div><table><tr><th>quantity</th><th>unit</th>{names}</tr>"
    return [head, *rows, "</table></div>"] if rows else []


def _image(path: Path, description: str) -> str:
    data = base64.b64encode(path.read_bytes()).decode("ascii")
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{data}">'


def _diagnostic(runs: Named, diagnostic: str, picture: Path | None) -> list[str]:
    title = runs[0][1].diagnostics[diagnostic].title
    parts = [f"<h2>{escape(title)}</h2>"]
    parts += [_image(picture, title)] if picture else []
    parts += _table(runs, diagnostic)
    for name, analysis in runs:
        if reason := analysis.diagnostics[diagnostic].skipped:
            parts.append(f'<p class="aside">Skipped for {escape(name)}: {escape(reason)}.</p>')
    return parts


def write_report(
    path: Path, runs: Named, pictures: Mapping[str, Path], extras: Sequence[tuple[str, Path]]
) -> None:
    """`pictures` are PNG files by diagnostic; `extras` are more of them, each with a heading."""
    title = escape(f"Audit of {runs[0][0]}" if len(runs) == 1 else f"Audit of {len(runs)} runs")
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title><style>{STYLESHEET}</style></head><body><h1>{title}</h1>",
        f'<p class="aside">Computed by amerta-mpi {escape(runs[0][1].version)}.</p>',
        *_verdicts(runs),
    ]
    for diagnostic in runs[0][1].diagnostics:
        parts += _diagnostic(runs, diagnostic, pictures.get(diagnostic))
    for heading, picture in extras:
        parts += [f"<h2>{escape(heading)}</h2>", _image(picture, heading)]
    with replacing(path) as file:
        file.write("\n".join([*parts, "</body></html>\n"]).encode("utf-8", errors="replace"))

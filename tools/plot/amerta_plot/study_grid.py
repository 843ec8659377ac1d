"""A flood study's grid check: the sweep that belongs to a run, and what it found."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from . import case, markup
from .errors import PlotError
from .files import stem
from .markup import Column, Html, tag
from .result import Result
from .study_figures import CHANGES, read_levels

SUFFIX = "_convergence.csv"
# A sweep sets these itself, or they cannot change the solution.
FREE_KEYS = {
    "nx",
    "output_every",
    "output_interval",
    "gauge_interval",
    "anim_frames",
    "save_netcdf",
    "format",
    "deflate",
    "gauges",
    "observed",
}


def find_sweep(run: Result, named: Sequence[Path]) -> Path | None:
    """The convergence table of the run's name: among those `named` by the user, or beside it."""
    name = stem(run.path).removesuffix(f"_nx{run.nx}") + SUFFIX
    places = [*(path for path in named if path.name == name), run.path.with_name(name)]
    return next((path for path in places if path.is_file()), None)


def _doubt(run: Result, sweep: Path, finest: float) -> list[Html]:
    """A sweep of the same name may be of an earlier version of the case. Its levels tell."""
    level = sweep.with_name(f"{sweep.name.removesuffix(SUFFIX)}_nx{finest:.0f}.nc")
    try:
        with Result(level) as other:
            theirs = set(case.settings(other.text("case_identity")))
    except PlotError:
        return [
            markup.aside(f"Without {level.name}, it is unconfirmed that the sweep is of this case.")
        ]
    ours = set(case.settings(run.text("case_identity")))
    keys = ", ".join(sorted({key for key, _ in ours ^ theirs} - FREE_KEYS))
    text = f"The sweep is of another case: it differs from this run in {keys}. Run it again."
    return [tag("p", text, kind="fails")] if keys else []


def sweep_verdict(run: Result, sweep: Path | None) -> list[Html]:
    if sweep is None:
        return [tag("p", "The effect of the cell size on these results has not been checked.")]
    levels = read_levels(sweep)
    verdicts = [tag("p", "Grid check: ", text) for text in levels.text("verdict") if text]
    return _doubt(run, sweep, levels.numbers["nx"].max()) + verdicts


def describe_sweep(run: Result, sweep: Path, picture: Path | None) -> list[Html]:
    numbers = read_levels(sweep).numbers
    cells = [f"{nx:.0f}" + " (this run)" * bool(nx == run.nx) for nx in numbers["nx"]]
    columns = [
        Column("cells", cells, kind=""),
        Column("cell size", [markup.rounded(dx) for dx in numbers["dx"]], "m"),
    ]
    names = {**{key: f"change in {text}" for key, text in CHANGES.items()}, "gci_pct": "GCI"}
    for key, name in names.items():
        if key in numbers and np.isfinite(numbers[key]).any():
            columns.append(Column(name, [markup.rounded(value, 2) for value in numbers[key]], "%"))
    method = (
        "The case was run on each of these grids. A change compares a grid with the next finer "
        "one. The grid convergence index (GCI) estimates the error of the final depth alone."
    )
    caption = "How the results change as the cells are made smaller."
    return [tag("p", method), markup.table(*columns), markup.figure(picture, caption)]

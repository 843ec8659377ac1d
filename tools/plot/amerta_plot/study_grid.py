"""A flood study's grid check: the sweep that belongs to a run, and what it found."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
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
FREE_KEYS = re.compile(r"nx|sweep|format|deflate|observed|(output|gauge|anim|save)\w+")
UNCHECKED = "The effect of the cell size on these results has not been checked."


@dataclass(frozen=True)
class Sweep:
    table: Path | None  # None unless there is one of this case
    findings: list[Html]  # for the summary


def _differences(run: Result, level: Path) -> list[str] | None:
    """The keys in which a level of a sweep differs from the run; None if it cannot be read."""
    try:
        with Result(level) as other:
            theirs = set(case.settings(other.text("case_identity")))
    except PlotError:
        return None
    ours = set(case.settings(run.text("case_identity")))
    return sorted({key for key, _ in ours ^ theirs if not FREE_KEYS.fullmatch(key)})


def find_sweep(run: Result, named: Sequence[Path]) -> Sweep:
    """By the run's name: among the tables `named` by the user, or else beside the run. One of
    that name may be left from an earlier version of the case, which its finest level tells."""
    name = stem(run.path).removesuffix(f"_nx{run.nx}")
    places = [path for path in named if path.name == name + SUFFIX]
    table = next(filter(Path.is_file, [*places, run.path.with_name(name + SUFFIX)]), None)
    if table is None:
        return Sweep(None, [tag("p", UNCHECKED)])
    levels = read_levels(table)
    finest = table.with_name(f"{name}_nx{levels.numbers['nx'].max():.0f}.nc")
    keys = _differences(run, finest)
    if keys:
        other = f" The sweep of this name is of another case: it differs in {', '.join(keys)}."
        return Sweep(None, [tag("p", UNCHECKED + other, kind="fails")])
    findings = [
        tag(
            "p",
            f"Grid check (this run has nx = {run.nx} cells): ",
            text,
            kind="fails" if "NOT" in text else "",
        )
        for text in filter(None, levels.text("verdict"))
    ]
    doubt = f"Without {finest.name}, it is unconfirmed that the grid check is of this case."
    return Sweep(table, findings + [markup.aside(doubt)] * (keys is None))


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
            columns.append(Column(name, [markup.fixed(value, 2) for value in numbers[key]], "%"))
    method = (
        "The case was run on each of these grids. A change compares a grid with the next finer "
        "one. It is the mean change along the channel or, for a peak, the change of its greatest "
        "value if that is more. The grid convergence index (GCI) is of the final depth alone."
    )
    caption = "How the results change as the cells are made smaller."
    return [tag("p", method), markup.table(*columns), markup.figure(picture, caption)]

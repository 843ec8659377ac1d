"""A flood study's grid check: the sweep that belongs to a run, and what it found."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import case, markup
from .errors import PlotError
from .files import stem
from .markup import Column, Html, tag
from .result import Result
from .stored_file import StoredFile
from .sweep_figures import CHANGES, read_levels
from .tables import read_table

SUFFIX = "_convergence.csv"


@dataclass(frozen=True)
class Sweep:
    table: Path | None = None  # None unless there is one of this case
    verdict: str = ""
    findings: Sequence[str] = ()
    level_change: float = math.nan  # m: the most at a gauge, from the run's grid to the next

    @property
    def converged(self) -> bool:
        return "NOT" not in self.verdict


def _differences(run: StoredFile, level: Path) -> list[str] | None:
    """The keys in which a level of a sweep differs from the run; None if it cannot be read."""
    try:
        with Result(level) as other:
            return case.differences(run.identity, other.identity)
    except PlotError:
        return None


def _level_change(table: Path, cells: int) -> float:
    path = table.with_name(f"{stem(table)}_peaks.csv")
    if not path.is_file():
        return math.nan
    numbers = read_table(path, ("nx", "change_eta_max"), may_be_empty=True).numbers
    changes = np.abs(numbers["change_eta_max"][numbers["nx"] == cells])
    return max(changes[np.isfinite(changes)].tolist(), default=math.nan)


def find_sweep(run: StoredFile, named: Sequence[Path]) -> Sweep:
    """By the run's name: among the tables `named` by the user, or else beside the run. One of
    that name may be left from an earlier version of the case, which its finest level tells."""
    name = stem(run.path).removesuffix(f"_nx{run.nx}")
    places = [path for path in named if path.name == name + SUFFIX]
    table = next(filter(Path.is_file, [*places, run.path.with_name(name + SUFFIX)]), None)
    if table is None:
        return Sweep()
    levels = read_levels(table)
    cells = levels.numbers["nx"].max()
    finest = table.with_name(f"{name}_nx{cells:.0f}.nc")
    keys = _differences(run, finest)
    if keys:
        other = f"The sweep of this name is of another case: it differs in {', '.join(keys)}."
        return Sweep(findings=[other])
    verdict = " ".join(filter(None, levels.text("verdict")))
    grids = f"This run has {run.nx} cells, and the finest grid of the check has {cells:.0f}."
    doubt = f"Without {finest.name}, it is unconfirmed that the grid check is of this case."
    findings = [f"{grids} {verdict}", *[doubt] * (keys is None)]
    return Sweep(table, verdict, findings, _level_change(table, run.nx))


def describe_sweep(own_cells: int, sweep: Path) -> list[Html]:
    numbers = read_levels(sweep).numbers
    cells = [f"{nx:.0f}" + " (this run)" * bool(nx == own_cells) for nx in numbers["nx"]]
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
    return [tag("p", method), markup.table(*columns)]

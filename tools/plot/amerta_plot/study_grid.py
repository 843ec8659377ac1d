"""A flood study's grid check: the sweep that belongs to a run, and what it found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import case, markup
from .errors import PlotError
from .files import stem
from .gauges import place_name
from .markup import Column, Html, tag
from .result import Result
from .stored_file import StoredFile
from .sweep_figures import CHANGES, read_levels
from .tables import read_table

SUFFIX = "_convergence.csv"


@dataclass(frozen=True)
class LevelChange:
    """Of the peak level at a gauge, from one grid to the next."""

    metres: float
    place: str
    cells: tuple[int, int]


@dataclass(frozen=True)
class Sweep:
    table: Path | None = None  # None unless there is one of this case
    verdict: str = ""
    findings: Sequence[str] = ()
    finest: int = 0  # its cells
    confirmed: bool = False  # to be of this case
    level_change: LevelChange | None = None

    @property
    def converged(self) -> bool | None:
        """None if the sweep could not tell, as with one grid."""
        if "NOT converged" in self.verdict:
            return False
        return True if "has converged" in self.verdict else None


def _differences(run: StoredFile, level: Path) -> list[str] | None:
    """The keys in which a level of a sweep differs from the run; None if it cannot be read."""
    try:
        with Result(level) as other:
            return case.differences(run.identity, other.identity)
    except PlotError:
        return None


def _level_change(table: Path, cells: int) -> LevelChange | None:
    """The greatest in the refinements that end above the run's grid, or else in the last one."""
    path = table.with_name(f"{stem(table)}_peaks.csv")
    if not path.is_file():
        return None
    peaks = read_table(path, ("x", "nx", "change_eta_max"), may_be_empty=True)
    nx, changes = peaks.numbers["nx"], np.abs(peaks.numbers["change_eta_max"])
    grids = sorted({int(count) for count in nx[np.isfinite(nx)]})
    finer = dict(zip(grids, grids[1:]))
    telling = [own for own, after in finer.items() if after > cells or after == grids[-1]]
    changes[~np.isin(nx, telling)] = np.nan
    if np.isnan(changes).all():
        return None
    row = int(np.nanargmax(changes))
    place = peaks.text("name")[row] or place_name("", float(peaks.numbers["x"][row]))
    return LevelChange(float(changes[row]), place, (int(nx[row]), finer[int(nx[row])]))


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
    return Sweep(
        table, verdict, findings, int(cells), keys is not None, _level_change(table, run.nx)
    )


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

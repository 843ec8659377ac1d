"""Measurements beside the run's values at the same times and places, as amerta-mpi paired them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .quantities import DEPTH, LEVEL, Quantity
from .result import Result
from .tables import read_table
from .thinning import Array

COLUMNS = ("time", "x", "observed", "computed")
MARK = "_max"  # ends the name of the quantity of a flood mark
LEAST_TIMES = 4  # at one place, to make a hydrograph
MOST_PROFILES = 4  # of one quantity; points at more times than this share a panel


@dataclass(frozen=True)
class Points:
    """Of one quantity. A flood mark, which is a greatest value, has NaN for its time."""

    time: Array
    x: Array
    observed: Array
    computed: Array

    def __len__(self) -> int:
        return len(self.time)

    def where(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> Points:
        return Points(*(getattr(self, name)[chosen] for name in COLUMNS))

    def _grouped(self, by: Array) -> list[Points]:
        order = np.argsort(by, kind="stable")
        starts = np.unique(by[order], return_index=True)[1]
        return [self.where(rows) for rows in np.split(order, starts[1:]) if len(rows) > 0]

    def highest(self) -> tuple[Array, Array]:
        """Each place, and its highest measurement."""
        order = np.argsort(-self.observed)
        places, first = np.unique(self.x[order], return_index=True)
        return places, self.observed[order][first]

    def split(self) -> tuple[list[Points], list[Points]]:
        """Hydrographs, each at one place; and the other points as profiles along x."""
        marks, timed = self.where(np.isnan(self.time)), self.where(~np.isnan(self.time))
        series = [own for own in timed._grouped(timed.x) if len(set(own.time)) >= LEAST_TIMES]
        rest = timed.where(~np.isin(timed.x, [own.x[0] for own in series]))
        profiles = rest._grouped(rest.time)
        if len(profiles) > MOST_PROFILES:
            profiles = [rest]
        return series, profiles + [marks] * bool(marks)


def observable(discharge: Quantity) -> dict[str, Quantity]:
    """Those that can be observed, by the names in the tables."""
    return {"eta": LEVEL, "h": DEPTH, "discharge": discharge}


def points_table(run: Result) -> Path | None:
    return run.companion("_observed_points.csv", "observed")


def read_points(run: Result) -> dict[str, Points]:
    """By the names of the quantities that were observed."""
    path = points_table(run)
    if path is None:
        return {}
    table = read_table(path, (*COLUMNS, "quantity"), may_be_empty=True)
    every = Points(*(table.numbers[name] for name in COLUMNS))
    names = np.array([name.removesuffix(MARK) for name in table.texts["quantity"]], dtype=str)
    return {name: every.where(names == name) for name in observable(run.discharge) if name in names}

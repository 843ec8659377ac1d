"""The file of an ensemble: its members, and the statistics that amerta-mpi found of them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from .clock import Clock
from .files import stem
from .quantities import DISCHARGE
from .stored_file import StoredFile
from .thinning import Array, thin

CUT_SHORT = 1  # the status of a member whose water was still rising at its end
FAILED = 2  # a member with this status or a greater one has no results


def is_ensemble(path: Path) -> bool:
    with StoredFile(path) as file:
        return file.states("ensemble_identity")


class Ensemble(StoredFile):
    REQUIRED = {"x": ("x",), "time": ("time",), "status": ("member",)}

    def _take_stock(self) -> None:
        self.title = self.text("title")
        self.time = self.whole("time")
        self.clock = Clock.of(float(self.time[-1]), self._units("time"))
        self.with_results = np.flatnonzero(self.whole("status") < FAILED)
        self.scenarios = self.names("member_name")
        self.gauge_x = self.whole("gauge_x") if self.has("gauge_x") else np.empty(0)
        self.gauge_names = self.names("gauge_name") or [""] * len(self.gauge_x)
        flows = [name for name in ("gauge_discharge", "discharge_max") if self.has(name)]
        self.has_width = any(self._units(name) == "m3 s-1" for name in flows)
        self.discharge = DISCHARGE.across(self.has_width)
        known = self.has("gauge_threshold")
        self.thresholds = self.whole("gauge_threshold") if known else np.nan * self.gauge_x
        self.name = stem(self.path).removesuffix("_ensemble")

    def map_file(self) -> Path | None:
        """It has the longer name where a plain run's map has the shorter."""
        names = (f"{self.name}{ending}_flood.geojson" for ending in ("_ensemble", ""))
        return next(filter(Path.is_file, map(self.path.with_name, names)), None)

    def names(self, variable: str) -> list[str]:
        rows = self._file.variables[variable][:] if self.has(variable) else []
        return [row.tobytes().rstrip(b"\0").decode(errors="replace") for row in rows]

    def part(self, name: str, *index: Any) -> Array:
        return self._read(name, index)

    def along_x(self, name: str, rows: Any = slice(None)) -> Array:
        """x and then those rows of the variable, thinned together."""
        return thin(
            lambda cells: np.vstack([self._read("x", cells), self._read(name, (rows, cells))]),
            self.nx,
        )

    def bed(self) -> Array:
        return thin(lambda cells: np.array([self._read(n, cells) for n in ("x", "z")]), self.nx)

    def at_gauge(self, name: str, gauge: int, rows: Any = slice(None)) -> Array:
        """Places on the clock's axis and then those rows of a series, thinned together."""
        places = self.clock.places(self.time)
        return thin(
            lambda times: np.vstack([places[times], self._read(name, (rows, gauge, times))]),
            len(places),
        )

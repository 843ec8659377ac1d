"""A result file, ours or the Python amerta's, read in thinned pieces."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from .clock import Clock
from .errors import BadInputError
from .files import stem
from .quantities import DISCHARGE
from .thinning import BINS, Array, thin, thin_curve

FORMAT_VERSION = 3
FILL_VALUE = 9.9692099683868690e36
FINISHED_SHARE = 1 - 1e-9  # of t_final
PYTHON_TITLE_PREFIX = "1D Saint-Venant: "
REQUIRED = {
    "x": ("x",),
    "time": ("time",),
    "h": ("time", "x"),
    "u": ("time", "x"),
    "q": ("time", "x"),
    "mass_integral": ("time",),
    "energy_integral": ("time",),
}


def _open(path: Path) -> netCDF4.Dataset:
    try:
        # Latin-1 carries any bytes through, and a path from the root is never taken for a URL.
        name = os.fsencode(path.absolute()).decode("latin-1")
        return netCDF4.Dataset(name, encoding="latin-1")
    except (OSError, RuntimeError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise BadInputError(f"cannot read {path}: {reason}; the file may be damaged") from error


class Result:
    """Use it in a `with` statement. Values that are missing read as NaN."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = _open(path)
        try:
            self._file.set_auto_mask(False)
            self._attributes: dict[str, Any] = dict(self._file.__dict__)
            self._check()
            self.nx = len(self._file.dimensions["x"])
            self.time = self._whole_records()
        except BaseException:
            self._file.close()
            raise
        self.last = len(self.time) - 1
        self.title = self.text("scenario_name") or (
            self.text("title").removeprefix(PYTHON_TITLE_PREFIX) or path.stem
        )
        self.unfinished = self.time[-1] < FINISHED_SHARE * self.number("t_final", 0)
        self.flow = "discharge" if self.has("discharge") else "q"
        self.has_width = self.has("width") or self._units("mass_integral") == "m3"
        self.discharge = DISCHARGE.across(self.has_width)
        self.is_channel = self.has("z") and self.has("eta")
        self.clock = Clock.of(float(self.time[-1]), self._units("time"))

    def __enter__(self) -> Result:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def _check(self) -> None:
        version = self.number("format_version", FORMAT_VERSION)
        if version > FORMAT_VERSION:
            raise BadInputError(
                f"{self.path} has format_version {version:g} and this release reads up to "
                f"{FORMAT_VERSION}; use a later one"
            )
        variables = self._file.variables
        for name, dimensions in REQUIRED.items():
            if name not in variables or variables[name].dimensions != dimensions:
                raise BadInputError(
                    f"{self.path} is not the result of an amerta run: it lacks the variable {name}"
                )
        if self._file.data_model.startswith("NETCDF3"):
            self._check_length()

    def _check_length(self) -> None:
        """The library reads zeros past the end of a classic file. One record may be unfinished."""
        variables = self._file.variables.values()
        needed = sum(int(v.size) * v.dtype.itemsize for v in variables)
        timed = sum(int(v.size) * v.dtype.itemsize for v in variables if "time" in v.dimensions)
        if self.path.name.endswith(".partial.nc"):
            needed -= timed
        if self.path.stat().st_size < needed:
            raise BadInputError(f"{self.path} is damaged: it has been cut short")

    def _whole_records(self) -> Array:
        """A record's time is written last, so one whose time does not increase is unfinished."""
        time = self._read("time", slice(None))
        whole = np.logical_and.accumulate(np.diff(time, prepend=-np.inf) > 0)
        if self.nx == 0 or not whole.any():
            raise BadInputError(f"{self.path} holds no records: its run ended before it wrote one")
        kept: Array = time[whole]
        return kept

    def _read(self, name: str, index: Any) -> Array:
        try:
            values = np.array(self._file.variables[name][index], dtype=np.float64)
        except (OSError, RuntimeError, ValueError, IndexError, KeyError) as error:
            raise BadInputError(f"{self.path} is damaged: cannot read {name}: {error}") from error
        values[~(np.abs(values) < FILL_VALUE)] = np.nan
        return values

    def has(self, name: str) -> bool:
        return name in self._file.variables

    def text(self, name: str) -> str:
        return str(self._attributes.get(name, ""))

    def states(self, name: str) -> bool:
        return name in self._attributes

    def number(self, name: str, otherwise: float) -> float:
        try:
            value = float(self._attributes[name])
        except (KeyError, TypeError, ValueError):
            return otherwise
        return value if np.isfinite(value) else otherwise

    def _units(self, name: str) -> str:
        return str(getattr(self._file.variables[name], "units", ""))

    def final(self, name: str) -> bool:
        """Whether it holds a variable that is written only when the run has finished."""
        return self.has(name) and not self.unfinished

    def whole(self, name: str) -> Array:
        """For variables that do not grow with the grid."""
        return self._read(name, slice(None))

    def companion(self, suffix: str, key: str) -> Path | None:
        """The table NAME`suffix` that the case's `key` asks for. One that an earlier run of that
        name left behind, with another case, does not count."""
        table = self.path.with_name(f"{stem(self.path)}{suffix}")
        return table if self.text(key) and table.is_file() else None

    def extent(self) -> tuple[float, float]:
        """The two ends of the channel."""
        first, last = (float(self._read("x", slice(i, i + 1))[0]) for i in (0, self.nx - 1))
        dx = (last - first) / (self.nx - 1) if self.nx > 1 else self.number("L", 1)
        return first - dx / 2, last + dx / 2

    def cells(self, names: tuple[str, ...], record: int, part: slice) -> Array:
        """A row for each variable. Those that do not depend on time ignore `record`."""
        variables = self._file.variables
        return np.array(
            [self._read(n, (record, part) if variables[n].ndim == 2 else part) for n in names]
        )

    def along_x(self, record: int, *names: str, bins: int = BINS) -> Array:
        """x and then each variable, thinned together."""
        rows = thin(lambda part: self.cells(("x", *names), record, part), self.nx, bins)
        if self.nx == 1:  # a point makes no line, so draw the cell from end to end
            rows = np.repeat(rows, 2, axis=1)
            rows[0] = self.extent()
        return rows

    def along_time(self, name: str, first: int = 0, clock: Clock | None = None) -> Array:
        """The variable from record `first` on, thinned, under its places on the clock's axis."""
        records = slice(first, len(self.time))
        return thin_curve(
            (clock or self.clock).places(self.time[records]), self._read(name, records)
        )

    def records_at_even_times(self, count: int) -> list[int]:
        """The records nearest to `count` evenly spaced times, the last among them, each once."""
        if count >= len(self.time):
            return list(range(len(self.time)))
        times = np.linspace(self.time[-1], self.time[0], max(count, 1))
        places = np.interp(times, self.time, np.arange(len(self.time))).round()
        return sorted({int(place) for place in places})

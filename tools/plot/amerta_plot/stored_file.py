"""A NetCDF file of amerta-mpi's, whatever it holds."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import netCDF4
import numpy as np

from . import case, markup
from .errors import BadInputError
from .thinning import Array

FORMAT_VERSION = 4
FILL_VALUE = 9.9692099683868690e36
END_DIGITS = 7  # of the cell size

Opened = TypeVar("Opened", bound="StoredFile")


def _open(path: Path) -> netCDF4.Dataset:
    try:
        # Latin-1 carries any bytes through, and a path from the root is never taken for a URL.
        name = os.fsencode(path.absolute()).decode("latin-1")
        return netCDF4.Dataset(name, encoding="latin-1")
    except (OSError, RuntimeError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise BadInputError(f"cannot read {path}: {reason}; the file may be damaged") from error


class StoredFile:
    """Use it in a `with` statement. Values that are missing read as NaN."""

    REQUIRED: ClassVar[dict[str, tuple[str, ...]]] = {"x": ("x",)}  # with their dimensions

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = _open(path)
        try:
            self._file.set_auto_mask(False)
            self._attributes: dict[str, Any] = dict(self._file.__dict__)
            self._check()
            self.nx = len(self._file.dimensions["x"])
            self._take_stock()
        except BaseException:
            self._file.close()
            raise

    def _take_stock(self) -> None:
        """Reads what a file of its kind is always asked for."""

    def __enter__(self: Opened) -> Opened:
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
        for name, dimensions in self.REQUIRED.items():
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

    @property
    def identity(self) -> str:
        """All of its case that decides the results."""
        return self.text("case_identity") or self.text("ensemble_identity")

    def settings(self) -> list[case.Setting]:
        return case.with_sources(self.text("case"), self.identity)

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

    def whole(self, name: str) -> Array:
        """For variables that do not grow with the grid."""
        return self._read(name, slice(None))

    def extent(self) -> tuple[float, float]:
        """The two ends of the channel, less the rounding that the cells' centres put into them."""
        first, last = (float(self._read("x", slice(i, i + 1))[0]) for i in (0, self.nx - 1))
        dx = (last - first) / (self.nx - 1) if self.nx > 1 else self.number("L", 1)
        places = markup.decimals([dx], END_DIGITS)
        return round(first - dx / 2, places) + 0.0, round(last + dx / 2, places)

    def beside(self, name: str, x: float) -> list[float]:
        """A variable along x in the two cells at the face nearest to `x`; NaN on an end."""
        start, end = self.extent()
        face = round((x - start) / (end - start) * self.nx) if start < x < end else 0
        if not 0 < face < self.nx:
            return [np.nan] * 2
        return [float(value) for value in self._read(name, slice(face - 1, face + 1))]

"""Naming and writing output files."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .errors import PlotError

# A run that is to keep no NetCDF file writes NAME.figures.nc for as long as the drawing takes.
ENDINGS = (".figures.nc", ".nc", ".csv")


def stem(path: Path) -> str:
    """NAME, from which the names of the figures are made."""
    ending = next((ending for ending in ENDINGS if path.name.endswith(ending)), "")
    return path.name.removesuffix(ending)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Writes beside `path` and renames, so that a failure leaves no half of a file."""
    draft = path.with_name(f".amerta-plot.{os.getpid()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                yield file
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise PlotError(f"cannot write {path}: {error.strerror or error}") from error

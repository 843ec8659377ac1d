"""The numbers of an audit, from the NAME_analysis.json that `amerta-mpi analyze` writes."""

from __future__ import annotations

import json
import math
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .errors import BadInputError, PlotError
from .thinning import Array

FORMAT_VERSION = 1
NEWEST_METRIC = "hazard_max"  # an analysis without it took its peaks from the records alone
# An analysis that calls it so has a Froude number of its own, which may contradict the result's.
FORMER_FROUDE = "greatest strict Froude number"
SOLVER = "amerta-mpi"


@dataclass(frozen=True)
class Metric:
    name: str
    meaning: str
    unit: str
    value: float | None


@dataclass(frozen=True)
class Diagnostic:
    title: str
    skipped: str  # the reason, or empty
    metrics: list[Metric]


@dataclass(frozen=True)
class Analysis:
    path: Path  # of the result file
    version: str
    remark: str
    verdicts: list[tuple[bool, str]]
    diagnostics: dict[str, Diagnostic]
    series: dict[str, Array]
    wave_curves: list[Array]  # rows h and u, from the star state to each wet side
    x_dam: float | None
    first_similar_record: int
    h_strict: float
    h_phase: float

    def metric(self, name: str) -> Metric:
        return next(m for d in self.diagnostics.values() for m in d.metrics if m.name == name)

    def value(self, name: str) -> float:
        """NaN if the metric does not apply."""
        every = (metric for own in self.diagnostics.values() for metric in own.metrics)
        return next((m.value for m in every if m.name == name and m.value is not None), math.nan)


def _parse(path: Path, data: dict[str, Any]) -> Analysis:
    return Analysis(
        path=path,
        version=data["amerta_version"],
        remark=data["remark"],
        verdicts=[(verdict["holds"], verdict["text"]) for verdict in data["verdicts"]],
        diagnostics={
            d["name"]: Diagnostic(d["title"], d["skipped"], [Metric(**m) for m in d["metrics"]])
            for d in data["diagnostics"]
        },
        series={name: np.array(values, dtype=float) for name, values in data["series"].items()},
        wave_curves=[np.array(curve, dtype=float).T for curve in data["wave_curves"] if curve],
        x_dam=data["x_dam"],
        first_similar_record=data["first_similar_record"],
        h_strict=data["h_strict"],
        h_phase=data["h_phase"],
    )


def companion(path: Path, folder: Path) -> Path:
    return folder / f"{path.name.removesuffix('.nc')}_analysis.json"


def _read_if_fresh(path: Path, folder: Path) -> Analysis | None:
    try:
        data = json.loads(companion(path, folder).read_bytes())
        facts = path.stat()
        stamp = {"bytes": facts.st_size, "modified_ns": facts.st_mtime_ns}
        fresh = data["format_version"] == FORMAT_VERSION and data["source"] == stamp
        found = _parse(path, data)
        found.metric(NEWEST_METRIC)
        fresh = fresh and found.metric("froude_strict_max").meaning != FORMER_FROUDE
        return found if fresh else None
    except (OSError, ValueError, KeyError, TypeError, StopIteration):
        return None


def _run_analyze(path: Path, folder: Path) -> None:
    beside = os.environ.get("AMERTA_PLOT_BIN")
    solver = (beside and shutil.which(Path(beside, SOLVER))) or shutil.which(SOLVER)
    if not solver:
        raise PlotError(
            f"{path} has no up-to-date analysis, and {SOLVER} is neither beside amerta-plot nor on "
            "PATH to make one"
        )
    # Paths from the root cannot be taken for options.
    command = [str(solver), "analyze", "-q", "-o", str(folder.absolute()), str(path.absolute())]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
    )
    if done.returncode != 0:
        kind = BadInputError if done.returncode == BadInputError.status else PlotError
        reason = done.stderr.strip().removeprefix(f"{SOLVER}: error: ")
        raise kind(reason or f"{SOLVER} analyze {path} ended with {done.returncode}")


def load(path: Path, folder: Path) -> Analysis:
    """From `folder` or from beside the result; made anew in `folder` if missing or out of date."""
    found = _read_if_fresh(path, folder) or _read_if_fresh(path, path.parent)
    if found is None:
        _run_analyze(path, folder)
        found = _read_if_fresh(path, folder)
    if found is None:
        raise PlotError(
            f"the new analysis of {path} does not match it: either a run is still writing the "
            f"file, or {SOLVER} is of another release"
        )
    return found

"""What the flood does at each gauge: in one run, in one scenario, or over an ensemble's members."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from .ensemble import Ensemble
from .gauges import place_name
from .peaks import LATER_PEAKS, PEAKS, read_peaks
from .result import Result

# A result without the column `still_rising` was still rising if it peaked after this share of it.
LATE_PEAK = 0.98
# Of the rise: a model cannot tell that water which stays this little below a threshold does so.
CLOSE_CALL = 0.05
RIPPLE = 0.05  # m: a smaller rise counts only if it passes the arrival depth


@dataclass(frozen=True)
class Estimate:
    """A run's value, or an ensemble's median with its 5th and 95th percentiles. NaN is never."""

    value: float = math.nan
    band: tuple[float, float] | None = None

    @property
    def known(self) -> bool:
        return any(map(math.isfinite, (self.value, *(self.band or ()))))

    @property
    def greatest(self) -> float:
        return self.band[1] if self.band else self.value

    def words(self, form: Callable[[float], str], missing: str = "never") -> tuple[str, str]:
        """The value; and its band, unless that rounds to the same."""
        middle, low, high = (
            form(value) if math.isfinite(value) else missing
            for value in (self.value, *(self.band or (self.value, self.value)))
        )
        return middle, f"{low}\N{NO-BREAK SPACE}to {high}" * (low != high)


@dataclass(frozen=True)
class Place:
    name: str
    x: float
    peaks: Mapping[str, Estimate]  # by the columns of NAME_peaks.csv
    threshold: float
    flooded: float  # the share of the runs that pass the threshold; NaN without one
    still_rising: bool = False
    shares: Mapping[str, float] = field(default_factory=dict)  # of the variance of the peak level

    def __getitem__(self, column: str) -> Estimate:
        return self.peaks.get(column, Estimate())

    @property
    def label(self) -> str:
        return self.name or place_name("", self.x)

    @property
    def spare(self) -> float:
        """How far the peak stays below the threshold."""
        return self.threshold - self["eta_max"].value

    @property
    def nearly_flooded(self) -> bool:
        return self.flooded == 0 and 0 <= self.spare < CLOSE_CALL * self["rise"].value

    @property
    def rises(self) -> bool:
        """Else its peak may be the initial state, or a ripple."""
        return self["arrival_time"].known or self["rise"].greatest > RIPPLE

    @property
    def reached(self) -> bool:
        return (
            self.flooded > 0
            or self.nearly_flooded
            or self["arrival_time"].known
            or self["warning_time"].known
        )


def _of_row(name: str, row: Mapping[str, float], end: float) -> Place:
    threshold, depth = row.get("threshold", math.nan), row.get("flood_depth", math.nan)
    if math.isnan(depth) and math.isfinite(threshold):  # an older ensemble's scenario
        depth = row["eta_max"] - threshold if math.isfinite(row["peak_time"]) else 0
    late = row["peak_time"] >= LATE_PEAK * end and math.isfinite(row["arrival_time"])
    peaks = {column: Estimate(value) for column, value in row.items()}
    flooded = float(depth > 0) if math.isfinite(depth) else math.nan
    return Place(name, row["x"], peaks, threshold, flooded, row.get("still_rising", late) == 1)


def _along_x(places: list[Place]) -> list[Place]:
    return sorted(places, key=lambda place: place.x)


def of_run(run: Result) -> list[Place]:
    table = None if run.unfinished else read_peaks(run)
    if not table:
        return []
    rows = np.array(list(table.numbers.values())).T.tolist()
    end = float(run.time[-1])
    named = zip(table.text("name"), rows)
    return _along_x([_of_row(name, dict(zip(table.numbers, row)), end) for name, row in named])


def _columns(ensemble: Ensemble, ending: str = "") -> list[str]:
    every = (*PEAKS, *LATER_PEAKS)
    return [c for c in every if c not in ("x", "threshold") and ensemble.has(f"gauge_{c}{ending}")]


def of_scenario(ensemble: Ensemble, member: int) -> list[Place]:
    values = {column: ensemble.part(f"gauge_{column}", member) for column in _columns(ensemble)}
    values.update(x=ensemble.gauge_x, threshold=ensemble.thresholds)
    rows = np.array(list(values.values())).T.tolist()
    end = float(ensemble.time[-1])
    named = zip(ensemble.gauge_names, rows)
    return _along_x([_of_row(name, dict(zip(values, row)), end) for name, row in named])


def of_bands(ensemble: Ensemble) -> list[Place]:
    bands = {
        column: ensemble.whole(f"gauge_{column}_percentiles").T.tolist()
        for column in _columns(ensemble, "_percentiles")
    }

    def optional(name: str, *shape: int) -> list[float]:
        found: list[float] = (
            (ensemble.whole(name) if ensemble.has(name) else np.full(shape, np.nan))
            .ravel()
            .tolist()
        )
        return found

    count, inputs = len(ensemble.gauge_x), ensemble.names("input_name")
    flooded = optional("flooded_probability", count)
    shares = optional("gauge_eta_max_shares", len(inputs), count)
    places = []
    for gauge, (name, x) in enumerate(zip(ensemble.gauge_names, ensemble.gauge_x.tolist())):
        rows = {column: band[gauge] for column, band in bands.items()}
        peaks = {column: Estimate(mid, (low, high)) for column, (low, mid, high) in rows.items()}
        own = {k: share for k, share in zip(inputs, shares[gauge::count]) if math.isfinite(share)}
        places.append(
            Place(name, x, peaks, float(ensemble.thresholds[gauge]), flooded[gauge], shares=own)
        )
    return _along_x(places)

"""The tables in which a run sums up its gauges and its measurements."""

from __future__ import annotations

from .result import Result
from .tables import Table, read_table

PEAKS = (
    "x",
    "arrival_time",
    "peak_time",
    "eta_max",
    "h_max",
    "rise",
    "discharge_max",
    "u_max",
    "hazard_max",
)
LATER_PEAKS = (  # which results before format 4 lack
    "top_width_max",
    "flooded_time",
    "flood_depth",
    "added_rise",
    "warning_time",
    "still_rising",
    "threshold",
)
SCORES = ("x", "quantity", "count", "bias", "rmse", "nse")


def read_peaks(run: Result) -> Table | None:
    path = run.companion("_peaks.csv", "gauges")
    return read_table(path, PEAKS, *LATER_PEAKS, may_be_empty=True) if path else None


def read_scores(run: Result) -> Table | None:
    path = run.companion("_observed.csv", "observed")
    return read_table(path, SCORES, may_be_empty=True) if path else None


def named_places(run: Result) -> list[tuple[str, float]]:
    table = read_peaks(run)
    every = zip(table.text("name"), table.numbers["x"].tolist()) if table else ()
    return [(name, x) for name, x in every if name]

"""What a flood study reports: the long profile and the hydrographs."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from . import scales, style
from .result import Result
from .run_figures import DEPTH, DISTANCE, INITIAL, TIME, VELOCITY
from .sheet import Sheet
from .style import label
from .tables import Kind, read_table
from .thinning import Array, thin_curve

LEVEL = label("level", "m")
ENVELOPE: style.Style = {"color": style.RED, "linestyle": "--", "linewidth": 1.1}
H_FLOOR = 1e-8  # m; the solver gives water no deeper than this no velocity


def surface(z: Array, eta: Array) -> Array:
    """The level, with gaps over dry ground. A wet stretch ends on the first dry cell's bed."""
    wet = eta - z > H_FLOOR
    shown = wet.copy()
    shown[1:] |= wet[:-1] & (z[1:] <= eta[:-1])
    shown[:-1] |= wet[1:] & (z[:-1] <= eta[1:])
    return np.where(shown, eta, np.nan)


def level_limits(lowest_bed: float, highest: float) -> tuple[float, float]:
    low, high = scales.widened(lowest_bed, highest)
    return low - 0.08 * (high - low), high + 0.05 * (high - low)


def draw_bed(panel: Axes, x: Array, z: Array, highest: float) -> None:
    floor, ceiling = level_limits(float(np.nanmin(z)), highest)
    panel.fill_between(x, floor, z, color=style.SOIL, linewidth=0)
    panel.plot(x, z, color=style.BED, linewidth=0.9, label="bed")
    panel.set_ylim(floor, ceiling)
    panel.set_ylabel(LEVEL)


def _levels(run: Result, panel: Axes, envelope: bool) -> None:
    x, z, first = run.along_x(0, "z", "eta")
    panel.plot(x, surface(z, first), label="initial", **INITIAL)
    x, z, last, *greatest = run.along_x(run.last, "z", "eta", *["eta_max"] * envelope)
    panel.fill_between(x, z, last, color=style.WATER, linewidth=0)
    panel.plot(x, surface(z, last), color=style.BLUE, label=style.moment(run.time[-1]))
    if envelope:
        panel.fill_between(x, last, greatest[0], color=style.RED, alpha=0.1, linewidth=0)
        panel.plot(x, surface(z, greatest[0]), label="greatest", **ENVELOPE)
    draw_bed(panel, x, z, float(np.nanmax(np.concatenate([first, last, *greatest]))))


def _envelope(run: Result, depth: Axes, speed: Axes, arrival: Axes) -> None:
    depth.plot(*run.along_x(run.last, "h"), color=style.BLUE)
    depth.plot(*run.along_x(run.last, "h_max"), **ENVELOPE)
    depth.set_ylabel(DEPTH)
    speed.plot(*run.along_x(run.last, "u_max"), **ENVELOPE)
    speed.set_ylabel(label("speed", "m s-1"))
    x, times = run.along_x(run.last, "arrival_time")
    arrival.plot(x, times, color=style.GREEN)
    arrival.set_ylabel(label("arrival time", "s"))
    if np.isnan(times).all():
        arrival.set_ylim(0, run.time[-1])
        scales.remark(arrival, "the water rises nowhere")
    for panel in (depth, speed):
        panel.update_datalim([(x[0], 0)])


def profile(run: Result) -> Sheet:
    envelope = run.has("eta_max") and not run.unfinished
    if envelope:
        sheet = Sheet(run.title, 4, panel_height=1.55, share_x=True, heights=(2, 1, 1, 1))
        _envelope(run, *sheet.panels[1:])
        sheet.name_panels()
    else:
        sheet = Sheet(run.title, 1, panel_height=3)
    _levels(run, sheet.panels[0], envelope)
    sheet.label_x(DISTANCE, run.extent())
    return sheet.lay_out()


def gauges(path: Path, title: str, flow: str) -> Sheet:
    """`flow` labels the discharge, whose unit the table does not give."""
    table = read_table(path, Kind.GAUGES).numbers
    columns = {"h": DEPTH, "eta": LEVEL, "u": VELOCITY, "discharge": flow}
    sheet = Sheet(title, len(columns), columns=2, panel_height=2.2, share_x=True)
    places = np.unique(table["x"])
    for place, line in zip(places, style.family([f"x = {place:.10g} m" for place in places])):
        rows = np.flatnonzero(table["x"] == place)
        for panel, name in zip(sheet.panels, columns):
            curve = thin_curve(table["time"][rows], table[name][rows])
            panel.plot(*curve, marker="o" if len(rows) == 1 else "", **line)
    for panel, text in zip(sheet.panels, columns.values()):
        panel.set_ylabel(text)
    sheet.label_x(TIME, (np.nanmin(table["time"]), np.nanmax(table["time"])))
    sheet.name_panels()
    return sheet.lay_out()

"""The long profile: the bed, the banks and the structures, and the flood's envelope over them."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from . import case, outlines, place_marks, scales, style
from .observations import Points, read_points
from .peaks import named_places
from .quantities import ADDED_DEPTH, DEPTH, DISTANCE, HAZARD, LEVEL, SPEED
from .result import Result
from .run_figures import H_FLOOR
from .sheet import Sheet
from .thinning import Array

BANKS = {"bank_left": ("left bank", (4, 1.5)), "bank_right": ("right bank", (1, 1.2))}  # dashes
BANK_HEADROOM = 0.3  # of the water's range: the rim of a gorge may leave the panel
STRUCTURES: dict[str, style.Style] = {
    "dam": {"label": "dam, to its crest", "linewidth": 3.5},
    "weir": {"label": "weir crest", "marker": "^"},
    "gate": {"label": "gate sill", "marker": "s"},
    "loss": {"label": "local loss", "marker": "x"},
}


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
    panel.plot(x, z, color=style.BED, linewidth=0.9, label="bed", zorder=1.9)
    panel.set_ylim(floor, ceiling)
    LEVEL.on(panel)


def _banks(run: Result, panel: Axes) -> None:
    for name, (text, dashes) in BANKS.items():
        if run.has(name):
            curve = run.along_x(0, name)
            panel.plot(*curve, color=style.GREEN, linewidth=0.7, dashes=dashes, label=text)


def _structures(run: Result, panel: Axes, x: Array, z: Array) -> None:
    """Each rises from the bed to its crest or sill."""
    for structure in case.structures(run.text("case"), run.extent()[0]):
        bed = float(np.interp(structure.x, x, z))
        look: style.Style = {"linewidth": 1.2, "markevery": [1], **STRUCTURES[structure.kind]}
        levels = [bed, bed if np.isnan(structure.level) else structure.level]
        look.update(color=style.BLACK, solid_capstyle="butt", clip_on=False, zorder=5)
        panel.plot([structure.x] * 2, levels, **look)
    if run.text("bc_left") == "reservoir" and run.has("reservoir_level"):
        pool: style.Style = {"color": style.BLUE, "marker": ">", "linestyle": "", "zorder": 6}
        level = run.whole("reservoir_level")[0]
        panel.plot(run.extent()[0], level, label="initial pool level", clip_on=False, **pool)


def _observed(panel: Axes, points: Points | None) -> None:
    """Of a measured hydrograph, only the peak belongs on a profile."""
    if points:
        x, peaks = points.highest()
        look: style.Style = {"color": style.BLACK, "clip_on": False, **style.OBSERVED}
        panel.plot(x, peaks, label="highest observed", **look)


def _levels(run: Result, panel: Axes, envelope: bool, observed: Points | None) -> None:
    x, z, first = run.along_x(0, "z", "eta")
    panel.plot(x, surface(z, first), label="initial", **style.INITIAL)
    x, z, last, *greatest = run.along_x(run.last, "z", "eta", *["eta_max"] * envelope)
    panel.fill_between(x, z, last, color=style.WATER, linewidth=0)
    panel.plot(x, surface(z, last), color=style.BLUE, label=run.clock.moment(run.time[-1]))
    if envelope:
        panel.fill_between(x, last, greatest[0], color=style.NAVY, alpha=0.08, linewidth=0)
        panel.plot(x, surface(z, greatest[0]), label="greatest", **style.ENVELOPE)
    _structures(run, panel, x, z)
    _observed(panel, observed)
    shapes = outlines.Outlines(run).of(outlines.View.PROFILE)
    bodies = outlines.vertices_of(shapes, *outlines.POLYGONS)
    top = max(panel.dataLim.y1, float(np.nanmax(z)), *(body[:, 1].max() for body in bodies))
    outlines.draw_on_profile(panel, shapes)
    _banks(run, panel)
    headroom = BANK_HEADROOM * (top - float(np.nanmin(z))) or np.inf
    draw_bed(panel, x, z, float(np.clip(panel.dataLim.y1, top, top + headroom)))


def _times(run: Result, panel: Axes) -> None:
    """The water may rise before a breach's wave comes, so its first rise is not called arrival."""
    rise = run.number("arrival_depth", 0)
    lines = {
        "arrival_time": (f"first rise by {rise:g} m", style.ORANGE),
        "peak_time": ("peak level", style.PURPLE),
    }
    x, arrival, *peak = run.along_x(run.last, *filter(run.has, lines))
    reached = np.isfinite(arrival)  # elsewhere the "peak" is the initial state, or a ripple
    for times, (text, colour) in zip([arrival, *peak], lines.values()):
        shown = np.where(reached, times / run.clock.seconds, np.nan)
        panel.plot(x, shown, color=colour, label=f"time of {text}")
    run.clock.elapsed("time from start").on(panel)
    if not reached.any():
        panel.set_ylim(0, run.time[-1] / run.clock.seconds)
        scales.remark(panel, f"the water nowhere rises by the arrival depth, {rise:g} m")


def profile(run: Result) -> Sheet:
    observed = read_points(run)
    if not run.final("eta_max"):
        sheet = Sheet(run.title, "Long profile", 1, panel_height=3)
        _levels(run, sheet.panels[0], False, observed.get("eta"))
        sheet.label_x(DISTANCE.label, run.extent())
        place_marks.mark(sheet, named_places(run))
        return sheet.lay_out()

    # By the variable of the greatest values: its quantity, and that of a record to draw with it.
    envelopes = {
        "h_max": (DEPTH, "h"),
        "added_depth": (ADDED_DEPTH, ""),
        "discharge_max": (run.discharge, run.flow),
        "u_max": (SPEED, ""),
        "hazard_max": (HAZARD, ""),
    }
    names = list(filter(run.has, envelopes))
    heights = (2.8, *[1.0] * (len(names) + 1))
    subject = "Long profile, with the greatest values over every time step"
    sheet = Sheet(run.title, subject, len(heights), panel_height=1.3, share_x=True, heights=heights)
    _levels(run, sheet.panels[0], True, observed.get("eta"))
    for panel, name in zip(sheet.panels[1:], names):
        quantity, recorded = envelopes[name]
        if recorded:
            panel.plot(*run.along_x(run.last, recorded), color=style.BLUE)
        panel.plot(*run.along_x(run.last, name), **style.ENVELOPE)
        _observed(panel, observed.get(recorded))
        quantity.on(panel)
    _times(run, sheet.panels[-1])
    sheet.name_panels()
    sheet.label_x(DISTANCE.label, run.extent())
    place_marks.mark(sheet, named_places(run))
    return sheet.lay_out()

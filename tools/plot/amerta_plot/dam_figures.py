"""The reservoir's level and the flow past the dam."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes

from . import style
from .quantities import LEVEL
from .result import Result
from .run_figures import marks
from .sheet import Sheet

FLOWS: dict[str, style.Style] = {
    "dam_discharge": {"label": "total outflow", "color": style.NAVY},
    "breach_discharge": {
        "label": "through the breach",
        "color": style.SKY,
        "linewidth": 0.9,
        "linestyle": "--",
    },
    "reservoir_inflow": {"label": "inflow", "color": style.GREEN},
}


def _rule(run: Result, panel: Axes, attribute: str, text: str, **look: object) -> None:
    """A horizontal line at the attribute's value, if the file has one."""
    value = run.number(attribute, math.nan)
    if math.isfinite(value):
        line: style.Style = {"linewidth": 0.9, "label": text, **look}
        panel.plot(run.clock.places(run.time[[0, -1]]), [value] * 2, **line)


def _pool(run: Result, panel: Axes) -> None:
    line: style.Style = {"color": style.BLUE, "label": "reservoir level", **marks(run)}
    panel.plot(*run.along_time("reservoir_level"), **line)
    _rule(run, panel, "dam_crest", "dam crest", color=style.BED)
    if math.isfinite(run.number("breach_start_time", math.nan)):
        bottom = "final bottom of the breach"
        _rule(run, panel, "breach_bottom_used", bottom, color=style.BED, linestyle="-.")
    LEVEL.on(panel)


def _outflow(run: Result, panel: Axes) -> None:
    for name, line in FLOWS.items():
        if run.has(name) and ((curve := run.along_time(name))[1].any() or name == "dam_discharge"):
            panel.plot(*curve, **line, **marks(run))
    peak = np.array([run.number(name, math.nan) for name in ("dam_peak_time", "dam_discharge_max")])
    if peak[1] > 0:  # it may fall between two records
        star: style.Style = {"color": style.NAVY, "marker": "*", "ms": 8, "linestyle": ""}
        panel.plot(
            run.clock.places(peak[:1]), peak[1:], label="peak outflow", clip_on=False, **star
        )
    regression = "peak by Froehlich (1995)"
    _rule(run, panel, "breach_peak_regression", regression, color=style.PURPLE, linestyle="--")
    run.discharge.on(panel)


def reservoir(run: Result) -> Sheet:
    sheet = Sheet(run.title, "Reservoir level and outflow", 2, panel_height=2.1, share_x=True)
    _pool(run, sheet.panels[0])
    _outflow(run, sheet.panels[1])
    start = run.number("breach_start_time", math.nan)
    for panel in sheet.panels if math.isfinite(start) else []:
        place = run.clock.places(np.array([start]))[0]
        panel.axvline(place, label="the breach starts", clip_on=False, **style.GUIDE)
    sheet.label_time(run.clock, run.time[0], run.time[-1])
    sheet.name_panels()
    return sheet.lay_out()

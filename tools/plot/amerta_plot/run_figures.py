"""The three figures that every run leaves."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from . import scales, style
from .result import Result
from .sheet import Sheet
from .style import label
from .thinning import thin_curve

DEFAULT_SNAPSHOTS = 5
DISTANCE, TIME = label("distance x", "m"), label("time t", "s")
DEPTH, VELOCITY = label("depth h", "m"), label("velocity u", "m s-1")
INITIAL: style.Style = {"color": style.GREY, "linewidth": 0.9}


def flow_label(run: Result) -> str:
    return label(run.unit("discharge q", "discharge Q"), run.unit("m2 s-1", "m3 s-1"))


def time_evolution(run: Result) -> Sheet:
    names, labels = ["h", "u", run.flow], [DEPTH, VELOCITY, flow_label(run)]
    sheet = Sheet(run.title, len(names), panel_height=1.7, share_x=True)
    records = run.records_at_even_times(int(run.number("n_snaps", DEFAULT_SNAPSHOTS)))
    lines = style.family([style.moment(run.time[record]) for record in records])
    for record, line in zip(records, lines):
        x, *curves = run.along_x(record, *names)
        for panel, curve in zip(sheet.panels, curves):
            panel.plot(x, curve, **line)
    for panel, text in zip(sheet.panels, labels):
        panel.set_ylabel(text)
    sheet.label_x(DISTANCE, run.extent())
    sheet.name_panels()
    return sheet.lay_out()


def _final_state(run: Result, panel: Axes, name: str, text: str) -> None:
    panel.plot(*run.along_x(0, name), label="initial", **INITIAL)
    panel.plot(*run.along_x(run.last, name), color=style.BLUE, label=style.moment(run.time[-1]))
    if run.has(f"{name}_analytical"):
        panel.plot(*run.along_x(run.last, f"{name}_analytical"), label="exact", **style.EXACT)
    panel.set_ylabel(text)


def _froude(run: Result, panel: Axes) -> None:
    x, froude = run.along_x(run.last, "froude_final")
    panel.plot(x, froude, color=style.BLUE)
    panel.axhline(1, label="critical flow", **style.GUIDE)
    panel.update_datalim([(x[0], 0)])
    panel.set_ylabel("Froude number")
    if np.isnan(froude).all():
        scales.remark(panel, "no wet cells")


def _energy_head(run: Result, panel: Axes) -> None:
    panel.plot(*run.along_x(run.last, "energy_head_final"), color=style.BLUE)
    if run.has("z"):
        panel.plot(*run.along_x(run.last, "z"), color=style.BED, linewidth=0.9, label="bed")
    panel.set_ylabel(label("energy head", "m"))


def physical(run: Result) -> Sheet:
    """The last state. Only a finished run of ours stores its Froude number and energy head."""
    finished = run.has("froude_final") and not run.unfinished
    sheet = Sheet(run.title, 4 if finished else 2, columns=2, panel_height=2.2, share_x=True)
    _final_state(run, sheet.panels[0], "h", DEPTH)
    _final_state(run, sheet.panels[1], "u", VELOCITY)
    if finished:
        _froude(run, sheet.panels[2])
        _energy_head(run, sheet.panels[3])
    sheet.label_x(DISTANCE, run.extent())
    sheet.name_panels()
    return sheet.lay_out()


def marks(run: Result) -> style.Style:
    """Shows the records themselves where they are so few that a line would mislead."""
    return {"marker": "o", "markersize": 3, "clip_on": False} if len(run.time) <= 12 else {}


def _series(run: Result, panel: Axes, name: str, text: str) -> None:
    if run.has(name):
        panel.plot(*run.along_time(name), color=style.BLUE, **marks(run))
    else:
        scales.remark(panel, "not in the file")
    panel.set_ylabel(text)


def _time_step(run: Result, panel: Axes) -> None:
    if run.has("dt"):
        _series(run, panel, "dt", label("time step", "s"))
    else:  # the Python amerta stores every step
        panel.plot(*thin_curve(run.time[1:], np.diff(run.time)), color=style.BLUE, **marks(run))
        panel.set_ylabel(label("time step", "s"))
    panel.update_datalim([(run.time[0], 0)])


def _error(run: Result, panel: Axes) -> None:
    if not (run.has("l1_h") and run.has("l2_h")):
        _series(run, panel, "froude_max", "greatest Froude number")
        return
    lines: dict[str, style.Style] = {
        "l1_h": {"color": style.GREEN, "label": label("L¹ error", "m2")},
        "l2_h": {"color": style.PURPLE, "label": label("L² error", "m^(3/2)")},
    }
    for name, line in lines.items():
        panel.plot(*run.along_time(name, first=1), **line, **marks(run))
    panel.set_ylabel("depth error")
    scales.make_logarithmic(panel, "y")


def _budget(run: Result, panel: Axes, name: str, text: str, unit: str) -> None:
    panel.plot(
        *run.along_time(f"{name}_integral"), color=style.RED, label="in the channel", **marks(run)
    )
    if run.has(f"{name}_inflow"):
        inflow: style.Style = {"color": style.GREY, "linestyle": "--", "label": "net inflow"}
        panel.plot(*run.along_time(f"{name}_inflow"), **inflow, **marks(run))
    panel.set_ylabel(label(text, unit))


def numerical(run: Result) -> Sheet:
    sheet = Sheet(run.title, 6, columns=2, share_x=True)
    step, error, mass, residual, energy, dissipation = sheet.panels
    volume_unit, energy_unit = run.unit("m2", "m3"), run.unit("m4 s-2", "m5 s-2")
    _time_step(run, step)
    _error(run, error)
    _budget(run, mass, "mass", "volume", volume_unit)
    _budget(run, energy, "energy", "energy", energy_unit)
    if run.has("mass_residual"):
        _series(run, residual, "mass_residual", label("mass residual", volume_unit))
        _series(run, dissipation, "dissipation", label("dissipation", energy_unit))
    else:
        _series(run, residual, "mass_err_pct", label("change of volume", "%"))
        _series(run, dissipation, "energy_diss_pct", label("loss of energy", "%"))
    sheet.label_x(TIME, (run.time[0], run.time[-1]))
    sheet.name_panels()
    return sheet.lay_out()

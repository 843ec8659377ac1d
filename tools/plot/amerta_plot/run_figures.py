"""The three figures that every run leaves."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from . import place_marks, scales, style
from .peaks import named_places
from .quantities import (
    DEPTH,
    DISSIPATION,
    DISTANCE,
    ENERGY,
    FROUDE,
    RESIDUAL,
    VELOCITY,
    VOLUME,
    Quantity,
    greatest_froude,
)
from .result import Result
from .sheet import Sheet
from .style import label
from .thinning import thin_curve

DEFAULT_SNAPSHOTS = 5
H_FLOOR = 1e-8  # m; the solver gives water no deeper than this no velocity
H_DRY = 0.01  # m; the Python amerta's threshold, for files that do not state theirs
TIME_STEP = Quantity("time step", "s", from_zero=True)


def time_evolution(run: Result) -> Sheet:
    names, quantities = ["h", "u", run.flow], [DEPTH, VELOCITY, run.discharge]
    subject = "Depth, velocity and discharge along the channel at successive times"
    sheet = Sheet(run.title, subject, len(names), panel_height=1.7, share_x=True)
    records = run.records_with_peak(int(run.number("n_snaps", DEFAULT_SNAPSHOTS)))
    lines = style.family([run.clock.moment(run.time[record]) for record in records])
    for record, line in zip(records, lines):
        x, *curves = run.along_x(record, *names)
        for panel, curve in zip(sheet.panels, curves):
            panel.plot(x, curve, **line)
    if run.final("discharge_max"):  # the peaks may fall between the records
        for panel, name in ((sheet.panels[0], "h_max"), (sheet.panels[2], "discharge_max")):
            greatest: style.Style = {**style.GUIDE, "label": "greatest over every time step"}
            panel.plot(*run.along_x(run.last, name), **greatest)
    for panel, quantity in zip(sheet.panels, quantities):
        quantity.on(panel)
    sheet.label_x(DISTANCE.label, run.extent())
    sheet.name_panels()
    place_marks.mark(sheet, named_places(run))
    return sheet.lay_out()


def _final_state(run: Result, panel: Axes, name: str, quantity: Quantity) -> None:
    panel.plot(*run.along_x(0, name), label="initial", **style.INITIAL)
    panel.plot(*run.along_x(run.last, name), color=style.BLUE, label=run.clock.moment(run.time[-1]))
    if run.has(f"{name}_analytical"):
        panel.plot(*run.along_x(run.last, f"{name}_analytical"), label="exact", **style.EXACT)
    quantity.on(panel)


def _froude_depth(run: Result) -> float:
    """The depth above which the Froude number was computed."""
    return run.number("h_froude_threshold", run.number("h_dry_threshold", H_DRY))


def _froude(run: Result, panel: Axes) -> None:
    x, froude = run.along_x(run.last, "froude_final")
    panel.plot(x, froude, color=style.BLUE)
    panel.axhline(1, label="critical flow", **style.GUIDE)
    FROUDE.on(panel)
    if np.isnan(froude).all():
        dry = not (run.along_x(run.last, "h")[1] > H_FLOOR).any()
        too_thin = f"not computed: the water is\nnowhere deeper than {_froude_depth(run):g} m"
        scales.remark(panel, "the channel is dry" if dry else too_thin)


def _energy_head(run: Result, panel: Axes) -> None:
    panel.plot(*run.along_x(run.last, "energy_head_final"), color=style.BLUE)
    if run.has("z"):
        panel.plot(
            *run.along_x(run.last, "z"), color=style.BED, linewidth=0.9, label="bed", zorder=1.9
        )
    panel.set_ylabel(label("energy head", "m"))


def physical(run: Result) -> Sheet:
    """The last state. Only a finished run of ours stores its Froude number and energy head."""
    finished = run.final("froude_final")
    subject = "The final state" if not run.unfinished else "The last state of an unfinished run"
    sheet = Sheet(
        run.title, subject, 4 if finished else 2, columns=2, panel_height=2.2, share_x=True
    )
    _final_state(run, sheet.panels[0], "h", DEPTH)
    _final_state(run, sheet.panels[1], "u", VELOCITY)
    if finished:
        _froude(run, sheet.panels[2])
        _energy_head(run, sheet.panels[3])
    sheet.label_x(DISTANCE.label, run.extent())
    sheet.name_panels()
    return sheet.lay_out()


def marks(run: Result) -> style.Style:
    """Shows the records themselves where they are so few that a line would mislead."""
    return {"marker": "o", "markersize": 3, "clip_on": False} if len(run.time) <= 12 else {}


def _series(run: Result, panel: Axes, name: str, quantity: Quantity) -> None:
    if run.has(name):
        panel.plot(*run.along_time(name), color=style.BLUE, **marks(run))
    else:
        scales.remark(panel, "not in the file")
    quantity.on(panel)


def _time_step(run: Result, panel: Axes) -> None:
    if run.has("dt"):
        _series(run, panel, "dt", TIME_STEP)
    else:  # the Python amerta stores every step
        steps = thin_curve(run.clock.places(run.time[1:]), np.diff(run.time))
        panel.plot(*steps, color=style.BLUE, **marks(run))
        TIME_STEP.on(panel)


def _error(run: Result, panel: Axes) -> None:
    if not (run.has("l1_h") and run.has("l2_h")):
        _series(run, panel, "froude_max", greatest_froude(_froude_depth(run)))
        return
    lines: dict[str, style.Style] = {
        "l1_h": {"color": style.GREEN, "label": label("L¹ error", "m2")},
        "l2_h": {"color": style.PURPLE, "label": label("L² error", "m^(3/2)")},
    }
    for name, line in lines.items():
        panel.plot(*run.along_time(name, first=1), **line, **marks(run))
    panel.set_ylabel("depth error")
    scales.make_logarithmic(panel, "y")


def _budget(run: Result, panel: Axes, name: str, quantity: Quantity) -> None:
    panel.plot(
        *run.along_time(f"{name}_integral"), color=style.RED, label="in the channel", **marks(run)
    )
    if run.has(f"{name}_inflow"):
        inflow: style.Style = {"color": style.GREY, "linestyle": "--", "label": "net inflow"}
        panel.plot(*run.along_time(f"{name}_inflow"), **inflow, **marks(run))
    quantity.across(run.has_width).on(panel)


def numerical(run: Result) -> Sheet:
    sheet = Sheet(
        run.title,
        "The time step, and the balances of volume and energy",
        6,
        columns=2,
        share_x=True,
    )
    step, error, mass, residual, energy, dissipation = sheet.panels
    _time_step(run, step)
    _error(run, error)
    _budget(run, mass, "mass", VOLUME)
    _budget(run, energy, "energy", ENERGY)
    if run.has("mass_residual"):
        _series(run, residual, "mass_residual", RESIDUAL.across(run.has_width))
        _series(run, dissipation, "dissipation", DISSIPATION.across(run.has_width))
    else:
        _series(run, residual, "mass_err_pct", Quantity("change of volume", "%"))
        _series(run, dissipation, "energy_diss_pct", Quantity("loss of energy", "%"))
    sheet.label_time(run.clock, run.time[0], run.time[-1])
    sheet.name_panels()
    return sheet.lay_out()

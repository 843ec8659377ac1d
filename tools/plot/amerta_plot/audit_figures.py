"""The paper's six figures, for one run or for several."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from . import scales, style
from .analysis import Analysis
from .clock import Clock
from .quantities import DEPTH, DISSIPATION, DISTANCE, RESIDUAL, VELOCITY, Quantity, greatest_froude
from .result import Result
from .run_figures import marks
from .sheet import AS_TYPED, Sheet
from .style import label
from .surface import draw_surfaces
from .thinning import Array, spread, thin_cloud, thin_curve

OVERLAID_RECORDS = 12
LEAST_SHOWN_FROUDE, MOST_LINEAR_FROUDE = 0.01, 10  # a dry front would flatten all other curves
NORMS = {"l1_h": "L¹(h)", "l2_h": "L²(h)", "l1_q": "L¹(q)", "l1_u_wet": "L¹(u), wet cells"}


@dataclass(frozen=True)
class Subject:
    """A run in an audit. Its `index` among the inputs gives it one colour in all figures."""

    index: int
    name: str
    run: Result
    analysis: Analysis

    @property
    def colour(self) -> str:
        return style.COLOURS[self.index % len(style.COLOURS)]

    @property
    def line(self) -> style.Style:
        """For panels shared with other runs."""
        return {**style.nth(self.index), **marks(self.run), "label": AS_TYPED + self.name}


def _panel_each(
    title: str, subjects: Sequence[Subject], draw: Callable[[Axes, Subject], None]
) -> Sheet:
    sheet = Sheet(title, "", len(subjects), columns=2, panel_height=2.5 if subjects[1:] else 3.4)
    for panel, subject in zip(sheet.panels, subjects):
        draw(panel, subject)
    sheet.name_panels(*(subject.name for subject in subjects))
    return sheet.lay_out()


def _note(panel: Axes, text: str) -> None:
    """In a strip above the curves, where it can cover none of them."""
    low, high = scales.widened(*panel.get_ylim())
    panel.set_ylim(low, high + 0.12 * (high - low))
    backing = {"facecolor": style.WHITE, "edgecolor": "none", "pad": 1}
    panel.text(
        0.99, 0.98, text, transform=panel.transAxes, ha="right", va="top", size=7.5, bbox=backing
    )


def _quoted(subject: Subject, name: str, text: str, digits: int = 3) -> str:
    metric = subject.analysis.metric(name)
    unit = "" if metric.unit == "1" else f" {style.typeset(metric.unit)}"
    return f"{text} = " + ("none" if metric.value is None else f"{metric.value:.{digits}g}{unit}")


def _legend_entry(panel: Axes, text: str, **look: object) -> None:
    """In grey, for what has another colour in each panel."""
    neutral: style.Style = {"color": style.GREY, **look}
    panel.plot([], [], label=text, **neutral)


def spacetime(subjects: Sequence[Subject]) -> Sheet:
    return draw_surfaces("Depth in space and time", [(s.name, s.run, s.analysis) for s in subjects])


def final_error(subjects: Sequence[Subject]) -> Sheet:
    def draw(panel: Axes, subject: Subject) -> None:
        run = subject.run
        panel.plot(*run.along_x(run.last, "h"), color=subject.colour, linewidth=1.8)
        _legend_entry(panel, "computed", color=neutral, linewidth=1.8)
        panel.plot(*run.along_x(run.last, "h_analytical"), label="exact", **style.EXACT)
        panel.set(xlabel=DISTANCE.label, xlim=run.extent())
        DEPTH.on(panel)
        errors = _quoted(subject, "l1_h_final", "L¹"), _quoted(subject, "error_max", "max")
        _note(panel, f"{run.clock.moment(run.time[-1])};  error: {', '.join(errors)}")

    neutral = style.GREY if subjects[1:] else subjects[0].colour
    return _panel_each("Computed and exact depth at the final time", subjects, draw)


def _collapse(panel: Axes, subject: Subject) -> None:
    run, analysis = subject.run, subject.analysis
    first, x_dam = analysis.first_similar_record, analysis.x_dam or 0
    records = [first + index for index in spread(len(run.time) - first, OVERLAID_RECORDS)]
    names = ["earliest record", *[""] * (len(records) - 2), "last record"]
    for record, line in zip(records, style.family(names)):
        x, h = run.along_x(record, "h")
        panel.plot((x - x_dam) / run.time[record], h, linewidth=1, **line)
    if run.has("h_analytical"):
        x, h = run.along_x(run.last, "h_analytical")
        panel.plot((x - x_dam) / run.time[-1], h, label="exact", **style.EXACT)
    # Early records reach much further in xi, but only with undisturbed water.
    start, end = run.extent()
    panel.set_xlim((start - x_dam) / run.time[-1], (end - x_dam) / run.time[-1])
    panel.set_xlabel(label("ξ = (x − x₀)/t", "m s-1"))
    DEPTH.on(panel)
    quality = _quoted(subject, "similarity_quality", "quality", digits=5)
    _note(panel, f"{_quoted(subject, 'similarity_sigma', 'scatter')},  {quality}")


def similarity(subjects: Sequence[Subject]) -> Sheet:
    return _panel_each(
        "Self-similarity: the depth at successive times against ξ", subjects, _collapse
    )


def _unit(subjects: Sequence[Subject], metric: str) -> str:
    return " or ".join(sorted({subject.analysis.metric(metric).unit for subject in subjects}))


def _across(quantity: Quantity, subjects: Sequence[Subject]) -> Quantity:
    """For a total across the channel, which some of the runs may have only per metre."""
    if len({subject.run.has_width for subject in subjects}) == 1:
        return quantity.across(subjects[0].run.has_width)
    return Quantity(f"{quantity.name}, total or per metre", quantity.unit, quantity.from_zero)


def _common_clock(subjects: Sequence[Subject]) -> Clock:
    """The longest run's, with its date only if all the runs start then."""
    longest = max((subject.run.clock for subject in subjects), key=lambda clock: clock.span)
    starts = {(subject.run.clock.start, subject.run.clock.zone) for subject in subjects}
    return longest if len(starts) == 1 else Clock(longest.span)


def _over_time(sheet: Sheet, clock: Clock) -> Sheet:
    sheet.label_time(clock, 0, clock.span)
    sheet.name_panels()
    return sheet.lay_out()


def norms(subjects: Sequence[Subject]) -> Sheet:
    clock = _common_clock(subjects)
    sheet = Sheet(
        "Error norms over time", "", len(NORMS), columns=2, panel_height=2.2, share_x=True
    )
    for panel, (name, text) in zip(sheet.panels, NORMS.items()):
        for subject in subjects:
            if subject.run.has(name):
                panel.plot(*subject.run.along_time(name, first=1, clock=clock), **subject.line)
        panel.set_ylabel(label(text, _unit(subjects, f"{name}_final")))
        scales.make_logarithmic(panel, "y")
    return _over_time(sheet, clock)


def conservation(subjects: Sequence[Subject]) -> Sheet:
    clock, depths = _common_clock(subjects), {own.analysis.h_strict for own in subjects}
    quantities = {
        "mass_residual": _across(RESIDUAL, subjects),
        "dissipation": _across(DISSIPATION, subjects),
        "froude_strict": greatest_froude(*depths),
        "tv_q_growth": _across(Quantity("growth of TV(q)", "m3 s-1"), subjects),
    }
    title = "Volume residual, dissipation, Froude number and total variation over time"
    sheet = Sheet(title, "", len(quantities), columns=2, panel_height=2.2, share_x=True)
    froude = sheet.panels[2]
    froude.axhline(1, label="critical flow", **style.GUIDE)
    for panel, (name, quantity) in zip(sheet.panels, quantities.items()):
        for subject in subjects:
            series = subject.analysis.series
            panel.plot(*thin_curve(clock.places(series["time"]), series[name]), **subject.line)
        quantity.on(panel)
    if froude.get_ylim()[1] > MOST_LINEAR_FROUDE:
        scales.make_logarithmic(froude, "y")
        froude.set_ylim(bottom=max(froude.get_ylim()[0], LEAST_SHOWN_FROUDE))
    return _over_time(sheet, clock)


def _wet_cells(subject: Subject) -> Array:
    def read(part: slice) -> Array:
        cells = subject.run.cells(("h", "u"), subject.run.last, part)
        return cells[:, cells[0] > subject.analysis.h_phase]

    return thin_cloud(read, subject.run.nx)


def phase(subjects: Sequence[Subject]) -> Sheet:
    ring: style.Style = {"linestyle": "", "marker": "o", "fillstyle": "none", "mew": 0.7}
    mark: style.Style = {"linestyle": "", "color": style.BLACK, "zorder": 4}

    def draw(panel: Axes, subject: Subject) -> None:
        analysis = subject.analysis
        panel.plot(*_wet_cells(subject), color=subject.colour, **ring)
        _legend_entry(panel, "cells at the final time", color=neutral, **ring)
        for h, u in analysis.wave_curves:
            panel.plot(h, u, color=style.BLACK, linewidth=0.9, label="wave curves")
            panel.plot(h[-1], u[-1], marker="*", markersize=9, label="initial states", **mark)
        star = [analysis.metric(name).value for name in ("h_star", "u_star")]
        if None not in star:
            panel.plot(
                *np.array(star), marker="D", ms=6, mfc=style.WHITE, label="star state", **mark
            )
        panel.set(xlabel=DEPTH.label, ylabel=VELOCITY.label)
        panel.set_xlim(0, (1 + scales.MARGIN) * max(panel.dataLim.x1, 0) or 1)
        median = _quoted(subject, "phase_median", "distance: median")
        _note(panel, f"{median},  {_quoted(subject, 'phase_max', 'max')}")

    neutral = style.GREY if subjects[1:] else subjects[0].colour
    return _panel_each("Phase plane: velocity against depth at the final time", subjects, draw)


# By the names that the analysis gives its diagnostics.
FIGURES = {
    figure.__name__: figure
    for figure in (spacetime, final_error, similarity, norms, conservation, phase)
}

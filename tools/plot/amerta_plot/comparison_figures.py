"""A study's figures that lay runs over each other: scenarios, or a failure and its absence."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import place_marks, style
from .clock import Clock
from .flood import Flood
from .gauges import gauge_table, place_name, read_gauges
from .places import Place
from .quantities import DEPTH, DISTANCE, LEVEL
from .result import Result
from .sheet import AS_TYPED, Sheet
from .thinning import choose, thin_curve

MOST_PLACES, MOST_RUNS = 8, 12
PEAK: style.Style = {"marker": "o", "ms": 3.5, "linestyle": "", "clip_on": False}
WITHOUT: style.Style = {"color": style.GREY, "linestyle": "-.", "linewidth": 1}


@dataclass(frozen=True)
class Curve:
    """A run, in a form that can be sent to a drawing process."""

    path: Path
    look: style.Style
    clock: Clock
    places: Sequence[Place]
    breach_start: float


def curves_of(runs: Sequence[Flood]) -> list[Curve]:
    """A single run is joined by its own without the failure."""
    looks = [{**style.scenario(k), "label": AS_TYPED + run.name} for k, run in enumerate(runs)]
    if len(runs) == 1:
        baseline = runs[0].baseline
        looks[0]["label"] = "with the failure" if baseline else "water level"
        if baseline:
            runs, looks = [*runs, baseline], [*looks, {**WITHOUT, "label": baseline.name}]
    return [
        Curve(run.file.path, look, run.clock, run.places, run.breach_start.value)
        for run, look in zip(runs, looks)
    ]


def _subject(what: str, curves: Sequence[Curve]) -> str:
    return what + f": {MOST_RUNS} of the {len(curves)} scenarios" * (len(curves) > MOST_RUNS)


def _shown(curves: Sequence[Curve]) -> tuple[list[Place], int]:
    """Flooded places first, then named ones, then others; and the count of all."""
    every = {(p.name, p.x): p for curve in reversed(curves) for p in curve.places}
    flooded = {(p.name, p.x) for curve in curves for p in curve.places if p.flooded > 0}
    named = {key for key in every if key[0]}
    groups = flooded, named - flooded, set(every) - named - flooded
    chosen = choose((sorted(group, key=lambda key: key[::-1]) for group in groups), MOST_PLACES)
    return [every[key] for key in sorted(chosen, key=lambda key: key[::-1])], len(every)


def _common_clock(curves: Sequence[Curve]) -> Clock:
    longest = max((curve.clock for curve in curves), key=lambda clock: clock.span)
    one_date = all(curve.clock.start == longest.start for curve in curves)
    return longest if one_date else Clock(longest.span)


def save_levels(title: str, curves: Sequence[Curve], target: Path) -> None:
    (shown, count), clock = _shown(curves), _common_clock(curves)
    where = f"{len(shown)} of the {count} places" if len(shown) < count else "each place"
    subject = _subject(f"The water level at {where}", curves)
    sheet = Sheet(title, subject, len(shown), columns=2, panel_height=1.9, share_x=True)
    starts = {curve.breach_start for curve in curves if math.isfinite(curve.breach_start)}
    for curve in curves[:MOST_RUNS]:
        with Result(curve.path) as run:
            table = gauge_table(run)
        found = read_gauges(table, {place.x for place in shown}).drawn if table else []
        series = {(gauge.name, gauge.x): gauge.series for gauge in found}
        peaks = {(place.name, place.x): place for place in curve.places}
        for panel, key in zip(sheet.panels, ((place.name, place.x) for place in shown)):
            if key in series:
                panel.plot(
                    *thin_curve(clock.places(series[key]["time"]), series[key]["eta"]), **curve.look
                )
            if key in peaks and peaks[key].rises and not peaks[key].still_rising:
                time = clock.places(np.array([peaks[key]["peak_time"].value]))
                panel.plot(time, peaks[key]["eta_max"].value, color=curve.look["color"], **PEAK)
    sheet.panels[-1].plot([], [], color=style.GREY, label="peak", **{**PEAK, "clip_on": True})
    for panel, place in zip(sheet.panels, shown):
        if math.isfinite(place.threshold):
            panel.axhline(place.threshold, **style.THRESHOLD)
        if len(starts) == 1:
            at = clock.places(np.array([*starts]))[0]
            panel.axvline(at, label="the breach starts", clip_on=False, **style.GUIDE)
        LEVEL.on(panel)
    sheet.label_time(clock, 0, clock.span)
    sheet.name_panels(*(place_name(place.name, round(place.x, 2)) for place in shown))
    sheet.lay_out().save(target)


def save_envelopes(title: str, curves: Sequence[Curve], target: Path) -> None:
    subject = _subject("The flood along the river", curves)
    sheet = Sheet(title, subject, 2, share_x=True)
    ends: list[float] = []
    flows = []
    for curve in curves[:MOST_RUNS]:
        with Result(curve.path) as run:
            ends += run.extent()
            flows.append(run.discharge)
            for panel, name in zip(sheet.panels, ("h_max", "discharge_max")):
                # A discharge per metre does not belong on an axis of totals.
                if run.final(name) and (name == "h_max" or run.discharge == flows[0]):
                    panel.plot(*run.along_x(run.last, name), **curve.look)
    DEPTH.on(sheet.panels[0])
    flows[0].on(sheet.panels[1])
    sheet.label_x(DISTANCE.label, (min(ends), max(ends)))
    sheet.name_panels("greatest depth", "greatest discharge")
    place_marks.mark(sheet, {(place.name, place.x) for curve in curves for place in curve.places})
    sheet.lay_out().save(target)

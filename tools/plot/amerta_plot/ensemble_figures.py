"""An ensemble's figures: bands between percentiles, or scenarios laid over each other."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from . import case, place_marks, scales, style
from .channel_figures import draw_bed
from .ensemble import Ensemble
from .gauges import place_name
from .quantities import ADDED_DEPTH, DEPTH, DISTANCE, LEVEL, Quantity
from .sheet import AS_TYPED, Sheet
from .thinning import Array, choose

MOST_GAUGES = 6
MOST_SCENARIOS = 12
BAND: style.Style = {"color": style.SKY, "alpha": 0.45, "linewidth": 0, "label": "5 to 95%"}
MEDIAN: style.Style = {"color": style.BLUE, "label": "median"}
POINTS: style.Style = {"fmt": "o", "ms": 3, "color": style.BLACK, "linewidth": 0.9}
EXCEEDED = Quantity("chance of exceedance", "%")
SHARE = Quantity("share of the variance", "%")

# Gives the abscissa and then some rows of a variable.
Curves = Callable[[str, Any], Array]


def _shown_scenarios(ensemble: Ensemble) -> list[int]:
    return [int(member) for member in ensemble.with_results[:MOST_SCENARIOS]]


def _shown_gauges(ensemble: Ensemble) -> list[int]:
    """Those with a threshold come first."""
    marked = np.isfinite(ensemble.thresholds)
    return sorted(choose([np.flatnonzero(own).tolist() for own in (marked, ~marked)], MOST_GAUGES))


def _gauge_name(ensemble: Ensemble, gauge: int) -> str:
    return place_name(ensemble.gauge_names[gauge], ensemble.gauge_x[gauge])


def _subject(ensemble: Ensemble, what: str, at_gauges: bool = False) -> str:
    """Says also what is left out."""
    members, gauges = len(ensemble.whole("status")), len(ensemble.gauge_x)
    drawn = len(_shown_scenarios(ensemble) if ensemble.scenarios else ensemble.with_results)
    if at_gauges and gauges > MOST_GAUGES:
        what += f" at {MOST_GAUGES} of the {gauges} gauges"
    count = f"{drawn} of the {members}" if drawn < members else f"{members}"
    return f"{what}: {count} {'scenarios' if ensemble.scenarios else 'members'}"


def _draw_spread(
    ensemble: Ensemble, panel: Axes, curves: Curves, name: str, unit: float = 1, never: float = 0
) -> None:
    """A band whose upper edge is missing reaches `never`, if that is given."""
    if ensemble.scenarios:
        shown = _shown_scenarios(ensemble)
        x, *rows = curves(name, shown)
        for member, row in zip(shown, rows):
            look = style.scenario(shown.index(member))
            panel.plot(x, row / unit, label=AS_TYPED + ensemble.scenarios[member], **look)
        return
    x, low, median, high = curves(f"{name}_percentiles", slice(None))
    high = np.where(np.isnan(high), never, high) if never else high
    panel.fill_between(x, low / unit, high / unit, **BAND)
    panel.plot(x, median / unit, **MEDIAN)


def _at_gauge(ensemble: Ensemble, gauge: int, name: str, rows: Any) -> Array:
    return ensemble.at_gauge(name, gauge, rows)


def _draw_peak(ensemble: Ensemble, panel: Axes, name: str, gauge: int) -> None:
    """Members peak at different times, so the band alone would understate their peaks."""
    low, median, high = ensemble.part(f"{name}_percentiles", slice(None), gauge)
    time = ensemble.clock.places(ensemble.part("gauge_peak_time_percentiles", 1, gauge))
    label = "the peak: median, and 5 to 95%"
    panel.errorbar(time, median, [[median - low], [high - median]], label=label, **POINTS)


def gauges(ensemble: Ensemble) -> Sheet:
    shown = _shown_gauges(ensemble)
    what = "Hydrographs" if ensemble.scenarios else "Percentiles of the hydrographs at each time"
    subject = _subject(ensemble, what, at_gauges=True)
    sheet = Sheet(ensemble.title, subject, 2 * len(shown), 2, panel_height=1.7, share_x=True)
    for gauge, level, flow in zip(shown, sheet.panels[::2], sheet.panels[1::2]):
        curves = partial(_at_gauge, ensemble, gauge)
        _draw_spread(ensemble, level, curves, "gauge_eta")
        _draw_spread(ensemble, flow, curves, "gauge_discharge")
        if not ensemble.scenarios:
            _draw_peak(ensemble, level, "gauge_eta_max", gauge)
            _draw_peak(ensemble, flow, "gauge_discharge_max", gauge)
        if np.isfinite(threshold := ensemble.thresholds[gauge]):
            level.axhline(threshold, **style.THRESHOLD)
        LEVEL.on(level)
        ensemble.discharge.on(flow)
    sheet.label_time(ensemble.clock, 0, ensemble.time[-1])
    sheet.name_panels(*(_gauge_name(ensemble, gauge) for gauge in shown for _ in range(2)))
    return sheet.lay_out()


def _envelopes(ensemble: Ensemble) -> dict[str, tuple[str, Quantity]]:
    """Those that the ensemble has, each with the name of its panel."""
    rise = dict(case.settings(ensemble.text("case"))).get("arrival_depth", "")
    wanted = {
        "eta_max": ("highest level", LEVEL),
        "h_max": ("greatest depth", DEPTH),
        "added_depth": ("depth added by the failure", ADDED_DEPTH),
        "discharge_max": ("greatest discharge", ensemble.discharge),
        "arrival_time": (f"first rise by {rise} m, from any cause", ensemble.clock.elapsed("time")),
    }
    return {name: panel for name, panel in wanted.items() if ensemble.has(name)}


def profile(ensemble: Ensemble) -> Sheet:
    envelopes = _envelopes(ensemble)
    subject = _subject(ensemble, "The flood along the river")
    sheet = Sheet(ensemble.title, subject, len(envelopes), share_x=True, panel_height=1.7)
    for panel, (name, (_, quantity)) in zip(sheet.panels, envelopes.items()):
        if name == "arrival_time":
            end = float(ensemble.time[-1])
            _draw_spread(ensemble, panel, ensemble.along_x, name, ensemble.clock.seconds, end)
        else:
            _draw_spread(ensemble, panel, ensemble.along_x, name)
        if name == "eta_max":
            x, z = ensemble.bed()
            draw_bed(panel, x, z, panel.dataLim.y1)
        quantity.on(panel)
    sheet.label_x(DISTANCE.label, ensemble.extent())
    sheet.name_panels(*(words for words, _ in envelopes.values()))
    place_marks.mark(sheet, zip(ensemble.gauge_names, ensemble.gauge_x))
    return sheet.lay_out()


def _exceedance(ensemble: Ensemble, panel: Axes, name: str, *index: int) -> None:
    """Each member stands at the middle of its share of the probability, as in the percentiles."""
    values = np.sort(ensemble.part(name, slice(None), *index)[ensemble.with_results])
    chances = 100 * (1 - (np.arange(len(values)) + 0.5) / len(values))
    panel.plot(values, chances, color=style.BLUE, label="members")
    panel.errorbar(
        ensemble.part(f"{name}_percentiles", slice(None), *index),
        100 - ensemble.whole("percentile"),
        xerr=np.nan_to_num(ensemble.part(f"{name}_errors", slice(None), *index)),
        label="percentiles, with their standard errors",
        **POINTS,
    )
    panel.set(ylim=(0, 100), ylabel=EXCEEDED.label)


def exceedance(ensemble: Ensemble) -> Sheet:
    shown = _shown_gauges(ensemble)
    names = ["out of the reservoir"] * ensemble.has("dam_discharge_max")
    names += [_gauge_name(ensemble, gauge) for gauge in shown]
    subject = _subject(ensemble, "Exceedance curves", at_gauges=True)
    sheet = Sheet(ensemble.title, subject, len(names), columns=2, panel_height=2)
    if ensemble.has("dam_discharge_max"):
        _exceedance(ensemble, sheet.panels[0], "dam_discharge_max")
        sheet.panels[0].set_xlabel(f"greatest {ensemble.discharge.label}")
    for gauge, panel in zip(shown, sheet.panels[len(names) - len(shown) :]):
        _exceedance(ensemble, panel, "gauge_eta_max", gauge)
        if np.isfinite(threshold := ensemble.thresholds[gauge]):
            panel.axvline(threshold, **style.THRESHOLD)
        panel.set_xlabel(f"highest {LEVEL.label}")
    sheet.name_panels(*names)
    return sheet.lay_out()


def sensitivity(ensemble: Ensemble) -> Sheet:
    envelopes = {name: words for name, (words, _) in _envelopes(ensemble).items()}
    for name in ("eta_max", "added_depth"):  # they vary as the depth does
        envelopes.pop(name, None)
    subject = _subject(ensemble, "What each input explains by itself")
    sheet = Sheet(ensemble.title, subject, len(envelopes), share_x=True, panel_height=1.7)
    for panel, name in zip(sheet.panels, envelopes):
        x, *shares = ensemble.along_x(f"{name}_shares")
        for index, (key, share) in enumerate(zip(ensemble.names("input_name"), shares)):
            panel.plot(x, 100 * share, label=key, **{**style.nth(index), "linewidth": 1.3})
        if np.isnan(shares).all():
            scales.remark(panel, "it does not vary, or some members have no value")
        panel.set(ylim=(0, 102), ylabel=SHARE.label)
    sheet.label_x(DISTANCE.label, ensemble.extent())
    sheet.name_panels(*envelopes.values())
    place_marks.mark(sheet, zip(ensemble.gauge_names, ensemble.gauge_x))
    return sheet.lay_out()


def figures_of(ensemble: Ensemble) -> list[Callable[[Ensemble], Sheet]]:
    has_gauges, is_drawn = len(ensemble.gauge_x) > 0, not ensemble.scenarios
    wanted = (
        (gauges, has_gauges),
        (profile, ensemble.has("h_max")),
        (exceedance, is_drawn and (has_gauges or ensemble.has("dam_discharge_max"))),
        (sensitivity, ensemble.has("h_max") and len(ensemble.names("input_name")) > 1),
    )
    return [figure for figure, applies in wanted if applies and len(ensemble.with_results) > 0]

"""Series at places along the channel: the gauges, and the run against measurements."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from . import scales, style
from .clock import Clock
from .errors import PlotError
from .files import stem
from .gauges import Gauge, Gauges, gauge_table, place_name, read_gauges
from .observations import MARK, Points, observable, read_points
from .quantities import DEPTH, DISCHARGE, DISTANCE, LEVEL, VELOCITY, Quantity
from .result import Result
from .sheet import AS_TYPED, INTERVALS, Sheet
from .thinning import Array, spread, thin, thin_curve

MOST_PANELS = 10
MOST_RINGS = 150  # more measurements than this in a panel are drawn as dots
COMPUTED: style.Style = {"color": style.BLUE, "label": "computed"}


def _measured(panel: Axes, places: Array, values: Array, **look: object) -> None:
    dots = {"marker": ".", "ms": 2, "mew": 0, "mfc": None} if len(values) > MOST_RINGS else {}
    points = thin(lambda part: np.array([places[part], values[part]]), len(values))
    marks: style.Style = {**style.OBSERVED, **dots, **look}
    panel.plot(*points, **marks)


def _curve(gauge: Gauge, column: str, clock: Clock) -> Array:
    return thin_curve(clock.places(gauge.series["time"]), gauge.series[column])


def _hydrographs(
    title: str, found: Gauges, clock: Clock, discharge: Quantity, observed: dict[str, Points]
) -> Sheet:
    columns = {"h": DEPTH, "eta": LEVEL, "u": VELOCITY, "discharge": discharge}
    some = f"{len(found.drawn)} of the {found.count}" if len(found.drawn) < found.count else "the"
    subject = f"Hydrographs at {some} gauge" + "s" * (found.count > 1)
    sheet = Sheet(title, subject, len(columns), columns=2, panel_height=2.2, share_x=True)
    lines = style.family([AS_TYPED + place_name(gauge.name, gauge.x) for gauge in found.drawn])
    for panel, (column, quantity) in zip(sheet.panels, columns.items()):
        for gauge, line in zip(found.drawn, lines):
            curve = _curve(gauge, column, clock)
            panel.plot(*curve, marker="o" if curve.shape[1] == 1 else "", **line)
            points = observed.get(column)
            if points and (here := points.where((points.x == gauge.x) & ~np.isnan(points.time))):
                _measured(panel, clock.places(here.time), here.observed, color=line["color"])
                sheet.panels[-1].plot([], [], label="observed", color=style.GREY, **style.OBSERVED)
        quantity.on(panel)
    times = np.concatenate([gauge.series["time"] for gauge in found.drawn])
    sheet.label_time(clock, np.nanmin(times), np.nanmax(times))
    sheet.name_panels()
    return sheet.lay_out()


def _places(observed: dict[str, Points]) -> set[float]:
    return {x for points in observed.values() for x in points.x.tolist()}


def _gauges_of(run: Result, table: Path) -> Sheet:
    points = read_points(run)
    found = read_gauges(table, _places(points))
    return _hydrographs(run.title, found, run.clock, run.discharge, points)


def gauges(run: Result) -> Sheet:
    table = gauge_table(run)
    assert table is not None
    return _gauges_of(run, table)


def gauges_of_table(table: Path) -> Sheet:
    """The run's own file gives the title and the unit of discharge, if it is still there."""
    try:
        run = Result(table.with_name(f"{stem(table).removesuffix('_gauges')}.nc"))
    except PlotError:
        found = read_gauges(table)
        span = max(float(np.nanmax(gauge.series["time"])) for gauge in found.drawn)
        discharge = Quantity(DISCHARGE.name, "m3 s-1, or m2 s-1 per metre", from_zero=True)
        return _hydrographs(stem(table), found, Clock(span, found.start), discharge, {})
    with run:
        return _gauges_of(run, table)


def _at_a_place(run: Result, panel: Axes, column: str, points: Points, gauge: Gauge | None) -> str:
    """A gauge there gives the whole curve; else it is known only at the measurements' times."""
    clock, places = run.clock, run.clock.places(points.time)
    if gauge:
        panel.plot(*_curve(gauge, column, clock), **COMPUTED)
    else:
        marker = "." if len(points) <= MOST_RINGS else ""
        panel.plot(*thin_curve(places, points.computed), marker=marker, ms=3, **COMPUTED)
    _measured(panel, places, points.observed, color=style.BLACK, label="observed")
    clock.rule(panel, run.time[0], run.time[-1], INTERVALS[2])
    panel.set_xlabel(clock.label)
    return place_name(gauge.name if gauge else "", points.x[0])


def _along_the_channel(run: Result, panel: Axes, column: str, points: Points) -> str:
    """The envelope, or a record at that time, gives the whole curve."""
    are_marks = np.isnan(points.time[0])
    at_once = np.ptp(points.time) == 0
    records = np.flatnonzero(run.time == points.time[0])
    if are_marks and run.final(column + MARK):
        panel.plot(*run.along_x(run.last, column + MARK), **COMPUTED)
    elif at_once and len(records) > 0 and run.has(column):
        panel.plot(*run.along_x(int(records[0]), column), **COMPUTED)
    else:
        crosses: style.Style = {"linestyle": "", "marker": "+", "label": "computed at that point"}
        panel.plot(points.x, points.computed, color=style.BLUE, clip_on=False, **crosses)
    _measured(panel, points.x, points.observed, color=style.BLACK, label="observed", clip_on=False)
    panel.set(xlabel=DISTANCE.label, xlim=run.extent())
    if are_marks:
        return "greatest values and flood marks"
    return run.clock.moment(points.time[0]) if at_once else "each point at its own time"


def observed(run: Result) -> Sheet:
    """A panel for each measured hydrograph, and for each measured profile."""
    points = read_points(run)
    every: list[tuple[str, Points, bool]] = []
    for column, own in points.items():
        series, profiles = own.split()
        every += [(column, part, True) for part in series]
        every += [(column, part, False) for part in profiles]
    shown = [every[index] for index in spread(len(every), MOST_PANELS)]
    subject = "Computed and observed values"
    if len(shown) < len(every):
        subject += f": {len(shown)} of the {len(every)} measured hydrographs and profiles"
    height = 1.9 if len(shown) > 2 else 2.6
    sheet = Sheet(run.title, subject, max(len(shown), 1), columns=2, panel_height=height)

    table = gauge_table(run)
    places = {float(part.x[0]) for _, part, is_series in shown if is_series}
    at = {gauge.x: gauge for gauge in read_gauges(table, places).drawn} if table and places else {}
    names = []
    for panel, (column, part, is_series) in zip(sheet.panels, shown):
        if is_series:
            names.append(_at_a_place(run, panel, column, part, at.get(part.x[0])))
        else:
            names.append(_along_the_channel(run, panel, column, part))
        observable(run.discharge)[column].on(panel)
    if not shown:
        scales.remark(sheet.panels[0], "no measurement lies within the run")
    sheet.name_panels(*names)
    return sheet.lay_out()

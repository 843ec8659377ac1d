"""The depth as a surface over space and time, with one colour scale for all runs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from .analysis import Analysis
from .quantities import DEPTH
from .result import Result
from .sheet import GAP, Sheet
from .style import label
from .thinning import Array, on_lattice

# The paper's sampling and view.
NODES_X, NODES_T = 200, 80
ELEVATION, AZIMUTH = 28, -60

PANEL_HEIGHT = 3.0  # inches
BAR_STRIP = 0.75  # inches under the panels, for the colour bar


def _value(analysis: Analysis, name: str) -> float:
    return analysis.metric(name).value or 0


def _nodes(run: Result, analysis: Analysis) -> tuple[Array, Array, Array]:
    """x, t and h. The records that hold the least and the greatest depth are among them."""
    extremes = np.searchsorted(run.time, [_value(analysis, f"h_{e}_t") for e in ("min", "max")])
    records = sorted({*run.records_at_even_times(NODES_T), *(int(record) for record in extremes)})
    curves = [run.along_x(record, "h") for record in records]
    x, h = curves[0][0], np.array([curve[1] for curve in curves] if run.nx <= NODES_X else [])
    if run.nx > NODES_X:
        nodes = np.linspace(*run.extent(), 2 * NODES_X + 1)
        x, h = nodes[1::2], np.array([on_lattice(own, depth, nodes[::4]) for own, depth in curves])
    if len(records) == 1:  # a surface needs two rows
        return x, np.repeat(run.time, 2), np.repeat(h, 2, axis=0)
    return x, run.time[records], h


def _draw(panel: Any, run: Result, analysis: Analysis, colours: ScalarMappable) -> None:
    x, t, h = _nodes(run, analysis)
    surface = panel.plot_surface(
        *np.meshgrid(x, t / run.clock.seconds),
        h,
        rstride=1,
        cstride=1,
        cmap=colours.get_cmap(),
        norm=colours.norm,
        linewidth=0,
        antialiased=False,
    )
    surface.set_rasterized(True)  # as vectors, a PDF would take seconds to show
    panel.view_init(ELEVATION, AZIMUTH)
    panel.set_box_aspect((4, 4, 3), zoom=0.94)
    panel.set_zlim(0, float(h.max()) or 1)
    panel.locator_params(nbins=4)
    panel.tick_params(pad=0, labelsize=7.5)
    panel.set_facecolor("none")
    panel.set_xlabel(label("x", "m"), labelpad=1)
    panel.set_ylabel(label("t", run.clock.unit), labelpad=5)
    panel.set_zlabel(label("h", "m"), labelpad=0)
    for axis in (panel.xaxis, panel.yaxis, panel.zaxis):
        axis.set_pane_color((1, 1, 1, 0))


def _arrange(sheet: Sheet, title_inches: float, colours: ScalarMappable) -> None:
    """By hand, for automatic layout does not see the labels of axes in three dimensions."""
    inches = sheet.figure.get_figheight()
    bottom, height = sheet.frame()
    inch = height / inches
    row_height = (height - BAR_STRIP * inch) / sheet.rows
    for index, panel in enumerate(sheet.panels):
        row, column = divmod(index, sheet.columns)
        base = bottom + height - (row + 1) * row_height
        width = 1 / sheet.columns
        panel.set_position(
            (column * width, base, 0.95 * width, row_height - (title_inches + GAP) * inch)
        )
    bar = sheet.figure.add_axes((0.3, bottom + 0.45 * inch, 0.4, 0.1 * inch))
    sheet.figure.colorbar(colours, cax=bar, orientation="horizontal", label=DEPTH.label)


def draw_surfaces(title: str, runs: Sequence[tuple[str, Result, Analysis]]) -> Sheet:
    height = PANEL_HEIGHT if runs[1:] else 1.5 * PANEL_HEIGHT
    sheet = Sheet(title, "", len(runs), columns=2, panel_height=height, projection="3d")
    greatest = max(_value(analysis, "h_max") for _, _, analysis in runs)
    colours = ScalarMappable(Normalize(0, greatest or 1), "viridis")
    for panel, (_, run, analysis) in zip(sheet.panels, runs):
        _draw(panel, run, analysis, colours)
    _arrange(sheet, sheet.name_panels(*(name for name, _, _ in runs)), colours)
    return sheet

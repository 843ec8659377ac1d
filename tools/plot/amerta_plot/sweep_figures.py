"""Studies over many runs: convergence under refinement, and parallel scaling."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator, PercentFormatter

from . import scales, style
from .errors import BadInputError
from .files import stem
from .quantities import Quantity
from .sheet import Sheet
from .style import label
from .tables import Kind, Table, read_table
from .thinning import Array, spread

ERRORS = {
    "l1_h": label("L¹(h)", "m2"),
    "l2_h": label("L²(h)", "m^(3/2)"),
    "l1_q": label("L¹(q)", "m3 s-1"),
    "richardson_l1_h": label("L¹(h) by Richardson", "m2"),
}
CHANGES = {
    "change_h_max_pct": "greatest depth",
    "change_discharge_max_pct": "peak discharge",
    "change_u_max_pct": "greatest speed",
    "change_arrival_pct": "arrival time",
    "change_h_final_pct": "final depth",
}
CELL_SIZE = Quantity("cell size Δx", "m")
REFERENCES = {"exact": "against the exact solution", "finer": "against the next finer grid"}
SLOPES = {1: "--", 2: ":"}  # order: dashes
TICK_MARGIN = 1.2  # a factor, beyond the outer ticks
MOST_CORE_TICKS, MOST_GRID_TICKS = 7, 4


def _points(index: int) -> style.Style:
    return {
        "color": style.COLOURS[index % len(style.COLOURS)],
        "marker": style.MARKERS[index % len(style.MARKERS)],
    }


def _tick_at(panel: Axes, values: Array, most: int, form: str) -> None:
    """A logarithmic x axis, with its ticks at some of the values that were tried."""
    panel.set_xscale("log")
    panel.set_xlim(np.nanmin(values) / TICK_MARGIN, np.nanmax(values) * TICK_MARGIN)
    ticks = values[spread(len(values), most)]
    panel.set_xticks(ticks, [f"{value:{form}}" for value in ticks])
    panel.xaxis.set_minor_locator(NullLocator())


def _reference_slopes(panel: Axes, x: Array, error: Array, power: float) -> None:
    """From just under the coarsest level. At first order the error goes as x to `power`."""
    known = (x > 0) & (error > 0)
    if known.sum() < 2:
        return
    ends = x[known][[0, -1]]
    for order, dashes in SLOPES.items():
        line = 0.7 * error[known][0] * (ends / ends[0]) ** (order * power)
        guide: style.Style = {**style.GUIDE, "linestyle": dashes}
        panel.plot(ends, line, label=f"order {order}", **guide)


def _errors(panel: Axes, x: Array, levels: dict[str, Array], power: float) -> None:
    for index, (name, text) in enumerate(ERRORS.items()):
        if name in levels and np.isfinite(levels[name]).any():
            panel.plot(x, levels[name], label=text, **_points(index))
    if not panel.get_lines():
        scales.remark(panel, "no errors yet: it takes two levels")
    scales.make_logarithmic(panel, "x")
    scales.make_logarithmic(panel, "y")
    _reference_slopes(panel, x, levels["l1_h"], power)
    panel.set_ylabel("error")


def _changes(panel: Axes, levels: dict[str, Array]) -> None:
    for index, (name, text) in enumerate(CHANGES.items()):
        if name in levels and np.isfinite(levels[name]).any():
            look: style.Style = {**_points(index), "mfc": style.WHITE, "linestyle": "-."}
            panel.plot(levels["dx"], levels[name], label=text, clip_on=False, **look)
    Quantity("change on the next finer grid", "%", from_zero=True).on(panel)


def read_levels(path: Path) -> Table:
    more = ("richardson_l1_h", "gci_pct", "ranks", "threads", *CHANGES)
    return read_table(path, Kind.CONVERGENCE.value, *more)


def convergence(path: Path) -> Sheet:
    table = read_levels(path)
    coarse_first = np.argsort(table.numbers["nx"])
    levels = {name: column[coarse_first] for name, column in table.numbers.items()}
    name = table.texts.get("scenario", [""])[0] or stem(path)
    reference = REFERENCES.get(table.texts.get("reference", [""])[0])
    title = f"{name}: convergence {reference}" if reference else name

    if any(np.isfinite(levels[change]).any() for change in CHANGES if change in levels):
        sheet = Sheet(title, "", 4, columns=2, panel_height=2.3)
        peaks, spacing, cost, order = sheet.panels
        _changes(peaks, levels)
        names = ["changes along the channel", "error of the final state", "its cost", "its order"]
    else:
        sheet = Sheet(title, "", 3, columns=3, panel_height=2.6)
        spacing, cost, order = sheet.panels
        names = []
    _errors(spacing, levels["dx"], levels, power=1)
    # Levels may run on different counts of cores. The work goes as 1 / dx^2.
    cores = levels.get("ranks", 1.0) * levels.get("threads", 1.0)
    _errors(cost, levels["solve_seconds"] * cores, levels, power=-0.5)
    cost.set_xlabel(label("cost", "core s"))

    order.plot(levels["dx"], levels["order_l1_h"], **_points(0))
    for value, dashes in SLOPES.items():
        order.axhline(value, color=style.GREY, linewidth=0.9, linestyle=dashes)
    Quantity("observed order of L¹(h)", from_zero=True).on(order)
    for panel in (panel for panel in sheet.panels if panel is not cost):
        _tick_at(panel, levels["dx"], MOST_GRID_TICKS, ".4g")
        panel.set_xlabel(CELL_SIZE.label)
    sheet.name_panels(*names)
    return sheet.lay_out()


def _scaling_lines(table: Table, mode: str) -> dict[str, list[int]]:
    """The rows of each line: more ranks at one count of threads, or more threads on one rank."""
    ranks, threads, nx = (table.numbers[name] for name in ("ranks", "threads", "nx"))
    rows = [row for row, own in enumerate(table.texts["mode"]) if own == mode]
    several_sizes = mode == "strong" and len(set(nx[rows])) > 1
    lines: dict[str, list[int]] = {}
    for row in sorted(rows, key=lambda row: float(table.numbers["cores"][row])):
        problem = table.texts["scheme"][row] + (f", nx = {nx[row]:.0f}" if several_sizes else "")
        each = "" if threads[row] == 1 else f" of {threads[row]:.0f} threads"
        lines.setdefault(f"{problem}, ranks{each}", []).append(row)
        if ranks[row] == 1:
            lines.setdefault(f"{problem}, threads", []).append(row)
    # A lone point that lies on another line anyway is no line of its own.
    for name, own in reversed(list(lines.items())):
        if len(own) == 1 and sum(own[0] in other for other in lines.values()) > 1:
            del lines[name]
    return lines


def _scaling_row(table: Table, mode: str, panels: list[Axes], names: list[str]) -> None:
    """`names` grows by the lines that are new, so that each keeps its look in every row."""
    speedup, efficiency = panels
    numbers = table.numbers
    lines = _scaling_lines(table, mode)
    for name, rows in lines.items():
        names += [name] * (name not in names)
        look = _points(names.index(name))
        speedup.plot(numbers["cores"][rows], numbers["speedup"][rows], label=name, **look)
        efficiency.plot(numbers["cores"][rows], numbers["efficiency"][rows], **look)
    cores = np.unique(numbers["cores"][sum(lines.values(), [])])
    speedup.plot(cores, cores / cores[0], label="ideal", **style.EXACT)
    scales.make_logarithmic(speedup, "y")
    speedup.set_ylabel("speed-up")
    for panel in panels:
        _tick_at(panel, cores, MOST_CORE_TICKS, ".0f")
        panel.set_xlabel("cores")
    efficiency.axhline(1, **style.EXACT)
    efficiency.set_ylim(0, max(1.1, efficiency.get_ylim()[1]))
    efficiency.yaxis.set_major_formatter(PercentFormatter(1))
    efficiency.set_ylabel("efficiency")


def scaling(path: Path) -> Sheet:
    table = read_table(path, Kind.SCALING.value)
    if not (table.numbers["cores"] > 0).all():
        raise BadInputError(f"{path}: every row needs a positive count of cores")
    modes = sorted(set(table.texts["mode"]))
    sheet = Sheet("Parallel scaling", "", 2 * len(modes), columns=2, panel_height=2.5)
    names: list[str] = []
    for row, mode in enumerate(modes):
        _scaling_row(table, mode, sheet.panels[2 * row : 2 * row + 2], names)
    sheet.name_panels(*(f"{mode} scaling" for mode in modes for _ in range(2)))
    return sheet.lay_out()

"""Surveyed cross-sections, each with the highest water that reached it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from . import scales, style
from .channel_figures import level_limits
from .errors import BadInputError
from .gauges import place_name
from .peaks import read_peaks
from .quantities import LEVEL, Quantity
from .result import Result
from .sheet import Sheet
from .thinning import Array, spread

MOST_SECTIONS, MOST_AT_GAUGES = 12, 6
COLUMNS = 3
LONG_REACH = 1000  # m; from this length on, places are named to the metre
OFFSET = Quantity("lateral offset", "m")


@dataclass(frozen=True)
class Section:
    label: str
    x: float
    y: Array
    z: Array
    banks: tuple[float, float]  # offsets
    highest: float  # NaN if it stayed dry, or the run is unfinished

    @property
    def over_the_ends(self) -> float:
        """Positive if the water stood against the wall that the solver puts at a low end."""
        return float(self.highest - min(self.z[0], self.z[-1]))


def _read(run: Result) -> list[Section]:
    x, counts = run.whole("section_x"), run.whole("section_points")
    y, z = run.whole("point_y"), run.whole("point_z")
    if not (counts >= 2).all() or counts.sum() != len(y) or not np.isfinite([y, z]).all():
        raise BadInputError(f"{run.path} is damaged: its cross-sections are not whole")
    ends = np.cumsum(counts.astype(int))[:-1]
    banks = zip(run.whole("section_bank_left"), run.whole("section_bank_right"))
    highest = run.whole("section_eta_max") if run.final("section_eta_max") else np.nan * x
    labels = run.text("section_labels").split("\n") + [""] * len(x)
    return list(map(Section, labels, x, np.split(y, ends), np.split(z, ends), banks, highest))


def choose(sections: list[Section], gauges: Array) -> list[Section]:
    """The two ends, the section whose end is deepest under water, and those nearest to the
    gauges; then, in turn, the one furthest from all of these."""
    x = np.array([section.x for section in sections])
    chosen = {0, len(x) - 1}
    over = np.nan_to_num([section.over_the_ends for section in sections])
    if over.max() > 0:
        chosen.add(int(over.argmax()))
    places = np.sort(gauges)[spread(len(gauges), MOST_AT_GAUGES)]
    chosen.update(int(np.abs(x - place).argmin()) for place in places)
    while len(chosen) < min(MOST_SECTIONS, len(x)):
        gaps = np.abs(x[:, None] - x[list(chosen)]).min(axis=1)
        gaps[list(chosen)] = -1
        chosen.add(int(gaps.argmax()))
    return [sections[index] for index in sorted(chosen)]


def _water(panel: Axes, section: Section, floor: float, ceiling: float) -> None:
    """A level sheet, clipped to the hollow of the section, which may overhang."""
    y, z, level = section.y, section.z, section.highest
    rim = np.r_[y[0], y, y[-1]], np.r_[ceiling, z, ceiling]
    (hollow,) = panel.fill(*rim, color="none", linewidth=0)
    sheet = Rectangle((y.min(), floor), np.ptp(y), level - floor, color=style.WATER, linewidth=0)
    panel.add_patch(sheet).set_clip_path(hollow)
    (line,) = panel.plot([y.min(), y.max()], [level] * 2, color=style.BLUE, label="highest water")
    line.set_clip_path(hollow)
    for end in (0, -1):
        if level > z[end]:
            wall: style.Style = {"color": style.RED, "label": "wall assumed above the survey"}
            panel.plot([y[end]] * 2, [z[end], level], **wall)


def _draw(panel: Axes, section: Section) -> None:
    y, z = section.y, section.z
    floor, ceiling = level_limits(float(z.min()), float(np.fmax(z.max(), section.highest)))
    panel.fill(np.r_[y[0], y, y[-1]], np.r_[floor, z, floor], color=style.SOIL, linewidth=0)
    panel.plot(y, z, color=style.BED, linewidth=0.9, label="ground", zorder=2.1)
    if np.isfinite(section.highest):
        _water(panel, section, floor, ceiling)
    for bank in section.banks:
        if y.min() < bank < y.max():
            bank_mark: style.Style = {"color": style.GREEN, "marker": "o", "ms": 3, "linestyle": ""}
            panel.plot(bank, z[y == bank].max(initial=floor), label="bank", zorder=3, **bank_mark)
    margin = 0.02 * np.ptp(y)
    panel.set(xlim=scales.widened(y.min() - margin, y.max() + margin), ylim=(floor, ceiling))


def sections(run: Result) -> Sheet:
    every, peaks = _read(run), read_peaks(run)
    shown = choose(every, peaks.numbers["x"] if peaks else np.empty(0))
    some = f"{len(shown)} of the {len(every)}" if len(shown) < len(every) else "The"
    subject = f"{some} surveyed cross-sections, each at its own scale"
    columns = COLUMNS if len(shown) > 4 else 2
    sheet = Sheet(run.title, subject, len(shown), columns=columns, panel_height=1.75)
    for panel, section in zip(sheet.panels, shown):
        _draw(panel, section)
    for panel in sheet.panels[:: sheet.columns]:
        LEVEL.on(panel)
    for panel in sheet.panels[-sheet.columns :]:
        panel.set_xlabel(OFFSET.label)
    places = 0 if shown[-1].x - shown[0].x >= LONG_REACH else 2
    sheet.name_panels(*(place_name(own.label.rstrip("."), round(own.x, places)) for own in shown))
    return sheet.lay_out()

"""Surveyed cross-sections and crossings, each with the highest water that reached it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from . import outlines, scales, style
from .channel_figures import level_limits
from .crossings import Crossing, read_crossings
from .errors import BadInputError
from .gauges import place_name
from .outlines import Outline, Outlines, View
from .peaks import named_places, read_peaks
from .quantities import LEVEL, Quantity
from .result import Result
from .sheet import Sheet
from .thinning import Array, spread

MOST_SECTIONS, MOST_AT_GAUGES, MOST_CROSSINGS = 12, 6, 6
COLUMNS = 3
LONG_REACH = 1000  # m; from this length on, places are named to the metre
OFFSET = Quantity("lateral offset", "m")
ON_TOP = 2.6
BANK: style.Style = {"color": style.GREEN, "label": "bank", "marker": "o", "ms": 3, "linestyle": ""}
HIGHEST: style.Style = {"color": style.BLUE, "label": "highest water", "zorder": ON_TOP}
TAILWATER: style.Style = {**HIGHEST, "label": "highest tailwater", "ls": "--", "linewidth": 0.8}


@dataclass(frozen=True)
class Section:
    """Or the upstream face of a crossing."""

    label: str
    x: float
    y: Array
    z: Array
    banks: tuple[float, ...]  # offsets
    highest: float  # NaN if it stayed dry, or the run is unfinished
    tailwater: float = np.nan  # the highest below a crossing
    shapes: Sequence[Outline] = ()
    is_crossing: bool = False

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


def _faces(crossings: list[Crossing], stored: Outlines) -> list[Section]:
    """The one of each kind that holds the water back most, and then the others in that order."""
    order = sorted(range(len(crossings)), key=lambda k: -crossings[k].fall)
    first_of_kind = {crossings[k].kind: k for k in reversed(order)}
    found = []
    for k in list(dict.fromkeys([*first_of_kind.values(), *order]))[:MOST_CROSSINGS]:
        own, shapes = crossings[k], stored.of(View.CROSSING, k)
        for y, z in (ground.T for ground in outlines.vertices_of(shapes, "ground")):
            levels = own.headwater, own.tailwater
            found.append(Section(own.name, own.x, y, z, (), *levels, shapes, is_crossing=True))
    return found


def choose(sections: list[Section], gauges: Array, groups: list[set[int]], room: int) -> list[int]:
    """The two ends, the section whose end is deepest under water, those nearest to the gauges, and
    one of each group; then, in turn while there is room, the one furthest from all of these."""
    x = np.array([section.x for section in sections])
    chosen = {0, len(x) - 1}
    over = np.nan_to_num([section.over_the_ends for section in sections])
    if over.max() > 0:
        chosen.add(int(over.argmax()))
    places = np.sort(gauges)[spread(len(gauges), MOST_AT_GAUGES)]
    chosen.update(int(np.abs(x - place).argmin()) for place in places)
    for group in groups:
        if not group & chosen:
            chosen.update(sorted(group & set(range(len(x))))[:1])
    while len(chosen) < min(room, len(x)):
        gaps = np.abs(x[:, None] - x[list(chosen)]).min(axis=1)
        gaps[list(chosen)] = -1
        chosen.add(int(gaps.argmax()))
    return sorted(chosen)


def _flooded_offsets(section: Section) -> tuple[float, float]:
    """The land behind a levee that was not overtopped stays dry."""
    left, right = float(section.y.min()), float(section.y.max())
    for shape in section.shapes:
        if shape.kind in outlines.LEVEES and section.highest <= shape.vertices[1, 1]:
            station = shape.vertices[1, 0]
            left, right = (station, right) if shape.kind == "left_levee" else (left, station)
    return left, right


def _water(panel: Axes, section: Section, floor: float, ceiling: float) -> None:
    """A level sheet, clipped to the hollow of the section, which may overhang."""
    y, z, level = section.y, section.z, section.highest
    left, right = _flooded_offsets(section)
    rim = np.r_[y[0], y, y[-1]], np.r_[ceiling, z, ceiling]
    (hollow,) = panel.fill(*rim, color="none", linewidth=0)
    sheet = Rectangle((left, floor), right - left, level - floor, color=style.WATER, linewidth=0)
    panel.add_patch(sheet).set_clip_path(hollow)
    for height, look in ((level, HIGHEST), (section.tailwater, TAILWATER)):
        if np.isfinite(height):
            (line,) = panel.plot([left, right], [height] * 2, **look)
            line.set_clip_path(hollow)
    for end in (0, -1):
        if level > z[end] and left <= y[end] <= right and not section.is_crossing:
            wall: style.Style = {"color": style.RED, "label": "wall assumed above the survey"}
            panel.plot([y[end]] * 2, [z[end], level], zorder=ON_TOP, **wall)


def _level_limits(section: Section) -> tuple[float, float]:
    """An ineffective area or an obstruction may have been given any great height."""
    built = outlines.vertices_of(section.shapes, *outlines.LEVEES, *outlines.BODIES)
    openings = outlines.vertices_of(section.shapes, "barrel", "gate")
    lowest = min(levels.min() for levels in (section.z, *(shape[:, 1] for shape in openings)))
    tops = [section.highest, section.z.max(), *(shape[:, 1].max() for shape in built + openings)]
    return level_limits(float(lowest), float(np.nanmax(tops)))


def _offset_limits(section: Section) -> tuple[float, float]:
    """Of a crossing in a wide valley, only the part around its openings. One or two piers do not
    tell how wide a bridge is."""
    low, high = float(section.y.min()), float(section.y.max())
    piers = outlines.vertices_of(section.shapes, "pier")
    parts = piers + outlines.vertices_of(section.shapes, "barrel", "gate")
    if parts and (len(piers) > 2 or not outlines.vertices_of(section.shapes, "deck")):
        y = np.concatenate(parts)[:, 0]
        beside = max(0.75 * np.ptp(y), 0.05 * (high - low))
        low, high = np.clip([y.min() - beside, y.max() + beside], low, high)
    margin = 0.02 * (high - low)
    return scales.widened(low - margin, high + margin)


def _draw(panel: Axes, section: Section) -> None:
    y, z = section.y, section.z
    floor, ceiling = _level_limits(section)
    soil: style.Style = {"color": style.SOIL, "linewidth": 0.8, "zorder": outlines.SOIL}
    panel.fill(np.r_[y[0], y, y[-1]], np.r_[floor, z, floor], **soil)
    panel.plot(y, z, color=style.BED, linewidth=0.9, label="ground", zorder=outlines.SOIL)
    if np.isfinite(section.highest):
        _water(panel, section, floor, ceiling)
    outlines.draw_on_section(panel, section.shapes)
    for bank in section.banks:
        if y.min() < bank < y.max():
            panel.plot(bank, z[y == bank].max(initial=floor), zorder=outlines.SOIL, **BANK)
    panel.set(xlim=_offset_limits(section), ylim=(floor, ceiling))


def _counted(shown: int, count: int, things: str) -> str:
    return f"{shown} of the {count} {things}" if shown < count else f"the {things}"


def _nearest_places(sections: list[Section], named: list[tuple[str, float]]) -> dict[float, str]:
    """By the x of a section: the closest of the places to which it is the nearest section."""
    x = np.array([section.x for section in sections])
    pairs = [(float(x[np.abs(x - place).argmin()]), name, place) for name, place in named]
    pairs.sort(key=lambda pair: -abs(pair[0] - pair[2]))
    return {at: name if at == place else f"near {name}" for at, name, place in pairs}


def sections(run: Result) -> Sheet:
    every, peaks, stored = _read(run), read_peaks(run), Outlines(run)
    crossings = read_crossings(run)
    faces = _faces(crossings, stored)
    gauges = peaks.numbers["x"] if peaks else np.empty(0)
    chosen = choose(every, gauges, stored.sections_by_kind(), MOST_SECTIONS - len(faces))
    shown = [replace(every[k], shapes=stored.of(View.SECTION, k)) for k in chosen]
    shown = sorted(shown + faces, key=lambda section: section.x)
    subject = _counted(len(chosen), len(every), "surveyed cross-sections")
    if crossings:
        things = "crossings" if len(crossings) > 1 else "crossing"
        subject += f" and {_counted(len(faces), len(crossings), things)}"
    subject = f"{subject.capitalize()}, each at its own scale"
    columns = COLUMNS if len(shown) > 4 else 2
    sheet = Sheet(run.title, subject, len(shown), columns=columns, panel_height=1.75)
    for panel, section in zip(sheet.panels, shown):
        _draw(panel, section)
    for panel in sheet.panels[:: sheet.columns]:
        LEVEL.on(panel)
    for panel in sheet.panels[-sheet.columns :]:
        panel.set_xlabel(OFFSET.label)
    places = 0 if shown[-1].x - shown[0].x >= LONG_REACH else 2
    near = _nearest_places(every, named_places(run))
    labels = (", ".join(filter(None, [near.get(own.x), own.label.rstrip(".")])) for own in shown)
    sheet.name_panels(*(place_name(text, round(own.x, places)) for text, own in zip(labels, shown)))
    return sheet.lay_out()

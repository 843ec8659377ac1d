"""A study's map, drawn from NAME_flood.geojson."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Contour
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from . import rounding, style
from .errors import BadInputError
from .flood import Flood
from .gauges import place_name, shortened
from .sheet import AS_TYPED, PANEL_MARGIN, WIDTH, Sheet
from .thinning import Array, spread

MOST_OUTLINES, MOST_SECTIONS, MOST_LABELS, LONGEST_NAME = 6, 300, 40, 28
LEAST_SHAPE, MOST_SHAPE = 0.42, 0.95  # of the map: its height over its width
MARGIN = 0.08  # of the map's size, around what it shows
STRIP = 0.07  # of its width, left free along the bottom for the scale bar
# Where a name may stand, in points from its place: the nearest first.
OFFSETS = [(dx * far, dy * far) for far in (7, 20, 34) for dy in (1, -1) for dx in (1, -1, 0)]
UNITS: dict[float | None, str] = {1: " (m)", 0.3048: " (ft)"}
HALO = [withStroke(linewidth=2.5, foreground=style.WHITE)]
FILLED: style.Style = {"facecolor": "#A9D3EE", "edgecolor": style.BLUE, "linewidth": 0.8}
PERCENTILES: dict[int, style.Style] = {
    95: {"facecolor": "#DCEDF8", "edgecolor": style.SKY, "label": "flooded in 1 run in 20"},
    50: {"facecolor": "#8FC4E8", "edgecolor": style.BLUE, "label": "in half of the runs"},
    5: {"facecolor": "#3F8FC7", "edgecolor": "none", "label": "in 19 runs in 20"},
}


@dataclass(frozen=True)
class Layer:
    path: Path
    look: style.Style
    percentile: int | None = None  # of an ensemble's outline


@dataclass(frozen=True)
class Layers:
    outlines: Sequence[Layer]  # from the bottom up. The first file gives the survey and the places
    flooded: frozenset[tuple[str, float]]  # the name and x of places
    in_doubt: frozenset[tuple[str, float]]  # nearly flooded, or with the water still rising
    of_several: str  # what is added to "flooded" in the legend
    count: int  # of the floods, with or without an outline


class Features:
    def __init__(self, path: Path) -> None:
        try:
            data = json.loads(path.read_bytes())
            self._features: list[dict[str, Any]] = list(data["features"])
            self.metres_per_unit: float | None = data.get("metres_per_unit")
            name = (data.get("crs") or {}).get("properties", {}).get("name", "")
            self.crs = str(name).removeprefix("urn:ogc:def:crs:").replace("::", ":")
        except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
            raise BadInputError(f"cannot read the map {path}: {error}") from error

    def of(self, kind: str) -> list[tuple[dict[str, Any], Any]]:
        """The properties and the coordinates of each."""
        return [
            (feature["properties"], feature["geometry"]["coordinates"])
            for feature in self._features
            if feature["properties"].get("kind") == kind and feature["geometry"]
        ]

    def lines(self, kind: str) -> list[Array]:
        return [np.array(line, dtype=float).reshape(-1, 2) for _, line in self.of(kind)]

    def rings(self, percentile: int | None) -> list[Array]:
        return [
            np.array(ring, dtype=float)
            for properties, polygons in self.of("outline")
            if properties.get("percentile") == percentile
            for polygon in polygons
            for ring in polygon
        ]


def _edge(look: style.Style, label: str) -> style.Style:
    dashes = {"linestyle": look["linestyle"], "linewidth": 1}
    return {"facecolor": "none", "edgecolor": look["color"], "label": label, **dashes}


def layers_of(floods: Sequence[Flood], bands: Flood | None) -> Layers | None:
    """None if no flood has a map."""
    mapped = [(index, flood, flood.map) for index, flood in enumerate(floods) if flood.map]
    if not mapped:
        return None
    _, first, path = mapped[0]
    if len(floods) > 1:
        wash: style.Style = {"facecolor": (0.34, 0.71, 0.91, 0.18)}
        outlines = [
            Layer(
                own,
                _edge(style.scenario(k), AS_TYPED + flood.name) | wash,
                50 if flood.members else None,
            )
            for k, flood, own in mapped[:MOST_OUTLINES]
        ]
    elif first.members:
        outlines = [Layer(path, {**look, "linewidth": 0.6}, p) for p, look in PERCENTILES.items()]
    else:
        label = "highest water" + ", with the failure" * first.breaches
        outlines = [Layer(path, {**FILLED, "label": label + ", so far" * first.still_rising})]
        if first.baseline and first.baseline.map:
            darker: style.Style = {"facecolor": "#3F8FC7", "edgecolor": "none"}
            outlines.append(Layer(first.baseline.map, {**darker, "label": first.baseline.name}))
        if bands and bands.map:
            dashed = _edge(
                {"color": style.NAVY, "linestyle": "--"}, "flooded in 1 run in 20 of the ensemble"
            )
            outlines.append(Layer(bands.map, dashed, 95))
    flooded = {(p.name, p.x) for flood in floods for p in flood.places if p.flooded > 0}
    some = " in some scenario" if len(floods) > 1 else " in some runs" * bool(first.members)
    spared = [p for flood in floods if not flood.members for p in flood.places if p.flooded == 0]
    in_doubt = {(p.name, p.x) for p in spared if p.nearly_flooded or p.still_rising} - flooded
    return Layers(outlines, frozenset(flooded), frozenset(in_doubt), some, len(floods))


def _frame(points: Array) -> tuple[Array, Array]:
    """The map's lower left corner and its size."""
    low, high = points.min(axis=0), points.max(axis=0)
    width, height = (high - low) + 2 * MARGIN * (float((high - low).max()) or 1) * np.array(
        [1, 0.5]
    )
    width = max(width, height / (MOST_SHAPE - STRIP))
    height = max(height, width * (LEAST_SHAPE - STRIP))
    corner = (low + high) / 2 - [width / 2, height / 2 + STRIP * width]
    return corner, np.array([width, height + STRIP * width])


def _set_limits(panel: Axes, corner: Array, size: Array) -> None:
    panel.set(xlim=(corner[0], corner[0] + size[0]), ylim=(corner[1], corner[1] + size[1]))


def _scale_bar(panel: Axes, corner: Array, size: Array, metres_per_unit: float) -> None:
    most = 0.25 * size[0] * metres_per_unit
    power = 10 ** math.floor(math.log10(most))
    metres = max(factor * power for factor in (1, 2, 5) if factor * power <= most)
    x, y = corner + 0.03 * size[0]
    ends = [x, x + metres / metres_per_unit]
    panel.plot(ends, [y, y], color=style.BLACK, linewidth=2.5, solid_capstyle="butt", gid="scale")
    length = rounding.distance(metres)
    panel.annotate(length, (ends[1], y), (5, 0), textcoords="offset points", va="center")


def _north_arrow(panel: Axes) -> None:
    arrow = {"arrowstyle": "<|-", "color": style.BLACK, "shrinkB": 6}
    foot: style.Style = {"xycoords": "axes fraction", "textcoords": "offset points"}
    panel.annotate("N", (0.965, 0), (0, 33), ha="center", weight="bold", arrowprops=arrow, **foot)


def _name_places(sheet: Sheet, labels: Sequence[tuple[str, Array, bool]]) -> None:
    """Each where it covers no other name or place and stays on the map; else not at all."""
    panel, renderer = sheet.panels[0], sheet.canvas.get_renderer()
    frame, dot = panel.get_window_extent(renderer), 3 * sheet.figure.dpi / 72
    spots = [panel.transData.transform(point) for _, point, _ in labels]
    taken = [Bbox.from_bounds(x - dot, y - dot, 2 * dot, 2 * dot) for x, y in spots]
    taken += [text.get_window_extent(renderer) for text in panel.texts]
    for name, point, flooded in labels:
        look: style.Style = {"color": style.RED if flooded else style.BLACK, "path_effects": HALO}
        for dx, dy in OFFSETS:
            look.update(
                ha=("center", "left", "right")[int(np.sign(dx))], va="bottom" if dy > 0 else "top"
            )
            text = panel.annotate(
                name,
                tuple(point),
                (dx, dy),
                textcoords="offset points",
                weight="bold",
                zorder=7,
                **look,
            )
            box = text.get_window_extent(renderer)
            if (
                frame.contains(*box.p0)
                and frame.contains(*box.p1)
                and not box.count_overlaps(taken)
            ):
                taken.append(box)
                leader = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 2}
                panel.annotate(
                    "", tuple(point), (dx, dy), textcoords="offset points", arrowprops=leader
                )
                break
            text.remove()


def _places(panel: Axes, features: Features, layers: Layers) -> list[tuple[str, Array, bool]]:
    """Draws them, and returns the labels: those of flooded places first, then named ones."""
    kinds = (
        (f"place flooded{layers.of_several}", style.RED, style.BLACK),
        ("place that may be flooded", style.WHITE, style.RED),
        ("place", style.WHITE, style.BLACK),
    )
    found = []
    for properties, point in features.of("gauge"):
        key = name, x = properties.get("name") or "", float(properties["x"])
        kind = 0 if key in layers.flooded else 1 if key in layers.in_doubt else 2
        label = shortened(name, LONGEST_NAME) or place_name("", x)
        found.append((kind, not name, label, np.array(point, dtype=float)))
    for index, (text, face, edge) in enumerate(kinds):
        if points := [point for kind, _, _, point in found if kind == index]:
            dots: style.Style = {"mfc": face, "mec": edge, "ms": 5, "zorder": 6.5 - index / 10}
            panel.plot(*np.array(points).T, "o", label=text, **dots)
    found.sort(key=lambda entry: entry[:2])
    return [(label, point, kind == 0) for kind, _, label, point in found[:MOST_LABELS]]


def draw(title: str, layers: Layers) -> Sheet:
    files = {layer.path: Features(layer.path) for layer in layers.outlines}
    base = files[layers.outlines[0].path]
    outlines = [layer for layer in layers.outlines if files[layer.path].crs == base.crs]
    rings = [files[layer.path].rings(layer.percentile) for layer in outlines]
    sections = base.lines("section")
    every = [*sections, *base.lines("gauge"), *base.lines("dam"), *sum(rings, [])]
    corner, size = _frame(np.concatenate(every))

    height = (WIDTH - PANEL_MARGIN) * size[1] / size[0]
    subject = "The outline of the highest water" + ", not to scale" * (not base.metres_per_unit)
    if len(outlines) < max(len(layers.outlines), layers.count):
        subject += f": {len(outlines)} of the {max(len(layers.outlines), layers.count)} floods"
    sheet = Sheet(title, subject, 1, panel_height=height + 0.2)
    panel = sheet.panels[0]
    for layer, own in zip(outlines, rings):
        if own:  # holes wind the other way, as GeoJSON has them
            contour = Contour.make_compound_path(*(Contour(ring, closed=True) for ring in own))
            panel.add_patch(PathPatch(contour, **layer.look))
    thin: style.Style = {"color": style.GREY, "linewidth": 0.4, "label": "surveyed cross-section"}
    shown = [sections[index] for index in spread(len(sections), MOST_SECTIONS)]
    panel.add_collection(LineCollection(shown, **thin))
    for line in base.lines("river"):
        panel.plot(*line.T, color=style.NAVY, linewidth=0.5, label="river")
    for line in base.lines("dam"):
        panel.plot(
            *line.T, color=style.BLACK, linewidth=3, solid_capstyle="butt", label="dam", zorder=5
        )
    labels = _places(panel, base, layers)
    unit = UNITS.get(base.metres_per_unit, "")
    panel.set(xlabel="easting" + unit + f", {base.crs}" * bool(base.crs), ylabel=f"northing{unit}")
    _set_limits(panel, corner, size)
    panel.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    panel.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    panel.spines[:].set_visible(True)
    sheet.lay_out(tidy=False)
    box = panel.get_window_extent()  # only now known, and both axes must have one scale
    filled = box.size * (size / box.size).max()
    corner, size = corner - (filled - size) / 2, filled
    _set_limits(panel, corner, size)
    if base.metres_per_unit:
        _scale_bar(panel, corner, size, base.metres_per_unit)
    if base.metres_per_unit or base.crs:  # else it is a schematic
        _north_arrow(panel)
    _name_places(sheet, labels)
    return sheet


def save(title: str, layers: Layers, target: Path) -> None:
    draw(title, layers).save(target)

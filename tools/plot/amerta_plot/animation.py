"""NAME.gif. The axes are drawn once, and each frame adds only what moves."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from PIL import Image

from . import style
from .channel_figures import draw_bed, surface
from .files import replacing
from .gif import blended_palette, write_gif
from .quantities import DEPTH, DISTANCE, VELOCITY, Quantity
from .result import Result
from .sheet import Sheet
from .thinning import Array

DPI = 110
BINS = 700  # about the pixels across a panel
DEFAULT_FRAMES, DEFAULT_FRAMES_PER_SECOND = 80, 15
INKS = (style.BLACK, style.BLUE, style.BED)
GROUNDS = (style.WHITE, style.WATER, style.SOIL)

Frame = dict[str, Array]  # thinned curves, by variable


class Scene:
    """Depth and velocity; and above them, for a channel with a bed, the surface over it."""

    def __init__(self, run: Result, records: list[int]) -> None:
        names = ["h", "u"] + [name for name in ("h_analytical", "u_analytical") if run.has(name)]
        self.over_bed = run.has("eta") and bool(np.ptp(run.along_x(0, "z")[1]) > 0)
        names += ["z", "eta"] * self.over_bed
        self.moments = [run.clock.moment(t) for t in run.time[records]]
        self.frames: list[Frame] = [
            dict(zip(["x", *names], run.along_x(record, *names, bins=BINS))) for record in records
        ]
        subject = ("Water level, depth" if self.over_bed else "Depth") + " and velocity"
        count, height = (3, 1.6) if self.over_bed else (2, 2.0)
        self.sheet = Sheet(run.title, subject, count, panel_height=height, share_x=True, dpi=DPI)
        self.lines: dict[str, Line2D] = {}
        self._add_panels()
        self.sheet.label_x(DISTANCE.label, run.extent())
        top = self.sheet.panels[0]
        self.clock = top.set_title(self.moments[-1])
        (self.water,) = top.fill([], [], color=style.WATER, linewidth=0)
        self.sheet.lay_out()

    def _range(self, *names: str) -> list[float]:
        curves = [frame[name] for frame in self.frames for name in names if name in frame]
        return [
            min(float(np.nanmin(curve, initial=np.inf)) for curve in curves),
            max(float(np.nanmax(curve, initial=-np.inf)) for curve in curves),
        ]

    def _add_curves(self, panel: Axes, name: str, quantity: Quantity) -> None:
        exact = f"{name}_analytical"
        compared = exact in self.frames[0]
        (self.lines[name],) = panel.plot([], [], color=style.BLUE, linewidth=1.6)
        if compared:
            self.lines[name].set_label("computed")
            (self.lines[exact],) = panel.plot([], [], label="exact", **style.EXACT)
        panel.update_datalim([(self.frames[0]["x"][0], y) for y in self._range(name, exact)])
        quantity.on(panel)

    def _add_panels(self) -> None:
        *level, depth, velocity = self.sheet.panels
        self._add_curves(depth, "h", DEPTH)
        self._add_curves(velocity, "u", VELOCITY)
        if self.over_bed:
            first = self.frames[0]
            draw_bed(level[0], first["x"], first["z"], self._range("eta")[1])
            (self.lines["eta"],) = level[0].plot([], [], color=style.BLUE, label="water")

    def _show(self, frame: Frame, moment: str) -> None:
        x = frame["x"]
        for name, line in self.lines.items():
            line.set_data(x, surface(frame["z"], frame[name]) if name == "eta" else frame[name])
        top, bottom = (frame["eta"], frame["z"]) if self.over_bed else (frame["h"], 0 * x)
        self.water.set_xy(np.column_stack([np.r_[x, x[::-1]], np.r_[top, bottom[::-1]]]))
        self.clock.set_text(moment)

    def pictures(self) -> Iterator[Image.Image]:
        canvas, figure = self.sheet.canvas, self.sheet.figure
        bed = [line for line in self.sheet.panels[0].get_lines() if line.get_label() == "bed"]
        moving: list[Artist] = [self.water, *bed, *self.lines.values(), self.clock]
        for artist in moving:
            artist.set_animated(True)
        canvas.draw()
        background = canvas.copy_from_bbox(figure.bbox)
        for frame, moment in zip(self.frames, self.moments):
            canvas.restore_region(background)
            self._show(frame, moment)
            for artist in moving:
                figure.draw_artist(artist)
            pixels = np.asarray(canvas.buffer_rgba())
            yield Image.fromarray(pixels).convert("RGB")


def animate(run: Result, path: Path) -> None:
    scene = Scene(run, run.records_with_peak(int(run.number("anim_frames", DEFAULT_FRAMES))))
    per_second = max(run.number("anim_fps", DEFAULT_FRAMES_PER_SECOND), 1)
    with replacing(path) as file:
        write_gif(file, scene.pictures(), blended_palette(INKS, GROUNDS), per_second)

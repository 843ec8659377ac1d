"""The frame of every figure: a title, a grid of panels, and one legend below them."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import AutoLocator

from . import scales
from .clock import Clock
from .files import replacing

WIDTH = 7.2  # inches: two columns of a journal
DPI = 200
GAP = 0.08  # inches, around the title and the legend
PANEL_MARGIN = 0.8  # inches of a column that go to the y axis
ROW_MARGIN = 0.25  # inches of a row that a y label leaves free
INTERVALS = {1: 8, 2: 5, 3: 3}  # between ticks, by the columns, so that long numbers keep apart
TITLE_SIZE, SUBJECT_SIZE = 10.5, 9  # points
MOST_LEGEND_COLUMNS = 7
LEGEND_LABEL_CHARACTERS = 70
AS_TYPED = "\0"  # put it before a user's text in a label: one that began with _ would be left out


def _wrapped(text: str, characters: int) -> str:
    return "\n".join(textwrap.wrap(text, characters, break_on_hyphens=False))


class Sheet:
    """Draw on `panels`, giving a label to what the legend should name; then save it.

    The `title` names the case, and the `subject`, a line below it, says what is drawn.
    """

    def __init__(
        self,
        title: str,
        subject: str,
        count: int,
        columns: int = 1,
        panel_height: float = 1.9,
        share_x: bool = False,
        dpi: int = DPI,
        heights: tuple[float, ...] | None = None,
        **panel_options: Any,
    ) -> None:
        self.columns = min(columns, count)
        self.rows = -(-count // self.columns)
        self.figure = Figure((WIDTH, self.rows * panel_height + 0.4), dpi=dpi)
        self.canvas = FigureCanvasAgg(self.figure)
        self.title, self.subject = title, subject
        grid = self.figure.add_gridspec(self.rows, self.columns, height_ratios=heights)
        self.panels: list[Axes] = []
        for index in range(count):
            shared = {"sharex": self.panels[0]} if share_x and self.panels else {}
            panel = self.figure.add_subplot(grid[index], **shared, **panel_options)
            if share_x and index < count - self.columns:
                panel.tick_params(labelbottom=False)
            self.panels.append(panel)

    def label_x(self, text: str, limits: tuple[float, float]) -> None:
        """For panels that share their x axis."""
        for panel in self.panels[-self.columns :]:
            panel.set_xlabel(text)
        self.panels[0].set_xlim(*scales.widened(*limits))

    def label_time(self, clock: Clock, first: float, last: float) -> None:
        """For panels that share an x axis on which times, in seconds, lie at `clock.places`."""
        for panel in self.panels[-self.columns :]:
            panel.set_xlabel(clock.label)
        clock.rule(self.panels[0], first, last, INTERVALS[self.columns])

    def name_panels(self, *names: str) -> float:
        """(a), (b), ..., each followed by its name if there are names. Returns the most height."""
        titles = []
        for index, panel in enumerate(self.panels):
            mark = chr(ord("a") + index) if len(self.panels) <= 26 else str(index + 1)
            words = [f"({mark})"] * (len(self.panels) > 1) + list(names[index : index + 1])
            titles.append(panel.set_title(" ".join(words)))
            self._fit(titles[-1], WIDTH / self.columns - PANEL_MARGIN)
        return max(self.size(title)[1] for title in titles)

    def size(self, artist: Artist) -> tuple[float, float]:
        """Its width and height, in inches."""
        box = artist.get_window_extent(self.canvas.get_renderer())
        return box.width / self.figure.dpi, box.height / self.figure.dpi

    def _fit(self, text: Text, room: float, side: int = 0) -> None:
        """Wraps it until its width (side 0) or its height (1) is within `room` inches."""
        words = text.get_text()
        characters = len(words)
        while characters > 1 and (width := self.size(text)[side]) > room:
            characters = max(min(characters - 1, int(characters * room / width)), 1)
            text.set_text(_wrapped(words, characters))

    def _add_heading(self) -> list[Text]:
        lines = []
        for words, size in ((self.title, TITLE_SIZE), (self.subject, SUBJECT_SIZE)):
            if words:
                lines.append(self.figure.text(0.5, 1, words, ha="center", va="top", size=size))
                self._fit(lines[-1], WIDTH - 4 * GAP)
        return lines

    def _fit_y_label(self, panel: Axes) -> None:
        """Breaks it where it is taller than the panel, but never within its unit."""
        text = panel.yaxis.label
        rows = self.panels[:: self.columns]
        share = panel.get_position().height / sum(row.get_position().height for row in rows)
        room = share * (self.figure.get_figheight() - ROW_MARGIN * self.rows)
        name, bracket, unit = text.get_text().partition(" (")
        if self.size(text)[1] > room:
            words = name + bracket + unit.replace(" ", "\N{NO-BREAK SPACE}")
            text.set_text(words)
            self._fit(text, room, side=1)

    def _add_legend(self) -> float:
        """In as few rows as fit. Returns its height."""
        entries: dict[str, Artist] = {}
        for panel in self.panels:
            for handle, text in zip(*panel.get_legend_handles_labels()):
                entries.setdefault(_wrapped(text, LEGEND_LABEL_CHARACTERS), handle)
        rows = -(-len(entries) // MOST_LEGEND_COLUMNS)
        while entries:
            legend = self.figure.legend(
                list(entries.values()),
                list(entries),
                loc="lower center",
                ncol=-(-len(entries) // rows),
                columnspacing=1.4,
                borderaxespad=0.2,
            )
            for entry in legend.get_texts():
                entry.set_text(entry.get_text().removeprefix(AS_TYPED))
            width, height = self.size(legend)
            if width < WIDTH - GAP or rows >= len(entries):
                return height + GAP
            legend.remove()
            rows += 1
        return 0

    def frame(self) -> tuple[float, float]:
        """Grows the figure by a title and a legend. Returns the panels' bottom and height."""
        heading = self._add_heading()
        tops = np.cumsum([GAP, *(self.size(line)[1] + GAP / 2 for line in heading)])
        above, below = tops[-1] + GAP / 2, self._add_legend()
        inside = self.figure.get_figheight()
        height = round((inside + above + below) * self.figure.dpi) / self.figure.dpi
        self.figure.set_figheight(height)
        for line, top in zip(heading, tops):
            line.set_y(1 - top / height)
        return below / height, inside / height

    def lay_out(self, tidy: bool = True) -> Sheet:
        """Call it once, when all is drawn. Without `tidy`, the y axes keep their ticks."""
        for panel in self.panels:
            if tidy:
                scales.tidy(panel)
            self._fit_y_label(panel)
            if self.columns > 1 and isinstance(panel.xaxis.get_major_locator(), AutoLocator):
                panel.locator_params("x", nbins=INTERVALS[self.columns])
        bottom, height = self.frame()
        # Not attached to the figure, which would then be laid out and drawn twice when saved.
        engine = ConstrainedLayoutEngine(rect=(0, bottom, 1, height), w_pad=GAP, h_pad=0.7 * GAP)
        self.figure.align_ylabels(self.panels)
        engine.execute(self.figure)
        return self

    def save(self, path: Path) -> None:
        """As PNG or PDF, by the name's ending. The same figure gives the same bytes."""
        kind = path.suffix[1:]
        metadata: dict[str, str | None] = {"Title": self.title}
        if kind == "pdf":
            metadata.update(Subject=self.subject, CreationDate=None)
        else:
            metadata.update(Description=self.subject)
        with replacing(path) as file:
            self.figure.savefig(file, format=kind, metadata=metadata)

"""The frame of every figure: a title, a grid of panels, and one legend below them."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text

from . import scales
from .files import replacing

WIDTH = 7.2  # inches: two columns of a journal
DPI = 200
GAP = 0.08  # inches, around the title and the legend
PANEL_MARGIN = 0.8  # inches of a column that go to the y axis
NARROW_PANEL_INTERVALS = 5  # between ticks, so that long numbers keep apart
MOST_LEGEND_COLUMNS = 7
LEGEND_LABEL_CHARACTERS = 70
AS_TYPED = "\0"  # put it before a user's text in a label: one that began with _ would be left out


def _wrapped(text: str, characters: int) -> str:
    return "\n".join(textwrap.wrap(text, characters, break_on_hyphens=False))


class Sheet:
    """Draw on `panels`, giving a label to what the legend should name; then save it."""

    def __init__(
        self,
        title: str,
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
        self.title = title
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

    def name_panels(self, *names: str) -> float:
        """(a), (b), ..., each followed by its name if there are names. Returns the most height."""
        titles = []
        for index, panel in enumerate(self.panels):
            mark = chr(ord("a") + index) if len(self.panels) <= 26 else str(index + 1)
            words = [f"({mark})"] * (len(self.panels) > 1) + list(names[index : index + 1])
            titles.append(panel.set_title(" ".join(words)))
            self._fit(titles[-1], WIDTH / self.columns - PANEL_MARGIN)
        return max(self._size(title)[1] for title in titles)

    def _size(self, artist: Artist) -> tuple[float, float]:
        """Its width and height."""
        box = artist.get_window_extent(self.canvas.get_renderer())
        return box.width / self.figure.dpi, box.height / self.figure.dpi

    def _fit(self, text: Text, room: float) -> None:
        words = text.get_text()
        characters = len(words)
        while characters > 1 and (width := self._size(text)[0]) > room:
            characters = max(min(characters - 1, int(characters * room / width)), 1)
            text.set_text(_wrapped(words, characters))

    def _add_title(self) -> Text:
        title = self.figure.text(0.5, 1, self.title, ha="center", va="top", size=10.5)
        self._fit(title, WIDTH - 4 * GAP)
        return title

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
            width, height = self._size(legend)
            if width < WIDTH - GAP or rows >= len(entries):
                return height + GAP
            legend.remove()
            rows += 1
        return 0

    def frame(self) -> tuple[float, float]:
        """Grows the figure by a title and a legend. Returns the panels' bottom and height."""
        title = self._add_title()
        above, below = self._size(title)[1] + 2 * GAP, self._add_legend()
        inside = self.figure.get_figheight()
        height = round((inside + above + below) * self.figure.dpi) / self.figure.dpi
        self.figure.set_figheight(height)
        title.set_y(1 - GAP / height)
        return below / height, inside / height

    def lay_out(self) -> Sheet:
        """Call it once, when all is drawn."""
        for panel in self.panels:
            scales.tidy(panel)
            if self.columns > 1 and panel.get_xscale() == "linear":
                panel.locator_params("x", nbins=NARROW_PANEL_INTERVALS)
        bottom, height = self.frame()
        # Not attached to the figure, which would then be laid out and drawn twice when saved.
        engine = ConstrainedLayoutEngine(rect=(0, bottom, 1, height), w_pad=GAP, h_pad=0.7 * GAP)
        engine.execute(self.figure)
        self.figure.align_ylabels(self.panels)
        return self

    def save(self, path: Path) -> None:
        """As PNG or PDF, by the name's ending. The same figure gives the same bytes."""
        kind = path.suffix[1:]
        metadata = {"Title": self.title, **({"CreationDate": None} if kind == "pdf" else {})}
        with replacing(path) as file:
            self.figure.savefig(file, format=kind, metadata=metadata)

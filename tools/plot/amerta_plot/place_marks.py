"""The names of places, on figures that run along the channel."""

from __future__ import annotations

from collections.abc import Iterable

from . import style
from .gauges import shortened
from .sheet import PANEL_MARGIN, WIDTH, Sheet
from .thinning import spread

MOST_PLACES, MOST_ROWS, LONGEST_NAME = 8, 3, 24
ROW, GAP = 10, 6  # points: between rows of names, and beside each
POINTS_PER_INCH = 72


def mark(sheet: Sheet, places: Iterable[tuple[str, float]]) -> None:
    """A line through the panels for each named place, with its name above them. A name for which
    there is no room is left out, with its line. Call it once the panels have limits and titles."""
    named = sorted((x, name) for name, x in places if name)
    top = sheet.panels[0]
    start, end = top.get_xlim()
    room = (WIDTH - PANEL_MARGIN) * POINTS_PER_INCH
    taken: list[float] = []  # how far each row is filled
    for x, name in (named[index] for index in spread(len(named), MOST_PLACES)):
        text = top.annotate(
            shortened(name, LONGEST_NAME),
            (x, 1),
            (0, 0),
            xycoords=("data", "axes fraction"),
            textcoords="offset points",
            va="baseline",
            annotation_clip=False,
        )
        width, at = sheet.size(text)[0] * POINTS_PER_INCH, (x - start) / (end - start) * room
        left = min(max(at - width / 2, 0), room - width)
        row = next((k for k, filled in enumerate(taken) if filled + GAP < left), len(taken))
        if row == MOST_ROWS:
            text.remove()
            continue
        taken[row : row + 1] = [left + width]
        text.set_position((left - at, ROW * (row + 0.4)))
        for panel in sheet.panels:
            panel.axvline(x, color=style.GREY, linewidth=0.5, clip_on=False, zorder=1.8)
    if taken and top.get_title("left"):
        top.set_title(top.get_title("left"), pad=ROW * len(taken) + GAP)

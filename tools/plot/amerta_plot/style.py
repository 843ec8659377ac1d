"""Colours, lines, fonts and labels, shared by all figures."""

from __future__ import annotations

import logging
import re
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib import font_manager

from .thinning import spread

Style = dict[str, Any]

# Okabe and Ito's colours, which stay distinct with any common colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = COLOURS = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
BLACK, GREY, WHITE, GRID = "#000000", "#777777", "#FFFFFF", "#E4E4E4"
NAVY = "#0B2A5B"
WATER, SOIL, BED = "#CFE6F5", "#DDD2BF", "#5C4A32"
DASHES = ("-", "--", "-.", ":")
MARKERS = "osD^vP"

EXACT: Style = {"color": BLACK, "linestyle": "--", "linewidth": 0.9, "zorder": 3}
INITIAL: Style = {"color": GREY, "linewidth": 0.9}
ENVELOPE: Style = {"color": NAVY, "linestyle": "--", "linewidth": 1.1}
THRESHOLD: Style = {"color": RED, "linestyle": "--", "linewidth": 0.9, "label": "threshold"}
OBSERVED: Style = {
    "linestyle": "",
    "marker": "o",
    "ms": 3.5,
    "mfc": "none",
    "mew": 0.7,
    "zorder": 4,
}
GUIDE: Style = {"color": GREY, "linestyle": ":", "linewidth": 0.9}

MOST_NAMED_CURVES = 12
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
FALLBACK_FONTS = ("Noto Sans", "Noto Sans CJK JP", "Droid Sans Fallback", "Arial Unicode MS")


def apply() -> None:
    """Sets matplotlib up, whatever the user's own settings say."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    installed = {font.name for font in font_manager.fontManager.ttflist}
    settings: dict[Any, Any] = {
        "text.parse_math": False,  # a $ in a name is a dollar sign
        "font.family": ["DejaVu Sans", *(font for font in FALLBACK_FONTS if font in installed)],
        "font.size": 8.5,
        "pdf.fonttype": 42,  # journals refuse Type 3 fonts
        "axes.titlesize": 9,
        "axes.titley": 1.0,  # searching for its place would take a fifth of the drawing time
        "axes.titlelocation": "left",
        "axes.linewidth": 0.6,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.useoffset": False,
        "axes.formatter.limits": (-9, 9),
        "grid.color": GRID,
        "grid.linewidth": 0.5,
        "lines.linewidth": 1.3,
        "lines.markersize": 4,
        "legend.frameon": False,
        "agg.path.chunksize": 10000,
    }
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(settings)


def typeset(unit: str) -> str:
    """ "m2 s-1" as "m² s⁻¹"."""
    unit = unit.replace("^(3/2)", "³ᐟ²")
    return re.sub(r"(?<=[a-z])-?[0-9]", lambda power: power[0].translate(SUPERSCRIPTS), unit)


def label(name: str, unit: str) -> str:
    return f"{name} ({typeset(unit)})"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(SUPERSCRIPTS)


def nth(index: int) -> Style:
    """Lines of unrelated things. Dashes blur a noisy line, so they wait until colours run out."""
    lap, colour = divmod(index, len(COLOURS))
    return {"color": COLOURS[colour], "linestyle": DASHES[lap % len(DASHES)], "linewidth": 0.9}


def scenario(index: int) -> Style:
    """Their curves often coincide, so each has its dashes too. Red is left to the thresholds."""
    colours = (BLUE, PURPLE, GREEN, NAVY, ORANGE)
    dashes = DASHES[index % len(DASHES)]
    return {"color": colours[index % len(colours)], "linestyle": dashes, "linewidth": 1.2}


def family(labels: Sequence[str]) -> list[Style]:
    """Lines that follow one another in time or along x. Of very many, only some are named."""
    colours = matplotlib.colormaps["viridis"]
    named = spread(len(labels), MOST_NAMED_CURVES)
    palest = 0.88 if len(labels) > 4 else 0.72  # the rest of the map is too light on white
    return [
        {
            "color": colours(palest * index / max(len(labels) - 1, 1)),
            "label": text if index in named else None,
        }
        for index, text in enumerate(labels)
    ]

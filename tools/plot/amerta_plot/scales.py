"""Axes that stay readable whatever is on them: nothing, a constant, round-off or many decades."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from .style import GREY, power_of_ten

FLAT = 1e-6  # a range this small beside its values would need more digits than a label has
NEGLIGIBLE = 1e-200  # subnormal dust ahead of a wave, which is drawn as zero
PLAIN_EXPONENTS = range(-3, 5)
MARGIN = 0.05  # of the range, beyond the data


def _log_label(value: float, _: object) -> str:
    if value <= 0:
        return ""
    exponent = math.floor(math.log10(value) + 1e-9)
    if exponent in PLAIN_EXPONENTS:
        return f"{value:g}"
    factor = f"{value / 10.0**exponent:g}×"
    return ("" if factor == "1×" else factor) + power_of_ten(exponent)


def make_logarithmic(axes: Axes, which: str) -> None:
    """For axis "x" or "y", once it is drawn on. It stays linear if nothing on it is positive."""
    rows = [np.asarray(line.get_data()[which == "y"], dtype=float) for line in axes.get_lines()]
    values = np.concatenate([[], *rows])
    values = values[values > 0]
    if len(values) == 0:
        return
    decades = math.log10(values.max()) - math.log10(values.min())
    margin = 10 ** max(0.06 * decades, (0.5 - decades) / 2)
    (axes.set_yscale if which == "y" else axes.set_xscale)("log", nonpositive="mask")
    (axes.set_ylim if which == "y" else axes.set_xlim)(values.min() / margin, values.max() * margin)
    axis = axes.yaxis if which == "y" else axes.xaxis
    if decades < 2:
        many, few = ((1, 2, 3, 5, 7), (1, 2, 5)) if which == "y" else ((1, 2, 5), (1, 3))
        axis.set_major_locator(LogLocator(subs=few if decades > 0.7 else many))
    axis.set_major_formatter(FuncFormatter(_log_label))
    axis.set_minor_formatter(NullFormatter())


def widened(low: float, high: float) -> tuple[float, float]:
    """The same range, or one around it if it is all but a point."""
    size = max(abs(low), abs(high))
    if not NEGLIGIBLE < size < math.inf:
        return -1, 1
    return (low, high) if high - low > FLAT * size else (low - 0.05 * size, high + 0.05 * size)


def include_zero(axes: Axes, if_all_zero: str) -> None:
    """Once it is drawn on. The y axis starts at zero, unless something lies visibly below."""
    low, high = min(axes.dataLim.y0, 0), max(axes.dataLim.y1, 0)
    margin = MARGIN * (high - low)
    if margin < NEGLIGIBLE:
        axes.set_ylim(0, 1)
        if np.isfinite(axes.dataLim.y1) and not axes.texts:
            remark(axes, if_all_zero)
    else:
        axes.set_ylim(low - margin if low < -FLAT * high else 0, high + margin)


def tidy(axes: Axes) -> None:
    """Settles a linear y axis, and moves a common power of ten from its ticks to its unit."""
    if axes.get_yscale() != "linear":
        return
    low, high = widened(*axes.get_ylim())
    axes.set_ylim(low, high)
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], min_n_ticks=3))
    exponent = math.floor(math.log10(max(abs(low), abs(high))))
    if exponent in PLAIN_EXPONENTS:
        return
    scale, text = 10.0**exponent, axes.get_ylabel()
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda value, _: f"{round(value / scale, 9) + 0:.9g}".replace("-", "−"))
    )
    name, bracket, unit = text.rpartition(" (")
    power = power_of_ten(exponent)
    axes.set_ylabel(f"{name} ({power} {unit}" if bracket else f"{text} ({power})")


def remark(axes: Axes, text: str) -> None:
    """Says why a panel is empty."""
    axes.text(0.5, 0.6, text, transform=axes.transAxes, ha="center", va="center", color=GREY)
